#include "infer/chain/proposal.h"

#include "base/numeric.h"

#include <string.h>

double mrf_proposal_widening(const mrf_proposal *p) {
    return fmin(2, 1 + 1.5 / sqrt((double)p->drawn));
}

void mrf_propose_independently(const mrf_proposal *p, mrf_rng *rng, double *theta) {
    double z[MRF_MAX_PARAMETERS], way = mrf_uniform(rng);
    if (way < p->prior) {
        mrf_draw_prior(p->transform->model, rng, theta);
        return;
    }
    mrf_mixture_draw(&p->mixture, way < p->prior + p->wide ? mrf_proposal_widening(p) : 1, rng, z);
    mrf_constrain(p->transform, z, theta);
}

double mrf_proposal_log_weight(const mrf_proposal *p, const double *theta) {
    double log_prior = mrf_inner_log_prior(p->transform, theta);
    if (log_prior == -INFINITY)
        return log_prior;
    const mrf_mixture *m = &p->mixture;
    double z[MRF_MAX_PARAMETERS], squares[MRF_MAX_COMPONENTS], terms[2 * MRF_MAX_COMPONENTS + 1];
    double widening = mrf_proposal_widening(p), narrow = log(1 - p->wide - p->prior);
    double wide = log(p->wide) - (double)p->drawn * log(widening);
    log_prior += mrf_log_jacobian(p->transform, theta);
    mrf_unconstrain(p->transform, theta, z);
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

static double prior_ratio(const mrf_transform *transform, const double *theta,
                          const double *proposed) {
    return mrf_inner_log_prior(transform, proposed) - mrf_inner_log_prior(transform, theta);
}

static void follow(const mrf_proposal *p, const double *theta, double *proposed) {
    if (p->drawn == p->transform->count)
        return;
    double z[MRF_MAX_PARAMETERS], drawn[MRF_MAX_PARAMETERS];
    mrf_unconstrain(p->transform, theta, z);
    mrf_unconstrain(p->transform, proposed, drawn);
    mrf_mixture_follow(&p->mixture, p->drawn, drawn, z);
    mrf_constrain(p->transform, z, proposed);
}

/* The covariance is that of a component drawn without regard to theta, so the walk is symmetric. */
static double walk(const mrf_proposal *p, const double *theta, mrf_rng *rng, double *proposed) {
    static const double scales[] = {0.5, 1, 2};
    const mrf_mixture *m = &p->mixture;
    double z[MRF_MAX_PARAMETERS], scale = scales[mrf_below(rng, MRF_COUNT(scales))];
    mrf_unconstrain(p->transform, theta, z);
    mrf_mixture_step(m, mrf_below(rng, m->count), 1.2 * scale / sqrt((double)p->drawn), rng, z);
    mrf_constrain(p->transform, z, proposed);
    follow(p, theta, proposed);
    double ratio = prior_ratio(p->transform, theta, proposed);
    return ratio == -INFINITY ? ratio
                              : ratio + mrf_log_jacobian(p->transform, proposed) -
                                    mrf_log_jacobian(p->transform, theta);
}

static double refresh(const mrf_transform *transform, mrf_rng *rng, double *proposed) {
    size_t surely = mrf_below(rng, transform->count);
    for (size_t k = 0; k < transform->count; k++) {
        size_t i = transform->axes[k].parameter;
        if (k == surely || mrf_below(rng, transform->count + 1) == 0)
            proposed[i] =
                mrf_parameter_quantile(&transform->model->parameters[i], mrf_uniform(rng));
    }
    return mrf_inner_log_prior(transform, proposed) == -INFINITY ? -INFINITY : 0;
}

double mrf_propose(const mrf_proposal *p, const double *theta, mrf_rng *rng, double *proposed) {
    const mrf_transform *transform = p->transform;
    memcpy(proposed, theta, transform->model->dimension * sizeof *theta);
    if (p->variance > 0) {
        for (size_t k = 0; k < transform->count; k++)
            proposed[transform->axes[k].parameter] += sqrt(p->variance) * mrf_normal(rng);
        return prior_ratio(transform, theta, proposed);
    }
    double way = mrf_uniform(rng);
    if (way < p->walk)
        return walk(p, theta, rng, proposed);
    if (way < p->walk + p->refresh)
        return refresh(transform, rng, proposed);
    mrf_propose_independently(p, rng, proposed);
    follow(p, theta, proposed);
    return mrf_proposal_log_weight(p, proposed) - mrf_proposal_log_weight(p, theta);
}

void mrf_proposal_archive(mrf_proposal *p, mrf_archive *archive) {
    double *numbers[] = {&p->variance, &p->walk, &p->refresh, &p->wide, &p->prior};
    for (size_t i = 0; i < MRF_COUNT(numbers); i++)
        mrf_archive_doubles(archive, numbers[i], 1);
    mrf_archive_size(archive, &p->drawn, p->transform->count);
    mrf_mixture_archive(&p->mixture, archive);
}
