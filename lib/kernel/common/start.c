#include "kernel/common/start.h"

#include "base/numeric.h"
#include "kernel/common/independent.h"

enum { MOST_NODES_TO_FILL = 128, CLIQUE = 48 };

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

static void start_network(const mrf_target *target, mrf_start start, mrf_rng *rng, mrf_ties *ties) {
    const mrf_space *space = target->model->space;
    size_t kept = 0;
    for (size_t i = 0; i < ties->count; i++)
        if (start == MRF_START_DENSE || !mrf_is_free_dyad(target, ties->dyads[i]))
            ties->dyads[kept++] = ties->dyads[i];
    ties->count = kept;
    if (start == MRF_START_EMPTY)
        return;
    mrf_space part = *space;
    if (start == MRF_START_DENSE && space->nodes > MOST_NODES_TO_FILL)
        part.nodes = CLIQUE;
    bool split = start == MRF_START_SPLIT;
    double log_odds = mrf_typical_log_odds(target) + (split ? M_LN2 : 0);
    double log_passed = split || start == MRF_START_RANDOM ? -mrf_softplus(log_odds) : -INFINITY;
    for (mrf_dyad dyad = 0; (dyad = mrf_skip_dyads(&part, dyad, log_passed, rng));)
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
}

mrf_start mrf_dispersed_start(const mrf_target *target, size_t chain) {
    static const mrf_start with_data[] = {MRF_START_DATA, MRF_START_RANDOM, MRF_START_DATA};
    static const mrf_start of_grids[] = {MRF_START_EMPTY, MRF_START_RANDOM, MRF_START_DATA};
    static const mrf_start of_networks[] = {MRF_START_DATA, MRF_START_DENSE, MRF_START_EMPTY};
    if (target->reported)
        return with_data[chain % 3];
    return target->site_pattern ? of_grids[chain % 3] : of_networks[chain % 3];
}
