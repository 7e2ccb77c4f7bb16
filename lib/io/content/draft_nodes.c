/* A draft's nodes: their names, their order and their attributes. */
#include "base/number.h"
#include "field/modes.h"
#include "io/bytes/letters.h"
#include "io/bytes/limits.h"
#include "io/content/draft.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

mrf_status mrf_draft_number_nodes(mrf_draft *draft, double count) {
    if (count > MRF_MAX_NODES)
        return MRF_BAD_FILE(draft->doc, draft->line, "%.0f nodes are past the limit of %d", count,
                            MRF_MAX_NODES);
    if (!(count >= 1) || count != floor(count))
        return MRF_BAD_FILE(draft->doc, draft->line, "the count of nodes should be 1 or more");
    draft->numbered = (uint32_t)count;
    return MRF_OK;
}

mrf_status mrf_draft_expect_nodes(const mrf_draft *draft, size_t count) {
    if (count > MRF_MAX_NODES)
        return MRF_BAD_FILE(draft->doc, draft->line, "more than the limit of %d nodes",
                            MRF_MAX_NODES);
    return MRF_OK;
}

mrf_status mrf_draft_node(mrf_draft *draft, const char *id, uint32_t *node) {
    *node = mrf_names_add(&draft->ids, id);
    if (*node == MRF_NO_NAME)
        return MRF_NO_MEMORY(draft->doc->cx);
    return mrf_draft_expect_nodes(draft, (size_t)*node + 1);
}

static mrf_status check_size(const mrf_draft *draft, size_t nodes) {
    size_t count = draft->attributes.count;
    if (count > MRF_MAX_ATTRIBUTES || count * nodes > MRF_MAX_ATTRIBUTE_VALUES)
        return MRF_BAD_FILE(draft->doc, draft->line,
                            "past the limit of %d attributes, or of %d "
                            "values; remove those that are not needed",
                            MRF_MAX_ATTRIBUTES, MRF_MAX_ATTRIBUTE_VALUES);
    return MRF_OK;
}

mrf_status mrf_draft_attribute(mrf_draft *draft, const char *name, uint32_t node,
                               const char *text) {
    mrf_context *cx = draft->doc->cx;
    uint32_t which = mrf_names_add(&draft->attributes, name);
    MRF_TRY(check_size(draft, draft->numbered ? draft->numbered : draft->ids.count));
    if (which == MRF_NO_NAME || !mrf_reserve(cx->arena, &draft->columns, &draft->column_capacity,
                                             (size_t)which + 1, sizeof(mrf_draft_column)))
        return MRF_NO_MEMORY(cx);
    mrf_draft_column *column = &draft->columns[which];
    if (!mrf_reserve(cx->arena, &column->text, &column->capacity, (size_t)node + 1, sizeof text))
        return MRF_NO_MEMORY(cx);
    column->text[node] = mrf_keep(&draft->strings, text);
    return MRF_OK;
}

mrf_status mrf_draft_mode(mrf_draft *draft, uint32_t node, unsigned mode) {
    uint32_t which = mrf_names_find(&draft->attributes, MRF_LAYOUT_MODES);
    const char *text = mode == 1 ? "1" : "2";
    const char *before = which != MRF_NO_NAME && node < draft->columns[which].capacity
                             ? draft->columns[which].text[node]
                             : NULL;
    if (before && (*before == *text || before[1]))
        return MRF_OK;
    return mrf_draft_attribute(draft, MRF_LAYOUT_MODES, node, before ? "both" : text);
}

typedef struct {
    uint64_t id;
    uint32_t node;
} numbered_node;

static int by_id(const void *a, const void *b) {
    const numbered_node *left = a, *right = b;
    if (left->id != right->id)
        return left->id > right->id ? 1 : -1;
    return (left->node > right->node) - (left->node < right->node);
}

/* The nodes of an edge list stand in the order of their ids, if those are all numbers. */
static void order_by_number(const mrf_draft *draft, uint32_t *place) {
    size_t count = draft->ids.count;
    numbered_node *nodes = MRF_NEW(draft->doc->scratch, numbered_node, count);
    if (!nodes)
        return;
    for (uint32_t i = 0; i < count; i++) {
        nodes[i].node = i;
        if (!mrf_scan_whole(draft->ids.items[i], UINT64_MAX, &nodes[i].id))
            return;
    }
    qsort(nodes, count, sizeof *nodes, by_id);
    for (uint32_t i = 0; i < count; i++)
        place[nodes[i].node] = i;
}

