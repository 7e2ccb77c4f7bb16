#include "summary/average.h"

#include <math.h>
#include <string.h>

/* The unit is raised before a weight passes it by this much in logs, so no square overflows. */
enum { HEADROOM = 100 };

mrf_average mrf_average_new(mrf_arena *arena, const mrf_space *space) {
    mrf_average m = {.arena = arena,
                     .space = space,
                     .log_unit = -INFINITY,
                     .dyads = {.arena = arena, .width = 2}};
    if (space->kind == MRF_GRID) {
        m.labelled = !space->channels;
        m.seen = MRF_NEW(arena, double, mrf_values(space));
        m.sum = MRF_NEW(arena, double, mrf_values(space));
    }
    return m;
}

static void scale(double *values, size_t count, double factor) {
    for (size_t i = 0; values && i < count; i++)
        values[i] *= factor;
}

static void change_unit(mrf_average *m, double log_unit) {
    double factor = exp(m->log_unit - log_unit);
    m->log_unit = log_unit;
    m->total *= factor;
    m->squares *= factor * factor;
    scale(m->seen, mrf_values(m->space), factor);
    scale(m->sum, mrf_values(m->space), factor);
    for (size_t k = 0; k < m->labels; k++)
        scale(m->weight[k], mrf_sites(m->space), factor);
    for (size_t i = 0; i < m->dyads.count; i++) {
        m->dyad_weights[i].tied *= factor;
        m->dyad_weights[i].missing *= factor;
    }
}

/* The number of labels below the value. */
static size_t place_of(const mrf_average *m, double value) {
    size_t place = 0;
    for (size_t k = 0; k < m->labels; k++)
        place += m->label[k] < value;
    return place;
}

static void admit_label(mrf_average *m, double value) {
    size_t place = place_of(m, value), later = m->labels - place;
    if (later && m->label[place] == value)
        return;
    if (value != floor(value) || m->labels == MRF_MAX_LABELS) {
        while (m->labels)
            mrf_release(m->weight[--m->labels]);
        m->labelled = false;
        return;
    }
    memmove(m->label + place + 1, m->label + place, later * sizeof *m->label);
    memmove(m->weight + place + 1, m->weight + place, later * sizeof *m->weight);
    m->label[place] = value;
    m->weight[place] = NULL;
    m->labels++;
}

static bool is_seen(const mrf_average *m, const double *values, size_t pixel) {
    return !isnan(values[pixel]) && !mrf_is_outside(m->space, pixel);
}

/* Labels are found before their tables are made, so that grey levels cost no tables. */
static void add_grid(mrf_average *m, const double *values, double weight) {
    size_t pixels = mrf_sites(m->space);
    for (size_t i = 0; i < pixels && m->labelled; i++)
        if (is_seen(m, values, i))
            admit_label(m, values[i]);
    for (size_t k = 0; k < m->labels; k++)
        if (!m->weight[k] && !(m->weight[k] = MRF_NEW(m->arena, double, pixels)))
            return;
    for (size_t first = 0; first < mrf_values(m->space); first += pixels, values += pixels)
        for (size_t i = 0; i < pixels; i++) {
            if (!is_seen(m, values, i))
                continue;
            m->seen[first + i] += weight;
            m->sum[first + i] += weight * values[i];
            if (m->labelled)
                m->weight[place_of(m, values[i])][i] += weight;
        }
}

static void add_dyads(mrf_average *m, const mrf_ties *list, mrf_dyad_weights added) {
    for (size_t i = 0; i < list->count; i++) {
        if (!mrf_reserve(m->arena, &m->dyad_weights, &m->dyad_capacity, m->dyads.count + 1,
                         sizeof added))
            return;
        const double ends[] = {mrf_from(list->dyads[i]), mrf_to(list->dyads[i])};
        mrf_dyad_weights *weights = &m->dyad_weights[mrf_distinct_add(&m->dyads, ends)];
        weights->tied += added.tied;
        weights->missing += added.missing;
    }
}

void mrf_average_add(mrf_average *m, const mrf_data *data, double log_weight) {
    m->fields++;
    if (log_weight == -INFINITY || mrf_arena_failed(m->arena))
        return;
    if (log_weight > m->log_unit + HEADROOM)
        change_unit(m, log_weight);
    double weight = exp(log_weight - m->log_unit);
    m->total += weight;
    m->squares += weight * weight;
    if (m->space->kind == MRF_GRID) {
        add_grid(m, data->values, weight);
    } else {
        add_dyads(m, &data->ties, (mrf_dyad_weights){.tied = weight});
        add_dyads(m, &data->missing, (mrf_dyad_weights){.missing = weight});
    }
}

void mrf_average_set_tie(mrf_average *m, mrf_dyad dyad, double probability) {
    m->fields = SIZE_MAX;
    m->total = 1;
    add_dyads(m, &(mrf_ties){.dyads = &dyad, .count = 1}, (mrf_dyad_weights){.tied = probability});
}

double mrf_average_ess(const mrf_average *m) {
    return m->total * m->total / m->squares;
}

static void share_of_seen(const mrf_average *m, const double *sums, double *values) {
    for (size_t i = 0; i < mrf_values(m->space); i++) {
        double sum = sums ? sums[i] : 0;
        values[i] = m->seen[i] > 0 ? sum / m->seen[i] : NAN;
    }
}

void mrf_average_values(const mrf_average *m, double *values) {
    share_of_seen(m, m->sum, values);
}

void mrf_label_probabilities(const mrf_average *m, double label, double *values) {
    size_t place = place_of(m, label);
    share_of_seen(m, place < m->labels && m->label[place] == label ? m->weight[place] : NULL,
                  values);
}

void mrf_most_probable_labels(const mrf_average *m, double *values) {
    for (size_t i = 0; i < mrf_sites(m->space); i++) {
        size_t best = 0;
        for (size_t k = 1; k < m->labels; k++)
            if (m->weight[k][i] > m->weight[best][i])
                best = k;
        values[i] = m->seen[i] > 0 ? m->label[best] : NAN;
    }
}

static mrf_dyad dyad_numbered(const mrf_average *m, size_t number) {
    const double *ends = m->dyads.vectors + 2 * number;
    return mrf_dyad_of(true, (uint32_t)ends[0], (uint32_t)ends[1]);
}

double *mrf_tie_probabilities(const mrf_average *m, mrf_ties *ties) {
    *ties = (mrf_ties){.arena = m->arena};
    for (size_t i = 0; i < m->dyads.count; i++)
        if (m->dyad_weights[i].tied > 0)
            mrf_ties_add(ties, dyad_numbered(m, i));
    mrf_ties_sort(ties);
    double *probabilities = MRF_NEW(m->arena, double, ties->count);
    for (size_t i = 0; i < m->dyads.count && !mrf_arena_failed(m->arena); i++) {
        mrf_dyad_weights w = m->dyad_weights[i];
        if (w.tied > 0)
            probabilities[mrf_ties_find(ties, dyad_numbered(m, i))] =
                w.tied / fmax(m->total - w.missing, w.tied);
    }
    return probabilities;
}
