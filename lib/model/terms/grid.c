/* The terms for grids. */
#include "model/terms/term.h"

static double spin(double bin, double unused) {
    (void)unused;
    return 2 * bin - 1;
}

static double indicator(double bin, double unused) {
    (void)unused;
    return bin;
}

static mrf_status add_coupling(mrf_builder *builder, double (*weight)(double, double)) {
    MRF_TRY(
        mrf_add_statistic(builder, "coupling", (mrf_part){.binning = &mrf_link_bins}, weight, 0));
    mrf_parameter *coupling = mrf_last_parameter(builder);
    coupling->prior = (mrf_prior){MRF_UNIFORM, 0, 3};
    coupling->guess = 0.2;
    return MRF_OK;
}

static mrf_status refuse_field(mrf_builder *builder) {
    return MRF_REFUSE(builder->cx, "field is for two labels; remove it, or use ising + field");
}

static mrf_status expand_ising(mrf_builder *builder) {
    return add_coupling(builder, spin);
}

static mrf_status expand_potts(mrf_builder *builder) {
    double labels = 0;
    MRF_TRY(mrf_argument_number(builder->cx, builder->call, builder->arguments[0], &labels));
    MRF_TRY(mrf_argument_wholes(builder->cx, builder->call, builder->arguments[0], 2,
                                MRF_MAX_LABELS, &(mrf_vector){0}));
    bool after_field = builder->model->statistic_count > 0;
    MRF_TRY(add_coupling(builder, indicator));
    if (after_field && labels > 2)
        return refuse_field(builder);
    builder->model->labels = (unsigned)labels;
    builder->model->spins = false;
    return MRF_OK;
}

static mrf_status expand_field(mrf_builder *builder) {
    if (builder->model->labels > 2)
        return refuse_field(builder);
    return mrf_add_statistic(builder, "field", (mrf_part){.binning = &mrf_label_bins}, spin, 0);
}

const mrf_term mrf_grid_terms[] = {
    {"ising", MRF_GRID, MRF_EITHER_WAY, {0}, 0, expand_ising},
    {"potts", MRF_GRID, MRF_EITHER_WAY, {"q"}, 1, expand_potts},
    {"field", MRF_GRID, MRF_EITHER_WAY, {0}, 0, expand_field},
    {0},
};
