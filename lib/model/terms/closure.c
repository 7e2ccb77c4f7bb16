/* The terms that count closed figures: mutual pairs, triangles and cycles. */
#include "model/terms/weights.h"

static mrf_status expand_mutual(mrf_builder *builder) {
    return mrf_add_statistic(builder, "mutual", &mrf_mutual_bins, mrf_weigh_one_bin, 0);
}

/* A tie lies in one triangle for each partner that its ends share, and a triangle has 3 ties. */
static mrf_status expand_triangle(mrf_builder *builder) {
    if (builder->model->space->directed)
        return mrf_add_statistic(builder, "triangle", &mrf_triple_bins, mrf_weigh_one_bin, 0);
    return mrf_add_count(builder, "triangle", &mrf_tie_partner_bins, mrf_weigh_in_proportion, 3);
}

static mrf_status expand_ttriple(mrf_builder *builder) {
    return mrf_add_statistic(builder, "ttriple", &mrf_tie_partner_bins, mrf_weigh_in_proportion, 1);
}

static mrf_status expand_transitiveties(mrf_builder *builder) {
    return mrf_add_statistic(builder, "transitiveties", &mrf_tie_partner_bins, mrf_weigh_from, 1);
}

static mrf_status expand_ctriple(mrf_builder *builder) {
    return mrf_add_statistic(builder, "ctriple", &mrf_cycle_bins, mrf_weigh_one_bin, 3);
}

static mrf_status expand_cycle(mrf_builder *builder) {
    return mrf_add_each(builder, "cycle", &mrf_cycle_bins, mrf_weigh_one_bin,
                        builder->model->space->directed ? 2 : 3, MRF_LONGEST_CYCLE);
}

#define WITHIN                                                                                     \
    { "!attr", "!diff", "!levels" }

const mrf_term mrf_closure_terms[] = {
    {"mutual",
     MRF_NETWORK,
     MRF_DIRECTED_ONLY,
     {"!same", "!by", "!diff", "!keep", "!levels"},
     0,
     expand_mutual},
    {"triangle", MRF_NETWORK, MRF_EITHER_WAY, WITHIN, 0, expand_triangle},
    {"ttriple", MRF_NETWORK, MRF_DIRECTED_ONLY, WITHIN, 0, expand_ttriple},
    {"ctriple", MRF_NETWORK, MRF_DIRECTED_ONLY, WITHIN, 0, expand_ctriple},
    {"transitiveties", MRF_NETWORK, MRF_EITHER_WAY, WITHIN, 0, expand_transitiveties},
    {"cycle", MRF_NETWORK, MRF_EITHER_WAY, {"k", "!semi"}, 1, expand_cycle},
    {0},
};
