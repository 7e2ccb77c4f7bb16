#include "fit/evidence.h"

#include "adapt/bridges.h"
#include "adapt/particles.h"
#include "adapt/pilot_run.h"
#include "base/numeric.h"
#include "fit/start.h"

#include <gsl/gsl_statistics_double.h>

enum { FEWEST = 16, MOST = 1 << 16, PILOT_POINTS = 8 };

/* Each mean gains samples until its log has this standard error, or it has had this much work.
 */
static const double WANTED = 0.012, BUDGET = 1e10;

static bool has_modes(const mrf_warmup *w) {
    return w->tuned.design.reach == MRF_ALL_FIELDS && mrf_is_hidden(w->tuned.conditional);
}

typedef struct estimator estimator;
struct estimator {
    mrf_context *cx;
    mrf_arena *arena;
    const mrf_warmup *w;
    uint64_t key;
    double cost;
    double (*sample)(estimator *e, uint64_t key, unsigned thread);
    void **workers; /* by thread */
    const mrf_target *target;
    mrf_smc_plan plan;
    mrf_tuned tuned;
    double *logs;
    size_t done;
};

static void take_sample(void *argument, size_t item, unsigned thread) {
    estimator *e = argument;
    if (!mrf_must_stop(e->cx))
        e->logs[e->done + item] = e->sample(e, mrf_key(e->key, e->done + item), thread);
}

/* Adds `sign` times the log of the mean to total[0], and its variance to total[1]. total[2] is the
 * most by which one sample's share of a mean has passed what chance would give it. */
static mrf_status add_mean(estimator *e, double sign, size_t fewest, double total[3]) {
    e->workers = MRF_NEW(e->arena, void *, mrf_pool_threads(e->cx->pool));
    e->logs = MRF_NEW(e->arena, double, MOST);
    MRF_TRY(mrf_check_memory(e->cx));
    for (size_t count = fewest;; count *= 2) {
        mrf_parallel(e->cx->pool, count - e->done, take_sample, e);
        e->done = count;
        double *shares = mrf_duplicate(e->arena, e->logs, count, sizeof *shares);
        MRF_TRY(mrf_check_run(e->cx));
        double log_mean = mrf_normalise_logs(shares, count) - log((double)count);
        double variance =
            fmax(0, (double)count * mrf_dot(shares, shares, count) - 1) / (double)(count - 1);
        if (variance > WANTED * WANTED && 2 * count <= MOST && 2 * (double)count * e->cost < BUDGET)
            continue;
        total[2] = fmax(total[2], gsl_stats_max(shares, 1, count) - 4 / (double)count);
        total[0] += sign * log_mean;
        total[1] += variance;
        return MRF_OK;
    }
}

static double sample_sum(estimator *e, uint64_t key, unsigned thread) {
    if (!e->workers[thread])
        e->workers[thread] = mrf_smc_new(e->arena, e->w->tuned.machine, e->target, &e->plan);
    return e->workers[thread] ? mrf_smc_run(e->workers[thread], e->w->centre, key) : 0;
}

static mrf_status add_sum(estimator e, const mrf_target *target, double sign, double total[3]) {
    mrf_smc_request request = {e.w->tuned.machine,
                               mrf_pilot_new(e.arena, target, PILOT_POINTS),
                               e.w->centre,
                               1,
                               1,
                               0.05,
                               BUDGET / FEWEST,
                               mrf_key(e.key, MOST),
                               0};
    double variance;
    MRF_TRY(mrf_check_memory(e.cx));
    e.plan.path = MRF_TEMPER;
    if (e.w->tuned.design.reach != MRF_ONE_PHASE && !target->reported &&
        mrf_can_afford_crossing(target))
        e.plan.kernel = &mrf_complement_kernel; /* a share of Z may lie in the dense phase */
    MRF_TRY(mrf_plan_smc(e.cx, &request, &e.plan, &variance));
    if (variance > 2)
        mrf_warn(e.cx, "this field is too large for its evidence to be found in reasonable time; "
                       "the estimate may be off by far more than its standard error");
    e.target = target;
    e.sample = sample_sum;
    e.cost = mrf_smc_cost(target, &e.plan);
    return add_mean(&e, sign, e.cost < BUDGET / 256 ? 64 : FEWEST, total);
}

typedef struct {
    mrf_stepper *stepper;
    mrf_state state;
} weigher;

static weigher *weigher_of(estimator *e, unsigned thread) {
    if (!e->workers[thread]) {
        weigher made = {mrf_stepper_new(e->arena, &e->tuned),
                        mrf_state_new(e->arena, e->tuned.conditional)};
        e->workers[thread] = mrf_duplicate(e->arena, &made, 1, sizeof made);
    }
    return mrf_arena_failed(e->arena) ? NULL : e->workers[thread];
}

