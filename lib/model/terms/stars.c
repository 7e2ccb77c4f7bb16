/* A node of degree d is the centre of C(d, k) k-stars. */
#include "model/term.h"

#include "base/text.h"

#include <gsl/gsl_sf_gamma.h>

static double stars(double degree, double k) {
    return degree < k ? 0 : gsl_sf_choose((unsigned)degree, (unsigned)k);
}

static mrf_status expand_kstar(mrf_builder *builder) {
    const mrf_argument *k = builder->arguments[0];
    MRF_TRY(mrf_argument_whole(builder->cx, builder->call, k, 1, MRF_MAX_NODES));
    for (size_t i = 0; i < k->count; i++) {
        const char *name = mrf_format(builder->cx->arena, "kstar%.0f", k->numbers[i]);
        MRF_TRY(mrf_add_statistic(builder, name, &mrf_degree_census, stars, k->numbers[i]));
    }
    return MRF_OK;
}

const mrf_term mrf_kstar_term = {"kstar", MRF_NETWORK, MRF_UNDIRECTED_ONLY, {"k"}, 1, expand_kstar};
