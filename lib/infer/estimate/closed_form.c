#include "infer/estimate/closed_form.h"

#include "base/numeric.h"

enum { BATCH = 128 };

const mrf_closed_form *mrf_closed_form_new(mrf_arena *arena, const mrf_target *unconditional) {
    const mrf_model *model = unconditional->model;
    if (model->space->kind != MRF_NETWORK || model->part_count > 1)
        return NULL;
    mrf_closed_form made = {
        model, mrf_count_dyads(arena, &model->support, &model->dyads, &unconditional->listed),
        MRF_NEW(arena, double, model->statistic_count)};
    for (size_t s = 0; made.held && s < model->statistic_count; s++)
        for (size_t i = 0; i < model->held.count; i++)
            made.held[s] +=
                model->statistics[s].weights[mrf_class_of(&model->dyads, model->held.dyads[i])];
    return mrf_arena_failed(arena) ? NULL : mrf_duplicate(arena, &made, 1, sizeof made);
}

double mrf_closed_log_z(const mrf_closed_form *self, const double *eta, double *means) {
    const mrf_model *model = self->model;
    double sum = mrf_dot(eta, self->held, model->statistic_count);
    for (size_t s = 0; means && s < model->statistic_count; s++)
        means[s] = self->held[s];
    for (size_t first = 0; first < model->dyads.count; first += BATCH) {
        size_t count = mrf_min(BATCH, model->dyads.count - first);
        double odds[BATCH] = {0};
        for (size_t s = 0; s < model->statistic_count; s++)
            for (size_t c = 0; c < count; c++)
                odds[c] += eta[s] * model->statistics[s].weights[first + c];
        for (size_t c = 0; c < count; c++)
            sum += self->dyads[first + c] * mrf_softplus(odds[c]);
        for (size_t c = 0; means && c < count; c++)
            odds[c] = self->dyads[first + c] * mrf_logistic(odds[c]);
        for (size_t s = 0; means && s < model->statistic_count; s++)
            means[s] += mrf_dot(odds, model->statistics[s].weights + first, count);
    }
    return sum;
}

double mrf_closed_form_work(const mrf_closed_form *self) {
    return (double)self->model->dyads.count * (15 + (double)self->model->statistic_count / 2);
}
