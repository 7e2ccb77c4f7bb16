/* Sums over a histogram of networks. Rows that agree in the noise's part of T form a group, and a
 * thread keeps the groups' sums, so that a change of the noise's parameters alone is cheap. */
#include "infer/exact/methods.h"

#include "base/numeric.h"
#include "infer/exact/histogram.h"

#include <string.h>

typedef struct {
    double eta[MRF_MAX_PARAMETERS]; /* the model's part, when `sums` were made */
    double *sums, *work;            /* by group; the first are logs */
} memo;

typedef struct {
    mrf_exact sum;
    mrf_histogram rows; /* whose counts become logs */
    mrf_distinct groups;
    uint32_t *group; /* by row */
    memo *memos;     /* by thread */
} table;

static double log_weight(const table *self, size_t row, const double *eta) {
    const mrf_distinct *values = &self->rows.values;
    return self->rows.counts[row] + mrf_dot(eta, values->vectors + row * values->width,
                                            self->sum.target->model->statistic_count);
}

static void sum_groups(const table *self, const double *eta, memo *m) {
    double *top = m->work;
    for (size_t g = 0; g < self->groups.count; g++)
        top[g] = -INFINITY, m->sums[g] = 0;
    for (size_t row = 0; row < self->rows.values.count; row++) {
        double value = log_weight(self, row, eta);
        uint32_t g = self->group[row];
        if (value > top[g]) {
            m->sums[g] = m->sums[g] * exp(top[g] - value) + 1;
            top[g] = value;
        } else if (value > top[g] - 50) {
            m->sums[g] += exp(value - top[g]);
        }
    }
    for (size_t g = 0; g < self->groups.count; g++)
        m->sums[g] = top[g] + log(m->sums[g]);
}

static double log_sum(const mrf_exact *sum, const double *eta, unsigned thread) {
    const table *self = (const table *)sum;
    size_t statistics = sum->target->model->statistic_count, same = 0;
    memo *m = &self->memos[thread];
    while (same < statistics && m->eta[same] == eta[same])
        same++;
    if (same < statistics) {
        sum_groups(self, eta, m);
        memcpy(m->eta, eta, statistics * sizeof(double));
    }
    if (!sum->target->features)
        return m->sums[0];
    size_t width = self->groups.width;
    for (size_t g = 0; g < self->groups.count; g++)
        m->work[g] =
            m->sums[g] + mrf_dot(eta + statistics, self->groups.vectors + g * width, width);
    return mrf_normalise_logs(m->work, self->groups.count);
}

static mrf_status form_groups(mrf_context *cx, const mrf_target *target, table *self) {
    size_t statistics = target->model->statistic_count, rows = self->rows.values.count;
    self->groups = (mrf_distinct){
        .arena = cx->arena, .width = target->size - statistics, .count = !target->features};
    self->group = MRF_NEW(cx->arena, uint32_t, rows);
    self->memos = MRF_NEW(cx->arena, memo, mrf_pool_threads(cx->pool));
    MRF_TRY(mrf_check_memory(cx));
    for (size_t row = 0; row < rows; row++) {
        self->rows.counts[row] = log(self->rows.counts[row]);
        if (target->features)
            self->group[row] = mrf_distinct_add(&self->groups, self->rows.values.vectors +
                                                                   row * target->size + statistics);
    }
    for (unsigned thread = 0; thread < mrf_pool_threads(cx->pool); thread++)
        self->memos[thread] = (memo){.eta = {NAN},
                                     .sums = MRF_NEW(cx->arena, double, self->groups.count),
                                     .work = MRF_NEW(cx->arena, double, self->groups.count)};
    return mrf_check_memory(cx);
}

mrf_status mrf_sum_by_enumeration(mrf_context *cx, const mrf_target *target,
                                  const mrf_exact **sum) {
    table *self = MRF_NEW(cx->arena, table, 1);
    if (!self)
        return MRF_NO_MEMORY(cx);
    bool whole = false;
    MRF_TRY(mrf_count_networks(cx, target, &self->rows, &whole));
    if (!whole)
        return MRF_FAIL(cx, "the statistics take too many distinct values to sum over; round the "
                            "covariates, or " MRF_EXACT_REMEDY);
    MRF_TRY(form_groups(cx, target, self));
    /* Under a noise, a quadrature meets each theta of the model with many of the noise's. */
    double rows = (double)self->rows.values.count / (target->features ? 8 : 1);
    self->sum =
        (mrf_exact){target, "enumeration", 10 * (rows + (double)self->groups.count), log_sum, NULL};
    *sum = &self->sum;
    return MRF_OK;
}
