#include "io/content/document.h"

void mrf_document_fact(mrf_document *doc, const char *key, const char *value) {
    mrf_notes_set(doc->cx->arena, &doc->facts, key, "%s", value);
}

static mrf_status hold(mrf_document *doc, mrf_space space) {
    mrf_arena *arena = doc->cx->arena;
    space.links.arena = space.barred.arena = arena;
    doc->space = mrf_duplicate(arena, &space, 1, sizeof space);
    doc->header = (mrf_header){.content = MRF_FIELDS, .space = doc->space};
    doc->data = mrf_data_new(arena, &space);
    doc->row_count = 1;
    return mrf_check_memory(doc->cx);
}

mrf_status mrf_document_grid(mrf_document *doc, size_t rows, size_t columns) {
    if (rows == 0 || columns == 0)
        return MRF_BAD_FILE(doc, 0, "the grid is empty; check what made it");
    if (rows > MRF_MAX_PIXELS / columns)
        return MRF_BAD_FILE(doc, 0, "%zu x %zu is past the limit of %d pixels; crop the grid", rows,
                            columns, MRF_MAX_PIXELS);
    return hold(doc, (mrf_space){.kind = MRF_GRID,
                                 .rows = (uint32_t)rows,
                                 .columns = (uint32_t)columns,
                                 .neighbours = 4});
}

mrf_status mrf_document_network(mrf_document *doc, size_t nodes, bool directed) {
    if (nodes > MRF_MAX_NODES)
        return MRF_BAD_FILE(doc, 0, "%zu nodes are past the limit of %d", nodes, MRF_MAX_NODES);
    return hold(doc,
                (mrf_space){.kind = MRF_NETWORK, .nodes = (uint32_t)nodes, .directed = directed});
}

void mrf_document_ignore(mrf_document *doc, const char *what, const char *list) {
    mrf_document_fact(doc, "ignored", list);
    mrf_warn(doc->cx, "%s: %s that are ignored: %s", doc->name, what, list);
}

const char *mrf_heed(mrf_document *doc, mrf_choice option) {
    doc->heeded[option] = true;
    return doc->options->chosen[option];
}

const char *mrf_choice_name(mrf_context *cx, mrf_choice option) {
    switch (option) {
    case MRF_ENDS:
        return mrf_spell(cx, "{ends}");
    case MRF_VALUES:
        return mrf_spell(cx, "{values}");
    case MRF_KEY:
        return mrf_spell(cx, "{key}");
    case MRF_COORDINATES:
        return mrf_spell(cx, "{coordinates}");
    default:
        return mrf_spell(cx, "{sheet}");
    }
}

mrf_status mrf_check_heeded(const mrf_document *doc) {
    for (mrf_choice option = 0; option < MRF_CHOICES; option++)
        if (doc->options->chosen[option] && !doc->heeded[option])
            return MRF_BAD_FILE(
                doc, 0, "it is read as %s, for which %s has no meaning; leave that out",
                mrf_notes_get(&doc->facts, "format"), mrf_choice_name(doc->cx, option));
    return MRF_OK;
}

int mrf_entries_by_dyad(const void *a, const void *b) {
    mrf_dyad left = ((const mrf_entry *)a)->dyad, right = ((const mrf_entry *)b)->dyad;
    return (left > right) - (left < right);
}
