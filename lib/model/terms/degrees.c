/* The terms that depend on the nodes' degrees alone. */
#include "model/terms/geometric.h"
#include "model/terms/subsets.h"
#include "model/terms/weights.h"

#include <gsl/gsl_sf_gamma.h>
#include <math.h>
#include <string.h>

static mrf_part degrees_of(const mrf_builder *builder) {
    return (mrf_part){.binning = *mrf_side_of(builder->term) == 'i' ? &mrf_in_degree_bins
                                                                    : &mrf_degree_bins};
}

/* As in ideg, b1deg and gwb1deg. */
static const char *stem_of(const mrf_builder *builder, const char *before, const char *after) {
    return mrf_format(builder->cx->arena, "%s%s%s", before, mrf_side_of(builder->term), after);
}

/* A node of degree d is the centre of C(d, k) k-stars. */
static double stars(double degree, double k) {
    return degree < k ? 0 : gsl_sf_choose((unsigned)degree, (unsigned)k);
}

static double ties_past_first(double degree, double unused) {
    (void)unused;
    return fmax(0, degree - 1);
}

static mrf_status expand_stars(mrf_builder *builder) {
    mrf_split_request request = {
        MRF_WITHIN_LEVELS, builder->arguments[1], {.levels = builder->arguments[2]}, .lumps = true};
    mrf_subsets sets;
    MRF_TRY(mrf_find_subsets(builder, degrees_of(builder), request, &sets));
    return mrf_add_each(builder, builder->term->name, sets.items->tag, sets.items->part, stars, 1);
}

/* `arguments` are by, homophily and levels. */
static mrf_status split_degrees(mrf_builder *builder, const mrf_argument *const *arguments,
                                const char *joint, mrf_subsets *sets) {
    bool homophily = false;
    MRF_TRY(mrf_argument_flag(builder->cx, builder->call, arguments[1], &homophily));
    mrf_split_request request = {homophily ? MRF_WITHIN_LEVELS : MRF_BY_LEVEL,
                                 arguments[0],
                                 {.levels = arguments[2]},
                                 true,
                                 joint};
    MRF_TRY(mrf_find_subsets(builder, degrees_of(builder), request, sets));
    if (homophily && *sets->items->tag)
        sets->items->tag = mrf_format(builder->cx->arena, ".homophily%s", sets->items->tag);
    return MRF_OK;
}

static mrf_status expand_degree(mrf_builder *builder) {
    mrf_subsets sets;
    MRF_TRY(split_degrees(builder, builder->arguments + 1, ".", &sets));
    for (const mrf_subset *s = sets.items; s < sets.items + sets.count; s++)
        MRF_TRY(mrf_add_each(builder, stem_of(builder, "", *s->tag ? "deg" : "degree"), s->tag,
                             s->part, mrf_weigh_one_bin, 0));
    return MRF_OK;
}

static mrf_status expand_least_degree(mrf_builder *builder) {
    mrf_part part = {&mrf_degree_bins, .group = mrf_mode_group(builder)};
    return mrf_add_each(builder, stem_of(builder, "", "mindeg"), "", part, mrf_weigh_from, 0);
}

static mrf_curved_term curve_of(const mrf_builder *builder, mrf_part part,
                                const mrf_argument *cutoff) {
    mrf_span own = mrf_nodes_of(builder);
    size_t others = builder->model->space->nodes - (builder->mode ? own.end - own.first : 1);
    return (mrf_curved_term){builder->term->name, builder->term->name, part, others, cutoff};
}

/* A number in the attribute's place can only be the cutoff. */
static mrf_status expand_geometric(mrf_builder *builder) {
    const mrf_argument *attribute = builder->arguments[2], *cutoff = builder->arguments[3];
    if (attribute && !attribute->name && attribute->kind == MRF_NUMERAL) {
        cutoff = attribute;
        attribute = NULL;
    }
    double decay;
    mrf_subsets sets;
    MRF_TRY(mrf_read_decay(builder, &decay));
    if (isnan(decay) && !mrf_is_null(attribute))
        return MRF_REFUSE(builder->cx, "%s takes an attribute only with a fixed decay; give it one",
                          builder->call->name);
    MRF_TRY(mrf_find_subsets(
        builder, degrees_of(builder),
        (mrf_split_request){MRF_BY_LEVEL, attribute, .choice.levels = builder->arguments[4]},
        &sets));
    if (isnan(decay))
        return mrf_add_geometric_curve(builder, curve_of(builder, sets.items->part, cutoff));
    for (const mrf_subset *s = sets.items; s < sets.items + sets.count; s++) {
        const char *name =
            mrf_format(builder->cx->arena, "%s%.15g%s",
                       stem_of(builder, "gw", *s->tag ? "deg" : "deg.fixed."), decay, s->tag);
        MRF_TRY(mrf_add_statistic(builder, name, s->part, mrf_weigh_geometrically, decay));
    }
    return MRF_OK;
}

