#include "infer/chain/mixture.h"

#include "base/matrix.h"
#include "base/numeric.h"
#include "model/model.h"

#include <string.h>

enum { EM_STEPS = 20 };

mrf_mixture mrf_mixture_new(mrf_arena *arena, size_t d) {
    return (mrf_mixture){.dimension = d,
                         .means = MRF_NEW(arena, double, MRF_MAX_COMPONENTS *d),
                         .factors = MRF_NEW(arena, double, MRF_MAX_COMPONENTS *d *d),
                         .mean = MRF_NEW(arena, double, d),
                         .covariance = MRF_NEW(arena, double, d *d)};
}

/* The component's covariance stands where its factor will. */
static void factor_component(mrf_mixture *m, size_t k, double weight) {
    size_t d = m->dimension;
    double *factor = m->factors + k * d * d;
    mrf_cholesky(factor, d);
    m->weights[k] = weight;
    m->log_peaks[k] = log(weight) - (double)d * log(2 * M_PI) / 2;
    for (size_t i = 0; i < d; i++)
        m->log_peaks[k] -= log(factor[i * d + i]);
}

static void place_component(mrf_mixture *m, size_t k, const double *mean, double shrinkage) {
    size_t d = m->dimension;
    memcpy(m->means + k * d, mean, d * sizeof *mean);
    for (size_t i = 0; i < d * d; i++)
        m->factors[k * d * d + i] = shrinkage * m->covariance[i];
    factor_component(m, k, 1 / (double)m->count);
}

void mrf_mixture_unite(mrf_mixture *m) {
    m->count = 1;
    place_component(m, 0, m->mean, 1);
}

static void blend_whole(mrf_mixture *m, const double *points, size_t count, double share) {
    size_t d = m->dimension;
    double *mean = m->means, *covariance = m->factors;
    mrf_moments(points, count, d, NULL, 0, mean, covariance);
    for (size_t a = 0; a < d; a++)
        for (size_t b = 0; b < d; b++)
            m->covariance[a * d + b] =
                (1 - share) * m->covariance[a * d + b] + share * covariance[a * d + b] +
                share * (1 - share) * ((mean[a] - m->mean[a]) * (mean[b] - m->mean[b]));
    for (size_t a = 0; a < d; a++)
        m->mean[a] += share * (mean[a] - m->mean[a]);
}

static void assign(const mrf_mixture *m, const double *points, size_t count, double *shares) {
    for (size_t i = 0; i < count; i++, shares += m->count) {
        mrf_mixture_distances(m, m->dimension, points + i * m->dimension, shares);
        for (size_t k = 0; k < m->count; k++)
            shares[k] = m->log_peaks[k] - shares[k] / 2;
        mrf_normalise_logs(shares, m->count);
    }
}

/* A component that rests on few draws is widened, and cannot collapse onto a chain that stuck. */
static void refit(mrf_mixture *m, const double *points, size_t count, double effective,
                  const double *shares) {
    size_t d = m->dimension;
    for (size_t k = 0; k < m->count; k++) {
        double *covariance = m->factors + k * d * d;
        double share =
            mrf_moments(points, count, d, shares + k, m->count, m->means + k * d, covariance) /
            (double)count;
        double widening = ((double)d + 2) / ((double)d + 2 + share * effective);
        for (size_t i = 0; i < d * d; i++)
            covariance[i] = (1 + widening) * covariance[i] +
                            (0.02 + 0.5 * widening * widening) * widening * m->covariance[i];
        factor_component(m, k, 0.9 * share + 0.1 / (double)m->count);
    }
}

/* Each component starts at a point far from the others (Arthur and Vassilvitskii 2007), so that a
 * light mode gets one of its own. `gaps` is scratch space. */
static void scatter(mrf_mixture *m, const double *points, size_t count, double *gaps,
                    mrf_rng *rng) {
    size_t components = m->count, d = m->dimension, chosen = mrf_below(rng, count);
    for (size_t k = 0; k < components; k++) {
        double squares[MRF_MAX_COMPONENTS], total = 0;
        place_component(m, k, points + chosen * d, 0.3);
        m->count = k + 1;
        for (size_t i = 0; i < count; i++) {
            mrf_mixture_distances(m, d, points + i * d, squares);
            total += gaps[i] = k ? fmin(gaps[i], squares[k]) : squares[k];
        }
        m->count = components;
        if (total > 0)
            chosen = mrf_choose(rng, gaps, count, total);
    }
}

void mrf_mixture_fit(mrf_arena *arena, mrf_mixture *m, const double *points, size_t count,
                     double effective, double former, size_t components, mrf_rng *rng) {
    blend_whole(m, points, count, effective / (effective + former));
    mrf_mixture_unite(m);
    double *shares = components > 1 ? MRF_NEW(arena, double, count *components) : NULL;
    if (!shares)
        return;
    m->count = components;
    scatter(m, points, count, shares, rng);
    for (int step = 0; step < EM_STEPS; step++) {
        assign(m, points, count, shares);
        refit(m, points, count, effective, shares);
    }
    mrf_release(shares);
}

void mrf_mixture_archive(mrf_mixture *m, mrf_archive *archive) {
    size_t d = m->dimension;
    mrf_archive_size(archive, &m->count, MRF_MAX_COMPONENTS);
    mrf_archive_doubles(archive, m->weights, m->count);
    mrf_archive_doubles(archive, m->log_peaks, m->count);
    mrf_archive_doubles(archive, m->means, m->count * d);
    mrf_archive_doubles(archive, m->factors, m->count * d * d);
    mrf_archive_doubles(archive, m->mean, d);
    mrf_archive_doubles(archive, m->covariance, d * d);
}

void mrf_mixture_step(const mrf_mixture *m, size_t component, double scale, mrf_rng *rng,
                      double *z) {
    size_t d = m->dimension;
    double normals[MRF_MAX_PARAMETERS];
    for (size_t i = 0; i < d; i++) {
        normals[i] = scale * mrf_normal(rng);
        z[i] += mrf_dot(m->factors + (component * d + i) * d, normals, i + 1);
    }
}

void mrf_mixture_draw(const mrf_mixture *m, double scale, mrf_rng *rng, double *z) {
    size_t component = mrf_choose(rng, m->weights, m->count, 1);
    memcpy(z, m->means + component * m->dimension, m->dimension * sizeof *z);
    mrf_mixture_step(m, component, scale, rng, z);
}

void mrf_mixture_follow(const mrf_mixture *m, size_t axes, const double *drawn, double *z) {
    double white[MRF_MAX_PARAMETERS];
    for (size_t i = 0; i < m->dimension; i++) {
        const double *row = m->factors + i * m->dimension;
        if (i < axes)
            white[i] = (drawn[i] - z[i] - mrf_dot(row, white, i)) / row[i];
        z[i] = i < axes ? drawn[i] : z[i] + mrf_dot(row, white, axes);
    }
}

void mrf_mixture_distances(const mrf_mixture *m, size_t axes, const double *z, double *squares) {
    size_t d = m->dimension;
    double white[MRF_MAX_PARAMETERS];
    for (size_t k = 0; k < m->count; k++) {
        squares[k] = 0;
        for (size_t i = 0; i < axes; i++) {
            const double *row = m->factors + (k * d + i) * d;
            white[i] = (z[i] - m->means[k * d + i] - mrf_dot(row, white, i)) / row[i];
            squares[k] += white[i] * white[i];
        }
    }
}
