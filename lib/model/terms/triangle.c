/* A tie lies in one triangle for each partner that its ends share, and a triangle has three ties.
 */
#include "model/term.h"

static double share(double partners, double ties) {
    return partners / ties;
}

static mrf_status expand(mrf_builder *builder) {
    return mrf_add_statistic(builder, "triangle", &mrf_tie_partner_census, share, 3);
}

const mrf_term mrf_triangle_term = {
    .name = "triangle", .kind = MRF_NETWORK, .direction = MRF_UNDIRECTED_ONLY, .expand = expand};
