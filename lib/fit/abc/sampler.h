/* The state of ABC-SMC, and the two ways to renew a population after its tolerance has fallen. */
#pragma once

#include "fit/abc/settings.h"
#include "fit/abc/summaries.h"
#include "infer/chain/proposal.h"

enum { MRF_CHEAP_ROUNDS = 30 };

/* What each part of a round's key is for. */
enum {
    MRF_ABC_FIELDS,
    MRF_ABC_DRAW_PLAN,
    MRF_ABC_PRIOR,
    MRF_ABC_RESAMPLING,
    MRF_ABC_OFFERS,
    MRF_ABC_CHECK,
    MRF_ABC_FIT
};

typedef struct {
    double *thetas, *distances;
} mrf_population;

typedef struct {
    mrf_context *cx;
    const mrf_abc_settings *settings;
    const mrf_machine *machine;
    mrf_target *unconditional;
    mrf_transform transform;
    mrf_summaries *summaries;
    size_t count, d;
    mrf_population offered; /* and scratch space, outside a round */
    uint32_t *matches;      /* by offer: its reports that fell within the tolerance */
    size_t repeats;         /* the reports that are drawn of each field */
    uint32_t *owners;       /* of the offers that were simulated; or ancestors */
    mrf_arena *bulk_arena;
    mrf_bulk_simulator *bulk;

    /* What a checkpoint holds. */
    mrf_population now; /* equally weighted */
    size_t round, generation, simulations, budget;
    size_t moves;   /* the rounds at this tolerance */
    bool cut_short; /* by the deadline */
    double tolerance;
    mrf_proposal proposal;
    mrf_pilot *pilot;
    mrf_draw_plan draw_plan;
    /* Fresh draws that fell within the tolerance: fewer than twice the particles. */
    mrf_population hits;
    double *hit_weights; /* as logs */
    size_t hit_count;
} mrf_abc_sampler;

typedef struct {
    /* Fits the proposal to the survivors. */
    void (*begin)(mrf_abc_sampler *s, mrf_rng *rng);
    /* Makes a particle's offer, in any thread, and says whether it is worth simulating. */
    bool (*offer)(const mrf_abc_sampler *s, size_t particle, mrf_rng *rng, double *theta);
    /* Takes an offer of that particle's, so many of whose reports fell within the tolerance. */
    void (*take)(mrf_abc_sampler *s, size_t particle, const double *theta, double distance,
                 size_t matches);
    bool (*is_enough)(const mrf_abc_sampler *s);
    /* Leaves the population in `now`. NULL if it is there already. */
    void (*end)(mrf_abc_sampler *s);
} mrf_renewal;

extern const mrf_renewal mrf_by_walking, mrf_by_fresh_draws;

static inline uint64_t mrf_abc_key(const mrf_abc_sampler *s, uint64_t part) {
    return mrf_key(mrf_key(s->settings->seed, s->round), part);
}

/* Counts the distinct particles, and gives in `worth` their effective sample size. */
size_t mrf_abc_distinct(const mrf_abc_sampler *s, double *worth);
/* Makes the population a stratified sample from `count` weighted particles. */
void mrf_abc_resample(mrf_abc_sampler *s, mrf_population from, const double *weights, size_t count);
