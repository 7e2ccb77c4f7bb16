#include "common/sampling.h"

#include "adapt/pilot_run.h"
#include "model/theta.h"

enum { DEFAULT_COUNT = 100, DEFAULT_WARMUP = 100 };

/* A chain whose spacing is given needs no pilot. */
static mrf_status choose(tool *t, const mrf_machine *machine, const mrf_target *target,
                         const double *theta, uint64_t key, mrf_draw_plan *draw_plan) {
    const mrf_kernel *kernels[MRF_MAX_CANDIDATES];
    const mrf_options *options = &t->options;
    mrf_draw_request request = {.sweeps = options->simulation.sweeps};
    MRF_TRY(mrf_find_kernel(t->cx, options->sampler, target, &request.kernel));
    mrf_candidate_kernels(target, kernels);
    *draw_plan = (mrf_draw_plan){.kernel = request.kernel ? request.kernel : kernels[0],
                                 .sweeps = request.sweeps,
                                 .settling = DEFAULT_WARMUP};
    if (!request.sweeps) {
        mrf_pilot *pilot = mrf_pilot_new(t->cx->arena, target, 1);
        MRF_TRY(mrf_check_memory(t->cx));
        mrf_pilot_place(pilot, theta, 1);
        MRF_TRY(mrf_choose_draw_plan(t->cx, machine, pilot, request, key, draw_plan));
        draw_plan->sweeps = (size_t)(mrf_pilot_time(pilot) + 0.5);
    }
    draw_plan->pilot = NULL;
    draw_plan->start = (mrf_start)options->fit.start_field.value;
    if (options->fit.warmup.given)
        draw_plan->settling = options->fit.warmup.value;
    if (draw_plan->unsettled)
        mrf_warn(t->cx, "pilot chains from different starts never agreed, so these fields may all "
                        "come from one of several modes; compare runs with --start-field");
    return MRF_OK;
}

static mrf_status write_chain(tool *t, mrf_simulator *chain, mrf_rng *rng, field_output *output) {
    size_t count = t->options.simulation.count ? t->options.simulation.count : DEFAULT_COUNT;
    mrf_sampler *sampler = chain->sampler;
    sampler->sweep(sampler, rng, chain->draw_plan.settling, false);
    for (size_t i = 0; i < count; i++) {
        mrf_progress(t->cx, "sampling", (double)i / (double)count);
        sampler->sweep(sampler, rng, chain->draw_plan.sweeps, false);
        sampler->save(sampler, &chain->scratch);
        MRF_TRY(mrf_check_memory(t->cx));
        MRF_TRY(write_field(output, NULL, &chain->scratch));
    }
    return MRF_OK;
}

static mrf_status run(tool *t) {
    mrf_context *cx = t->cx;
    mrf_problem p;
    mrf_draw_plan draw_plan;
    double theta[MRF_MAX_PARAMETERS];
    uint64_t seed = t->options.fit.tuning.seed;
    MRF_TRY(tool_read_problem(t, "flip", &p));
    MRF_TRY(tool_theta(t, &p, theta));
    const mrf_model *model = p.model;
    const mrf_machine *machine = mrf_machine_new(cx);
    MRF_TRY(mrf_check_memory(cx));
    MRF_TRY(choose(t, machine, p.target, theta, mrf_key(seed, 0), &draw_plan));
    mrf_simulator chain = mrf_simulator_new(cx->arena, machine, p.target, &draw_plan);
    MRF_TRY(mrf_check_memory(cx));
    mrf_rng rng = mrf_rng_from(mrf_key(seed, 1));
    mrf_simulator_begin(&chain, theta, &rng);

    mrf_header header = tool_model_header(t, MRF_FIELDS, model);
    header.space = hidden_space(cx->arena, model);
    mrf_notes_set(cx->arena, &header.notes, "noise", "none");
    mrf_notes_set(cx->arena, &header.notes, "data_noise", "%s", model->noise->name);
    mrf_notes_set(cx->arena, &header.notes, "data_theta", "%s",
                  mrf_theta_text(cx->arena, model, theta));
    mrf_notes_set(cx->arena, &header.notes, "sampler", "%s", draw_plan.kernel->name);
    mrf_notes_set(cx->arena, &header.notes, "sweeps", "%zu", draw_plan.sweeps);
    mrf_notes_set(cx->arena, &header.notes, "warmup", "%zu", draw_plan.settling);
    field_output output;
    MRF_TRY(tool_open_fields(t, model, &header, &output));
    return end_stream(output.writer, write_chain(t, &chain, &rng, &output), NULL);
}

int main(int argc, char **argv) {
    static const mrf_option_id options[] = {
        FORMULA_OPTIONS, OPT_THETA,       OPT_FIELD_COUNT, OPT_SWEEPS, OPT_WARMUP,
        OPT_SAMPLER,     OPT_START_FIELD, OPT_STATS,       OPT_SEED,   SPACE_OPTIONS,
        INPUT_OPTIONS,   OUTPUT_OPTIONS,  OPT_END};
    static const tool_spec spec = {
        .name = "mrf-gibbs",
        .operands = "[DATA]...",
        .purpose = "Draw a chain of hidden fields, given the data and the parameters.",
        .options = options,
        .max_operands = SIZE_MAX,
        .run = run};
    return tool_main(&spec, argc, argv);
}
