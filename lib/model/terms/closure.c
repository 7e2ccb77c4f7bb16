/* The terms that count closed figures: mutual pairs, triangles and cycles. */
#include "model/terms/subsets.h"
#include "model/terms/weights.h"

#include <math.h>
#include <string.h>

/* Of a term whose first two arguments are an attribute and diff. */
static mrf_status read_within(mrf_builder *builder, const mrf_argument *diff,
                              mrf_split_request *request) {
    bool each = false;
    MRF_TRY(mrf_argument_flag(builder->cx, builder->call, diff, &each));
    request->split = each ? MRF_WITHIN_EACH_LEVEL : MRF_WITHIN_LEVELS;
    request->attribute = builder->arguments[0];
    return MRF_OK;
}

static double each_end(double bin, double unused) {
    (void)bin, (void)unused;
    return 2;
}

static mrf_status expand_mutual(mrf_builder *builder) {
    const mrf_argument *same = builder->arguments[0], *by = builder->arguments[1];
    mrf_part part = {.binning = &mrf_mutual_bins};
    mrf_split_request request = {MRF_BY_LEVEL, by,
                                 .choice = {builder->arguments[4], .keep = builder->arguments[3]}};
    if (!mrf_is_null(by) && mrf_is_null(same))
        return mrf_add_to_each(builder, "mutual.by", part, request, each_end, 0);
    if (!mrf_is_null(by))
        mrf_warn(builder->cx, "mutual has same, so its by is ignored, as in ergm");
    MRF_TRY(read_within(builder, builder->arguments[2], &request));
    bool each = request.split == MRF_WITHIN_EACH_LEVEL && !mrf_is_null(same);
    return mrf_add_to_each(builder, each ? "mutual.same" : "mutual", part, request,
                           mrf_weigh_one_bin, 0);
}

static mrf_status expand_asymmetric(mrf_builder *builder) {
    mrf_split_request request = {.choice = {builder->arguments[3], .keep = builder->arguments[2]}};
    MRF_TRY(read_within(builder, builder->arguments[1], &request));
    return mrf_add_to_each(builder, "asymmetric",
                           (mrf_part){&mrf_mutual_bins, .variant = MRF_ONE_WAY}, request,
                           mrf_weigh_one_bin, 0);
}

static mrf_status add_within(mrf_builder *builder, mrf_part part, double (*weight)(double, double),
                             double argument) {
    mrf_split_request request = {.choice.levels = builder->arguments[2],
                                 .lumps = strcmp(builder->term->name, "triangle") != 0};
    MRF_TRY(read_within(builder, builder->arguments[1], &request));
    return mrf_add_to_each(builder, builder->term->name, part, request, weight, argument);
}

static const mrf_part tie_partners = {.binning = &mrf_tie_partner_bins};

/* A tie lies in one triangle for each partner that its ends share, and a triangle has 3 ties. */
static mrf_status expand_triangle(mrf_builder *builder) {
    if (builder->model->space->directed)
        return add_within(builder, (mrf_part){.binning = &mrf_triple_bins}, mrf_weigh_one_bin, 0);
    return add_within(builder, tie_partners, mrf_weigh_in_proportion, 3);
}

static mrf_status expand_ttriple(mrf_builder *builder) {
    return add_within(builder, tie_partners, mrf_weigh_in_proportion, 1);
}

static mrf_status expand_transitiveties(mrf_builder *builder) {
    return add_within(builder, tie_partners, mrf_weigh_from, 1);
}

static mrf_status expand_cyclicalties(mrf_builder *builder) {
    mrf_part typed = {&mrf_typed_tie_bins, .variant = MRF_ITP};
    return add_within(builder, builder->model->space->directed ? typed : tie_partners,
                      mrf_weigh_from, 1);
}

static mrf_status expand_ctriple(mrf_builder *builder) {
    return add_within(builder, (mrf_part){&mrf_cycle_bins, .variant = 3}, mrf_weigh_one_bin, 3);
}

static mrf_status expand_cycle(mrf_builder *builder) {
    mrf_part part = {.binning = &mrf_cycle_bins};
    double shortest = builder->model->space->directed ? 2 : 3;
    mrf_vector lengths;
    MRF_TRY(mrf_argument_wholes(builder->cx, builder->call, builder->arguments[0], shortest,
                                MRF_LONGEST_CYCLE, &lengths));
    for (size_t i = 0; i < lengths.count; i++)
        part.variant = (int)fmax(part.variant, lengths.numbers[i]);
    return mrf_add_each(builder, "cycle", "", part, mrf_weigh_one_bin, shortest);
}

#define WITHIN {"attr", "diff", "levels"}, 0

const mrf_term mrf_closure_terms[] = {
    {"mutual",
     MRF_NETWORK,
     MRF_DIRECTED_ONLY,
     {"same", "by", "diff", "keep", "levels"},
     0,
     expand_mutual},
    {"asymmetric",
     MRF_NETWORK,
     MRF_DIRECTED_ONLY,
     {"attr", "diff", "keep", "levels"},
     0,
     expand_asymmetric},
    {"triangle", MRF_NETWORK, MRF_EITHER_WAY, WITHIN, expand_triangle},
    {"ttriple", MRF_NETWORK, MRF_DIRECTED_ONLY, WITHIN, expand_ttriple},
    {"ctriple", MRF_NETWORK, MRF_DIRECTED_ONLY, WITHIN, expand_ctriple},
    {"transitiveties", MRF_NETWORK, MRF_EITHER_WAY, WITHIN, expand_transitiveties},
    {"cyclicalties", MRF_NETWORK, MRF_EITHER_WAY, WITHIN, expand_cyclicalties},
    {"cycle", MRF_NETWORK, MRF_EITHER_WAY, {"k", "!semi"}, 1, expand_cycle},
    {0},
};
