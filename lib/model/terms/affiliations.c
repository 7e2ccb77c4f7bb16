/* b1nodematch and b2nodematch: two-paths between nodes of one mode and one level, through the other
 * mode. */
#include "model/terms/subsets.h"

#include <math.h>

/* A node's ties to one level each add half the number of the others, to the power. */
static double by_ties(double ties, double beta) {
    return ties < 2 ? 0 : ties * pow(ties - 1, beta) / 2;
}

static double by_pairs(double partners, double alpha) {
    return partners < 1 ? 0 : pow(partners, alpha);
}

MRF_DYADIC_VALUE(reaches_level) {
    return self->node[from] == self->a || self->node[to] == self->a;
}

static mrf_status read_powers(mrf_builder *builder, double *beta, double *alpha) {
    MRF_TRY(mrf_argument_number(builder->cx, builder->call, builder->arguments[3], beta));
    MRF_TRY(mrf_argument_number(builder->cx, builder->call, builder->arguments[4], alpha));
    if (fmin(*beta, *alpha) < 0 || fmax(*beta, *alpha) != 1)
        return MRF_REFUSE(builder->cx, "%s takes either beta or alpha, from 0 to 1",
                          builder->call->name);
    return MRF_OK;
}

/* The paths go through nodes of one level of this attribute at a time. */
static mrf_status read_middles(mrf_builder *builder, mrf_factor *middles) {
    if (mrf_is_null(builder->arguments[5]))
        return MRF_OK;
    builder->mode = 3 - builder->mode;
    mrf_status status =
        mrf_factor_attribute(builder, builder->arguments[5], (mrf_level_choice){0}, middles);
    builder->mode = 3 - builder->mode;
    return status;
}

static mrf_status add_match(mrf_builder *builder, const mrf_subset *ends, const mrf_factor *middles,
                            size_t level) {
    mrf_arena *arena = builder->cx->arena;
    const char *name = mrf_format(arena, "%s%s", builder->term->name, ends->tag);
    double beta = 1, alpha = 1;
    MRF_TRY(read_powers(builder, &beta, &alpha));
    mrf_part part = {alpha < 1 ? &mrf_dyad_partner_bins : &mrf_group_degree_bins,
                     .group = ends->part.group};
    if (middles->code) {
        name = mrf_format(arena, "%s.%s", name, middles->levels[level]);
        MRF_TRY(mrf_layer_for(
            builder, mrf_format(arena, "%u %s %zu", builder->mode, middles->name, level),
            (mrf_dyadic){reaches_level, middles->code, .a = (double)level}, &part.layer));
    }
    return mrf_add_statistic(builder, name, part, alpha < 1 ? by_pairs : by_ties,
                             fmin(alpha, beta));
}

static mrf_status expand_match(mrf_builder *builder) {
    mrf_level_choice choice = {builder->arguments[6], .keep = builder->arguments[2]};
    mrf_factor factor, middles = {.count = 1};
    mrf_subsets ends = {&(mrf_subset){.tag = ""}, 1};
    bool diff = false;
    MRF_TRY(mrf_argument_flag(builder->cx, builder->call, builder->arguments[1], &diff));
    MRF_TRY(read_middles(builder, &middles));
    if (diff) {
        MRF_TRY(mrf_find_subsets(
            builder, (mrf_part){0},
            (mrf_split_request){MRF_BY_LEVEL, builder->arguments[0], .choice = choice}, &ends));
    } else {
        MRF_TRY(mrf_factor_attribute(builder, builder->arguments[0], choice, &factor));
        *ends.items = (mrf_subset){.part.group = factor.code,
                                   .tag = mrf_format(builder->cx->arena, ".%s", factor.name)};
    }
    for (size_t i = 0; i < ends.count; i++)
        for (size_t level = 0; level < middles.count; level++)
            MRF_TRY(add_match(builder, &ends.items[i], &middles, level));
    return MRF_OK;
}

const mrf_term mrf_affiliation_terms[] = {
    {"b1nodematch",
     MRF_NETWORK,
     MRF_TWO_MODES_ONLY,
     {"attr", "diff", "keep", "beta", "alpha", "byb2attr", "levels"},
     1,
     expand_match},
    {"b2nodematch",
     MRF_NETWORK,
     MRF_TWO_MODES_ONLY,
     {"attr", "diff", "keep", "beta", "alpha", "byb1attr", "levels"},
     1,
     expand_match},
    {0},
};
