#include "goodness.h"

#include "base/numeric.h"
#include "base/text.h"
#include "gauge.h"
#include "io/names.h"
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

static mrf_status take_reading(gauge *g, const mrf_data *field, const char *source, readings *all) {
    mrf_arena *arena = g->cx->arena;
    if (gauge_read(g, field) != MRF_OK)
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
    report_text(r, of->names                       ? of->names[bin]
                   : of->has_unreached && bin == 0 ? "Inf"
                                                   : mrf_format(r->arena, "%zu", bin));
    report_numbers(r, (double[]){column[0], p.mean, p.sd}, 3);
    report_numbers(r, p.quantiles, MRF_COUNT(p.quantiles));
    report_number(r, p.p_value);
}

static void tabulate(const gauge *g, const readings *all, report *r) {
    double *column = MRF_NEW(r->arena, double, all->count);
    report_headings(r, (const char *[]){"measure", "value", "observed", "mean", "sd", "q5", "q25",
                                        "median", "q75", "q95", "p_value", NULL});
    for (size_t m = 0; column && m < g->count; m++) {
        size_t size = 0;
        for (size_t i = 0; i < all->count; i++)
            size = mrf_max(size, all->items[i].sizes[m]);
        for (size_t k = 0; k < size; k++)
            add_row(r, &g->measures[m], m, (k + g->measures[m].has_unreached) % size, all, column);
    }
}

static mrf_status renumber(mrf_context *cx, const mrf_space *from, const mrf_space *onto,
                           const char *source, mrf_ties *list) {
    mrf_names names = mrf_names_of_nodes(cx->arena, onto);
    MRF_TRY(mrf_check_memory(cx));
    for (mrf_dyad *dyad = list->dyads; dyad && dyad < list->dyads + list->count; dyad++) {
        uint32_t ends[] = {mrf_from(*dyad), mrf_to(*dyad)};
        for (size_t e = 0; e < 2; e++) {
            mrf_numeral room;
            const char *name = mrf_node_name(from, ends[e], &room);
            if ((ends[e] = mrf_names_find(&names, name)) == MRF_NO_NAME)
                return MRF_FAIL(cx,
                                "%s has a node '%s' that the simulations lack; simulate with "
                                "mrf-sim --like that file",
                                source, name);
        }
        *dyad = mrf_dyad_of(onto->directed, ends[0], ends[1]);
    }
    mrf_ties_sort(list);
    return MRF_OK;
}

/* The simulations know the nodes, so the data need not list its isolates again. */
static mrf_status read_data(tool *t, const mrf_space *space, const char *path, dataset *set) {
    tool like = *t;
    const char *kind = space->kind == MRF_GRID ? "grid" : "network";
    like.values[OPT_AS] = (option_value){&kind, 1, 1, space->kind == MRF_NETWORK};
    if (space->directed)
        like.values[OPT_DIRECTED] = like.values[OPT_AS];
    MRF_TRY(tool_read_data(&like, &path, 1, set));
    if (set->space->kind != space->kind || set->space->directed != space->directed ||
        set->space->rows != space->rows || set->space->columns != space->columns)
        return MRF_FAIL(t->cx,
                        "%s differs from the simulations in kind, size or direction; simulate with "
                        "mrf-sim --like that file",
                        path);
    if (space->kind == MRF_GRID)
        return MRF_OK;
    MRF_TRY(renumber(t->cx, set->space, space, path, &set->data->ties));
    return renumber(t->cx, set->space, space, path, &set->data->missing);
}

mrf_status goodness_report(tool *t, mrf_reader *simulations, report *r) {
    const mrf_header *header = mrf_reader_header(simulations);
    const char *path = tool_text(t, OPT_AGAINST, NULL), *source = mrf_reader_name(simulations);
    readings all = {0};
    dataset set;
    gauge g;
    const mrf_record *record;
    if (mrf_find_name(header->columns, header->column_count, ".log_weight") < header->column_count)
        return MRF_FAIL(t->cx, "%s holds weighted fields; simulate with mrf-sim --like", source);
    MRF_TRY(read_data(t, header->space, path, &set));
    MRF_TRY(mrf_read(simulations, &record));
    if (!record)
        return MRF_FAIL(t->cx, "%s has no fields; see whether the run that made it failed", source);
    MRF_TRY(gauge_open(t, header, set.data, record->data, &g));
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
