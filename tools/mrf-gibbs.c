#include "common/sampling.h"

#include "adapt/survey.h"
#include "model/theta.h"

enum { DEFAULT_COUNT = 100, DEFAULT_WARMUP = 100 };

/* A chain whose spacing is given needs no pilot. */
static mrf_status choose(tool *t, const mrf_machine *machine, const mrf_target *target,
                         const double *theta, uint64_t key, mrf_recipe *recipe) {
    const mrf_kernel *kernels[MRF_MAX_CANDIDATES];
    const mrf_options *options = &t->options;
    mrf_wish wish = {.sweeps = options->simulation.sweeps};
    MRF_TRY(mrf_find_kernel(t->cx, options->sampler, target, &wish.kernel));
    mrf_candidate_kernels(target, kernels);
    *recipe = (mrf_recipe){.kernel = wish.kernel ? wish.kernel : kernels[0],
                           .sweeps = wish.sweeps,
                           .settling = DEFAULT_WARMUP};
    if (!wish.sweeps) {
        mrf_atlas *atlas = mrf_atlas_new(t->cx->arena, target, 1);
        MRF_TRY(mrf_check_memory(t->cx));
        mrf_atlas_place(atlas, theta, 1);
        MRF_TRY(mrf_choose_recipe(t->cx, machine, atlas, wish, key, recipe));
        recipe->sweeps = (size_t)(mrf_atlas_time(atlas) + 0.5);
    }
    recipe->atlas = NULL;
    recipe->start = (mrf_start)options->fit.start_field.value;
    if (options->fit.warmup.given)
        recipe->settling = options->fit.warmup.value;
    if (recipe->unsettled)
        mrf_warn(t->cx, "pilot chains from different starts never agreed, so these fields may all "
                        "come from one of several modes; compare runs with --start-field");
    return MRF_OK;
}

static mrf_status write_chain(tool *t, mrf_drawer *chain, mrf_rng *rng, field_output *output) {
    size_t count = t->options.simulation.count ? t->options.simulation.count : DEFAULT_COUNT;
    mrf_walker *walker = chain->walker;
    walker->sweep(walker, rng, chain->recipe.settling, false);
    for (size_t i = 0; i < count; i++) {
        mrf_progress(t->cx, "sampling", (double)i / (double)count);
        walker->sweep(walker, rng, chain->recipe.sweeps, false);
        walker->save(walker, &chain->scratch);
        MRF_TRY(mrf_check_memory(t->cx));
        MRF_TRY(write_field(output, NULL, &chain->scratch));
    }
    return MRF_OK;
}

static mrf_status run(tool *t) {
    mrf_context *cx = t->cx;
    mrf_problem p;
    mrf_recipe recipe;
    double theta[MRF_MAX_PARAMETERS];
    uint64_t seed = t->options.fit.tuning.seed;
    MRF_TRY(tool_read_problem(t, "flip", &p));
    MRF_TRY(tool_theta(t, &p, theta));
    const mrf_model *model = p.model;
    const mrf_machine *machine = mrf_machine_new(cx);
    MRF_TRY(mrf_check_memory(cx));
    MRF_TRY(choose(t, machine, p.target, theta, mrf_key(seed, 0), &recipe));
    mrf_drawer chain = mrf_drawer_new(cx->arena, machine, p.target, &recipe);
    MRF_TRY(mrf_check_memory(cx));
    mrf_rng rng = mrf_rng_from(mrf_key(seed, 1));
    mrf_drawer_begin(&chain, theta, &rng);

    mrf_header header = tool_model_header(t, MRF_FIELDS, model);
    mrf_notes_set(cx->arena, &header.notes, "noise", "none");
    mrf_notes_set(cx->arena, &header.notes, "data_noise", "%s", model->noise->name);
    mrf_notes_set(cx->arena, &header.notes, "data_theta", "%s",
                  mrf_theta_text(cx->arena, model, theta));
    mrf_notes_set(cx->arena, &header.notes, "sampler", "%s", recipe.kernel->name);
    mrf_notes_set(cx->arena, &header.notes, "sweeps", "%zu", recipe.sweeps);
    mrf_notes_set(cx->arena, &header.notes, "warmup", "%zu", recipe.settling);
    field_output output;
    MRF_TRY(tool_open_fields(t, model, &header, &output));
    return end_stream(output.writer, write_chain(t, &chain, &rng, &output), NULL);
}

int main(int argc, char **argv) {
    static const mrf_option_id options[] = {
        OPT_MODEL,     OPT_NOISE,     OPT_THETA,       OPT_FIELD_COUNT, OPT_SWEEPS,
        OPT_WARMUP,    OPT_SAMPLER,   OPT_START_FIELD, OPT_STATS,       OPT_SEED,
        SPACE_OPTIONS, INPUT_OPTIONS, OUTPUT_OPTIONS,  OPT_END};
    static const tool_spec spec = {
        .name = "mrf-gibbs",
        .operands = "[DATA]...",
        .purpose = "Draw a chain of hidden fields, given the data and the parameters.",
        .options = options,
        .max_operands = SIZE_MAX,
        .run = run};
    return tool_main(&spec, argc, argv);
}
