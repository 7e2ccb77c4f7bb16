#include "kernel/common/start.h"

#include "base/numeric.h"
#include "kernel/common/independent.h"

enum { CLIQUE = 48 };

static void start_grid(const mrf_target *target, mrf_start start, mrf_rng *rng, uint8_t *labels) {
    unsigned count = target->model->labels;
    const uint32_t *pattern = target->site_pattern;
    const int *fixed_label = target->fixed_label;
    mrf_rng own = *rng; /* which a store to a label cannot be taken to change */
    bool random = start == MRF_START_RANDOM || start == MRF_START_SPLIT;
    unsigned plain = start == MRF_START_EMPTY ? 0 : count - 1;
    for (size_t i = 0, sites = target->model->lattice->sites; i < sites; i++)
        if (fixed_label[pattern[i]] == MRF_FREE)
            labels[i] = (uint8_t)(random ? mrf_below(&own, count) : plain);
    *rng = own;
}

/* In the largest block. With two modes it is complete between their first nodes. */
static void add_clique(const mrf_target *target, mrf_ties *ties) {
    const mrf_support *support = &target->model->support;
    uint32_t at = 0;
    while (support->block[support->order[at]].end - at < support->largest)
        at = support->block[support->order[at]].end;
    for (uint32_t last = at + CLIQUE; at < last; at++) {
        uint32_t from = support->order[at];
        mrf_span row = mrf_row_of(support, from);
        for (uint32_t k = row.first; k < mrf_min(row.end, support->partners[from].first + CLIQUE);
             k++)
            if (k != at && mrf_is_free_dyad(target, mrf_dyad_of(true, from, support->order[k])))
                mrf_ties_add(ties, mrf_dyad_of(true, from, support->order[k]));
    }
    mrf_ties_sort(ties);
}

static void start_network(const mrf_target *target, mrf_start start, mrf_rng *rng, mrf_ties *ties) {
    const mrf_support *support = &target->model->support;
    size_t kept = 0;
    for (size_t i = 0; i < ties->count; i++)
        if (start == MRF_START_DENSE || !mrf_is_free_dyad(target, ties->dyads[i]))
            ties->dyads[kept++] = ties->dyads[i];
    ties->count = kept;
    if (start == MRF_START_EMPTY)
        return;
    if (start == MRF_START_DENSE && support->largest > MRF_SMALL_NETWORK) {
        add_clique(target, ties);
        return;
    }
    bool split = start == MRF_START_SPLIT;
    double log_odds = mrf_typical_log_odds(target) + (split ? M_LN2 : 0);
    double log_passed = split || start == MRF_START_RANDOM ? -mrf_softplus(log_odds) : -INFINITY;
    for (mrf_dyad dyad = 0; (dyad = mrf_skip_dyads(support, dyad, log_passed, rng));)
        if (mrf_is_free_dyad(target, dyad) && (!split || (mrf_from(dyad) + mrf_to(dyad)) % 2))
            mrf_ties_add(ties, dyad);
    mrf_ties_sort(ties);
}

void mrf_start_field(const mrf_target *target, mrf_start start, mrf_rng *rng, mrf_field *field) {
    mrf_field_copy(target->model->space, field, &target->guess);
    if (start != MRF_START_DATA && target->site_pattern)
        start_grid(target, start, rng, field->labels);
    else if (start != MRF_START_DATA)
        start_network(target, start, rng, &field->ties);
    if (!mrf_repair_field(target, rng, field))
        mrf_field_copy(target->model->space, field, &target->guess);
}

mrf_start mrf_dispersed_start(const mrf_target *target, size_t chain) {
    static const mrf_start with_data[] = {MRF_START_DATA, MRF_START_RANDOM, MRF_START_DATA};
    static const mrf_start of_grids[] = {MRF_START_EMPTY, MRF_START_RANDOM, MRF_START_DATA};
    static const mrf_start of_networks[] = {MRF_START_DATA, MRF_START_DENSE, MRF_START_EMPTY};
    if (target->reported)
        return with_data[chain % 3];
    return target->site_pattern ? of_grids[chain % 3] : of_networks[chain % 3];
}
