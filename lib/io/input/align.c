#include "io/input/align.h"

#include "field/modes.h"
#include "field/names.h"
#include "io/bytes/limits.h"
#include "io/content/key.h"

#include <math.h>
#include <string.h>

void mrf_move_ties(mrf_ties *ties, const uint32_t *place, bool directed, bool both_ways) {
    for (size_t i = 0, count = ties->count; i < count; i++) {
        uint32_t from = mrf_from(ties->dyads[i]), to = mrf_to(ties->dyads[i]);
        if (place)
            from = place[from];
        if (place)
            to = place[to];
        ties->dyads[i] = mrf_dyad_of(directed, from, to);
        if (both_ways)
            mrf_ties_add(ties, mrf_dyad_of(directed, to, from));
    }
    mrf_ties_sort(ties);
}

void mrf_move_tallies(mrf_tallies *tallies, const uint32_t *place, const uint32_t *reporters,
                      bool directed, bool both_ways) {
    size_t kept = 0;
    for (size_t i = 0; i < tallies->count; i++) {
        mrf_tally tally = tallies->items[i];
        if (place)
            tally.dyad =
                mrf_dyad_of(directed, place[mrf_from(tally.dyad)], place[mrf_to(tally.dyad)]);
        if (reporters)
            tally.reporter = reporters[tally.reporter];
        if (tally.reporter != MRF_NO_NAME)
            tallies->items[kept++] = tally;
    }
    tallies->count = kept;
    for (size_t i = 0; both_ways && i < kept; i++) {
        mrf_tally tally = tallies->items[i];
        tally.dyad = mrf_dyad_of(directed, mrf_to(tally.dyad), mrf_from(tally.dyad));
        mrf_tallies_add(tallies, tally);
    }
    mrf_tallies_sort(tallies);
}

static mrf_status refuse_strangers(mrf_context *cx, const char *what, const mrf_space *from,
                                   const mrf_space *to, mrf_match match) {
    const char *strangers[4];
    size_t unknown = 0;
    mrf_numeral room;
    for (uint32_t i = 0; i < from->nodes; i++)
        if (match.place[i] == MRF_NO_NAME && unknown++ < MRF_COUNT(strangers))
            strangers[unknown - 1] =
                mrf_format(cx->arena, "'%.60s'", mrf_node_name(from, i, &room));
    return MRF_FAIL(cx,
                    "%s: of its %u nodes, these are not among the %u of the network: %s; check "
                    "their spelling, or list them in {nodes}",
                    what, from->nodes, to->nodes,
                    mrf_join(cx->arena, strangers, unknown, MRF_COUNT(strangers)));
}

mrf_status mrf_match_nodes(mrf_context *cx, const char *what, const mrf_space *from,
                           const mrf_space *to, bool by_position, uint32_t **place) {
    mrf_match match = mrf_match_names(cx->arena, from, to);
    MRF_TRY(mrf_check_memory(cx));
    *place = match.place;
    bool placed = by_position && !from->names && from->nodes == to->nodes;
    if (match.found == from->nodes && match.likeness == MRF_AS_SPELT)
        return MRF_OK;
    if (match.found == from->nodes && !placed) {
        mrf_warn(cx,
                 "%s: nodes are matched by the numbers in their names, as '%.60s' is to '%.60s'",
                 what, mrf_node_name(from, 0, &(mrf_numeral){0}),
                 mrf_node_name(to, match.place[0], &(mrf_numeral){0}));
        return MRF_OK;
    }
    if (!placed)
        return refuse_strangers(cx, what, from, to, match);
    mrf_warn(cx, "%s: it has no names, so its nodes are matched by position", what);
    for (uint32_t i = 0; i < from->nodes; i++)
        (*place)[i] = i;
    return MRF_OK;
}

static bool has_covariate(const mrf_space *space, const char *name) {
    for (size_t i = 0; i < space->covariate_count; i++)
        if (strcmp(space->covariates[i].name, name) == 0)
            return true;
    return false;
}

