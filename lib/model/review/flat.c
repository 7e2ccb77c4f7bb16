/* Flat regions: a constant background, or saturated sites. No normal fits them. */
#include "model/review/checks.h"

#include "base/distinct.h"
#include "model/measurements.h"

#include <gsl/gsl_sort_double.h>

/* A value is flat if it has this many sites, and this share of them; and this many times those of
 * the commonest value that is left once each label has had one. */
static const double FEWEST_SITES = 20, LEAST_SHARE = 0.01, EXCESS = 8;

typedef struct {
    mrf_distinct values;
    double *counts, total;
    size_t capacity;
} histogram;

static void add(histogram *h, const double *value, double count) {
    size_t at = mrf_distinct_add(&h->values, value);
    if (mrf_reserve(h->values.arena, &h->counts, &h->capacity, at + 1, sizeof count))
        h->counts[at] += count;
    h->total += count;
}

/* Repeated reports count by their mean. */
static void gather(const mrf_target *target, histogram *h) {
    const mrf_measurements *m = target->reports;
    for (size_t i = 0; m && i < m->count; i++)
        add(h, m->values + i * m->v.channels, 1);
    for (size_t pattern = 0; !m && pattern < target->patterns; pattern++) {
        const double *sums = target->feature + pattern * target->features;
        if (sums[0] > 0)
            add(h, &(double){sums[1] / sums[0]}, target->population[pattern]);
    }
}

void mrf_review_flat(const mrf_case *c) {
    const mrf_model *model = c->model;
    histogram h = {.values = {.arena = c->arena, .width = mrf_channel_count(model)}};
    size_t commonest[MRF_MAX_LABELS + 1], ranks = model->labels + 1;
    gather(c->target, &h);
    if (mrf_arena_failed(c->arena) || !h.values.count)
        return;
    gsl_sort_largest_index(commonest, ranks < h.values.count ? ranks : h.values.count, h.counts, 1,
                           h.values.count);
    double most = h.counts[*commonest],
           usual = ranks <= h.values.count ? h.counts[commonest[ranks - 1]] : 0;
    if (most < FEWEST_SITES || most < LEAST_SHARE * h.total || most < EXCESS * usual)
        return;
    double value = h.values.vectors[*commonest * h.values.width] + model->centre;
    bool shared = c->target->nuisance && mrf_vectors_of(model).covariances == 1;
    mrf_warn(
        c->cx,
        "%.0f%% of the sites have the very same value, %.6g%s, as a background or saturated "
        "sites do: %s; leave them out with {mask}, which keeps the sites where its file is above 0",
        100 * most / h.total, fabs(value) < 1e-12 * model->spread ? 0 : value,
        h.values.width > 1 ? " in the first channel" : "",
        shared ? "they make the sds that the labels share too small"
               : "a label may be spent on them, with next to no sd");
}
