/* A binning sorts the parts of a field into bins and counts them: nodes by degree, ties by shared
 * partners, links by whether their ends agree. Every statistic is a weighted sum of one binning's
 * bins. So a term only supplies weights, and at a given theta all the terms of a binning fold into
 * one table of potentials, for which a kernel pays once. */
#pragma once

#include "field/graph.h"

typedef struct mrf_model mrf_model;

typedef struct {
    const char *name;
    bool independent;  /* the parts are single sites, so its terms alone leave sites independent */
    bool needs_shared; /* the graph must count shared partners */
    size_t (*bins)(const mrf_model *model);

    /* The rest is for networks; a grid's kernels know its two binnings. */

    /* Adds to `bin_counts`, which starts at zero. */
    void (*count)(const mrf_model *model, const mrf_graph *graph, double *bin_counts);
    /* weights . (bin counts with the tie - bin counts without it). `tied` says which the graph has
     * now. */
    double (*change)(const mrf_model *model, const mrf_graph *graph, uint32_t from, uint32_t to,
                     bool tied, const double *weights);
} mrf_binning;

/* Grids. */
extern const mrf_binning mrf_link_bins;  /* bin 0: links that differ; bin 1: links that agree */
extern const mrf_binning mrf_label_bins; /* pixels by label */

/* Networks. */
extern const mrf_binning mrf_dyad_bins;         /* ties by the class of their dyad: see dyads.h */
extern const mrf_binning mrf_degree_bins;       /* nodes by degree; with direction, by out-degree */
extern const mrf_binning mrf_tie_partner_bins;  /* ties by their number of shared partners */
extern const mrf_binning mrf_dyad_partner_bins; /* dyads, tied or not, likewise */
extern const mrf_binning mrf_gap_partner_bins;  /* dyads that are not ties, likewise */
extern const mrf_binning mrf_cycle_bins; /* cycles by length, up to the longest with a weight */
enum { MRF_LONGEST_CYCLE = 6 };

/* Directed networks. */
extern const mrf_binning mrf_in_degree_bins; /* nodes by in-degree */
extern const mrf_binning mrf_isolate_bins;   /* one bin: nodes with no tie, in or out */
extern const mrf_binning mrf_mutual_bins;    /* one bin: pairs that are tied both ways */
extern const mrf_binning mrf_triple_bins;    /* one bin: triples that are transitive or cyclic */

/* For the `bins` of a binning. */
size_t mrf_one_bin(const mrf_model *model);
size_t mrf_bin_for_each_node(const mrf_model *model);
