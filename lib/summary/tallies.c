#include "summary/tallies.h"

#include <math.h>

static bool ends_dyad(const mrf_tallies *tallies, size_t i) {
    return i + 1 == tallies->count || tallies->items[i + 1].dyad != tallies->items[i].dyad;
}

void mrf_count_reports(const mrf_tallies *tallies, double *named, double *namers) {
    for (size_t i = 0, many = 0; i < tallies->count; i++) {
        named[tallies->items[i].reporter] += tallies->items[i].count;
        many += tallies->items[i].count > 0;
        if (!ends_dyad(tallies, i))
            continue;
        namers[many] += many > 0;
        many = 0;
    }
}

static bool has_named(const mrf_tallies *tallies, mrf_dyad dyad, uint32_t reporter) {
    const mrf_tally *tally = mrf_tally_of(tallies, dyad, reporter);
    return tally && tally->count > 0;
}

mrf_agreement mrf_measure_agreement(const mrf_tallies *tallies, const uint32_t *nodes) {
    mrf_agreement a = {0};
    for (size_t i = 0, ends = 0; i < tallies->count; i++) {
        mrf_tally t = tallies->items[i];
        uint32_t from = mrf_from(t.dyad), to = mrf_to(t.dyad);
        if (t.count > 0) {
            a.total++;
            a.both_directions += from > to && has_named(tallies, mrf_reversed(t.dyad), t.reporter);
            ends += nodes[t.reporter] == from || nodes[t.reporter] == to;
        }
        if (!ends_dyad(tallies, i))
            continue;
        a.by_an_end += (double)ends;
        a.both_ends += ends == 2;
        ends = 0;
    }
    return a;
}

void mrf_bin_counts(const mrf_tallies *tallies, double width, size_t size, double *bins) {
    for (size_t i = 0; i < tallies->count; i++)
        if (tallies->items[i].count > 0)
            bins[(size_t)fmin(ceil(tallies->items[i].count / width), (double)size - 1)]++;
}

const char *const mrf_count_figure_names[MRF_COUNT_FIGURES] = {"total", "sum_of_squares",
                                                               "greatest"};

void mrf_measure_counts(const mrf_tallies *tallies, double *figures) {
    figures[0] = figures[1] = figures[2] = 0;
    for (size_t i = 0; i < tallies->count; i++) {
        double count = tallies->items[i].count;
        figures[0] += count;
        figures[1] += count * count;
        figures[2] = fmax(figures[2], count);
    }
}
