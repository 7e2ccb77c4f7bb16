#include "goodness.h"

#include "../common/companion.h"
#include "base/numeric.h"
#include "base/text.h"
#include "measures.h"
#include "summary/predictive.h"

#include <string.h>

enum { FEW_FIELDS = 20 };

/* One field's figures, each measure cut after its last that is not zero. */
typedef struct {
    const double *figures[MOST_MEASURES];
    size_t sizes[MOST_MEASURES];
} reading;

/* The data's comes first. */
typedef struct {
    reading *items;
    size_t count, capacity;
} readings;

static mrf_status take_reading(measures *g, const mrf_data *field, const char *source,
                               readings *all) {
    mrf_arena *arena = g->cx->arena;
    if (measures_read(g, field) != MRF_OK)
        return MRF_FAIL(g->cx, "%s: %s", source, g->cx->message);
    if (!mrf_reserve(arena, &all->items, &all->capacity, all->count + 1, sizeof(reading)))
        return MRF_NO_MEMORY(g->cx);
    reading *r = &all->items[all->count++];
    for (size_t m = 0; m < g->count; m++) {
        size_t size = g->measures[m].size;
        while (!g->measures[m].names && size > 1 && g->measures[m].figures[size - 1] == 0)
            size--;
        r->figures[m] = mrf_duplicate(arena, g->measures[m].figures, size, sizeof(double));
        r->sizes[m] = size;
    }
    return mrf_check_memory(g->cx);
}

static void add_row(report *r, const measure *of, size_t m, size_t bin, const readings *all,
                    double *column) {
    for (size_t i = 0; i < all->count; i++)
        column[i] = bin < all->items[i].sizes[m] ? all->items[i].figures[m][bin] : 0;
    mrf_predictive p = mrf_predictive_of(r->arena, column[0], column + 1, all->count - 1);
    report_text(r, of->name);
    const char *numeral = of->has_unreached && bin == 0 ? "Inf" : mrf_format(r->arena, "%zu", bin);
    if (of->step > 0)
        numeral = mrf_number_text(r->arena, 1 + of->step * (double)(bin - 1));
    report_text(r, of->names ? of->names[bin] : numeral);
    report_numbers(r, (double[]){column[0], p.mean, p.sd}, 3);
    report_numbers(r, p.quantiles, MRF_COUNT(p.quantiles));
    report_number(r, p.p_value);
}

static void tabulate(const measures *g, const readings *all, report *r) {
    double *column = MRF_NEW(r->arena, double, all->count);
    report_headings(r, (const char *[]){"measure", "value", "observed", "mean", "sd", "q5", "q25",
                                        "median", "q75", "q95", "p_value", NULL});
    for (size_t m = 0; column && m < g->count; m++) {
        size_t size = 0;
        for (size_t i = 0; i < all->count; i++)
            size = mrf_max(size, all->items[i].sizes[m]);
        for (size_t k = g->measures[m].step > 0; k < size; k++)
            add_row(r, &g->measures[m], m, (k + g->measures[m].has_unreached) % size, all, column);
    }
}

mrf_status goodness_report(tool *t, mrf_reader *simulations, report *r) {
    const mrf_header *header = mrf_reader_header(simulations);
    const char *path = t->options.summary.against, *source = mrf_reader_name(simulations);
    readings all = {0};
    mrf_reports set;
    measures g;
    const mrf_record *record;
    if (mrf_find_name(header->columns, header->column_count, ".log_weight") < header->column_count)
        return MRF_FAIL(t->cx, "%s holds weighted fields; simulate with mrf-sim --like", source);
    MRF_TRY(tool_read_companion(t, header->space, path, &set));
    MRF_TRY(mrf_read(simulations, &record));
    if (!record)
        return MRF_FAIL(t->cx, "%s has no fields; see whether the run that made it failed", source);
    MRF_TRY(measures_open(t, header, set.data, record->data, &g));
    MRF_TRY(take_reading(&g, set.data, path, &all));
    while (record) {
        MRF_TRY(take_reading(&g, record->data, source, &all));
        MRF_TRY(mrf_read(simulations, &record));
    }
    if (all.count - 1 < FEW_FIELDS)
        mrf_warn(t->cx, "%zu simulated field%s too few to judge a fit by; raise mrf-sim's --count",
                 all.count - 1, all.count == 2 ? " is" : "s are");
    *r = (report){.arena = t->cx->arena};
    tabulate(&g, &all, r);
    return mrf_check_memory(t->cx);
}
