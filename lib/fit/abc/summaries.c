#include "fit/abc/summaries.h"

#include "base/text.h"
#include "model/build/build.h"
#include "model/labels.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>
#include <string.h>

enum { MAX_SUMMARIES = MRF_MAX_PARAMETERS + MRF_MAX_LABELS };

typedef struct {
    _Alignas(64) mrf_meter meter;
    mrf_data seen;
    mrf_field labelled;
} bench;

typedef struct {
    uint32_t *sites;
    size_t count;
} site_list;

struct mrf_summaries {
    const mrf_model *model;
    mrf_model *terms;
    const mrf_data *data;
    size_t count, size;
    bool as_it_is;               /* there is no noise and no gap */
    double cuts[MRF_MAX_LABELS]; /* between the values of simulated data */
    double observed[MAX_SUMMARIES];
    site_list *unseen; /* by report, of a grid with a discrete noise; or NULL */
    bench *benches;    /* by thread */
};

static void add_field(const mrf_summaries *s, bench *b, const mrf_field *field, double *sums) {
    double statistics[MRF_MAX_PARAMETERS];
    size_t own = s->terms->statistic_count;
    mrf_meter_read(&b->meter, field, statistics);
    for (size_t i = 0; i < s->size; i++)
        sums[i] += i < own ? statistics[i] : b->meter.bin_counts[MRF_BIN_LABELS + i - own];
}

static void add_report(const mrf_summaries *s, bench *b, const mrf_data *report, const double *cuts,
                       double *sums) {
    for (size_t i = 0; report->values && i < s->model->lattice->sites; i++) {
        unsigned label = 0;
        for (unsigned k = 0; k + 1 < s->model->labels; k++)
            label += report->values[i] > cuts[k];
        b->labelled.labels[i] = (uint8_t)label;
    }
    add_field(s, b, &(mrf_field){b->labelled.labels, .ties = report->ties}, sums);
}

static void add_misreport(const mrf_summaries *s, bench *b, const double *theta,
                          const mrf_field *field, size_t copy, mrf_rng *rng, double *sums) {
    mrf_field_copy(s->model->space, &b->labelled, field);
    mrf_misreport(s->model, theta, rng, b->labelled.labels);
    for (size_t i = 0; i < s->unseen[copy].count; i++)
        b->labelled.labels[s->unseen[copy].sites[i]] = 0;
    add_field(s, b, &b->labelled, sums);
}

double mrf_summaries_distance(mrf_summaries *s, const double *theta, const mrf_field *field,
                              mrf_rng *rng, unsigned thread) {
    bench *b = &s->benches[thread];
    double sums[MAX_SUMMARIES], squares = 0;
    memset(sums, 0, s->size * sizeof *sums);
    for (size_t copy = 0; copy < s->count; copy++) {
        if (s->as_it_is) {
            add_field(s, b, field, sums);
            continue;
        }
        if (s->unseen) {
            add_misreport(s, b, theta, field, copy, rng, sums);
            continue;
        }
        mrf_observe(s->model, theta, field, &s->data[copy], rng, &b->seen);
        add_report(s, b, &b->seen, s->cuts, sums);
    }
    for (size_t i = 0; i < s->size; i++) {
        double gap = sums[i] - s->observed[i];
        squares += fabs(gap) > 1e-11 * fabs(sums[i]) ? gap * gap : 0; /* less is rounding */
    }
    return sqrt(squares) / (double)s->count;
}

static mrf_status cut_measurements(mrf_context *cx, mrf_summaries *s) {
    size_t sites = mrf_sites(s->model->space), seen = 0;
    double *sorted = MRF_NEW(cx->arena, double, sites);
    MRF_TRY(mrf_check_memory(cx));
    for (size_t i = 0; i < sites; i++)
        if (!isnan(s->data->values[i]))
            sorted[seen++] = s->data->values[i];
    gsl_sort(sorted, 1, seen);
    for (unsigned k = 0; k + 1 < s->model->labels; k++)
        s->cuts[k] = sorted[(k + 1) * seen / s->model->labels];
    mrf_release(sorted);
    return MRF_OK;
}

