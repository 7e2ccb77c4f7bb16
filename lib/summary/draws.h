/* A table of draws in memory, and the estimates that suit the way they were made. */
#pragma once

#include "base/notes.h"
#include "summary/diagnostics.h"
#include "summary/marginal.h"

typedef enum {
    MRF_FROM_CHAINS,
    MRF_FROM_WEIGHTS,    /* chains or a sample, with .log_weight */
    MRF_FROM_POPULATION, /* ABC's particles, some of them copies */
    MRF_FROM_QUADRATURE, /* the nodes of a product grid, weighted by the mass of their cells */
} mrf_origin;

typedef enum { MRF_ROLE_INDEX, MRF_ROLE_PARAMETER, MRF_ROLE_STATISTIC, MRF_ROLE_SAMPLER } mrf_role;

typedef struct {
    const char *name;
    mrf_role role;
    double *values;
    size_t capacity;

    bool finite, constant;
    /* From the stream's note of its prior, if it has one. */
    bool has_prior, fixed, default_prior;
    double low, high;
} mrf_column;

typedef struct {
    mrf_arena *arena;
    mrf_column *columns;
    size_t width, count;

    /* The rest is set by mrf_draws_finish, which sorts the rows by chain and then by iteration. */
    const mrf_notes *notes;
    mrf_origin origin;
    size_t chains, shortest;
    size_t *first;   /* chains + 1: the row at which each starts, and then the count */
    double *weights; /* summing to one; NULL where they are equal */
    double ess;      /* what the weights or the copies leave; for chains, the count */
} mrf_draws;

#define MRF_BAD_WEIGHT "a .log_weight is NA or Inf; write -Inf for a weight of zero"

/* Running out of memory, here or later, marks the arena. */
mrf_draws mrf_draws_new(mrf_arena *arena, const char *const *names, size_t width);
void mrf_draws_add(mrf_draws *draws, const double *row);
/* Refuses a table with no rows, a bad index or bad weights. `source` is for messages. */
mrf_status mrf_draws_finish(mrf_context *cx, mrf_draws *draws, const mrf_notes *notes,
                            const char *source);

/* NULL where there is no such column. */
const mrf_column *mrf_draws_column(const mrf_draws *draws, const char *name);
/* The chain's number, as its rows give it. */
double mrf_chain_number(const mrf_draws *draws, size_t chain);

/* NULL where a value is not finite, or memory runs out. */
mrf_marginal *mrf_draws_marginal(mrf_arena *arena, const mrf_draws *draws,
                                 const mrf_column *column);
/* Safe in threads. Only chains have a tail ESS, and a quadrature has no ESS at all. */
mrf_estimate mrf_draws_estimate(const mrf_draws *draws, const mrf_column *column);