static mrf_status expand_altkstar(mrf_builder *builder) {
    double lambda;
    MRF_TRY(mrf_read_decay(builder, &lambda));
    if (isnan(lambda))
        return mrf_add_alternating_curve(builder, curve_of(builder, degrees_of(builder), NULL));
    if (lambda == 0)
        return MRF_REFUSE(builder->cx, "altkstar needs a positive lambda, as in altkstar(2)");
    const char *name = mrf_format(builder->cx->arena, "altkstar.%.15g", lambda);
    return mrf_add_statistic(builder, name, degrees_of(builder), mrf_weigh_alternating_stars,
                             lambda);
}

static mrf_status expand_isolates(mrf_builder *builder) {
    mrf_part part = {.binning =
                         builder->model->space->directed ? &mrf_isolate_bins : &mrf_degree_bins};
    return mrf_add_statistic(builder, "isolates", part, mrf_weigh_one_bin, 0);
}

static mrf_status expand_lone_ties(mrf_builder *builder) {
    return mrf_add_statistic(builder, "isolatededges", (mrf_part){.binning = &mrf_lone_tie_bins},
                             mrf_weigh_one_bin, 0);
}

/* A range has its first degree, and stops short of its last. */
static mrf_status add_range(mrf_builder *builder, const mrf_subset *subset, double first,
                            double last) {
    mrf_arena *arena = builder->cx->arena;
    if (first >= last)
        return MRF_REFUSE(builder->cx, "%s needs each range to end above its start",
                          builder->call->name);
    const char *end = last > builder->model->space->nodes ? "+" : mrf_format(arena, "to%.0f", last);
    const char *name =
        mrf_format(arena, "%s%.0f%s%s", stem_of(builder, "", "deg"), first, end, subset->tag);
    MRF_TRY(mrf_add_statistic(builder, name, subset->part, mrf_weigh_from, first));
    const mrf_statistic *statistic = mrf_last_statistic(builder);
    for (size_t bin = 0; bin < statistic->part->bins; bin++)
        statistic->weights[bin] *= (double)bin < last;
    return MRF_OK;
}

static mrf_status expand_range(mrf_builder *builder) {
    mrf_context *cx = builder->cx;
    mrf_vector from, to = {.count = 1, .numbers = &(double){INFINITY}};
    mrf_subsets sets;
    MRF_TRY(mrf_argument_wholes(cx, builder->call, builder->arguments[0], 0, MRF_MAX_NODES, &from));
    if (builder->arguments[1])
        MRF_TRY(mrf_argument_wholes(cx, builder->call, builder->arguments[1], 1, INFINITY, &to));
    size_t count = from.count > 1 ? from.count : to.count;
    if (!from.count || (to.count != 1 && to.count != count))
        return MRF_REFUSE(cx, "%s needs as many ends as starts, or one of either",
                          builder->call->name);
    MRF_TRY(split_degrees(builder, builder->arguments + 2, "", &sets));
    for (const mrf_subset *s = sets.items; s < sets.items + sets.count; s++)
        for (size_t i = 0; i < count; i++)
            MRF_TRY(add_range(builder, s, from.numbers[i % from.count], to.numbers[i % to.count]));
    return MRF_OK;
}

static mrf_status expand_popularity(mrf_builder *builder) {
    return mrf_add_statistic(builder, builder->term->name, degrees_of(builder), pow, 1.5);
}

static mrf_status expand_concurrent(mrf_builder *builder) {
    mrf_split_request request = {
        MRF_BY_LEVEL, builder->arguments[0], {.levels = builder->arguments[1]}, .joint = ""};
    return mrf_add_to_each(builder, builder->term->name, degrees_of(builder), request,
                           strstr(builder->term->name, "ties") ? ties_past_first : mrf_weigh_from,
                           2);
}

/* With direction, a path that comes back to its start must be left out, so degrees do not do. */
static mrf_status expand_twopath(mrf_builder *builder) {
    const char *name = builder->call->name;
    if (builder->model->space->directed)
        return mrf_add_statistic(builder, name, (mrf_part){.binning = &mrf_dyad_partner_bins},
                                 mrf_weigh_in_proportion, 1);
    return mrf_add_count(builder, name, degrees_of(builder), stars, 2);
}