/* The data has its own numbers for the labels, some of which may not occur. */
static mrf_status cut_labels(mrf_context *cx, mrf_summaries *s, double *of_data) {
    mrf_coding coding;
    MRF_TRY(mrf_find_coding(cx, s->model, s->data, s->count, &coding));
    for (unsigned k = 0; k + 1 < s->model->labels; k++) {
        s->cuts[k] = s->model->spins ? 0 : k + 1;
        double below = k ? of_data[k - 1] : -INFINITY;
        of_data[k] = isnan(coding.value[k]) ? below : coding.value[k];
    }
    return MRF_OK;
}

static bool has_gaps(const mrf_space *space, const mrf_data *data) {
    bool found = data->missing.count;
    for (size_t i = 0; data->values && i < mrf_sites(space); i++)
        found |= isnan(data->values[i]) && !mrf_is_outside(space, i);
    return found;
}

static void list_unseen(mrf_arena *arena, mrf_summaries *s) {
    uint32_t sites = s->model->lattice->sites;
    s->unseen = MRF_NEW(arena, site_list, s->count);
    for (size_t copy = 0; s->unseen && copy < s->count; copy++) {
        site_list *list = &s->unseen[copy];
        list->sites = MRF_NEW(arena, uint32_t, sites);
        for (uint32_t i = 0; list->sites && i < sites; i++)
            if (isnan(s->data[copy].values[i]) || mrf_is_outside(s->model->space, i))
                list->sites[list->count++] = i;
    }
}

static mrf_status choose_terms(mrf_context *cx, mrf_summaries *s, const char *formula) {
    const mrf_model *model = s->model;
    bool noisy_grid = model->lattice && model->noise->natural;
    if (!formula && noisy_grid && model->labels == 2 && model->statistic_count == 1 &&
        model->statistics->part->binning == &mrf_link_bins)
        formula = mrf_format(cx->arena, "%s + field", model->spec.formula);
    MRF_TRY(mrf_model_new(
        cx, model->space,
        mrf_counting(formula ? formula : model->spec.formula, model->spec.constraints), NULL, 0,
        &s->terms));
    if (s->terms->labels != model->labels)
        return MRF_REFUSE(cx, "{summaries} is for %u labels, and the model has %u; make them agree",
                          s->terms->labels, model->labels);
    s->size = s->terms->statistic_count + (noisy_grid && model->labels > 2 ? model->labels : 0);
    return MRF_OK;
}

mrf_status mrf_summaries_new(mrf_context *cx, const mrf_model *model, const char *formula,
                             const mrf_data *data, size_t count, mrf_summaries **made) {
    unsigned threads = mrf_pool_threads(cx->pool);
    mrf_summaries *s = *made = MRF_NEW(cx->arena, mrf_summaries, 1);
    bench *benches = MRF_NEW(cx->arena, bench, threads);
    if (!s || !benches)
        return MRF_NO_MEMORY(cx);
    *s = (mrf_summaries){model, .data = data, .count = count, .benches = benches,
                         .as_it_is = !model->noise->natural};
    MRF_TRY(choose_terms(cx, s, formula));
    for (unsigned i = 0; i < threads; i++)
        benches[i] =
            (bench){mrf_meter_new(cx->arena, s->terms), mrf_data_new(cx->arena, model->space),
                    mrf_field_new(cx->arena, model->space)};
    MRF_TRY(mrf_check_memory(cx));
    if (model->lattice && model->noise->natural && !model->noise->continuous)
        list_unseen(cx->arena, s);
    double of_data[MRF_MAX_LABELS] = {0};
    if (model->lattice)
        MRF_TRY(model->noise->continuous ? cut_measurements(cx, s) : cut_labels(cx, s, of_data));
    for (size_t copy = 0; copy < count; copy++) {
        s->as_it_is &= !has_gaps(model->space, &data[copy]);
        add_report(s, benches, &data[copy], model->noise->continuous ? s->cuts : of_data,
                   s->observed);
    }
    return mrf_check_memory(cx);
}

const char *mrf_summaries_formula(const mrf_summaries *s) {
    return s->terms->spec.formula;
}

double mrf_summaries_work(const mrf_summaries *s) {
    const mrf_lattice *lattice = s->model->lattice;
    return (double)s->count * (100 + (lattice ? (s->unseen ? 1.0 : 8.0) * lattice->sites
                                              : 100 * (double)s->data->ties.count));
}
