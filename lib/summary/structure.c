#include "summary/structure.h"

#include "base/numeric.h"

#include <math.h>
#include <string.h>

size_t mrf_search(const mrf_graph *graph, uint32_t source, uint32_t *distance, uint32_t *reached) {
    size_t count = 1;
    reached[0] = source;
    distance[source] = 0;
    for (size_t next = 0; next < count; next++) {
        const mrf_adjacency *around = &graph->out[reached[next]];
        for (size_t k = 0; k < around->count; k++)
            if (distance[around->nodes[k]] == MRF_UNREACHED) {
                distance[around->nodes[k]] = distance[reached[next]] + 1;
                reached[count++] = around->nodes[k];
            }
    }
    return count;
}

void mrf_count_out_degrees(const mrf_graph *graph, double *counts) {
    for (uint32_t i = 0; i < graph->nodes; i++)
        counts[graph->out[i].count]++;
}

void mrf_count_in_degrees(const mrf_graph *graph, double *counts) {
    for (uint32_t i = 0; i < graph->nodes; i++)
        counts[graph->in[i].count]++;
}

void mrf_count_mode_degrees(const mrf_graph *graph, mrf_span mode, double *counts) {
    for (uint32_t i = mode.first; i < mode.end; i++)
        counts[graph->out[i].count]++;
}

/* A pair is met once through each of its partners. */
void mrf_count_mode_partners(const mrf_graph *graph, mrf_span mode, double *counts) {
    for (uint32_t i = mode.first; i < mode.end; i++)
        for (size_t k = 0; k < graph->out[i].count; k++) {
            const mrf_adjacency *others = &graph->out[graph->out[i].nodes[k]];
            for (size_t j = 0; j < others->count; j++)
                counts[mrf_graph_cell(graph, i, others->nodes[j]).shared] += others->nodes[j] > i;
        }
    counts[0] = (double)(mode.end - mode.first) * (mode.end - mode.first - 1) / 2;
    for (uint32_t shared = 1; shared < graph->nodes; shared++) {
        counts[shared] /= shared;
        counts[0] -= counts[shared];
    }
}

void mrf_count_shared_partners(const mrf_graph *graph, double *counts) {
    for (size_t i = 0; i < graph->ties.count; i++)
        counts[mrf_shared_partners(graph, mrf_from(graph->ties.dyads[i]),
                                   mrf_to(graph->ties.dyads[i]))]++;
}

enum { SEARCHED_NODES = 1 << 22, FEWEST_SOURCES = 64 };

void mrf_count_distances(const mrf_graph *graph, double *counts) {
    uint32_t *distance = MRF_NEW(graph->ties.arena, uint32_t, 2 * (size_t)graph->nodes);
    if (!distance)
        return;
    uint32_t *reached = distance + graph->nodes;
    double share = graph->directed ? 1 : 0.5; /* a dyad without direction is met from both ends */
    memset(distance, 0xff, graph->nodes * sizeof *distance);
    size_t wanted = mrf_min(mrf_max(SEARCHED_NODES / graph->nodes, FEWEST_SOURCES), graph->nodes);
    mrf_rng rng = mrf_rng_from(0);
    share *= graph->nodes / (double)wanted;
    for (uint32_t source = 0; wanted; source++) {
        if (mrf_below(&rng, graph->nodes - source) >= wanted)
            continue;
        wanted--;
        size_t count = mrf_search(graph, source, distance, reached);
        counts[0] += share * (double)(graph->nodes - count);
        for (size_t k = 0; k < count; k++) {
            counts[distance[reached[k]]] += k ? share : 0;
            distance[reached[k]] = MRF_UNREACHED;
        }
    }
    mrf_release(distance);
}

const char *const mrf_texture_names[MRF_TEXTURES] = {"mean", "sd", "neighbour_correlation"};

void mrf_measure_texture(const mrf_lattice *lattice, const double *values, double *figures) {
    double seen = 0, sum = 0, squares = 0, products = 0;
    for (uint32_t i = 0; i < lattice->sites; i++) {
        seen += !isnan(values[i]);
        sum += isnan(values[i]) ? 0 : values[i];
    }
    double mean = sum / seen;
    for (uint32_t i = 0; i < lattice->sites; i++) {
        squares += isnan(values[i]) ? 0 : (values[i] - mean) * (values[i] - mean);
        for (uint32_t k = lattice->first[i]; k < lattice->first[i + 1]; k++)
            products += (values[i] - mean) * (values[lattice->neighbour[k]] - mean);
    }
    figures[0] = mean;
    figures[1] = sqrt(squares / seen);
    /* Neighbours in a grid of one value agree perfectly. */
    figures[2] = squares > 0 ? products / (2 * (double)lattice->links) / (squares / seen) : 1;
}
