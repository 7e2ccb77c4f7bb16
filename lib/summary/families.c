#include "summary/families.h"

#include "summary/order.h"

#include <math.h>
#include <string.h>

const char *const mrf_family_names[MRF_FAMILIES] = {"false_positive", "false_negative", "mean",
                                                    "sd", "cor"};

const char *mrf_name_within(const char *name, const char *start) {
    size_t length = strlen(start);
    return strncmp(name, start, length) == 0 && name[length] == '.' ? name + length + 1 : NULL;
}

static size_t family_of(const char *name) {
    size_t family = 0;
    while (family < MRF_FAMILIES && !mrf_name_within(name, mrf_family_names[family]))
        family++;
    return family;
}

size_t mrf_large_family(const size_t sizes[MRF_FAMILIES], const char *name) {
    size_t family = family_of(name);
    return family < MRF_FAMILIES && sizes[family] >= MRF_LARGE_FAMILY ? family : MRF_FAMILIES;
}

void mrf_count_families(const char *const *names, size_t count, size_t sizes[MRF_FAMILIES]) {
    for (size_t i = 0; i < count; i++)
        if (family_of(names[i]) < MRF_FAMILIES)
            sizes[family_of(names[i])]++;
}

static mrf_spread spread_of(const mrf_draws *d, const mrf_column *column) {
    mrf_arena *scratch = mrf_arena_new(d->arena);
    const mrf_marginal *m = mrf_draws_marginal(scratch, d, column);
    mrf_spread spread = {NAN, NAN, NAN};
    if (m)
        spread = (mrf_spread){mrf_marginal_quantile(m, 0.05), mrf_marginal_quantile(m, 0.5),
                              mrf_marginal_quantile(m, 0.95)};
    mrf_arena_free(scratch);
    return spread;
}

/* `room` holds a number for each draw. */
static mrf_reporter_rates rates_of(const mrf_draws *d, const char *name, const mrf_column *positive,
                                   const mrf_column *negative, double *room) {
    for (size_t i = 0; i < d->count; i++)
        room[i] = 1 - positive->values[i] - negative->values[i];
    const mrf_column informedness = {.role = MRF_ROLE_STATISTIC, .values = room, .finite = true};
    return (mrf_reporter_rates){name, spread_of(d, positive), spread_of(d, negative),
                                spread_of(d, &informedness).median};
}

mrf_status mrf_rank_reporters(mrf_context *cx, const mrf_draws *d, const char *source,
                              mrf_reporter_rates **ranked, size_t *count) {
    mrf_reporter_rates *all = MRF_NEW(cx->arena, mrf_reporter_rates, d->width);
    double *room = MRF_NEW(cx->arena, double, d->count),
           *faults = MRF_NEW(cx->arena, double, d->width);
    MRF_TRY(mrf_check_memory(cx));
    *count = 0;
    for (const mrf_column *positive = d->columns; positive < d->columns + d->width; positive++) {
        const char *name = mrf_name_within(positive->name, "false_positive");
        if (!name)
            continue;
        const mrf_column *negative =
            mrf_draws_column(d, mrf_format(cx->arena, "false_negative.%s", name));
        if (!negative || !negative->finite || !positive->finite)
            return MRF_FAIL(cx,
                            "%s: the reporter '%.60s' lacks a rate in some draw; give the fit as "
                            "it was written",
                            source, name);
        all[*count] = rates_of(d, name, positive, negative, room);
        faults[*count] = -all[*count].informedness;
        ++*count;
    }
    if (*count == 0)
        return MRF_FAIL(cx, "%s has no reporters' rates; give a fit with {noise reporters}",
                        source);
    mrf_ordered *order = mrf_order(cx->arena, faults, *count);
    *ranked = MRF_NEW(cx->arena, mrf_reporter_rates, *count);
    MRF_TRY(mrf_check_memory(cx));
    for (size_t i = 0; i < *count; i++)
        (*ranked)[i] = all[order[i].at];
    return MRF_OK;
}
