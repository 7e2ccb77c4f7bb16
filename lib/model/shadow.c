#include "model/shadow.h"

#include "base/numeric.h"

#include <string.h>

typedef struct {
    mrf_follower follower;
    const mrf_shadow_plan *plan;
    mrf_graph *layers[MRF_MAX_LAYERS];
    double totals[MRF_MAX_TOTALS], of_empty[MRF_MAX_TOTALS];
} shadow;

static const shadow *shadow_of(const mrf_graph *graph) {
    return (const shadow *)graph->follower;
}

static bool passes(const shadow *s, const mrf_layer *layer, uint32_t from, uint32_t to) {
    return layer->filter.value(&layer->filter, s->plan->space, from, to) != 0;
}

void mrf_part_count(const mrf_part *part, const mrf_graph *graph, double *bin_counts) {
    part->binning->count(
        part, part->layer ? shadow_of(graph)->layers[part->layer->position] : graph, bin_counts);
}

double mrf_layer_change(const mrf_part *part, const mrf_graph *graph, uint32_t from, uint32_t to,
                        bool tied, const double *weights) {
    const shadow *s = shadow_of(graph);
    if (!passes(s, part->layer, from, to))
        return 0;
    return part->binning->change(part, s->layers[part->layer->position], from, to, tied, weights);
}

static void clear(mrf_follower *follower) {
    shadow *s = (shadow *)follower;
    memcpy(s->totals, s->of_empty, sizeof s->totals);
    for (size_t i = 0; i < s->plan->layer_count; i++)
        mrf_graph_load(s->layers[i], &(mrf_ties){0});
}

static void toggle(mrf_follower *follower, const mrf_graph *graph, uint32_t from, uint32_t to,
                   bool tied) {
    shadow *s = (shadow *)follower;
    for (size_t i = 0; i < s->plan->total_count; i++) {
        const mrf_total *total = s->plan->totals[i];
        s->totals[i] +=
            (tied ? -1 : 1) * mrf_part_change(&total->part, graph, from, to, tied, total->weights);
    }
    for (size_t i = 0; i < s->plan->layer_count; i++)
        if (passes(s, &s->plan->layers[i], from, to))
            mrf_graph_toggle(s->layers[i], from, to);
}

static double count_total(const mrf_total *total, const mrf_graph *graph, double *bin_counts) {
    mrf_part_count(&total->part, graph, bin_counts);
    return mrf_dot(total->weights, bin_counts, total->part.bins);
}

mrf_graph *mrf_shadowed_graph(mrf_arena *arena, const mrf_shadow_plan *plan) {
    mrf_graph *graph = mrf_graph_new(arena, plan->space, plan->needs_shared);
    shadow *s = graph && plan->layer_count + plan->total_count ? MRF_NEW(arena, shadow, 1) : NULL;
    if (s) {
        *s = (shadow){{clear, toggle}, .plan = plan};
        graph->follower = &s->follower;
    }
    for (size_t i = 0; s && i < plan->layer_count; i++)
        s->layers[i] = mrf_graph_new(arena, plan->space, plan->layers[i].needs_shared);
    for (size_t i = 0; s && i < plan->total_count; i++) {
        double *bin_counts = MRF_NEW(arena, double, plan->totals[i]->part.bins);
        if (!mrf_arena_failed(arena))
            s->totals[i] = s->of_empty[i] = count_total(plan->totals[i], graph, bin_counts);
        mrf_release(bin_counts);
    }
    return mrf_arena_failed(arena) ? NULL : graph;
}

static size_t bins(const mrf_part *part) {
    return 1 + ((const mrf_total *)part->detail)->part.bins;
}

static void count(const mrf_part *part, const mrf_graph *graph, double *bin_counts) {
    const mrf_total *total = part->detail;
    bin_counts[0] = total->function(count_total(total, graph, bin_counts + 1), total->argument);
}

static double change(const mrf_part *part, const mrf_graph *graph, uint32_t from, uint32_t to,
                     bool tied, const double *weights) {
    const mrf_total *total = part->detail;
    double rise = mrf_part_change(&total->part, graph, from, to, tied, total->weights);
    double without = shadow_of(graph)->totals[total->position] - (tied ? rise : 0);
    return weights[0] * (total->function(without + rise, total->argument) -
                         total->function(without, total->argument));
}

const mrf_binning mrf_function_bins = {
    .name = "function", .bins = bins, .count = count, .change = change};
