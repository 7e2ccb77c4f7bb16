/* The terms that count kinds of triad, and trails of three ties. */
#include "model/terms/levels.h"
#include "model/terms/weights.h"

#include <string.h>

static const mrf_part triads = {.binning = &mrf_triad_bins};

static mrf_status add_chosen(mrf_builder *builder, mrf_part part, const char *const *names,
                             size_t count, mrf_level_choice choice) {
    mrf_levels all = {0};
    mrf_positions kept;
    MRF_TRY(mrf_vector_new(builder->cx, MRF_CHARACTER, count, &all.values));
    memcpy((void *)all.values.texts, (const void *)names, count * sizeof *names);
    MRF_TRY(mrf_choose_levels(builder, &all, choice, &kept));
    for (size_t i = 0; i < kept.count; i++)
        MRF_TRY(mrf_add_count(
            builder,
            mrf_format(builder->cx->arena, "%s.%s", builder->term->name, names[kept.items[i]]),
            part, mrf_weigh_one_bin, (double)kept.items[i]));
    return MRF_OK;
}

/* Here ergm counts positions from 0. */
static mrf_status expand_census(mrf_builder *builder) {
    static const char *const by_ties[] = {"0", "1", "2", "3"};
    bool directed = builder->model->space->directed;
    const mrf_argument *levels = mrf_is_null(builder->arguments[0]) ? NULL : builder->arguments[0];
    return add_chosen(builder, triads, directed ? mrf_triad_types : by_ties,
                      directed ? MRF_TRIAD_TYPES : MRF_COUNT(by_ties),
                      (mrf_level_choice){levels, .drops_first = true, .from_zero = true});
}

static mrf_status expand_trails(mrf_builder *builder) {
    static const char *const ways[] = {"RRR", "RRL", "LRR", "LRL"};
    mrf_part part = {.binning = &mrf_trail_bins};
    if (!builder->model->space->directed)
        return mrf_add_count(builder, "threetrail", part, mrf_weigh_one_bin, 0);
    return add_chosen(builder, part, ways, MRF_COUNT(ways),
                      (mrf_level_choice){builder->arguments[1], .keep = builder->arguments[0]});
}

/* What each type of triad counts for, with direction and without. ergm's transitive and
 * intransitive count the two-paths that are closed and those that are open. */
static const struct kind {
    const char *term, *directed, *undirected;
} kinds[] = {{"transitive", "0000000010022136", ""},    {"intransitive", "0000011103200210", ""},
             {"balance", "0010000000000001", "0101"},   {"simmelian", "0000000000000001", ""},
             {"nearsimmelian", "0000000000000010", ""}, {"opentriad", "", "0010"}};

static mrf_status expand_kind(mrf_builder *builder) {
    const struct kind *kind = kinds;
    while (strcmp(kind->term, builder->term->name) != 0)
        kind++;
    MRF_TRY(mrf_add_count(builder, kind->term, triads, mrf_weigh_one_bin, 0));
    const mrf_statistic *statistic = mrf_last_statistic(builder);
    for (size_t bin = 0; bin < statistic->part->bins; bin++)
        statistic->weights[bin] =
            (builder->model->space->directed ? kind->directed : kind->undirected)[bin] - '0';
    return MRF_OK;
}

const mrf_term mrf_triad_terms[] = {
    {"triadcensus", MRF_NETWORK, MRF_EITHER_WAY, {"levels"}, 0, expand_census},
    {"threetrail", MRF_NETWORK, MRF_EITHER_WAY, {"keep", "levels"}, 0, expand_trails},
    {"transitive", MRF_NETWORK, MRF_DIRECTED_ONLY, {0}, 0, expand_kind},
    {"intransitive", MRF_NETWORK, MRF_DIRECTED_ONLY, {0}, 0, expand_kind},
    {"balance", MRF_NETWORK, MRF_EITHER_WAY, {0}, 0, expand_kind},
    {"simmelian", MRF_NETWORK, MRF_DIRECTED_ONLY, {0}, 0, expand_kind},
    {"nearsimmelian", MRF_NETWORK, MRF_DIRECTED_ONLY, {0}, 0, expand_kind},
    {"opentriad", MRF_NETWORK, MRF_UNDIRECTED_ONLY, {0}, 0, expand_kind},
    {0},
};
