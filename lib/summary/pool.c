#include "summary/pool.h"

#include <math.h>

static void add_scaled(double *to, const double *from, size_t count, double factor) {
    for (size_t i = 0; i < count; i++)
        to[i] += factor * from[i];
}

/* NULL where there is no room for another label. */
static double *weights_of(mrf_average *m, double label) {
    size_t at = 0;
    while (at < m->labels && m->label[at] < label)
        at++;
    if (at < m->labels && m->label[at] == label)
        return m->weight[at];
    double *weights =
        m->labels < MRF_MAX_LABELS ? MRF_NEW(m->arena, double, mrf_sites(m->space)) : NULL;
    for (size_t k = m->labels; weights && k > at; k--) {
        m->label[k] = m->label[k - 1];
        m->weight[k] = m->weight[k - 1];
    }
    if (!weights)
        return NULL;
    m->labels++;
    m->label[at] = label;
    return m->weight[at] = weights;
}

void mrf_pool_grids(mrf_average *into, mrf_average *other) {
    if (other->log_unit > into->log_unit) {
        mrf_average heavier = *other;
        *other = *into;
        *into = heavier;
    }
    into->fields += other->fields;
    if (!(other->total > 0))
        return;
    double factor = exp(other->log_unit - into->log_unit);
    into->total += factor * other->total;
    into->squares += factor * factor * other->squares;
    add_scaled(into->seen, other->seen, mrf_values(into->space), factor);
    add_scaled(into->sum, other->sum, mrf_values(into->space), factor);
    into->labelled &= other->labelled;
    for (size_t k = 0; into->labelled && k < other->labels; k++) {
        double *weights = weights_of(into, other->label[k]);
        if ((into->labelled = weights != NULL))
            add_scaled(weights, other->weight[k], mrf_sites(into->space), factor);
    }
    if (!into->labelled)
        into->labels = 0;
}
