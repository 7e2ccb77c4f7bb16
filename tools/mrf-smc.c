#include "common/sampling.h"

#include "adapt/particles.h"
#include "base/numeric.h"
#include "model/nuisance.h"
#include "model/theta.h"

enum { ROUND = 256, PILOT_POINTS = 12, TEMPERED_PARTICLES = 16, WIDTH = 3 };

typedef struct {
    mrf_context *cx;
    const mrf_machine *machine;
    mrf_target *target;
    double theta[MRF_MAX_PARAMETERS];
    mrf_smc_plan plan;
    uint64_t key;
    mrf_smc **samplers; /* by thread */
    size_t first;       /* of the round in hand */
    double rows[ROUND][WIDTH];
} runs;

static void run_one(void *argument, size_t item, unsigned thread) {
    runs *r = argument;
    if (!r->samplers[thread])
        r->samplers[thread] = mrf_smc_new(r->cx->arena, r->machine, r->target, &r->plan);
    mrf_smc *smc = r->samplers[thread];
    if (!smc)
        return;
    const double *weights = mrf_smc_weights(smc);
    r->rows[item][0] = mrf_smc_run(smc, r->theta, mrf_key(r->key, r->first + item));
    r->rows[item][1] = 1 / mrf_dot(weights, weights, r->plan.particles);
    r->rows[item][2] = (double)mrf_smc_resamplings(smc);
}

/* Weighted by their run's estimate too, the particles of all the runs make one sample. */
static mrf_status write_particles(runs *r, field_output *latent, mrf_field *field) {
    const double *weights = mrf_smc_weights(r->samplers[0]);
    for (size_t i = 0; i < r->plan.particles; i++) {
        double row[] = {(double)r->first + 1, (double)i + 1, r->rows[0][0] + log(weights[i])};
        mrf_smc_particle(r->samplers[0], i, field);
        MRF_TRY(write_field(latent, row, field));
    }
    return MRF_OK;
}

static mrf_status write_runs(runs *r, size_t repeats, mrf_writer *writer, field_output *latent) {
    mrf_field field = mrf_field_new(r->cx->arena, r->target->model->space);
    r->samplers = MRF_NEW(r->cx->arena, mrf_smc *, mrf_pool_threads(r->cx->pool));
    MRF_TRY(mrf_check_memory(r->cx));
    for (size_t count; r->first < repeats; r->first += count) {
        mrf_progress(r->cx, "sampling", (double)r->first / (double)repeats);
        count = latent->writer ? 1 : mrf_min(ROUND, repeats - r->first);
        mrf_parallel(r->cx->pool, count, run_one, r);
        MRF_TRY(mrf_check_memory(r->cx));
        for (size_t i = 0; i < count; i++)
            MRF_TRY(mrf_write(writer, r->rows[i], NULL));
        if (latent->writer)
            MRF_TRY(write_particles(r, latent, &field));
    }
    return MRF_OK;
}

static mrf_status read_target(tool *t, runs *r) {
    mrf_problem p;
    bool bare = !t->operand_count && (tool_has(t, OPT_SIZE) || tool_has(t, OPT_NODES));
    MRF_TRY(bare ? mrf_bare_problem(t->cx, &t->options, &p) : tool_read_problem(t, "flip", &p));
    MRF_TRY(mrf_refuse_nuisance(t->cx, p.model, "SMC"));
    MRF_TRY(tool_theta(t, &p, r->theta));
    r->target = p.target;
    return bare ? guess_density(t->cx, r->target, r->theta) : MRF_OK;
}

static mrf_status plan(tool *t, runs *r, uint64_t key) {
    r->plan = t->options.fit.tuning.smc;
    MRF_TRY(mrf_find_kernel(t->cx, t->options.sampler, r->target, &r->plan.kernel));
    MRF_TRY(mrf_check_kernel(t->cx, r->plan.kernel, r->target->model, r->theta));
    if (r->plan.path == MRF_HOT && r->plan.kernel && r->plan.kernel != &mrf_gibbs_kernel)
        return MRF_REFUSE(t->cx, "--path hot moves particles by gibbs; leave out --sampler");
    MRF_TRY(mrf_check_smc(t->cx, r->target, &r->plan));
    r->machine = mrf_machine_new(t->cx);
    mrf_smc_request request = {.machine = r->machine,
                               .pilot = mrf_pilot_new(t->cx->arena, r->target, PILOT_POINTS),
                               .thetas = r->theta,
                               .count = 1,
                               .tempered = TEMPERED_PARTICLES,
                               .variance = 0.1,
                               .budget = 2e10,
                               .key = key};
    double variance;
    MRF_TRY(mrf_check_memory(t->cx));
    MRF_TRY(mrf_plan_smc(t->cx, &request, &r->plan, &variance));
    if (variance > 3 && !t->options.fit.tuning.smc.targets)
        mrf_warn(t->cx,
                 "%zu targets are few for a field of this size, and log_phi will run low; "
                 "give more with --targets",
                 r->plan.targets);
    return MRF_OK;
}

static mrf_status run(tool *t) {
    static const char *const columns[WIDTH] = {"log_phi", "ess", "resamplings"};
    static const char *const of_particles[] = {".chain", ".iteration", ".log_weight"};
    mrf_arena *arena = t->cx->arena;
    uint64_t seed = t->options.fit.tuning.seed;
    runs r = {.cx = t->cx, .key = mrf_key(seed, 1)};
    MRF_TRY(read_target(t, &r));
    MRF_TRY(plan(t, &r, mrf_key(seed, 0)));

    const mrf_model *model = r.target->model;
    mrf_header header = tool_model_header(t, MRF_TABLE, model);
    header.columns = columns;
    header.column_count = WIDTH;
    mrf_notes_set(arena, &header.notes, "theta", "%s", mrf_theta_text(arena, model, r.theta));
    mrf_describe_smc(arena, &r.plan, &header.notes);
    mrf_writer *writer = NULL;
    field_output latent;
    MRF_TRY(tool_open_latent(t, model, &header, of_particles, MRF_COUNT(of_particles), &latent));
    mrf_status status = tool_create(t, &header, &writer);
    if (status == MRF_OK)
        status = write_runs(&r, t->options.simulation.repeats, writer, &latent);
    return end_stream(writer, end_stream(latent.writer, status, NULL), NULL);
}

int main(int argc, char **argv) {
    static const mrf_option_id options[] = {
        FORMULA_OPTIONS, OPT_THETA,     OPT_PATH,       OPT_PARTICLES, OPT_TARGETS,
        OPT_SMC_START,   OPT_SAMPLER,   OPT_REPEATS,    OPT_LATENT,    OPT_SEED,
        SPACE_OPTIONS,   INPUT_OPTIONS, OUTPUT_OPTIONS, OPT_END};
    static const tool_spec spec = {
        .name = "mrf-smc",
        .operands = "[DATA]...",
        .purpose = "Estimate phi, or the normalising constant Z, by sequential Monte Carlo.",
        .options = options,
        .max_operands = SIZE_MAX,
        .run = run};
    return tool_main(&spec, argc, argv);
}