#define STARS {"k", "attr", "levels"}, 1, expand_stars
#define DEGREE {"d", "by", "homophily", "levels"}, 1, expand_degree
#define GEOMETRIC {"decay", "fixed", "attr", "cutoff", "levels"}, 0, expand_geometric
#define RANGE {"from", "to", "by", "homophily", "levels"}, 1, expand_range
#define CONCURRENT {"by", "levels"}, 0, expand_concurrent

const mrf_term mrf_degree_terms[] = {
    {"kstar", MRF_NETWORK, MRF_UNDIRECTED_ONLY, STARS},
    {"istar", MRF_NETWORK, MRF_DIRECTED_ONLY, STARS},
    {"ostar", MRF_NETWORK, MRF_DIRECTED_ONLY, STARS},
    {"b1star", MRF_NETWORK, MRF_TWO_MODES_ONLY, STARS},
    {"b2star", MRF_NETWORK, MRF_TWO_MODES_ONLY, STARS},
    {"degree", MRF_NETWORK, MRF_UNDIRECTED_ONLY, DEGREE},
    {"idegree", MRF_NETWORK, MRF_DIRECTED_ONLY, DEGREE},
    {"odegree", MRF_NETWORK, MRF_DIRECTED_ONLY, DEGREE},
    {"b1degree", MRF_NETWORK, MRF_TWO_MODES_ONLY, DEGREE},
    {"b2degree", MRF_NETWORK, MRF_TWO_MODES_ONLY, DEGREE},
    {"gwdegree", MRF_NETWORK, MRF_UNDIRECTED_ONLY, GEOMETRIC},
    {"gwidegree", MRF_NETWORK, MRF_DIRECTED_ONLY, GEOMETRIC},
    {"gwodegree", MRF_NETWORK, MRF_DIRECTED_ONLY, GEOMETRIC},
    {"gwb1degree", MRF_NETWORK, MRF_TWO_MODES_ONLY, GEOMETRIC},
    {"gwb2degree", MRF_NETWORK, MRF_TWO_MODES_ONLY, GEOMETRIC},
    {"degrange", MRF_NETWORK, MRF_UNDIRECTED_ONLY, RANGE},
    {"idegrange", MRF_NETWORK, MRF_DIRECTED_ONLY, RANGE},
    {"odegrange", MRF_NETWORK, MRF_DIRECTED_ONLY, RANGE},
    {"b1degrange", MRF_NETWORK, MRF_TWO_MODES_ONLY, RANGE},
    {"b2degrange", MRF_NETWORK, MRF_TWO_MODES_ONLY, RANGE},
    {"concurrent", MRF_NETWORK, MRF_UNDIRECTED_ONLY, CONCURRENT},
    {"b1concurrent", MRF_NETWORK, MRF_TWO_MODES_ONLY, CONCURRENT},
    {"b2concurrent", MRF_NETWORK, MRF_TWO_MODES_ONLY, CONCURRENT},
    {"concurrentties", MRF_NETWORK, MRF_UNDIRECTED_ONLY, CONCURRENT},
    {"b1mindegree", MRF_NETWORK, MRF_TWO_MODES_ONLY, {"d"}, 1, expand_least_degree},
    {"b2mindegree", MRF_NETWORK, MRF_TWO_MODES_ONLY, {"d"}, 1, expand_least_degree},
    {"altkstar", MRF_NETWORK, MRF_UNDIRECTED_ONLY, {"lambda", "fixed"}, 0, expand_altkstar},
    {"degree1.5", MRF_NETWORK, MRF_UNDIRECTED_ONLY, {0}, 0, expand_popularity},
    {"idegree1.5", MRF_NETWORK, MRF_DIRECTED_ONLY, {0}, 0, expand_popularity},
    {"odegree1.5", MRF_NETWORK, MRF_DIRECTED_ONLY, {0}, 0, expand_popularity},
    {"isolates", MRF_NETWORK, MRF_EITHER_WAY, {0}, 0, expand_isolates},
    {"isolatededges", MRF_NETWORK, MRF_UNDIRECTED_ONLY, {0}, 0, expand_lone_ties},
    {"twopath", MRF_NETWORK, MRF_EITHER_WAY, {0}, 0, expand_twopath},
    {"m2star", MRF_NETWORK, MRF_DIRECTED_ONLY, {0}, 0, expand_twopath},
    {0},
};
