/* An undirected network as a matrix of bits, with the potentials that its sweep needs. */
#pragma once

#include "kernel/common/sampler.h"

enum { MRF_ROW_WORDS = 32 };

typedef struct mrf_rows {
    const mrf_target *target;
    const mrf_dyad_classes *classes;
    const mrf_coin *coin;
    size_t nodes, words, most_ties;
    uint64_t *ties;
    uint64_t *free, *listed; /* above the diagonal only */
    uint32_t *degree;

    /* Log odds, and what a rise by one in a degree or in a tie's partners adds to them. */
    const double *class_odds, *partner_weight;
    double *pattern_odds, *degree_step, *partner_step;
    bool has_partners;

    /* For plain dyads: a bound on the chance of a tie, and 1 / log(1 - bound); and the chance by
     * class, or NULL if degrees matter. Where the bound is high, every dyad is looked at. */
    double bound, over_log_passed, *plain_chance;
    bool everywhere;
} mrf_rows;
