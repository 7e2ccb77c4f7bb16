#include "model/walls.h"

#include "base/numeric.h"

#include <string.h>

enum { SHOWN = 8 };

static double degree_of(const mrf_graph *graph, size_t side, uint32_t node) {
    return (double)(side ? graph->in : graph->out)[node].count;
}

static double outside(const mrf_degree_bounds *bounds, size_t side, uint32_t node, double degree) {
    return mrf_greater(0, bounds->least[side][node] - degree) +
           mrf_greater(0, degree - bounds->most[side][node]);
}

static void count_bounds(const mrf_part *part, const mrf_graph *graph, double *bin_counts) {
    for (size_t side = 0; side <= graph->directed; side++)
        for (uint32_t i = 0; i < graph->nodes; i++)
            bin_counts[0] += outside(part->detail, side, i, degree_of(graph, side, i));
}

static double rise(const mrf_part *part, const mrf_graph *graph, size_t side, uint32_t node,
                   bool tied) {
    double without = degree_of(graph, side, node) - tied;
    return outside(part->detail, side, node, without + 1) -
           outside(part->detail, side, node, without);
}

static double change_bounds(const mrf_part *part, const mrf_graph *graph, uint32_t from,
                            uint32_t to, bool tied, const double *weights) {
    return weights[0] *
           (rise(part, graph, 0, from, tied) + rise(part, graph, graph->directed, to, tied));
}

const mrf_binning mrf_bound_bins = {
    .name = "bounds", .bins = mrf_one_bin, .count = count_bounds, .change = change_bounds};

static void count_ties(const mrf_part *part, const mrf_graph *graph, double *bin_counts) {
    bin_counts[0] = fabs((double)graph->ties.count - (double)part->model->fixed_ties);
}

static double change_ties(const mrf_part *part, const mrf_graph *graph, uint32_t from, uint32_t to,
                          bool tied, const double *weights) {
    (void)from, (void)to;
    return graph->ties.count - tied < part->model->fixed_ties ? -weights[0] : weights[0];
}

const mrf_binning mrf_tie_count_bins = {
    .name = "tie count", .bins = mrf_one_bin, .count = count_ties, .change = change_ties};

static double height_of(const mrf_statistic *wall, const mrf_graph *graph, double *bin_counts) {
    memset(bin_counts, 0, wall->part->bins * sizeof *bin_counts);
    mrf_part_count(wall->part, graph, bin_counts);
    return mrf_dot(wall->weights, bin_counts, wall->part->bins);
}

double mrf_breach(const mrf_model *model, const mrf_graph *graph, double *bin_counts) {
    double sum = 0;
    for (const mrf_statistic *s = model->statistics; s < model->statistics + model->statistic_count;
         s++)
        sum += mrf_is_wall(s) ? height_of(s, graph, bin_counts) : 0;
    return sum;
}

double mrf_breach_change(const mrf_model *model, const mrf_graph *graph, uint32_t from,
                         uint32_t to) {
    bool tied = mrf_graph_has(graph, from, to);
    double sum = 0;
    for (const mrf_statistic *s = model->statistics; s < model->statistics + model->statistic_count;
         s++)
        sum += mrf_is_wall(s) ? mrf_part_change(s->part, graph, from, to, tied, s->weights) : 0;
    return sum;
}

static const char *describe_bounds(mrf_arena *arena, const mrf_part *part, const mrf_graph *graph) {
    static const char *const verbs[2][2] = {{"has"}, {"sends", "receives"}};
    const mrf_degree_bounds *bounds = part->detail;
    const char *faults[SHOWN];
    size_t count = 0;
    for (size_t side = 0; side <= graph->directed; side++)
        for (uint32_t i = 0; i < graph->nodes; i++) {
            double degree = degree_of(graph, side, i);
            bool over = degree > bounds->most[side][i];
            if (outside(bounds, side, i, degree) > 0 && count++ < SHOWN)
                faults[count - 1] = mrf_format(
                    arena, "'%.40s' %s %.0f tie%s (at %s %.0f)",
                    mrf_node_name(part->model->space, i, &(mrf_numeral){0}),
                    verbs[graph->directed][side], degree, degree == 1 ? "" : "s",
                    over ? "most" : "least", (over ? bounds->most : bounds->least)[side][i]);
        }
    return mrf_join(arena, faults, count, SHOWN);
}

/* Those whose degree counts; or else the ends of the ties that add to it. */
static const char *describe_offset(mrf_arena *arena, const mrf_statistic *wall,
                                   const mrf_graph *graph) {
    const mrf_part *part = wall->part;
    const char *names[SHOWN];
    size_t count = 0;
    bool in = part->binning == &mrf_in_degree_bins,
         of_degrees = !part->layer && (in || part->binning == &mrf_degree_bins);
    for (uint32_t i = 0; i < graph->nodes; i++) {
        bool blamed = of_degrees && mrf_in_part(part, i) &&
                      wall->weights[(size_t)degree_of(graph, in, i)] > 0;
        blamed |= part->binning == &mrf_isolate_bins &&
                  degree_of(graph, 0, i) + degree_of(graph, 1, i) == 0;
        for (size_t k = 0; !of_degrees && k < graph->out[i].count; k++)
            blamed |=
                mrf_part_change(part, graph, i, graph->out[i].nodes[k], true, wall->weights) > 0;
        if (blamed && count++ < SHOWN)
            names[count - 1] = mrf_format(arena, "'%.40s'",
                                          mrf_node_name(part->model->space, i, &(mrf_numeral){0}));
    }
    return mrf_format(arena, "%s is -Inf, and its statistic is not zero%s%s", wall->name,
                      count ? " at " : "", mrf_join(arena, names, count, SHOWN));
}

const char *mrf_describe_breach(mrf_arena *arena, const mrf_model *model, const mrf_ties *ties) {
    mrf_graph *graph = mrf_model_graph(arena, model);
    double *bin_counts = MRF_NEW(arena, double, model->bins);
    if (!graph || !bin_counts)
        return NULL;
    mrf_graph_load(graph, ties);
    for (const mrf_statistic *s = model->statistics; s < model->statistics + model->statistic_count;
         s++) {
        if (!mrf_is_wall(s) || !(height_of(s, graph, bin_counts) > 0))
            continue;
        if (s->part->binning == &mrf_tie_count_bins)
            return mrf_format(arena, "there are %zu ties, and not %zu", graph->ties.count,
                              model->fixed_ties);
        return s->part->binning == &mrf_bound_bins ? describe_bounds(arena, s->part, graph)
                                                   : describe_offset(arena, s, graph);
    }
    return NULL;
}
