/* The chains of a fit. Threads run them a stretch at a time, and each chain writes what it drew in
 * a journal, from which the rows are then given out in order. */
#pragma once

#include "fit/checkpointer.h"
#include "fit/start.h"

typedef struct {
    _Alignas(64) mrf_state state;
    mrf_archive journal;
    size_t leaps; /* moves since the burn-in at odds that a sound chain never meets, or diverged */
    /* Under an estimate: the block in hand, and sums over those that have been begun. */
    mrf_block block;
    double blocks, square_noise, misfit;
} mrf_fit_chain;

typedef struct {
    mrf_context *cx;
    const mrf_warmup *warmup;
    const mrf_fit_settings *settings;
    size_t chains, first_chain, burn_in;
    size_t latent_every;     /* 0 for no fields */
    bool remembers;          /* journals are kept whole, for checkpoints */
    mrf_spool *spool;        /* where it does so; or NULL */
    size_t steps, given_out; /* by each chain: the iterations with the burn-in; the rows */
    size_t block;            /* the number of the members' blocks, from 1 */
    size_t until;            /* where the stretch in hand ends */
    mrf_fit_chain *members;
    mrf_stepper **steppers; /* by thread */
    const char **columns;
    size_t width;
    double *row;
    mrf_field scratch;
} mrf_chain_set;

/* The chains, their burn-in and the rest above must be set. */
mrf_status mrf_chain_set_init(mrf_chain_set *set);
/* Runs every chain until it has made that many steps, or has come to the end of a block. If it
 * fails for want of time, the set is of no further use but for the rows that it gave. */
mrf_status mrf_chain_set_run(mrf_chain_set *set, size_t until);
/* Gives out the rows that are new. */
mrf_status mrf_chain_set_give(mrf_chain_set *set, const mrf_output *output);
void mrf_chain_set_archive(mrf_chain_set *set, mrf_archive *archive);
/* A checkpoint may end without these. */
void mrf_chain_set_archive_leaps(mrf_chain_set *set, mrf_archive *archive);
void mrf_chain_set_archive_errors(mrf_chain_set *set, mrf_archive *archive);
size_t mrf_chain_set_leaps(const mrf_chain_set *set);
/* Of a block, on average. */
mrf_log_z_error mrf_chain_set_error(const mrf_chain_set *set);
/* The share of the turns that their block's bank hardly covered. */
double mrf_chain_set_strained(const mrf_chain_set *set);

static inline size_t mrf_chain_set_draws(const mrf_chain_set *set) {
    return set->steps > set->burn_in ? set->steps - set->burn_in : 0;
}
