/* A target as potentials on sites and on links. Every grid model has this form, and so has a
 * network whose terms are dyadic or quadratic in the degrees: its sites are the dyads, and two are
 * linked if they share a node.
 *
 * A link between labels a and b has the log weight base + coupling [a = b] + pull (a + b). */
#pragma once

#include "kernel/common/sampler.h"

typedef struct {
    const mrf_target *target;
    const mrf_lattice *lattice;
    const mrf_coin *coin;
    unsigned labels;
    /* The links in force at site i are neighbour[lattice->first[i]] up to neighbour[end[i]]. */
    uint32_t *neighbour, *end;

    size_t patterns;
    const uint32_t *pattern; /* by site */
    const int *fixed_label;  /* by pattern */
    mrf_dyad *dyads;         /* a network's, by site */

    double constant, base, coupling, pull;
    double *site;       /* patterns x labels */
    double *potentials; /* the model's */
} mrf_pairwise;

/* NULL, or what the form needs and the target lacks. */
const char *mrf_pairwise_lacks(const mrf_target *target);
/* With every link in force; only a `growing` one can drop them. NULL when memory runs out. */
mrf_pairwise *mrf_pairwise_new(mrf_arena *arena, const mrf_machine *machine,
                               const mrf_target *target, bool growing);
void mrf_pairwise_set_eta(mrf_pairwise *pairwise, const double *eta);
void mrf_pairwise_drop_links(mrf_pairwise *pairwise);
void mrf_pairwise_add_link(mrf_pairwise *pairwise, uint32_t a, uint32_t b);

static inline double mrf_link_potential(const mrf_pairwise *pairwise, unsigned a, unsigned b) {
    return pairwise->base + (a == b) * pairwise->coupling + (a + b) * pairwise->pull;
}

/* Of label 1 against label 0, at a site with `ones` of its `degree` neighbours at 1. */
static inline double mrf_site_log_odds(const mrf_pairwise *pairwise, size_t pattern,
                                       unsigned degree, unsigned ones) {
    const double *site = pairwise->site + 2 * pattern;
    return site[1] - site[0] + pairwise->pull * degree +
           pairwise->coupling * (2 * (int)ones - (int)degree);
}

/* One Gibbs sweep over the free sites. Threads may sweep different labels at once. */
void mrf_pairwise_sweep(const mrf_pairwise *pairwise, uint8_t *labels, mrf_rng *rng,
                        bool backwards);
void mrf_pairwise_save(const mrf_pairwise *pairwise, const uint8_t *labels, mrf_field *field);
