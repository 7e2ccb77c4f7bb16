#include "infer/exact/histogram.h"

#include "base/numeric.h"
#include "infer/exact/methods.h"

enum {
    PIECE_DYADS = 19, /* a piece of the work runs over this many, with the others held */
    BATCH = 8,        /* pieces between merges */
    WIDEST = MRF_MAX_PARAMETERS,
};

typedef struct {
    const mrf_target *target;
    mrf_dyad free[MRF_EXACT_DYADS];
    size_t held;          /* the first so many of them */
    mrf_ties fixed;       /* ties */
    double shift[WIDEST]; /* adding this to a statistic, and taking it away, rounds it */
    size_t first_piece;
    mrf_histogram pieces[BATCH];
} enumeration;

typedef struct {
    const enumeration *e;
    mrf_graph *graph;
    mrf_histogram *histogram;
} visitor;

static bool is_full(const mrf_histogram *h) {
    return h->values.count * h->values.width > MRF_HISTOGRAM_NUMBERS;
}

static void add(mrf_histogram *h, const double *value, double count) {
    size_t known = h->values.count, row = mrf_distinct_add(&h->values, value);
    if (h->values.count == known && row < h->capacity)
        h->counts[row] += count;
    else if (mrf_reserve(h->values.arena, &h->counts, &h->capacity, row + 1, sizeof count))
        h->counts[row] = count;
}

static void record(const visitor *v, const double *t) {
    double rounded[WIDEST];
    for (size_t i = 0; i < v->e->target->size; i++)
        rounded[i] = t[i] + v->e->shift[i] - v->e->shift[i];
    add(v->histogram, rounded, 1);
}

/* Records each network that adds ties, from the given free dyad on, to the graph, whose T is t. */
static void visit(const visitor *v, size_t first, const double *t) {
    const mrf_target *target = v->e->target;
    size_t statistics = target->model->statistic_count, features = target->features;
    double next[WIDEST];
    for (size_t k = first; k < target->free_sites && !is_full(v->histogram); k++) {
        mrf_dyad dyad = v->e->free[k];
        mrf_tie_change(target->model, v->graph, mrf_from(dyad), mrf_to(dyad), next);
        for (size_t f = 0; f < features; f++) {
            next[statistics + features + f] =
                target->feature[mrf_dyad_pattern(target, dyad) * features + f];
            next[statistics + f] = -next[statistics + features + f];
        }
        for (size_t i = 0; i < target->size; i++)
            next[i] += t[i];
        record(v, next);
        if (k + 1 == target->free_sites)
            break;
        mrf_graph_toggle(v->graph, mrf_from(dyad), mrf_to(dyad));
        visit(v, k + 1, next);
        mrf_graph_toggle(v->graph, mrf_from(dyad), mrf_to(dyad));
    }
}

static void count_piece(void *argument, size_t item, unsigned thread) {
    (void)thread;
    enumeration *e = argument;
    const mrf_model *model = e->target->model;
    mrf_histogram own = e->pieces[item]; /* so that threads share no cache line */
    mrf_meter meter = mrf_meter_new(own.values.arena, model);
    double *ones = MRF_NEW(own.values.arena, double, e->target->patterns), t[WIDEST];
    if (mrf_arena_failed(own.values.arena))
        return;
    mrf_graph_load(meter.graph, &e->fixed);
    for (size_t k = 0; k < e->held; k++)
        if ((e->first_piece + item) >> k & 1)
            mrf_graph_toggle(meter.graph, mrf_from(e->free[k]), mrf_to(e->free[k]));
    mrf_target_measure_graph(e->target, meter.graph, meter.bin_counts, ones, t);
    visitor v = {e, meter.graph, &own};
    record(&v, t);
    visit(&v, e->held, t);
    e->pieces[item] = own;
}

static void prepare(enumeration *e) {
    const mrf_target *target = e->target;
    const mrf_model *model = target->model;
    size_t count = 0;
    for (mrf_dyad d = 0; (d = mrf_following(&model->support, d));) {
        int fixed_label = target->fixed_label[mrf_dyad_pattern(target, d)];
        if (fixed_label == MRF_FREE)
            e->free[count++] = d;
        else if (fixed_label == 1)
            mrf_ties_add(&e->fixed, d);
    }
    e->held = count - mrf_min(count, PIECE_DYADS);
    for (size_t s = 0; s < model->statistic_count; s++) {
        double largest = 0;
        for (size_t bin = 0; bin < model->statistics[s].part->bins; bin++)
            largest = fmax(largest, fabs(model->statistics[s].weights[bin]));
        e->shift[s] = largest > 0 ? ldexp(1.5, ilogb(largest) + 14) : 0;
    }
}

/* Merges the pieces in their order, so that the threads do not decide the order of the values. */
static void count_batch(mrf_context *cx, enumeration *e, size_t pieces, mrf_histogram *all) {
    mrf_arena *scratch = mrf_arena_new(cx->arena);
    for (size_t i = 0; i < pieces; i++)
        e->pieces[i] = (mrf_histogram){.values = {.arena = scratch, .width = e->target->size}};
    mrf_parallel(cx->pool, pieces, count_piece, e);
    for (const mrf_histogram *h = e->pieces; h < e->pieces + pieces && !mrf_arena_failed(scratch);
         h++)
        for (size_t row = 0; row < h->values.count && !is_full(all); row++)
            add(all, h->values.vectors + row * h->values.width, h->counts[row]);
    mrf_arena_free(scratch);
}

mrf_status mrf_count_networks(mrf_context *cx, const mrf_target *target, mrf_histogram *histogram,
                              bool *whole) {
    enumeration e = {.target = target, .fixed.arena = cx->arena};
    *histogram = (mrf_histogram){.values = {.arena = cx->arena, .width = target->size}};
    prepare(&e);
    size_t pieces = (size_t)1 << e.held;
    for (; e.first_piece < pieces && !is_full(histogram); e.first_piece += BATCH) {
        mrf_progress(cx, "enumerating", (double)e.first_piece / (double)pieces);
        count_batch(cx, &e, mrf_min(BATCH, pieces), histogram);
        MRF_TRY(mrf_check_memory(cx));
    }
    mrf_progress(cx, NULL, 1);
    *whole = !is_full(histogram);
    return MRF_OK;
}