static double sample_theta(estimator *e, uint64_t key, unsigned thread) {
    weigher *w = weigher_of(e, thread);
    if (!w)
        return 0;
    mrf_rng rng = mrf_rng_from(key);
    double theta[MRF_MAX_PARAMETERS];
    for (size_t i = 0; i < e->w->transform.model->dimension; i++)
        theta[i] = w->state.theta[i] = e->w->centre[i];
    mrf_propose_independently(&e->tuned.proposal, &rng, theta);
    double log_weight = mrf_proposal_log_weight(&e->tuned.proposal, theta);
    if (log_weight == -INFINITY)
        return log_weight;
    if (w->stepper->smc) {
        log_weight += mrf_smc_run(w->stepper->smc, theta, mrf_bits(&rng));
    } else {
        bool moved;
        mrf_place_field(e->w, &w->state);
        mrf_refresh_hidden(w->stepper, &w->state, false, &rng);
        log_weight += mrf_estimate_phi_ratio(w->stepper, &w->state, theta, &rng, &moved);
    }
    return log_weight + mrf_estimate_z_ratio(w->stepper, theta, e->w->centre, &rng);
}

/* Importance weights bear far less noise than a chain's ratios do. Returns the bridges' cost. */
static double tighten(const mrf_warmup *w, mrf_bridging *bridging) {
    double direct;
    bridging->fixed = bridging->even = false;
    bridging->variance = 0.3;
    double mean = mrf_fit_bridging(bridging, NULL, w->draws, w->draw_count, &direct);
    return mean * mrf_bridge_cost(bridging->target, bridging->kernel);
}

static mrf_status add_integral(estimator e, double total[3]) {
    const mrf_warmup *w = e.w;
    e.tuned = w->tuned;
    e.tuned.method = MRF_EXCHANGE;
    e.tuned.proposal.drawn = w->transform.count;
    e.sample = sample_theta;
    e.cost = w->cost + tighten(w, &e.tuned.of_auxiliary) / 2;
    e.tuned.latent_sweeps = 0;
    if (has_modes(w)) {
        mrf_smc_request request = {
            w->tuned.machine,
            mrf_pilot_new(e.arena, w->tuned.conditional, MRF_MAX_PILOT_POINTS),
            w->draws,
            w->draw_count,
            1,
            0.2,
            BUDGET / 1024,
            mrf_key(e.key, MOST),
            w->cost};
        double variance;
        e.tuned.method = MRF_PMCMC;
        e.tuned.smc = (mrf_smc_plan){0};
        MRF_TRY(mrf_check_memory(e.cx));
        MRF_TRY(mrf_plan_smc(e.cx, &request, &e.tuned.smc, &variance));
        e.cost += mrf_smc_cost(w->tuned.conditional, &e.tuned.smc);
    } else if (mrf_is_hidden(e.tuned.conditional)) {
        e.tuned.latent_sweeps = 4 * (size_t)mrf_pilot_memory(w->hidden);
        e.cost += tighten(w, &e.tuned.of_hidden) / 2;
    }
    return add_mean(&e, 1, e.cost < BUDGET / 8192 ? 2048 : 128, total);
}

mrf_status mrf_estimate_evidence(mrf_context *cx, const mrf_warmup *w, uint64_t key,
                                 mrf_notes *notes) {
    estimator e = {.cx = cx, .arena = mrf_arena_new(cx->arena), .w = w};
    double total[3] = {-mrf_log_admitted(w->transform.model)};
    for (uint64_t part = has_modes(w); part < 3; part++) {
        mrf_progress(cx, "estimating the evidence", (double)part / 3);
        e.key = mrf_key(key, part);
        if (part == 0)
            MRF_TRY(add_sum(e, w->tuned.conditional, 1, total));
        else if (part == 1)
            MRF_TRY(add_sum(e, w->tuned.unconditional, -1, total));
        else
            MRF_TRY(add_integral(e, total));
    }
    mrf_arena_free(e.arena);
    if (!(total[2] < 0.25) || !isfinite(total[0])) {
        mrf_warn(cx, "the evidence could not be estimated, as one sample outweighs the rest; "
                     "narrow the priors, or try another {seed}");
        return MRF_OK;
    }
    if (total[2] > 0.03)
        mrf_warn(cx, "a few samples carry the estimate of the evidence, so it may be off by more "
                     "than its standard error");
    mrf_notes_set(cx->arena, notes, "log_evidence", "%.4f", total[0]);
    mrf_notes_set(cx->arena, notes, "log_evidence_se", "%.4f", sqrt(total[1]));
    return MRF_OK;
}