/* A copy of an array, with room for more. */
static void *widen(mrf_arena *arena, const void *items, size_t count, size_t more, size_t size) {
    void *wider = mrf_alloc(arena, count + more, size);
    return wider && count ? memcpy(wider, items, count * size) : wider;
}

static void carry_attribute(mrf_arena *arena, const mrf_space *from, const mrf_attribute *old,
                            const uint32_t *place, mrf_space *to) {
    mrf_attribute attribute = {.name = old->name, .text = MRF_NEW(arena, const char *, to->nodes)};
    if (!attribute.text)
        return;
    for (uint32_t i = 0; i < from->nodes; i++)
        attribute.text[place[i]] = old->text[i];
    mrf_attribute_count(arena, &attribute, to->nodes);
    to->attributes[to->attribute_count++] = attribute;
}

/* Each of several reports may show the modes of nodes that the others lack. */
static void add_modes(const mrf_space *from, const mrf_attribute *more, const uint32_t *place,
                      const mrf_space *to) {
    const char **modes = mrf_find_attribute(to, MRF_LAYOUT_MODES)->text;
    for (uint32_t i = 0; i < from->nodes; i++)
        if (!modes[place[i]])
            modes[place[i]] = more->text[i];
}

static void carry_covariate(mrf_arena *arena, const mrf_space *from, const mrf_dyad_covariate *old,
                            const uint32_t *place, mrf_space *to) {
    size_t n = to->nodes;
    double *value = MRF_NEW(arena, double, n *n);
    if (!value)
        return;
    for (size_t i = 0; i < n * n; i++)
        value[i] = NAN;
    for (size_t i = 0; i < from->nodes; i++)
        for (size_t k = 0; k < from->nodes; k++)
            value[place[i] * n + place[k]] = old->value[i * from->nodes + k];
    to->covariates[to->covariate_count++] = (mrf_dyad_covariate){old->name, value};
}

mrf_status mrf_carry_over(mrf_context *cx, const mrf_space *from, const uint32_t *place,
                          mrf_space *to) {
    mrf_arena *arena = cx->arena;
    size_t n = to->nodes;
    if (from->attribute_count * n > MRF_MAX_ATTRIBUTE_VALUES ||
        from->covariate_count * n * n > MRF_MAX_COVARIATE_VALUES)
        return MRF_FAIL(cx,
                        "on %zu nodes, the attributes or covariates are past their limit; see "
                        "mrf-formats(5)",
                        n);
    to->attributes = widen(arena, to->attributes, to->attribute_count, from->attribute_count + 1,
                           sizeof(mrf_attribute));
    to->covariates = widen(arena, to->covariates, to->covariate_count, from->covariate_count,
                           sizeof(mrf_dyad_covariate));
    MRF_TRY(mrf_check_memory(cx));
    for (size_t i = 0; i < from->attribute_count; i++)
        if (!mrf_find_attribute(to, from->attributes[i].name))
            carry_attribute(arena, from, &from->attributes[i], place, to);
        else if (strcmp(from->attributes[i].name, MRF_LAYOUT_MODES) == 0)
            add_modes(from, &from->attributes[i], place, to);
    if (from->first_mode && !mrf_find_attribute(to, MRF_LAYOUT_MODES)) {
        mrf_attribute modes = mrf_modes_attribute(arena, from, MRF_LAYOUT_MODES);
        MRF_TRY(mrf_check_memory(cx));
        carry_attribute(arena, from, &modes, place, to);
    }
    for (size_t i = 0; i < from->covariate_count; i++)
        if (!has_covariate(to, from->covariates[i].name))
            carry_covariate(arena, from, &from->covariates[i], place, to);
    mrf_ties barred = {.arena = arena};
    mrf_ties_copy(&barred, &from->barred);
    mrf_move_ties(&barred, place, to->directed, to->directed && !from->directed);
    for (size_t i = 0; i < to->barred.count; i++)
        mrf_ties_add(&barred, to->barred.dyads[i]);
    mrf_ties_sort(&barred);
    to->barred = barred;
    return mrf_check_memory(cx);
}
