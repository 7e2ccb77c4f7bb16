/* The chains of a fit. Threads run them a stretch at a time, and each chain writes what it drew in
 * a journal, from which the rows are then given out in order. */
#pragma once

#include "fit/keeper.h"
#include "fit/start.h"

typedef struct {
    _Alignas(64) mrf_state state;
    mrf_archive journal;
    size_t leaps; /* moves since the burn-in at odds that a sound chain never meets */
    /* Under an estimate: the block in hand, and sums over those that have been begun. */
    mrf_block block;
    double blocks, square_noise, misfit;
} mrf_member;

typedef struct {
    mrf_context *cx;
    const mrf_warmup *warmup;
    const mrf_fit_settings *settings;
    size_t chains, first_chain, burn_in;
    size_t latent_every;     /* 0 for no fields */
    bool remembers;          /* journals are kept whole, for checkpoints */
    size_t steps, given_out; /* by each chain: the iterations with the burn-in; the rows */
    size_t block;            /* the number of the members' blocks, from 1 */
    size_t until;            /* where the stretch in hand ends */
    mrf_member *members;
    mrf_stepper **steppers; /* by thread */
    const char **columns;
    size_t width;
    mrf_field scratch;
} mrf_team;

/* The chains, their burn-in and the rest above must be set. */
mrf_status mrf_team_init(mrf_team *team);
/* Runs every chain until it has made that many steps, or has come to the end of a block. If it
 * fails for want of time, the team is of no further use but for the rows that it gave. */
mrf_status mrf_team_run(mrf_team *team, size_t until);
/* Gives out the rows that are new. */
mrf_status mrf_team_give(mrf_team *team, const mrf_outlet *outlet);
void mrf_team_archive(mrf_team *team, mrf_archive *archive);
/* A checkpoint may end without these. */
void mrf_team_archive_leaps(mrf_team *team, mrf_archive *archive);
void mrf_team_archive_errors(mrf_team *team, mrf_archive *archive);
size_t mrf_team_leaps(const mrf_team *team);
/* Of a block, on average. */
mrf_log_z_error mrf_team_error(const mrf_team *team);
/* The share of the turns that their block's bank hardly covered. */
double mrf_team_strained(const mrf_team *team);

static inline size_t mrf_team_draws(const mrf_team *team) {
    return team->steps > team->burn_in ? team->steps - team->burn_in : 0;
}
