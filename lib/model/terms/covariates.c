/* The terms that sum a number over the ties: one, or a function of numeric attributes, or a
 * covariate of the dyad. */
#include "model/terms/attributes.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

MRF_DYADIC_VALUE(one) {
    return 1;
}

/* `a` weighs the tail and `b` the head. */
MRF_DYADIC_VALUE(sum_of_ends) {
    return self->a * self->node[from] + self->b * self->node[to];
}

MRF_DYADIC_VALUE(distance) {
    return pow(fabs(self->node[from] - self->node[to]), self->a);
}

MRF_DYADIC_VALUE(entry) {
    return self->matrix[(size_t)from * space->nodes + to];
}

static mrf_status expand_edges(mrf_builder *builder) {
    return mrf_add_dyadic(builder, "edges", (mrf_dyadic){.value = one});
}

static mrf_status add_numeric(mrf_builder *builder, const char *stem, mrf_dyadic dyadic) {
    const char *attribute = NULL;
    MRF_TRY(mrf_numeric_attribute(builder, builder->arguments[0], &attribute, &dyadic.node));
    const char *name = mrf_format(builder->cx->arena, "%s.%s", stem, attribute);
    return mrf_add_dyadic(builder, name, dyadic);
}

static mrf_status expand_nodecov(mrf_builder *builder) {
    return add_numeric(builder, "nodecov", (mrf_dyadic){.value = sum_of_ends, .a = 1, .b = 1});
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

static mrf_status check_covariate(mrf_context *cx, const mrf_space *space,
                                  const mrf_dyad_covariate *covariate) {
    for (mrf_dyad dyad = mrf_next_dyad(space, 0); dyad; dyad = mrf_next_dyad(space, dyad)) {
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

static mrf_status expand_edgecov(mrf_builder *builder) {
    mrf_context *cx = builder->cx;
    const mrf_space *space = builder->model->space;
    const char *name = NULL, *there = "";
    MRF_TRY(mrf_argument_text(cx, builder->call, builder->arguments[0], &name));
    for (size_t i = 0; i < space->covariate_count; i++) {
        const mrf_dyad_covariate *covariate = &space->covariates[i];
        there = mrf_format(cx->arena, "%s%s%s", there, i ? ", " : ", or use ", covariate->name);
        if (strcmp(covariate->name, name) != 0)
            continue;
        MRF_TRY(check_covariate(cx, space, covariate));
        return mrf_add_dyadic(builder, mrf_format(cx->arena, "edgecov.%s", covariate->name),
                              (mrf_dyadic){.value = entry, .matrix = covariate->value});
    }

    return MRF_REFUSE(cx, "there is no dyad covariate '%s'; give it with {covariate %s=FILE}%s",
                      name, name, there);
}

const mrf_term mrf_covariate_terms[] = {
    {"edges", MRF_NETWORK, MRF_EITHER_WAY, {0}, 0, expand_edges},
    {"nodecov", MRF_NETWORK, MRF_EITHER_WAY, {"attr"}, 1, expand_nodecov},
    {"nodeicov", MRF_NETWORK, MRF_DIRECTED_ONLY, {"attr"}, 1, expand_nodeicov},
    {"nodeocov", MRF_NETWORK, MRF_DIRECTED_ONLY, {"attr"}, 1, expand_nodeocov},
    {"absdiff", MRF_NETWORK, MRF_EITHER_WAY, {"attr", "pow"}, 1, expand_absdiff},
    {"edgecov", MRF_NETWORK, MRF_EITHER_WAY, {"x", "!attrname"}, 1, expand_edgecov},
    {0},
};
