/* A binning sorts the parts of a field into bins and counts them: nodes by degree, ties by shared
 * partners, links by whether their ends agree. Every statistic is a weighted sum of one binning's
 * bins. So a term only supplies weights, and at a given theta all the terms of a binning fold into
 * one table of potentials, for which a kernel pays once. */
#pragma once

#include "field/graph.h"
#include "model/dyads.h"

typedef struct mrf_model mrf_model;
typedef struct mrf_part mrf_part;

typedef struct {
    const char *name;
    bool independent;  /* the parts are single sites, so its terms alone leave sites independent */
    bool of_degrees;   /* a count or a change reads only the lengths of the graph's lists */
    bool of_triads;    /* a change walks the ties of both ends */
    bool needs_shared; /* the graph must count shared partners */
    size_t (*bins)(const mrf_part *part);

    /* The rest is for networks; a grid's kernels know its two binnings. */

    /* Adds to `bin_counts`, which starts at zero. */
    void (*count)(const mrf_part *part, const mrf_graph *graph, double *bin_counts);
    /* weights . (bin counts with the tie - bin counts without it). `tied` says which the graph has
     * now. */
    double (*change)(const mrf_part *part, const mrf_graph *graph, uint32_t from, uint32_t to,
                     bool tied, const double *weights);
} mrf_binning;

/* The network of those ties to which a filter gives a value other than zero. */
typedef struct {
    const char *name; /* layers of one name are one */
    mrf_dyadic filter;
    size_t position; /* among the model's */
    bool needs_shared;
} mrf_layer;

/* A binning in use. One with nothing else set is plain. */
struct mrf_part {
    const mrf_binning *binning;
    const mrf_layer *layer; /* what it sees in place of the whole network; or NULL */
    /* Each binning says what it makes of these. */
    const double *group; /* by node: its group, or -1 where it is left out; or NULL */
    int variant;
    const void *detail;

    const mrf_model *model;
    size_t offset, bins; /* where its bins lie in a list of bin counts */
};

static inline bool mrf_is_plain(const mrf_part *part) {
    return !part->layer && !part->group && !part->variant && !part->detail;
}

static inline bool mrf_in_part(const mrf_part *part, uint32_t node) {
    return !part->group || part->group[node] >= 0;
}

/* Grids. */
extern const mrf_binning mrf_link_bins;  /* bin 0: links that differ; bin 1: links that agree */
extern const mrf_binning mrf_label_bins; /* pixels by label */
/* One bin: the sum of the detail, a number for each pixel, times -1 or 1 by its label. */
extern const mrf_binning mrf_site_value_bins;

/* Networks. */
extern const mrf_binning mrf_dyad_bins; /* ties by the class of their dyad: see dyads.h */
extern const mrf_binning
    mrf_value_bins; /* one bin: the sum over ties of the detail, an mrf_dyadic */
/* The nodes of any group, by degree; with direction, by out-degree. */
extern const mrf_binning mrf_degree_bins;
/* Each pair of a node that is left out and a group, by the node's ties to the group; but bin 0. */
extern const mrf_binning mrf_group_degree_bins;
extern const mrf_binning mrf_tie_partner_bins; /* ties by their number of shared partners */
/* Pairs of nodes of one group, tied or not, likewise. */
extern const mrf_binning mrf_dyad_partner_bins;
extern const mrf_binning mrf_gap_partner_bins; /* pairs that are not ties, likewise */
extern const mrf_binning mrf_cycle_bins;       /* cycles by length, up to the variant */
enum { MRF_LONGEST_CYCLE = 6 };
extern const mrf_binning mrf_lone_tie_bins; /* one bin: ties whose ends have no other */
/* Trails of three ties. With direction, by the way of the outer two: RRR, RRL, LRR and LRL. */
extern const mrf_binning mrf_trail_bins;
/* Triads by their ties; with direction, by their type, in the order of mrf_triad_types. */
extern const mrf_binning mrf_triad_bins;
enum { MRF_TRIAD_TYPES = 16 };
extern const char *const mrf_triad_types[MRF_TRIAD_TYPES];

/* Directed networks. */
extern const mrf_binning mrf_in_degree_bins; /* the nodes of any group, by in-degree */
extern const mrf_binning mrf_isolate_bins;   /* one bin: nodes with no tie, in or out */
/* One bin: pairs that are tied both ways, or in the variant one way only. Each of a pair's nodes
 * that is in a group counts for half. */
extern const mrf_binning mrf_mutual_bins;
enum { MRF_ONE_WAY = 1 };
extern const mrf_binning mrf_triple_bins; /* one bin: triples that are transitive or cyclic */

/* The three binnings by partners, where the variant says who is one. The plain three have the
 * outgoing two-paths. */
extern const mrf_binning mrf_typed_tie_bins, mrf_typed_dyad_bins, mrf_typed_gap_bins;
typedef enum { MRF_OTP, MRF_ITP, MRF_RTP, MRF_OSP, MRF_ISP } mrf_partner_type;

/* For the `bins` of a binning. */
size_t mrf_one_bin(const mrf_part *part);
size_t mrf_bin_for_each_node(const mrf_part *part);
