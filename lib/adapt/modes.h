/* Modes in the labels of measurements, between which no chain would pass. */
#pragma once

#include "adapt/state.h"

bool mrf_may_have_modes(const mrf_target *conditional);

/* From the first estimate: sets the modes that are worth a chain, the best first. */
mrf_status mrf_search_modes(mrf_context *cx, mrf_warmup *w, uint64_t key);

/* Gaussian noise in one channel keeps its parameters in theta, so all its chains start in one mode.
 * The second gives the best that a search finds from the first estimate, with the noise taken for a
 * vector's. */
bool mrf_may_start_in_a_mode(const mrf_target *conditional);
mrf_status mrf_start_in_a_mode(mrf_context *cx, const mrf_warmup *w, uint64_t key, double *theta,
                               mrf_field *field);

/* Where a chain starts, counted from 0; NULL if there was no search. */
static inline const mrf_mode *mrf_mode_of_chain(const mrf_warmup *w, size_t chain) {
    return w->mode_count ? &w->modes[chain % w->mode_count] : NULL;
}

/* About the log probability of the data and of the mode that a field is in. */
mrf_status mrf_weigh_mode(mrf_context *cx, const mrf_warmup *w, const mrf_field *field,
                          double *log_probability);

/* The mean and the sd of each nuisance parameter in one chain. */
typedef struct {
    double *means, *sds;
} mrf_whereabouts;

/* Of draws whose nuisance parameters lie `stride` apart. Running out of memory marks the arena. */
mrf_whereabouts mrf_find_whereabouts(mrf_arena *arena, const mrf_model *model, const double *draws,
                                     size_t stride, size_t count);
bool mrf_are_apart(const mrf_model *model, mrf_whereabouts one, mrf_whereabouts other);
