#include "fit/sensitivity.h"

#include "model/theta.h"

#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>

enum { FEWEST_DRAWS = 100, MOST_DRAWS = 1024, NAMED = 6 };

/* The prior decides where the posterior keeps this share of its variance, as it does when the two
 * sources weigh the same; or where counting the prior twice would move the mean by this many sds.
 */
static const double KEPT_VARIANCE = 0.5, MOVED = 0.5;
/* But a posterior that lies in such a tail of its prior was put there by the data. */
static const double TAIL = 0.02;

/* That move is the covariance with the prior's log (Kallioinen and others 2024). It is asked of
 * normal priors only, since the others' logs are infinite at their ends. */
static bool is_decided(const mrf_parameter *p, const double *draws, size_t stride, size_t count) {
    double values[MOST_DRAWS], logs[MOST_DRAWS], slope;
    for (size_t i = 0; i < count; i++) {
        values[i] = draws[i * stride];
        logs[i] = mrf_prior_shape(&p->prior, values[i], &slope);
    }
    double moved = gsl_stats_covariance(values, 1, logs, 1, count) / gsl_stats_sd(values, 1, count);
    gsl_sort(values, 1, count);
    double spread = gsl_stats_quantile_from_sorted_data(values, 1, count, 0.9) -
                    gsl_stats_quantile_from_sorted_data(values, 1, count, 0.1);
    double ratio = spread / (mrf_parameter_quantile(p, 0.9) - mrf_parameter_quantile(p, 0.1));
    bool within = values[count / 2] > mrf_parameter_quantile(p, TAIL) &&
                  values[count / 2] < mrf_parameter_quantile(p, 1 - TAIL);
    return (within && ratio * ratio > KEPT_VARIANCE) ||
           (p->prior.family == MRF_NORMAL && fabs(moved) > MOVED);
}

void mrf_note_prior_decides(mrf_context *cx, const mrf_model *model, const double *draws,
                            size_t count, mrf_notes *notes) {
    size_t width = mrf_parameter_count(model), step = (count + MOST_DRAWS - 1) / MOST_DRAWS;
    mrf_texts names = {0};
    for (size_t i = 0; i < width && count >= FEWEST_DRAWS; i++) {
        const mrf_parameter *p = model->parameters + i;
        if (!mrf_is_fixed(p) && !p->pool && !p->joint_prior &&
            is_decided(p, draws + i, step * width, count / step))
            mrf_texts_add(cx->arena, &names, p->name);
    }
    if (!names.count)
        return;
    const char *list = mrf_join(cx->arena, names.items, names.count, NAMED);
    mrf_notes_set(cx->arena, notes, "prior_decides", "%s", list);
    mrf_warn(cx,
             "the prior, more than the data, decides %s; report it, and see what another {prior} "
             "changes",
             list);
}
