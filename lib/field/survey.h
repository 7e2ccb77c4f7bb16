/* How a network was measured, where that is more than a list of ties; and what was found. */
#pragma once

#include "field/ties.h"

typedef enum {
    MRF_REPORTERS = 1, /* each names ties. A dyad that one could have named, and did not, is a no */
    MRF_COUNTS,        /* each dyad has a count, which is 0 where it has no tally */
    MRF_TRIALS,        /* each has a count and its trials; with no tally it had none */
} mrf_survey_form;

typedef struct {
    mrf_survey_form form;
    /* The rest is for reporters. */
    uint32_t reporters;
    const char **names;
    /* By reporter, in rising order: the node of whose own dyads alone it speaks. NULL where each
     * speaks of every dyad. */
    uint32_t *node;
} mrf_survey;

/* A reporter's tally has the count 1 in 1 trial; or 0 in 0, for a dyad that it did not see. A plain
 * count has 1 trial. */
typedef struct {
    mrf_dyad dyad;
    uint32_t reporter; /* 0 where there are none */
    double count, trials;
} mrf_tally;

/* Start with the arena set and the rest zero. Running out of memory marks the arena. */
typedef struct {
    mrf_arena *arena;
    mrf_tally *items;
    size_t count, capacity;
} mrf_tallies;

bool mrf_tallies_add(mrf_tallies *tallies, mrf_tally tally);
void mrf_tallies_copy(mrf_tallies *to, const mrf_tallies *from);
/* By dyad, and then by reporter. */
void mrf_tallies_sort(mrf_tallies *tallies);
/* In a sorted list, the position of the first that is not before that dyad and reporter. */
size_t mrf_tallies_find(const mrf_tallies *tallies, mrf_dyad dyad, uint32_t reporter);
/* In a sorted list; or NULL. */
const mrf_tally *mrf_tally_of(const mrf_tallies *tallies, mrf_dyad dyad, uint32_t reporter);
/* Makes `ties` the dyads that have a count above 0 in a sorted list. */
void mrf_tallies_unite(const mrf_tallies *tallies, mrf_ties *ties);
