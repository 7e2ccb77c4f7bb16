/* The shape of a field, by which its fit is judged: for networks, as in Hunter, Goodreau and
 * Handcock (2008). */
#pragma once

#include "field/graph.h"
#include "field/lattice.h"
#include "field/support.h"

#define MRF_UNREACHED UINT32_MAX

/* Breadth-first search along the ties. `distance` must hold MRF_UNREACHED at each node that may be
 * entered. Lists in `reached` the nodes that it finds, nearest first, and returns their number. */
size_t mrf_search(const mrf_graph *graph, uint32_t source, uint32_t *distance, uint32_t *reached);

/* Each adds to a histogram with a bin for each of the graph's nodes. Running out of memory marks
 * the graph's arena. */
void mrf_count_out_degrees(const mrf_graph *graph, double *counts);
void mrf_count_in_degrees(const mrf_graph *graph, double *counts);
/* With two modes: the degrees of each; and the pairs within each by their shared partners, which
 * the graph must count. */
void mrf_count_mode_degrees(const mrf_graph *graph, mrf_span mode, double *counts);
void mrf_count_mode_partners(const mrf_graph *graph, mrf_span mode, double *counts);
/* Ties by their shared partners. */
void mrf_count_shared_partners(const mrf_graph *graph, double *counts);
/* Dyads by geodesic distance; bin 0 has those that no path joins. Past 2,048 nodes they are
 * estimated from a sample of sources, which is the same for every graph of that size. */
void mrf_count_distances(const mrf_graph *graph, double *counts);

/* The mean and standard deviation of a grid's values, and their correlation between neighbours. A
 * pixel that is NaN must have no links. */
enum { MRF_TEXTURES = 3 };
extern const char *const mrf_texture_names[MRF_TEXTURES];
void mrf_measure_texture(const mrf_lattice *lattice, const double *values, double *figures);
