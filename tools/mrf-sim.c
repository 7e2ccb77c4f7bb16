#include "sim/source.h"

#include "base/numeric.h"
#include "model/labels.h"
#include "model/theta.h"

#include <string.h>

enum { PILOT_POINTS = 16, MOST_IN_HAND = 2048, SITES_IN_HAND = 1 << 22 };

/* Fields are simulated a round at a time, and then written in order. */
typedef struct {
    const source *source;
    size_t size, first;
    double *thetas;
    mrf_field *hidden;
    mrf_data *seen;
} round_of_fields;

static const double *values_of(const source *s, size_t field) {
    return s->thetas + (s->varied ? field : 0) * mrf_parameter_count(s->model);
}

static void copy_thetas(const source *s, size_t first, size_t count, double *thetas) {
    size_t d = s->model->dimension;
    for (size_t i = 0; i < count; i++)
        memcpy(thetas + i * d, values_of(s, first + i), d * sizeof *thetas);
}

static void receive(void *argument, size_t i, const mrf_field *field, mrf_rng *rng,
                    unsigned thread) {
    round_of_fields *r = argument;
    const mrf_model *model = r->source->model;
    (void)thread;
    mrf_field_copy(model->space, &r->hidden[i], field);
    if (r->seen)
        mrf_observe(model, values_of(r->source, r->first + i), field, r->source->like, rng,
                    &r->seen[i]);
}

static round_of_fields new_round(mrf_context *cx, const source *s, bool stats) {
    const mrf_space *space = s->model->space;
    size_t sites = space->kind == MRF_GRID ? mrf_sites(space) : 16 * (size_t)space->nodes;
    size_t size = mrf_min(mrf_min(MOST_IN_HAND, s->count), 1 + SITES_IN_HAND / (sites + 1));
    round_of_fields r = {s,
                         size,
                         0,
                         MRF_NEW(cx->arena, double, size * s->model->dimension),
                         MRF_NEW(cx->arena, mrf_field, size),
                         stats ? NULL : MRF_NEW(cx->arena, mrf_data, size)};
    for (size_t i = 0; i < size && !mrf_arena_failed(cx->arena); i++) {
        r.hidden[i] = mrf_field_new(cx->arena, space);
        if (r.seen)
            r.seen[i] = mrf_data_new(cx->arena, space);
    }
    return r;
}

static mrf_status write_all(mrf_context *cx, const source *s, mrf_bulk_simulator *bulk,
                            uint64_t key, field_output *output, field_output *latent) {
    round_of_fields r = new_round(cx, s, output->stats);
    size_t d = s->model->dimension;
    MRF_TRY(mrf_check_memory(cx));
    for (size_t first = 0; first < s->count; first += r.size) {
        mrf_progress(cx, "simulating", (double)first / (double)s->count);
        size_t count = mrf_min(r.size, s->count - first);
        copy_thetas(s, r.first = first, count, r.thetas);
        mrf_simulate(bulk, r.thetas, count, key, first, receive, &r);
        MRF_TRY(mrf_check_memory(cx));
        for (size_t i = 0; i < count; i++) {
            if (r.hidden[i].ties.count > mrf_most_ties(s->target))
                return MRF_FAIL(
                    cx,
                    "the model is degenerate at %s: its networks run away past %zu ties; lower the "
                    "terms that reward stars or triangles, or use gwesp and gwdegree for them",
                    mrf_theta_text(cx->arena, s->model, r.thetas + i * d),
                    mrf_most_ties(s->target));
            MRF_TRY(r.seen ? mrf_write(output->writer, NULL, &r.seen[i])
                           : write_field(output, NULL, &r.hidden[i]));
            MRF_TRY(write_field(latent, NULL, &r.hidden[i]));
        }
    }
    return MRF_OK;
}

/* The pilots watch only the model's statistics, so the runs are made twice as long as they ask. On
 * a grid those do not show which label has won, which only clusters change. */
