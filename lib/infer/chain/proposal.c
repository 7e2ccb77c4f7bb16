#include "infer/chain/proposal.h"

#include "base/numeric.h"

#include <string.h>

double mrf_proposal_widening(const mrf_proposal *p) {
    return fmin(2, 1 + 1.5 / sqrt((double)p->drawn));
}

void mrf_propose_independently(const mrf_proposal *p, mrf_rng *rng, double *theta) {
    double z[MRF_MAX_PARAMETERS], way = mrf_uniform(rng);
    if (way < p->prior) {
        mrf_draw_prior(p->chart->model, rng, theta);
        return;
    }
    mrf_mixture_draw(&p->mixture, way < p->prior + p->wide ? mrf_proposal_widening(p) : 1, rng, z);
    mrf_chart_from(p->chart, z, theta);
}

double mrf_proposal_log_weight(const mrf_proposal *p, const double *theta) {
    double log_prior = mrf_chart_log_prior(p->chart, theta);
    if (log_prior == -INFINITY)
        return log_prior;
    const mrf_mixture *m = &p->mixture;
    double z[MRF_MAX_PARAMETERS], squares[MRF_MAX_COMPONENTS], terms[2 * MRF_MAX_COMPONENTS + 1];
    double widening = mrf_proposal_widening(p), narrow = log(1 - p->wide - p->prior);
    double wide = log(p->wide) - (double)p->drawn * log(widening);
    log_prior += mrf_chart_log_jacobian(p->chart, theta);
    mrf_chart_to(p->chart, theta, z);
    mrf_mixture_distances(m, p->drawn, z, squares);
    for (size_t k = 0; k < m->count; k++) {
        terms[2 * k] = narrow + m->log_peaks[k] - squares[k] / 2;
        terms[2 * k + 1] = wide + m->log_peaks[k] - squares[k] / (2 * widening * widening);
    }
    size_t count = 2 * m->count;
    if (p->prior > 0)
        terms[count++] = log(p->prior) + log_prior;
    return log_prior - mrf_normalise_logs(terms, count);
}

static double prior_ratio(const mrf_chart *chart, const double *theta, const double *proposed) {
    return mrf_chart_log_prior(chart, proposed) - mrf_chart_log_prior(chart, theta);
}

static void follow(const mrf_proposal *p, const double *theta, double *proposed) {
    if (p->drawn == p->chart->count)
        return;
    double z[MRF_MAX_PARAMETERS], drawn[MRF_MAX_PARAMETERS];
    mrf_chart_to(p->chart, theta, z);
    mrf_chart_to(p->chart, proposed, drawn);
    mrf_mixture_follow(&p->mixture, p->drawn, drawn, z);
    mrf_chart_from(p->chart, z, proposed);
}

/* The covariance is that of a component drawn without regard to theta, so the walk is symmetric. */
static double walk(const mrf_proposal *p, const double *theta, mrf_rng *rng, double *proposed) {
    static const double scales[] = {0.5, 1, 2};
    const mrf_mixture *m = &p->mixture;
    double z[MRF_MAX_PARAMETERS], scale = scales[mrf_below(rng, MRF_COUNT(scales))];
    mrf_chart_to(p->chart, theta, z);
    mrf_mixture_step(m, mrf_below(rng, m->count), 1.2 * scale / sqrt((double)p->drawn), rng, z);
    mrf_chart_from(p->chart, z, proposed);
    follow(p, theta, proposed);
    double ratio = prior_ratio(p->chart, theta, proposed);
    return ratio == -INFINITY ? ratio
                              : ratio + mrf_chart_log_jacobian(p->chart, proposed) -
                                    mrf_chart_log_jacobian(p->chart, theta);
}

static double refresh(const mrf_chart *chart, mrf_rng *rng, double *proposed) {
    size_t surely = mrf_below(rng, chart->count);
    for (size_t k = 0; k < chart->count; k++) {
        size_t i = chart->axes[k].parameter;
        if (k == surely || mrf_below(rng, chart->count + 1) == 0)
            proposed[i] = mrf_parameter_quantile(&chart->model->parameters[i], mrf_uniform(rng));
    }
    return mrf_chart_log_prior(chart, proposed) == -INFINITY ? -INFINITY : 0;
}

double mrf_propose(const mrf_proposal *p, const double *theta, mrf_rng *rng, double *proposed) {
    const mrf_chart *chart = p->chart;
    memcpy(proposed, theta, chart->model->dimension * sizeof *theta);
    if (p->variance > 0) {
        for (size_t k = 0; k < chart->count; k++)
            proposed[chart->axes[k].parameter] += sqrt(p->variance) * mrf_normal(rng);
        return prior_ratio(chart, theta, proposed);
    }
    double way = mrf_uniform(rng);
    if (way < p->walk)
        return walk(p, theta, rng, proposed);
    if (way < p->walk + p->refresh)
        return refresh(chart, rng, proposed);
    mrf_propose_independently(p, rng, proposed);
    follow(p, theta, proposed);
    return mrf_proposal_log_weight(p, proposed) - mrf_proposal_log_weight(p, theta);
}

void mrf_proposal_archive(mrf_proposal *p, mrf_archive *archive) {
    double *numbers[] = {&p->variance, &p->walk, &p->refresh, &p->wide, &p->prior};
    for (size_t i = 0; i < MRF_COUNT(numbers); i++)
        mrf_archive_doubles(archive, numbers[i], 1);
    mrf_archive_size(archive, &p->drawn, p->chart->count);
    mrf_mixture_archive(&p->mixture, archive);
}
