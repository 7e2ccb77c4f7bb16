#include "summary/marginal.h"

#include "base/numeric.h"
#include "summary/order.h"

mrf_marginal *mrf_marginal_new(mrf_arena *arena, const double *values, const double *weights,
                               size_t count) {
    mrf_ordered *sorted = mrf_order(arena, values, count);
    mrf_marginal *m = MRF_NEW(arena, mrf_marginal, 1);
    double *space = MRF_NEW(arena, double, 3 * count + 1);
    if (!sorted || !m || !space)
        return NULL;
    *m = (mrf_marginal){.values = space, .masses = space + count, .below = space + 2 * count};
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || sorted[i].value != sorted[i - 1].value)
            m->values[m->count++] = sorted[i].value;
        m->masses[m->count - 1] += weights ? weights[sorted[i].at] : 1;
    }
    for (size_t i = 0; i < m->count; i++)
        m->below[i + 1] = m->below[i] + m->masses[i];
    double total = m->below[m->count];
    for (size_t i = 0; i < m->count; i++) {
        m->masses[i] /= total;
        m->below[i + 1] /= total;
    }
    mrf_release(sorted);
    return m;
}

/* An even cell has its value about as near to one side as to the other; not this many times as
 * near. */
static const double POLE = 8;

void mrf_marginal_spread(mrf_arena *arena, mrf_marginal *m, double low, double high) {
    if (m->count < 2 || !(m->edges = MRF_NEW(arena, double, m->count + 1)))
        return;
    for (size_t i = 1; i < m->count; i++)
        m->edges[i] = (m->values[i - 1] + m->values[i]) / 2;
    double first = m->values[0], last = m->values[m->count - 1];
    m->edges[0] = mrf_clamp(low, 2 * first - m->edges[1], first);
    m->edges[m->count] = mrf_clamp(high, last, 2 * last - m->edges[m->count - 1]);
    /* A value is its cell's mean. One that hugs the end of the range stands for a pole there. */
    if (first > low && POLE * (first - low) < m->edges[1] - first)
        m->edges[1] = 2 * first - low;
    if (last < high && POLE * (high - last) < last - m->edges[m->count - 1])
        m->edges[m->count - 1] = 2 * last - high;
}

static size_t last_at_most(const double *ascending, size_t count, double x) {
    size_t low = 0;
    for (size_t high = count; high - low > 1;) {
        size_t middle = (low + high) / 2;
        if (ascending[middle] <= x)
            low = middle;
        else
            high = middle;
    }
    return low;
}

size_t mrf_marginal_find(const mrf_marginal *m, double x) {
    return last_at_most(m->values, m->count, x);
}

static double cell_width(const mrf_marginal *m, size_t cell) {
    return m->edges[cell + 1] - m->edges[cell];
}

/* Steffen's (1990) slope, which keeps the cubic monotone. */
static double density_at_edge(const mrf_marginal *m, size_t edge) {
    size_t left = edge ? edge - 1 : 0, right = mrf_min(edge, m->count - 1);
    double a = cell_width(m, left), b = cell_width(m, right);
    double before = m->masses[left] / a, after = m->masses[right] / b;
    return fmin((before * b + after * a) / (a + b), 2 * fmin(before, after));
}

double mrf_marginal_cdf(const mrf_marginal *m, double x) {
    if (!m->edges)
        return x < m->values[0] ? 0 : m->below[mrf_marginal_find(m, x) + 1];
    size_t cell = last_at_most(m->edges, m->count, x);
    double width = cell_width(m, cell), t = mrf_clamp((x - m->edges[cell]) / width, 0, 1);
    double bend = (1 - t) * density_at_edge(m, cell) - t * density_at_edge(m, cell + 1);
    return m->below[cell] + m->masses[cell] * t * t * (3 - 2 * t) + width * t * (1 - t) * bend;
}

double mrf_marginal_quantile(const mrf_marginal *m, double level) {
    size_t cell = last_at_most(m->below, m->count, nextafter(level, 0));
    if (!m->edges)
        return m->values[cell];
    double low = m->edges[cell], high = m->edges[cell + 1];
    for (int step = 0; step < 52; step++) {
        double middle = (low + high) / 2;
        if (mrf_marginal_cdf(m, middle) < level)
            low = middle;
        else
            high = middle;
    }
    return high;
}

void mrf_marginal_moments(const mrf_marginal *m, double *mean, double *sd) {
    double variance = 0;
    *mean = mrf_dot(m->values, m->masses, m->count);
    for (size_t i = 0; i < m->count; i++)
        variance += m->masses[i] * (m->values[i] - *mean) * (m->values[i] - *mean);
    *sd = sqrt(variance);
}
