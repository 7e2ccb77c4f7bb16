/* The terms that sum a number over the ties: one, or a function of numeric attributes, or a
 * covariate of the dyad. */
#include "model/terms/attributes.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

MRF_DYADIC_VALUE(constant) {
    return self->a;
}

/* `a` weighs the tail and `b` the head. */
MRF_DYADIC_VALUE(sum_of_ends) {
    return self->a * self->node[from] + self->b * self->node[to];
}

MRF_DYADIC_VALUE(distance) {
    double gap = fabs(self->node[from] - self->node[to]);
    return self->a == 1 ? gap : pow(gap, self->a);
}

MRF_DYADIC_VALUE(entry) {
    return self->matrix[(size_t)from * space->nodes + to];
}

static mrf_status expand_edges(mrf_builder *builder) {
    return mrf_add_dyadic(builder, "edges", (mrf_dyadic){constant, .a = 1});
}

/* In a fit the statistic stays the number of ties, and the prior is that of edges. */
static mrf_status add_scaled_edges(mrf_builder *builder, double scale) {
    bool counted = builder->model->spec.counting || builder->in_total;
    MRF_TRY(mrf_add_dyadic(builder, builder->term->name,
                           (mrf_dyadic){constant, .a = counted ? scale : 1}));
    if (!counted) {
        mrf_last_statistic(builder)->factor = scale;
        mrf_last_parameter(builder)->prior.b /= scale;
    }
    return MRF_OK;
}

static mrf_status expand_density(mrf_builder *builder) {
    const mrf_space *space = builder->model->space;
    double between = (double)space->first_mode * (space->nodes - space->first_mode);
    return add_scaled_edges(builder, 1 / (space->first_mode ? between : (double)mrf_sites(space)));
}

static mrf_status expand_meandeg(mrf_builder *builder) {
    const mrf_space *space = builder->model->space;
    return add_scaled_edges(builder, (space->directed ? 1.0 : 2.0) / space->nodes);
}

static mrf_status add_numeric(mrf_builder *builder, const char *stem, mrf_dyadic dyadic) {
    const char *attribute = NULL;
    MRF_TRY(mrf_numeric_attribute(builder, builder->arguments[0], &attribute, &dyadic.node));
    const char *name = mrf_format(builder->cx->arena, "%s.%s", stem, attribute);
    dyadic.is_smooth = true;
    return mrf_add_dyadic(builder, name, dyadic);
}

static mrf_status expand_nodecov(mrf_builder *builder) {
    return add_numeric(builder, builder->term->name,
                       (mrf_dyadic){.value = sum_of_ends, .a = 1, .b = 1});
}

static mrf_status expand_nodeicov(mrf_builder *builder) {
    return add_numeric(builder, "nodeicov", (mrf_dyadic){.value = sum_of_ends, .b = 1});
}

static mrf_status expand_nodeocov(mrf_builder *builder) {
    return add_numeric(builder, "nodeocov", (mrf_dyadic){.value = sum_of_ends, .a = 1});
}

static mrf_status expand_absdiff(mrf_builder *builder) {
    double power = 1;
    MRF_TRY(mrf_argument_number(builder->cx, builder->call, builder->arguments[1], &power));
    if (power <= 0)
        return MRF_REFUSE(builder->cx, "absdiff needs a positive power, as in pow=2");
    const char *stem =
        power == 1 ? "absdiff" : mrf_format(builder->cx->arena, "absdiff%.15g", power);
    return add_numeric(builder, stem, (mrf_dyadic){.value = distance, .a = power});
}

static mrf_status check_covariate(mrf_context *cx, const mrf_support *support,
                                  const mrf_dyad_covariate *covariate) {
    const mrf_space *space = support->space;
    for (mrf_dyad dyad = 0; (dyad = mrf_following(support, dyad));) {
        uint32_t from = mrf_from(dyad), to = mrf_to(dyad);
        double value = covariate->value[(size_t)from * space->nodes + to];
        double back = space->directed ? value : covariate->value[(size_t)to * space->nodes + from];
        if (isfinite(value) && value == back)
            continue;
        return MRF_FAIL(cx, "between nodes %s and %s, the covariate %s %s",
                        mrf_node_name(space, from, &(mrf_numeral){0}),
                        mrf_node_name(space, to, &(mrf_numeral){0}), covariate->name,
                        isfinite(value + back)
                            ? "differs by direction, and the network has none; make it symmetric"
                            : "is not a finite number; give every dyad one");
    }
    return MRF_OK;
}

/* One of a file's several columns is the covariate NAME$COLUMN. */
static mrf_status expand_edgecov(mrf_builder *builder) {
    mrf_context *cx = builder->cx;
    const mrf_space *space = builder->model->space;
    const char *name = NULL, *column = NULL, *there = "";
    MRF_TRY(mrf_argument_text(cx, builder->call, builder->arguments[0], &name));
    if (!mrf_is_null(builder->arguments[1]))
        MRF_TRY(mrf_argument_text(cx, builder->call, builder->arguments[1], &column));
    const char *wanted = column ? mrf_format(cx->arena, "%s$%s", name, column) : name;
    for (size_t i = 0; i < space->covariate_count; i++) {
        const mrf_dyad_covariate *covariate = &space->covariates[i];
        there = mrf_format(cx->arena, "%s%s%s", there, i ? ", " : ", or use ", covariate->name);
        if (strcmp(covariate->name, wanted) != 0)
            continue;
        MRF_TRY(check_covariate(cx, &builder->model->support, covariate));
        return mrf_add_dyadic(
            builder, mrf_format(cx->arena, "edgecov.%s", column ? column : name),
            (mrf_dyadic){.value = entry, .matrix = covariate->value, .is_smooth = true});
    }
    return MRF_REFUSE(cx, "there is no dyad covariate '%s'; give it with {covariate %s=FILE}%s",
                      wanted, name, there);
}

const mrf_term mrf_covariate_terms[] = {
    {"edges", MRF_NETWORK, MRF_EITHER_WAY, {0}, 0, expand_edges},
    {"nodecov", MRF_NETWORK, MRF_EITHER_WAY, {"attr"}, 1, expand_nodecov},
    {"nodeicov", MRF_NETWORK, MRF_DIRECTED_ONLY, {"attr"}, 1, expand_nodeicov},
    {"nodeocov", MRF_NETWORK, MRF_DIRECTED_ONLY, {"attr"}, 1, expand_nodeocov},
    {"absdiff", MRF_NETWORK, MRF_EITHER_WAY, {"attr", "pow"}, 1, expand_absdiff},
    {"edgecov", MRF_NETWORK, MRF_EITHER_WAY, {"x", "attrname"}, 1, expand_edgecov},
    {"density", MRF_NETWORK, MRF_EITHER_WAY, {0}, 0, expand_density},
    {"meandeg", MRF_NETWORK, MRF_EITHER_WAY, {0}, 0, expand_meandeg},
    {"b1cov", MRF_NETWORK, MRF_TWO_MODES_ONLY, {"attr"}, 1, expand_nodecov},
    {"b2cov", MRF_NETWORK, MRF_TWO_MODES_ONLY, {"attr"}, 1, expand_nodecov},
    {0},
};
