/* The forms of the Gibbs sampler for networks, and what the network kernels share. */
#pragma once

#include "kernel/common/sampler.h"

extern const mrf_kernel mrf_degree_gibbs, mrf_row_gibbs, mrf_graph_gibbs;

static inline const mrf_kernel *mrf_network_gibbs(const mrf_target *target) {
    if (!mrf_degree_gibbs.lacks(target))
        return &mrf_degree_gibbs;
    return mrf_row_gibbs.lacks(target) ? &mrf_graph_gibbs : &mrf_row_gibbs;
}

/* NULL, or what the kernels that jump between phases need and the target lacks. */
const char *mrf_lacks_small_network(const mrf_target *target);
/* The work of a sweep that may be followed by a jump to the complement. */
double mrf_complement_cost(const mrf_target *target);

/* The degree form, with a proposal of the complement after half of its sweeps. */
mrf_sampler *mrf_degree_complement_new(mrf_arena *arena, const mrf_machine *machine,
                                       const mrf_target *target);

/* A sampler that keeps a graph, and sweeps it by Gibbs unless its sweep is replaced. */
typedef struct {
    mrf_sampler sampler;
    const mrf_target *target;
    const mrf_coin *coin;
    mrf_graph *graph;
    double *potentials, *bin_counts;
    double *pattern_odds, *ones; /* by pattern */
    /* In the eta that was set, under nuisance parameters: by pattern, and by node. Or NULL. */
    const double *pair_odds, *end_odds;
    size_t most_ties;
    bool has_mutual;
    mrf_ties free_listed; /* of the listed dyads */
} mrf_graph_sampler;

/* Allocates `size` bytes that begin with such a sampler. NULL when memory runs out. */
void *mrf_graph_sampler_new(mrf_arena *arena, const mrf_machine *machine, const mrf_target *target,
                            size_t size);
void mrf_graph_sampler_set_eta(mrf_sampler *sampler, const double *eta);
/* What the reports add to the log odds of a tie. */
static inline double mrf_report_odds(const mrf_graph_sampler *self, uint32_t from, uint32_t to,
                                     uint32_t pattern) {
    double odds = self->pattern_odds[pattern];
    if (!self->end_odds)
        return odds;
    bool paired = self->pair_odds[pattern] != 0 && mrf_graph_has(self->graph, to, from);
    return odds + self->end_odds[from] + self->end_odds[to] +
           (paired ? self->pair_odds[pattern] : 0);
}

/* The log odds of a tie, given all the other dyads and the reports. */
static inline double mrf_log_odds(const mrf_graph_sampler *self, uint32_t from, uint32_t to,
                                  bool tied) {
    uint32_t pattern = mrf_dyad_pattern(self->target, mrf_dyad_of(self->graph->directed, from, to));
    return mrf_report_odds(self, from, to, pattern) +
           mrf_tie_log_odds(self->target->model, self->graph, from, to, tied, self->potentials);
}

/* Gibbs updates of every free dyad, and of the free ones among those that are listed. */
void mrf_sweep_dyads(mrf_graph_sampler *sampler, mrf_rng *rng, bool backwards);
void mrf_sweep_listed(mrf_graph_sampler *sampler, mrf_rng *rng, bool backwards);

/* Where mutual ties are rewarded, one tie of a pair can hardly come or go without the other. The
 * pair must be free, and have both ties or neither. This takes it to neither, and returns the log
 * odds of both against neither. */
double mrf_empty_pair(mrf_graph_sampler *sampler, uint32_t a, uint32_t b);
void mrf_fill_pair(mrf_graph_sampler *sampler, uint32_t a, uint32_t b);
bool mrf_is_free_and_even(const mrf_graph_sampler *sampler, uint32_t a, uint32_t b);

const char *mrf_lacks_network(const mrf_target *target);
/* Single toggles may find no way round a wall. */
const char *mrf_lacks_freedom(const mrf_target *target);
/* Rough nanoseconds to find a tie's log odds. */
double mrf_dyad_cost(const mrf_target *target);
size_t mrf_free_listed_count(const mrf_target *target);
/* Whether a term rewards mutual ties or the others. */
bool mrf_has_mutual(const mrf_model *model);
