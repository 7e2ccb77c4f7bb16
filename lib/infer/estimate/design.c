#include "infer/estimate/design.h"

#include "base/numeric.h"

#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <string.h>

enum {
    GROWTHS = 5,     /* of a block's bank, each to at most */
    GROWTH = 3,      /* this many times its work */
    CANDIDATES = 64, /* for a start near a window */
    CONTENDERS = 32, /* for the top of a parameter's range */
    NEIGHBOURS = 3,  /* on each side of a run, whose errors stand for its own */
};

/* Joint reweighting cannot see past its rows, so its runs lie this much wider than the posterior.
 * The third's share lie the second's, for the tails that a few hundred draws do not show. */
static const double WIDENING = 1.2, TAIL_WIDENING = 1.8, TAIL_SHARE = 0.3;
/* Runs are added for a noise this share of the tolerance, so that once is nearly always enough. */
static const double SAFETY = 0.9;

void mrf_draw_widened(const mrf_design *design, double factor, mrf_rng *rng, double *theta) {
    const mrf_model *model = design->run.target->model;
    size_t d = model->dimension;
    memcpy(theta, design->thetas + mrf_below(rng, design->theta_count) * d, d * sizeof *theta);
    const double *other = design->thetas + mrf_below(rng, design->theta_count) * d;
    for (size_t i = 0; i < model->structural; i++) {
        const mrf_parameter *parameter = &model->parameters[i];
        if (theta[i] != other[i])
            theta[i] = mrf_clamp(theta[i] + (factor - 1) * (theta[i] - other[i]), parameter->least,
                                 parameter->most);
    }
}

/* A count that is zero in the data may be met only at the top of its parameter's range, and that is
 * where the posterior ends. So each parameter has a run at the highest of some draws. */
static void move_to_top(const mrf_design *design, size_t parameter, mrf_rng *rng, double *theta) {
    size_t d = design->run.target->model->dimension;
    for (int i = 0; i < CONTENDERS; i++) {
        const double *other = design->thetas + mrf_below(rng, design->theta_count) * d;
        if (other[parameter] > theta[parameter])
            memcpy(theta, other, d * sizeof *theta);
    }
}

static double order_of(const mrf_design *design, size_t start) {
    return mrf_starts_statistics(design->starts, start)[design->run.target->model->order];
}

/* The nearest of a few, so that runs do not all share one. */
static size_t start_near(const mrf_design *design, double order, mrf_rng *rng) {
    size_t best = mrf_below(rng, design->starts->count);
    for (int i = 0; i < CANDIDATES; i++) {
        size_t other = mrf_below(rng, design->starts->count);
        if (fabs(order_of(design, other) - order) < fabs(order_of(design, best) - order))
            best = other;
    }
    return best;
}

/* Steps of the golden ratio fill the unit interval evenly, however many are taken. */
static double golden_level(size_t step) {
    return fmod((double)step * (sqrt(5) - 1) / 2, 1);
}

/* One in each of equal slices. More go where a count varies less: near none, and over the whole
 * prior near the most too. */
static double place_in_range(const mrf_design *design, size_t slice, mrf_rng *rng) {
    size_t slices = mrf_max(design->covering / 2, 1);
    double level = ((double)slice + mrf_uniform(rng)) / (double)slices;
    double root = design->reach == MRF_ALL_FIELDS ? sin(M_PI_2 * level) : level;
    return design->low + (design->high - design->low) * root * root;
}

mrf_run_plan mrf_plan_run(const mrf_design *design, size_t run, uint64_t key, double *theta) {
    mrf_rng rng = mrf_rng_from(mrf_key(key, run));
    mrf_run_plan plan = {theta, &design->run.target->guess, NAN, .key = mrf_bits(&rng)};
    double eta[MRF_MAX_PARAMETERS];
    double widening = 1;
    if (design->reach == MRF_PHASES)
        widening = mrf_uniform(&rng) < TAIL_SHARE ? TAIL_WIDENING : WIDENING;
    mrf_draw_widened(design, widening, &rng, theta);
    if (design->reach != MRF_ALL_FIELDS && run < design->run.target->model->structural)
        move_to_top(design, run, &rng, theta);
    mrf_target_eta(design->run.target, theta, eta);
    bool windowed = design->reach != MRF_ONE_PHASE, covering = run < design->covering;
    bool ranging = windowed && (run % 2 || !covering);
    if (windowed && covering)
        plan.centre = ranging ? place_in_range(design, run / 2, &rng) : design->order;
    else if (windowed)
        plan.centre = design->centres[(size_t)(MRF_CENTRES * golden_level(run))] +
                      mrf_normal(&rng) * design->run.stride / 2;
    if (design->first)
        plan.start = design->first;
    if (!design->starts->count)
        return plan;
    size_t start = ranging ? start_near(design, plan.centre, &rng)
                           : mrf_starts_choose(design->starts, eta, &rng);
    plan.start = mrf_starts_field(design->starts, start);
    if (windowed && !ranging)
        plan.centre = order_of(design, start);
    return plan;
}

