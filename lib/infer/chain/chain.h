/* One iteration of each of the Markov chains for theta (Everitt 2012, section 2).
 *
 * The likelihood is phi / Z, and each chain replaces the two ratios of Metropolis-Hastings by
 * something that keeps the posterior. For Z: the exchange algorithm, or the single auxiliary
 * variable method; or an estimate. For phi: itself where nothing is hidden; data augmentation; or
 * particle MCMC. */
#pragma once

#include "infer/chain/bridging.h"
#include "infer/chain/proposal.h"
#include "infer/chain/slice.h"
#include "infer/estimate/design.h"
#include "infer/simulate.h"
#include "infer/smc.h"
#include "infer/summed/step.h"

/* The last is for a user to ask for: the exchange algorithm or an estimate, as warm-up finds. */
typedef enum { MRF_EXCHANGE, MRF_SAVM, MRF_PMCMC, MRF_ESTIMATED, MRF_SUMMED, MRF_AUTO } mrf_method;

/* All that warm-up settles. */
typedef struct {
    const mrf_machine *machine;
    const mrf_target *conditional, *unconditional;
    mrf_method method;
    mrf_proposal proposal;

    mrf_log_z closed; /* where it has a closed form, that stands for every simulated field */
    mrf_draw_plan auxiliary;
    mrf_bridging of_auxiliary;
    double *reference; /* SAVM's auxiliary fields cross to this theta */

    const mrf_kernel *latent_kernel;
    size_t latent_sweeps;
    mrf_bridging of_hidden;
    mrf_smc_plan smc;

    /* Under an estimate, an iteration is so many turns of data augmentation, and each block of so
     * many iterations has an estimate of its own, within the tolerance. */
    mrf_slice_sampler slice;
    mrf_design design;
    size_t turns, block;
    double tolerance;

    mrf_summing summing;
} mrf_tuned;

static inline bool mrf_is_hidden(const mrf_target *conditional) {
    return conditional->free_sites > 0;
}

static inline bool mrf_uses_particles(const mrf_tuned *tuned) {
    return tuned->method == MRF_PMCMC && mrf_is_hidden(tuned->conditional);
}

typedef struct {
    double *theta;
    mrf_field field;    /* the hidden field, or the data */
    double *statistics; /* its T */
    double log_phi;     /* particle MCMC's estimate, and */
    uint64_t smc_key;   /* the key that gave it */
    double log_z_ratio; /* SAVM's estimate of Z at the reference over Z */
    double strained;    /* turns that an estimate's bank hardly covered; not saved with the rest */
} mrf_state;

/* Running out of memory marks the arena. */
mrf_state mrf_state_new(mrf_arena *arena, const mrf_target *conditional);
void mrf_state_archive(mrf_state *state, const mrf_target *conditional, mrf_archive *archive);

/* What an iteration proposed. */
typedef struct {
    double theta[MRF_MAX_PARAMETERS];
    uint64_t smc_key;
    double log_ratio;
    bool accepted;
} mrf_offer;

/* One thread's samplers. It keeps nothing from one call to the next. */
typedef struct {
    const mrf_tuned *tuned;
    mrf_simulator simulator;
    mrf_sampler *auxiliary_annealer, *latent, *hidden_annealer;
    mrf_smc *smc;
    mrf_summed_stepper *summed;
} mrf_stepper;

/* NULL when memory runs out. */
mrf_stepper *mrf_stepper_new(mrf_arena *arena, const mrf_tuned *tuned);
/* Completes a state that has its theta and its field. */
void mrf_chain_begin(mrf_stepper *stepper, mrf_state *state, uint64_t key);
void mrf_chain_step(mrf_stepper *stepper, mrf_state *state, uint64_t key, mrf_offer *offer);
/* The same under an estimate of log Z, which may be NULL if no structural parameter is free. */
void mrf_estimated_step(mrf_stepper *stepper, mrf_state *state, const mrf_log_z *log_z,
                        uint64_t key);

/* The same with the hidden network summed out. False if its trajectory diverged. */
bool mrf_summed_out_step(mrf_stepper *stepper, mrf_state *state, uint64_t key);

/* Draws a field at `from`, and bridges it: the log of an unbiased estimate of Z(to) / Z(from). */
double mrf_estimate_z_ratio(mrf_stepper *stepper, const double *from, const double *to,
                            mrf_rng *rng);
/* Sweeps the hidden field at its theta, and perhaps draws the noise's parameters given it. */
void mrf_refresh_hidden(mrf_stepper *stepper, mrf_state *state, bool with_noise, mrf_rng *rng);
/* Bridges the state's field: the log of an unbiased estimate of phi(to) / phi(theta). If it was
 * `moved`, the field that arrived is in the stepper's hidden annealer. */
double mrf_estimate_phi_ratio(mrf_stepper *stepper, const mrf_state *state, const double *to,
                              mrf_rng *rng, bool *moved);
/* Draws each of the noise's parameters given the hidden field's T. */
void mrf_update_noise(const mrf_transform *transform, const mrf_target *conditional,
                      const double *statistics, mrf_rng *rng, double *theta);
