#include "model/target.h"

#include "base/distinct.h"
#include "base/numeric.h"
#include "base/text.h"
#include "model/labels.h"

#include <string.h>

/* Gathers the views. A key holds the features of a site's reports, and then 1 if it is no site. */
typedef struct {
    mrf_context *cx;
    mrf_target *target;
    const mrf_data *data;
    size_t count, width;
    mrf_distinct seen;
} survey;

static mrf_status view_pixels(survey *s) {
    const mrf_model *model = s->target->model;
    size_t sites = mrf_sites(model->space);
    mrf_coding coding = {0};
    if (!model->noise->continuous)
        MRF_TRY(mrf_find_coding(s->cx, model, s->data, s->count, &coding));
    uint32_t *view = s->target->site_view = MRF_NEW(s->cx->arena, uint32_t, sites);
    if (!view)
        return MRF_NO_MEMORY(s->cx);
    double key[MRF_MAX_LABELS + 1];
    bool alike = !s->count && !model->space->outside; /* then every view is the first, 0 */
    for (size_t i = 0; i < (alike ? 1 : sites); i++) {
        memset(key, 0, s->width * sizeof(double));
        key[s->width] = mrf_is_outside(model->space, i);
        for (size_t copy = 0; copy < s->count && key[s->width] == 0; copy++) {
            double value = s->data[copy].values[i], z = value - model->centre;
            if (isnan(value))
                continue;
            if (model->noise->continuous)
                key[0]++, key[1] += z, key[2] += z * z;
            else
                key[mrf_decode(&coding, value)]++;
        }
        view[i] = mrf_distinct_add(&s->seen, key);
    }
    return mrf_check_memory(s->cx);
}

static void list_all(mrf_ties *listed, const mrf_ties *more) {
    for (size_t i = 0; i < more->count; i++)
        mrf_ties_add(listed, more->dyads[i]);
}

static mrf_status view_dyads(survey *s) {
    mrf_target *target = s->target;
    mrf_arena *arena = s->cx->arena;
    const mrf_space *space = target->model->space;
    list_all(&target->listed, &space->barred);
    for (size_t copy = 0; copy < s->count; copy++) {
        list_all(&target->listed, &s->data[copy].ties);
        list_all(&target->listed, &s->data[copy].missing);
    }
    mrf_ties_sort(&target->listed);
    target->dyad_view = mrf_dyad_map_new(arena, space->nodes);
    mrf_distinct_add(&s->seen, (double[3]){(double)s->count});
    MRF_TRY(mrf_check_memory(s->cx));
    for (size_t i = 0; i < target->listed.count; i++) {
        mrf_dyad dyad = target->listed.dyads[i];
        double key[3] = {0};
        for (size_t copy = 0; copy < s->count; copy++)
            key[mrf_ties_has(&s->data[copy].ties, dyad)] +=
                !mrf_ties_has(&s->data[copy].missing, dyad);
        if (mrf_ties_has(&space->barred, dyad)) {
            if (key[1] > 0)
                return MRF_FAIL(s->cx,
                                "%s and %s are tied in the data, and listed among the "
                                "dyads that cannot be ties; remove one",
                                mrf_node_name(space, mrf_from(dyad), &(mrf_numeral){0}),
                                mrf_node_name(space, mrf_to(dyad), &(mrf_numeral){0}));
            key[0] = 0, key[2] = 1;
        }
        mrf_dyad_map_put(&target->dyad_view, dyad, (mrf_cell){mrf_distinct_add(&s->seen, key), 0});
    }
    return mrf_check_memory(s->cx);
}

static mrf_status describe_views(survey *s) {
    mrf_target *target = s->target;
    target->views = s->seen.count;
    target->feature = MRF_NEW(s->cx->arena, double, target->views * target->features);
    target->pin = MRF_NEW(s->cx->arena, int, target->views);
    target->population = MRF_NEW(s->cx->arena, double, target->views);
    MRF_TRY(mrf_check_memory(s->cx));
    for (size_t view = 0; view < target->views; view++) {
        const double *key = s->seen.vectors + view * (s->width + 1);
        memcpy(target->feature + view * target->features, key, target->features * sizeof(double));
        target->pin[view] = key[s->width] == 1 ? 0 : MRF_FREE;
        for (size_t label = 0; label < s->width && !target->features; label++) {
            if (key[label] > 0 && target->pin[view] != MRF_FREE)
                return MRF_FAIL(s->cx, "the repeated reports differ, which needs a noise; add "
                                       "{noise flip} or {noise asymmetric}");
            if (key[label] > 0)
                target->pin[view] = (int)label;
        }
    }
    return MRF_OK;
}

static void count_sites(mrf_target *target) {
    size_t sites = mrf_sites(target->model->space);
    bool varied = target->site_view && (target->views > 1 || target->model->space->outside);
    for (size_t i = 0; varied && i < sites; i++) {
        target->population[target->site_view[i]]++;
        target->outside += mrf_is_outside(target->model->space, i);
    }
    if (!varied)
        target->population[0] = (double)(sites - target->listed.count);
    for (size_t i = 0; i < target->listed.count; i++)
        target->population[mrf_dyad_view(target, target->listed.dyads[i])]++;
    for (size_t view = 0; view < target->views; view++)
        if (target->pin[view] == MRF_FREE)
            target->free_sites += (size_t)target->population[view];
}