static mrf_status choose(tool *t, const mrf_machine *machine, const source *s, uint64_t key,
                         mrf_draw_plan *draw_plan) {
    size_t thetas = s->varied ? s->count : 1;
    mrf_draw_request request = {.sweeps = t->options.simulation.sweeps};
    MRF_TRY(mrf_find_kernel(t->cx, t->options.sampler, s->target, &request.kernel));
    for (size_t i = 0; i < thetas; i++)
        MRF_TRY(mrf_check_kernel(t->cx, request.kernel, s->model, values_of(s, i)));
    if (!request.kernel && s->model->space->kind == MRF_GRID)
        request.kernel = &mrf_swendsen_wang_kernel;
    *draw_plan = (mrf_draw_plan){.kernel = request.kernel, .sweeps = mrf_max(request.sweeps, 1)};
    if (!request.kernel || !(request.sweeps || request.kernel->exact)) {
        bool large = mrf_sites(s->model->space) > 5000;
        mrf_pilot *pilot =
            mrf_pilot_new(t->cx->arena, s->target, large ? 1 : mrf_min(thetas, PILOT_POINTS));
        double *points = MRF_NEW(t->cx->arena, double, PILOT_POINTS * s->model->dimension);
        MRF_TRY(mrf_check_memory(t->cx));
        copy_thetas(s, 0, pilot->capacity, points);
        mrf_pilot_place(pilot, points, pilot->capacity);
        MRF_TRY(mrf_choose_draw_plan(t->cx, machine, pilot, request, key, draw_plan));
        /* The fields share a start, whose trace must stay below the error of their mean. */
        size_t times = 2U + (s->count > 200) + (s->count > 2000) + (s->count > 20000);
        size_t spare = s->varied ? 10 : 0;
        draw_plan->sweeps = request.sweeps ? request.sweeps : times * draw_plan->sweeps + spare;
    }
    mrf_maybe start = t->options.fit.start_field;
    if (start.given && draw_plan->pilot) {
        draw_plan->pilot = NULL;
        draw_plan->sweeps += draw_plan->settling;
    }
    draw_plan->start = start.given ? (mrf_start)start.value : MRF_START_RANDOM;
    return MRF_OK;
}

static mrf_status run(tool *t) {
    mrf_context *cx = t->cx;
    uint64_t seed = t->options.fit.tuning.seed;
    source s;
    mrf_draw_plan draw_plan;
    MRF_TRY(read_source(t, mrf_key(seed, 0), &s));
    const mrf_machine *machine = mrf_machine_new(cx);
    MRF_TRY(mrf_check_memory(cx));
    MRF_TRY(choose(t, machine, &s, mrf_key(seed, 1), &draw_plan));
    mrf_bulk_simulator *bulk = mrf_bulk_simulator_new(cx->arena, machine, s.target, &draw_plan);

    mrf_header header = tool_model_header(t, MRF_FIELDS, s.model);
    if (!s.varied)
        mrf_notes_set(cx->arena, &header.notes, "theta", "%s",
                      mrf_values_text(cx->arena, s.model, s.thetas, mrf_parameter_count(s.model)));
    if (t->options.model.priors.count)
        mrf_describe_priors(cx->arena, s.model, &header.notes);
    mrf_notes_set(cx->arena, &header.notes, "sampler", "%s", draw_plan.kernel->name);
    mrf_notes_set(cx->arena, &header.notes, "sweeps", "%zu", draw_plan.sweeps);
    field_output output = {0}, latent;
    MRF_TRY(tool_open_latent(t, s.model, &header, NULL, 0, &latent));
    mrf_status status = tool_open_fields(t, s.model, &header, &output);
    if (status == MRF_OK)
        status = write_all(cx, &s, bulk, mrf_key(seed, 2), &output, &latent);
    if (status == MRF_OK && draw_plan.unsettled)
        mrf_warn(cx, "pilot chains from different starts never agreed, so these fields may come "
                     "from the wrong phase of the model; compare runs with --start-field");
    return end_stream(output.writer, end_stream(latent.writer, status, NULL), NULL);
}

int main(int argc, char **argv) {
    static const mrf_option_id options[] = {
        FORMULA_OPTIONS, OPT_THETA,     OPT_PRIOR,       OPT_LIKE,  OPT_TRIALS, OPT_FIELD_COUNT,
        OPT_SAMPLER,     OPT_SWEEPS,    OPT_START_FIELD, OPT_STATS, OPT_LATENT, OPT_SEED,
        SPACE_OPTIONS,   INPUT_OPTIONS, OUTPUT_OPTIONS,  OPT_END};
    static const tool_spec spec = {.name = "mrf-sim",
                                   .operands = "[DRAWS]",
                                   .purpose =
                                       "Simulate independent grids or networks from a model.",
                                   .options = options,
                                   .max_operands = 1,
                                   .run = run};
    return tool_main(&spec, argc, argv);
}
