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

static mrf_status refuse_labels(mrf_builder *builder) {
    bool covariate = builder->model->site_covariate_count || builder->call->name[0] == 's';
    const char *term = covariate ? "sitecov" : "field";
    return MRF_REFUSE(builder->cx, "%s is for two labels; remove it, or use ising + %s", term,
                      term);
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
        return refuse_labels(builder);
    builder->model->labels = (unsigned)labels;
    builder->model->spins = false;
    return MRF_OK;
}

static mrf_status expand_field(mrf_builder *builder) {
    if (builder->model->labels > 2)
        return refuse_labels(builder);
    return mrf_add_statistic(builder, "field", (mrf_part){.binning = &mrf_label_bins}, spin, 0);
}

static double unit(double bin, double unused) {
    (void)bin, (void)unused;
    return 1;
}

/* Zero outside the field. */
static mrf_status read_covariate(mrf_builder *builder, const char *name, double *values) {
    const mrf_space *space = builder->model->space;
    const mrf_attribute *attribute = mrf_find_attribute(space, name);
    if (!attribute)
        return MRF_FAIL(builder->cx,
                        "the sites have no column '%s'; sitecov needs a table with a row for each "
                        "site, and that column",
                        name);
    for (size_t i = 0; i < mrf_sites(space); i++) {
        if (mrf_is_outside(space, i))
            continue;
        if (!attribute->text[i])
            return MRF_FAIL(builder->cx,
                            "the column '%s' has a gap; fill it in, or remove that site's row",
                            name);
        if (attribute->number)
            values[i] = attribute->number[i];
        else if (!mrf_parse_number(attribute->text[i], values + i))
            return MRF_FAIL(builder->cx,
                            "the column '%s' holds '%.40s', and sitecov needs numbers; give each "
                            "level but one a column of 0 and 1",
                            name, attribute->text[i]);
    }
    return MRF_OK;
}

static mrf_status expand_sitecov(mrf_builder *builder) {
    mrf_model *model = builder->model;
    mrf_context *cx = builder->cx;
    const char *name = NULL;
    if (model->labels > 2)
        return refuse_labels(builder);
    if (model->site_covariate_count == MRF_MAX_SITE_COVARIATES)
        return MRF_REFUSE(cx, "a model has at most %d terms sitecov", MRF_MAX_SITE_COVARIATES);
    MRF_TRY(mrf_argument_text(cx, builder->call, builder->arguments[0], &name));
    double *values = MRF_NEW(cx->arena, double, mrf_sites(model->space));
    MRF_TRY(values ? read_covariate(builder, name, values) : MRF_NO_MEMORY(cx));
    MRF_TRY(mrf_add_statistic(builder, mrf_format(cx->arena, "sitecov.%s", name),
                              (mrf_part){.binning = &mrf_site_value_bins, .detail = values}, unit,
                              0));
    model->site_covariates[model->site_covariate_count++] = model->statistic_count - 1;
    return MRF_OK;
}

const mrf_term mrf_grid_terms[] = {
    {"ising", MRF_GRID, MRF_EITHER_WAY, {0}, 0, expand_ising},
    {"potts", MRF_GRID, MRF_EITHER_WAY, {"q"}, 1, expand_potts},
    {"field", MRF_GRID, MRF_EITHER_WAY, {0}, 0, expand_field},
    {"sitecov", MRF_GRID, MRF_EITHER_WAY, {"attr"}, 1, expand_sitecov},
    {0},
};