static unsigned likeliest(const mrf_target *target, const double *eta, uint32_t view) {
    if (target->pin[view] != MRF_FREE)
        return (unsigned)target->pin[view];
    unsigned best = 0;
    for (unsigned label = 1; label < target->model->labels; label++)
        if (mrf_view_potential(target, eta, view, label) >
            mrf_view_potential(target, eta, view, best))
            best = label;
    return best;
}

static void guess_field(mrf_target *target) {
    const mrf_model *model = target->model;
    double theta[MRF_MAX_PARAMETERS], eta[MRF_MAX_ETA];
    for (size_t i = 0; i < model->dimension; i++)
        theta[i] = model->parameters[i].guess;
    mrf_target_eta(target, theta, eta);
    for (size_t i = 0; target->site_view && target->reported && i < mrf_sites(model->space); i++)
        target->guess.labels[i] = (uint8_t)likeliest(target, eta, target->site_view[i]);
    for (size_t i = 0; i < target->listed.count; i++)
        if (likeliest(target, eta, mrf_dyad_view(target, target->listed.dyads[i])))
            mrf_ties_add(&target->guess.ties, target->listed.dyads[i]);
}

mrf_status mrf_target_new(mrf_context *cx, const mrf_model *model, const mrf_data *data,
                          size_t count, mrf_target **made) {
    mrf_target *target = *made = MRF_NEW(cx->arena, mrf_target, 1);
    if (!target)
        return MRF_NO_MEMORY(cx);
    size_t width = model->noise->continuous ? 3 : model->labels;
    target->model = model;
    target->reported = count > 0;
    target->features = count && model->noise->natural ? width : 0;
    target->size = model->statistic_count + model->labels * target->features;
    target->listed.arena = cx->arena;
    target->guess = mrf_field_new(cx->arena, model->space);
    survey s = {cx, target, data, count, width, {.arena = cx->arena, .width = width + 1}};
    MRF_TRY(model->space->kind == MRF_GRID ? view_pixels(&s) : view_dyads(&s));
    MRF_TRY(describe_views(&s));
    mrf_release(s.seen.vectors);
    mrf_release(s.seen.slots);
    count_sites(target);
    guess_field(target);
    target->typical_ties = target->guess.ties.count;
    return mrf_check_memory(cx);
}

mrf_status mrf_target_alone(mrf_context *cx, const mrf_target *given, mrf_target **alone) {
    MRF_TRY(mrf_target_new(cx, given->model, NULL, 0, alone));
    (*alone)->guess = given->guess;
    (*alone)->typical_ties = given->typical_ties;
    return MRF_OK;
}

void mrf_target_eta(const mrf_target *target, const double *theta, double *eta) {
    const mrf_model *model = target->model;
    mrf_model_eta(model, theta, eta);
    if (target->features)
        model->noise->natural(model, theta + model->structural, eta + model->statistic_count);
}

double mrf_log_noise(const mrf_target *target, const double *theta, const double *statistics) {
    size_t own = target->model->statistic_count;
    double eta[MRF_MAX_ETA];
    mrf_target_eta(target, theta, eta);
    return mrf_dot(eta + own, statistics + own, target->size - own);
}

void mrf_target_from_counts(const mrf_target *target, const double *tally, const double *ones,
                            double *statistics) {
    mrf_model_statistics(target->model, tally, statistics);
    size_t features = target->features;
    double *sums = statistics + target->model->statistic_count;
    for (size_t f = 0; f < features; f++) {
        sums[f] = sums[features + f] = 0;
        for (size_t view = 0; view < target->views; view++) {
            double feature = target->feature[view * features + f];
            sums[f] += (target->population[view] - ones[view]) * feature;
            sums[features + f] += ones[view] * feature;
        }
    }
}

void mrf_target_measure_graph(const mrf_target *target, const mrf_graph *graph, double *tally,
                              double *ones, double *statistics) {
    mrf_tally_graph(target->model, graph, tally);
    memset(ones, 0, target->views * sizeof(double));
    for (size_t i = 0; target->features && i < graph->ties.count; i++)
        ones[mrf_dyad_view(target, graph->ties.dyads[i])]++;
    mrf_target_from_counts(target, tally, ones, statistics);
}

void mrf_target_measure_grid(const mrf_target *target, const uint8_t *labels, double *statistics) {
    const mrf_model *model = target->model;
    double tally[MRF_BIN_LABELS + MRF_MAX_LABELS];
    mrf_tally_grid(model, labels, tally);
    mrf_model_statistics(model, tally, statistics);
    size_t features = target->features;
    double *sums = statistics + model->statistic_count;
    memset(sums, 0, model->labels * features * sizeof(double));
    for (size_t i = 0; features && i < model->lattice->sites; i++)
        for (size_t f = 0; f < features; f++)
            sums[labels[i] * features + f] += target->feature[target->site_view[i] * features + f];
}
