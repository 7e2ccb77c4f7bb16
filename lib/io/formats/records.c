#include "io/formats/records.h"

#include "io/formats/words.h"

#include <math.h>
#include <string.h>

static mrf_status parse_with(mrf_document *doc, mrf_status (*parse)(mrf_records *), bool by_graph,
                             mrf_records *records) {
    *records = (mrf_records){
        .draft = mrf_draft_new(doc), .by_graph = by_graph, .labels = mrf_names_new(doc->scratch)};
    records->draft.name_attributes = "name|label";
    return parse(records);
}

/* A count of the records' openings is much quicker than reading them. */
static mrf_status check_nodes(const mrf_document *doc, const char *tag) {
    size_t nodes = 0;
    for (const char *at = doc->bytes; (at = strstr(at, tag));) {
        at += strlen(tag);
        nodes += *at && strchr(" \t\n[", *at);
    }
    if (nodes > MRF_MAX_NODES)
        return MRF_BAD_FILE(doc, 0, "more than the limit of %d nodes", MRF_MAX_NODES);
    return MRF_OK;
}

mrf_status mrf_records_read(mrf_document *doc, const char *node_tag,
                            mrf_status (*parse)(mrf_records *records)) {
    MRF_TRY(check_nodes(doc, node_tag));
    mrf_records records;
    mrf_status status = parse_with(doc, parse, false, &records);
    if (records.graphs > 1)
        status = parse_with(doc, parse, true, &records);
    MRF_TRY(status);
    if (records.graphs == 0)
        return MRF_BAD_FILE(doc, 0, "the file holds no graph; check what made it");
    for (size_t i = 0; i < records.draft.ids.count; i++)
        if (records.undeclared[i])
            return MRF_BAD_FILE(doc, records.undeclared[i],
                                "the tie names the node '%.60s', which "
                                "the file does not list; add or correct it",
                                records.draft.ids.items[i]);
    return mrf_draft_finish(&records.draft);
}

mrf_status mrf_records_graph(mrf_records *records, const char *name, bool *wanted) {
    mrf_draft *draft = &records->draft;
    *wanted = ++records->graphs == 1;
    if (!records->by_graph)
        return *wanted ? MRF_OK : MRF_BAD_FILE(draft->doc, draft->line, "a second graph");
    MRF_TRY(mrf_draft_relation(draft, mrf_draft_new_relation_name(draft, name ? name : "graph")));
    *wanted = !draft->skipping;
    return MRF_OK;
}

static mrf_status find_node(mrf_records *records, const char *id, uint32_t *node, bool *is_new) {
    mrf_draft *draft = &records->draft;
    size_t count = draft->ids.count;
    if (!id || !*id)
        return MRF_BAD_FILE(draft->doc, draft->line,
                            "a node needs an id, and a tie needs a source "
                            "and a target; add what is missing");
    if (!mrf_reserve(draft->doc->scratch, &records->undeclared, &records->capacity, count + 1,
                     sizeof(size_t)))
        return MRF_NO_MEMORY(draft->doc->cx);
    MRF_TRY(mrf_draft_node(draft, id, node));
    *is_new = *node == count;
    return MRF_OK;
}

mrf_status mrf_records_node(mrf_records *records, const char *id, uint32_t *node) {
    bool is_new;
    MRF_TRY(find_node(records, id, node, &is_new));
    if (!is_new && !records->undeclared[*node] && !records->by_graph)
        return MRF_BAD_FILE(records->draft.doc, records->draft.line,
                            "the id '%.60s' comes twice; give each node its own", id);
    records->undeclared[*node] = 0;
    return MRF_OK;
}

mrf_status mrf_records_end(mrf_records *records, const char *id, uint32_t *node) {
    bool is_new;
    MRF_TRY(find_node(records, id, node, &is_new));
    if (is_new)
        records->undeclared[*node] = records->draft.line;
    return MRF_OK;
}

mrf_status mrf_records_property(mrf_records *records, mrf_tie_record *tie, const char *key,
                                const char *text) {
    if (!*text)
        return MRF_OK;
    if (mrf_word_in("weight|value", key) >= 0)
        return mrf_word_value(&records->draft, text, &tie->value);
    if (mrf_word_in("na", key) >= 0)
        tie->missing = mrf_word_in("true|1", text) >= 0;
    if (mrf_word_in(MRF_RELATION_KEYS "|type", key) < 0 || mrf_word_in(MRF_DIRECTIONS, text) >= 0)
        return MRF_OK;
    uint32_t label = mrf_names_add(&records->labels, text);
    if (label == MRF_NO_NAME)
        return MRF_NO_MEMORY(records->draft.doc->cx);
    tie->relation = records->labels.items[label];
    return MRF_OK;
}

mrf_status mrf_records_tie(mrf_records *records, const mrf_tie_record *tie) {
    mrf_draft *draft = &records->draft;
    if (!records->by_graph)
        MRF_TRY(mrf_draft_relation(draft, tie->relation ? tie->relation : "unnamed"));
    draft->directed |= !tie->mutual && !draft->skipping;
    return mrf_draft_tie(draft, tie->from, tie->to, tie->missing ? NAN : tie->value, tie->mutual);
}
