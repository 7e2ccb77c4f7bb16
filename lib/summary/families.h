/* The parameters that a noise has for each reporter or channel, such as false_negative.NAME. */
#pragma once

#include "summary/draws.h"

enum {
    MRF_FAMILIES = 5,
    MRF_LARGE_FAMILY = 13
}; /* members, from which on it crowds out the rest */

extern const char *const mrf_family_names[MRF_FAMILIES];

/* What follows the start and a dot in the name; NULL if it starts otherwise. */
const char *mrf_name_within(const char *name, const char *start);
/* The number of the column's family; MRF_FAMILIES if it has none, or one that is not large. */
size_t mrf_large_family(const size_t sizes[MRF_FAMILIES], const char *name);
/* What R-hat a parameter may have (Vehtari and others 2021). It is more for one of a large family,
 * since among hundreds some pass the usual limit by chance even if the draws are independent. */
static inline double mrf_most_rhat(const size_t sizes[MRF_FAMILIES], const char *name) {
    return mrf_large_family(sizes, name) < MRF_FAMILIES ? 1.05 : 1.01;
}

/* Adds to the sizes. */
void mrf_count_families(const char *const *names, size_t count, size_t sizes[MRF_FAMILIES]);

typedef struct {
    double q5, median, q95;
} mrf_spread;

typedef struct {
    const char *name;
    mrf_spread false_positive, false_negative;
    double informedness; /* the median of 1 less both rates */
} mrf_reporter_rates;

/* The most informed first. Refuses draws with no reporters. `source` is for messages. */
mrf_status mrf_rank_reporters(mrf_context *cx, const mrf_draws *draws, const char *source,
                              mrf_reporter_rates **ranked, size_t *count);