/* Neyman's allocation: each run is followed by others in proportion to its error. */
void mrf_place_centres(mrf_design *design, const mrf_bank *bank, const double *by_run) {
    double orders[MRF_MAX_RUNS], errors[MRF_MAX_RUNS], weights[MRF_MAX_RUNS] = {0}, total = 0;
    for (size_t k = 0; k < bank->count; k++) {
        orders[k] = mrf_run_mean(bank, k, bank->target->model->order);
        errors[k] = by_run[k];
    }
    gsl_sort2(orders, 1, errors, 1, bank->count);
    for (size_t k = 0; k < bank->count; k++) {
        size_t first = k - mrf_min(k, NEIGHBOURS), end = mrf_min(k + NEIGHBOURS + 1, bank->count);
        total += weights[k] = sqrt(gsl_stats_mean(errors + first, 1, end - first));
    }
    double below = 0;
    for (size_t i = 0, k = 0; i < MRF_CENTRES; i++) {
        while (k + 1 < bank->count && below + weights[k] < total * ((double)i + 0.5) / MRF_CENTRES)
            below += weights[k++];
        design->centres[i] = orders[k];
    }
}

typedef struct {
    mrf_arena *arena;
    mrf_design design;
    mrf_bank *bank;
    uint64_t key;
} filling;

static void add_run(void *argument, size_t item, unsigned thread) {
    const filling *f = argument;
    double theta[MRF_MAX_PARAMETERS];
    size_t run = f->bank->count + item;
    mrf_run_plan plan = mrf_plan_run(&f->design, run, f->key, theta);
    f->bank->runs[run] = mrf_simulate_run(f->arena, &f->design.run, &plan);
    (void)thread;
}

static void keep_estimate(mrf_block *block, const mrf_log_z *log_z) {
    const mrf_states *from = &log_z->states;
    block->log_z = mrf_log_z_copy(block->arena, log_z, from->count);
    mrf_states *to = &block->log_z.states;
    if (!from->count || mrf_arena_failed(block->arena))
        return;
    memcpy(to->points, from->points, from->count * from->width * sizeof(double));
    memcpy(to->log_weights, from->log_weights, from->count * sizeof(double));
    memcpy(to->visits, from->visits, from->count * sizeof(double));
    mrf_states_pack(to);
    block->log_z.pooled = mrf_pooled_copy(block->arena, &log_z->pooled);
}

/* Returns the runs to add, for a noise that is too great by this factor. Those that would not leave
 * room for another growth are made up in length. */
static size_t plan_growth(filling *f, const double *by_run, double excess) {
    double spacings = 0, room = (double)(MRF_MAX_RUNS - f->bank->count) / 2;
    for (size_t k = 0; k < f->bank->count; k++)
        spacings += (double)f->bank->runs[k].spacing;
    spacings = fmin(spacings * fmin(excess * excess, GROWTH), f->design.most) - spacings;
    if (!(spacings >= (double)f->design.run.spacing))
        return 0;
    f->design.run.spacing = mrf_max(f->design.run.spacing, (size_t)ceil(spacings / room));
    mrf_place_centres(&f->design, f->bank, by_run);
    return (size_t)fmin(ceil(spacings / (double)f->design.run.spacing), room);
}

mrf_block mrf_block_new(mrf_arena *arena, const mrf_design *design, double tolerance,
                        uint64_t key) {
    const mrf_machine *machine = design->run.machine;
    mrf_block block = {.arena = mrf_arena_new(arena)};
    filling f = {.arena = mrf_arena_new(arena), .design = *design, .key = key};
    if (!(f.bank = MRF_NEW(f.arena, mrf_bank, 1)))
        return block;
    f.design.run.most_fields = 0;
    f.bank->target = design->run.target;
    f.bank->length = design->run.length;
    for (size_t growths = 0, runs = design->runs; runs > f.bank->count; growths++) {
        mrf_log_z_fit fit;
        double by_run[MRF_MAX_RUNS];
        mrf_parallel(machine->pool, runs - f.bank->count, add_run, &f);
        f.bank->count = runs;
        mrf_arena *scratch = mrf_arena_new(f.arena);
        if (mrf_must_stop(machine->cx) || mrf_arena_failed(scratch) ||
            !mrf_fit_log_z(scratch, f.bank, design->reach, design->order, &fit))
            break;
        block.error = mrf_measure_error(scratch, &fit, design->thetas, design->theta_count, by_run);
        if (block.error.noise > tolerance && growths < GROWTHS)
            runs += plan_growth(&f, by_run, block.error.noise / (SAFETY * tolerance));
        if (runs == f.bank->count)
            keep_estimate(&block, &fit.log_z);
        mrf_arena_free(scratch);
    }
    mrf_arena_free(f.arena);
    return block;
}
