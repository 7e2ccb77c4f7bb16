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
