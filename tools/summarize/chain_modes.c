#include "chain_modes.h"

#include "base/number.h"
#include "base/numeric.h"
#include "summary/pool.h"

#include <string.h>

/* Each chain costs the memory of a mean. */
enum {
    MOST_APART = 64,
    MOST_ON_CHANCE = 1 << 23, /* chains x pixels, where the opening notes speak of no modes */
};

static uint64_t whole_note(const mrf_header *header, const char *key) {
    const char *text = mrf_notes_get(&header->notes, key);
    uint64_t value;
    return text && mrf_scan_whole(text, UINT32_MAX, &value) ? value : 1;
}

static bool keeps_apart(const mrf_header *header, size_t chains) {
    return header->space->kind == MRF_GRID && chains <= MOST_APART &&
           (mrf_notes_get(&header->notes, "chain_modes") ||
            chains * mrf_sites(header->space) <= MOST_ON_CHANCE);
}

chain_modes chain_modes_of(const mrf_header *header) {
    uint64_t chains = whole_note(header, "chains");
    chain_modes modes = {.count = 1, .first_chain = whole_note(header, "first_chain")};
    modes.column = mrf_find_name(header->columns, header->column_count, ".chain");
    if (modes.column < header->column_count && keeps_apart(header, chains))
        modes.count = mrf_max(chains, 1);
    return modes;
}

size_t chain_mode_of(const chain_modes *modes, const double *row) {
    double chain = modes->count > 1 ? row[modes->column] - (double)modes->first_chain : 0;
    return chain >= 0 && chain < (double)modes->count ? (size_t)chain : 0;
}

/* Fills each mean's mode, from 0. A mean of several chains has a mode only if they share it. */
static mrf_status parse_modes(mrf_context *cx, const char *name, const mrf_header *header,
                              const chain_modes *modes, size_t *mode_of) {
    size_t chain = 0;
    for (const char *text = modes->listed; chain == 0 || *text++; chain++) {
        int length = (int)strcspn(text, ",");
        uint64_t mode;
        if (!mrf_scan_whole(mrf_format(cx->arena, "%.*s", length, text), MOST_APART, &mode) ||
            !mode)
            return MRF_FAIL(cx, "%s: the note chain_modes is damaged; it should be like 1,1,2,1",
                            name);
        if (chain < modes->count)
            mode_of[chain] = mode - 1;
        else if (modes->count == 1 && mode_of[0] != mode - 1)
            return MRF_FAIL(cx,
                            "%s: its chains are in different modes, and are too many or too large "
                            "to keep apart; run them one at a time, with --first-chain",
                            name);
        text += length;
    }
    if (chain == whole_note(header, "chains"))
        return MRF_OK;
    return MRF_FAIL(
        cx,
        "%s: the modes of only some of its chains are known; if it was merged, summarize each part",
        name);
}

mrf_status chain_modes_pool(mrf_context *cx, const char *name, const mrf_header *header,
                            chain_modes *modes, mrf_average **means) {
    size_t mode_of[MOST_APART] = {0}, count = 1;
    if ((modes->listed = mrf_notes_get(&header->notes, "chain_modes")))
        MRF_TRY(parse_modes(cx, name, header, modes, mode_of));
    for (size_t c = 0; c < modes->count; c++)
        count = mrf_max(count, mode_of[c] + 1);
    mrf_average *pooled = MRF_NEW(cx->arena, mrf_average, count);
    if (!pooled)
        return MRF_NO_MEMORY(cx);
    for (size_t m = 0; m < count; m++)
        pooled[m] =
            (mrf_average){cx->arena, header->space, .log_unit = -INFINITY, .labelled = true};
    for (size_t c = 0; c < modes->count; c++)
        mrf_pool_grids(&pooled[mode_of[c]], &(*means)[c]);
    *means = pooled;
    modes->count = count;
    if (!(pooled->total > 0))
        return MRF_FAIL(cx, "%s has no fields from the best mode; see whether its run ended", name);
    return mrf_check_memory(cx);
}

mrf_status chain_modes_split(mrf_context *cx, const char *name, const mrf_header *header,
                             mrf_draws **draws, size_t *count) {
    const mrf_draws *all = *draws;
    chain_modes modes = {all->chains, mrf_notes_get(&header->notes, "chain_modes"), 0, 0};
    size_t mode_of[MOST_APART] = {0}, listed = 1;
    for (const char *at = modes.listed; at && *at; at++)
        listed += *at == ',';
    *count = 1;
    if (!modes.listed || listed != all->chains || listed > MOST_APART) /* as when parts merge */
        return MRF_OK;
    MRF_TRY(parse_modes(cx, name, header, &modes, mode_of));
    for (size_t c = 0; c < all->chains; c++)
        *count = mrf_max(*count, mode_of[c] + 1);
    double *row = MRF_NEW(cx->arena, double, all->width);
    *draws = MRF_NEW(cx->arena, mrf_draws, *count);
    for (size_t m = 0; m < *count; m++) {
        MRF_TRY(mrf_check_memory(cx));
        mrf_draws *own = *draws + m;
        *own = mrf_draws_new(cx->arena, header->columns, all->width);
        for (size_t c = 0; c < all->chains; c++)
            for (size_t i = all->first[c]; mode_of[c] == m && i < all->first[c + 1]; i++) {
                for (size_t j = 0; j < all->width; j++)
                    row[j] = all->columns[j].values[i];
                mrf_draws_add(own, row);
            }
        MRF_TRY(mrf_check_memory(cx));
        if (own->count || m == 0)
            MRF_TRY(mrf_draws_finish(cx, own, all->notes, name));
    }
    return MRF_OK;
}