static const char **in_order(mrf_arena *arena, const char **texts, size_t count, size_t nodes,
                             const uint32_t *place) {
    const char **ordered = MRF_NEW(arena, const char *, nodes);
    for (size_t i = 0; ordered && i < nodes && i < count; i++)
        ordered[place[i]] = texts[i];
    return ordered;
}

static bool are_distinct(mrf_arena *scratch, const char **texts, uint32_t count) {
    mrf_names seen = mrf_names_new(scratch);
    for (uint32_t i = 0; i < count; i++)
        if (!texts[i] || !*texts[i] || mrf_names_add(&seen, texts[i]) != i)
            return false;
    return true;
}

static bool are_numerals(const mrf_space *space) {
    mrf_numeral room;
    for (uint32_t i = 0; space->names && i < space->nodes; i++)
        if (strcmp(space->names[i], mrf_node_name(&(mrf_space){0}, i, &room)) != 0)
            return false;
    return true;
}

/* As 7 and n7 are, and yEd's n2::n7. */
static bool are_serial(const mrf_names *ids) {
    for (size_t i = 0; i < ids->count; i++)
        if (ids->items[i][strspn(ids->items[i], "0123456789n:_")])
            return false;
    return true;
}

static void name_by_attribute(const mrf_draft *draft, mrf_space *space) {
    mrf_attribute *best = NULL, *end = space->attributes + space->attribute_count;
    for (mrf_attribute *attribute = space->attributes; attribute < end; attribute++) {
        int rank = mrf_word_in(draft->name_attributes, attribute->name);
        if (rank >= 0 && (!best || rank < mrf_word_in(draft->name_attributes, best->name)) &&
            are_distinct(draft->doc->scratch, attribute->text, space->nodes))
            best = attribute;
    }
    if (!best)
        return;
    space->names = best->text;
    space->attribute_count--;
    memmove(best, best + 1, (size_t)(end - best - 1) * sizeof *best);
}

/* Bob and bob stay two, since they may be. */
static void warn_of_twins(const mrf_document *doc, const char *what, const char **texts) {
    mrf_arena *arena = mrf_arena_new(doc->scratch);
    mrf_names seen = mrf_names_new(arena);
    const char **first = MRF_NEW(arena, const char *, doc->space->nodes);
    for (uint32_t i = 0; first && i < doc->space->nodes; i++) {
        uint32_t at =
            texts[i] ? mrf_names_add(&seen, mrf_fold(texts[i], &(mrf_folded){0})) : MRF_NO_NAME;
        if (at == MRF_NO_NAME)
            continue;
        if (!first[at])
            first[at] = texts[i];
        if (strcmp(first[at], texts[i]) != 0) {
            mrf_warn(doc->cx,
                     "%s: '%.60s' and '%.60s' are taken for two %.60s; if they are one, spell them "
                     "alike",
                     doc->name, first[at], texts[i], what);
            break;
        }
    }
    mrf_arena_free(arena);
}

mrf_status mrf_draft_place_nodes(mrf_draft *draft, uint32_t *place) {
    mrf_document *doc = draft->doc;
    mrf_arena *arena = doc->cx->arena;
    mrf_space *space = doc->space;
    MRF_TRY(check_size(draft, space->nodes));
    for (uint32_t i = 0; i < space->nodes; i++)
        place[i] = i;
    if (doc->omits_isolates && !draft->numbered)
        order_by_number(draft, place);
    if (!draft->numbered)
        space->names = in_order(arena, draft->ids.items, space->nodes, space->nodes, place);
    space->attributes = MRF_NEW(arena, mrf_attribute, draft->attributes.count);
    for (size_t i = 0; i < draft->attributes.count; i++) {
        mrf_draft_column *column = &draft->columns[i];
        mrf_attribute attribute = {
            .name = draft->attributes.items[i],
            .text = in_order(arena, column->text, column->capacity, space->nodes, place)};
        mrf_release((void *)column->text);
        MRF_TRY(mrf_check_memory(doc->cx));
        mrf_attribute_count(arena, &attribute, space->nodes);
        if (!attribute.number)
            warn_of_twins(doc, mrf_format(doc->scratch, "values of %s", attribute.name),
                          attribute.text);
        space->attributes[space->attribute_count++] = attribute;
    }
    if (draft->name_attributes && space->attribute_count > 0 && are_serial(&draft->ids))
        name_by_attribute(draft, space);
    MRF_TRY(mrf_check_memory(doc->cx));
    if (are_numerals(space))
        space->names = NULL;
    else if (doc->omits_isolates && !are_serial(&draft->ids))
        warn_of_twins(doc, "nodes", space->names);
    return mrf_check_memory(doc->cx);
}
