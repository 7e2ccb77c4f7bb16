#include "io/formats/records.h"

#include "io/bytes/limits.h"
#include "io/formats/words.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

static mrf_status parse_with(mrf_document *doc, mrf_status (*parse)(mrf_records *), bool by_graph,
                             const char *value_key, mrf_records *records) {
    *records = (mrf_records){.draft = mrf_draft_new(doc),
                             .by_graph = by_graph,
                             .labels = mrf_names_new(doc->scratch),
                             .ignored = mrf_names_new(doc->scratch),
                             .value_key = value_key};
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

static mrf_status account_for_keys(const mrf_records *records, const char *wanted) {
    mrf_document *doc = records->draft.doc;
    const char *others = mrf_join(doc->scratch, records->ignored.items, records->ignored.count, 12);
    if (wanted && !records->valued && strcmp(wanted, "none") != 0)
        return MRF_BAD_FILE(doc, 0, "{values} names '%.60s', which no tie has; they have: %s",
                            wanted, *others ? others : "nothing");
    if (!wanted && !records->valued && doc->options->measure && *others)
        return MRF_BAD_FILE(
            doc, 0,
            "it is not plain which attribute holds the values; give {values} one of %s, or none",
            others);
    if (*others)
        mrf_document_ignore(doc, "attributes of ties", others);
    return MRF_OK;
}

mrf_status mrf_records_read(mrf_document *doc, const char *node_tag,
                            mrf_status (*parse)(mrf_records *records)) {
    MRF_TRY(check_nodes(doc, node_tag));
    mrf_records records;
    const char *key = mrf_heed(doc, MRF_VALUES), *measure = doc->options->measure;
    mrf_status status = parse_with(doc, parse, false, key ? key : measure, &records);
    if (records.graphs > 1)
        status = parse_with(doc, parse, true, key ? key : measure, &records);
    if (status == MRF_OK && measure && !key && !records.valued) /* no attribute bears its name */
        status = parse_with(doc, parse, records.by_graph, NULL, &records);
    MRF_TRY(status);
    MRF_TRY(account_for_keys(&records, key));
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

static bool is_value(const mrf_records *records, const char *key) {
    return records->value_key ? strcmp(key, records->value_key) == 0
                              : mrf_word_in("weight|value", key) >= 0;
}

static mrf_status take_value(mrf_records *records, mrf_tie_record *tie, const char *key,
                             const char *text) {
    const mrf_draft *draft = &records->draft;
    double former = tie->value;
    int truth = mrf_word_in("false|true", text);
    char initial = (char)tolower((unsigned char)*key); /* which tells weight from value */
    tie->value = truth;
    if (truth < 0)
        MRF_TRY(mrf_word_value(draft, text, &tie->value));
    bool amounts = draft->doc->options->measure || draft->doc->options->thresholded;
    if (tie->valued_by && tie->valued_by != initial &&
        (amounts ? former != tie->value : (former == 0) != (tie->value == 0)))
        return MRF_BAD_FILE(
            draft->doc, draft->line,
            "the tie has a weight and a value; give {values weight} or {values value}");
    tie->valued_by = initial;
    records->valued = true;
    return MRF_OK;
}

mrf_status mrf_records_property(mrf_records *records, mrf_tie_record *tie, const char *key,
                                const char *text) {
    if (!*text)
        return MRF_OK;
    if (is_value(records, key))
        return take_value(records, tie, key, text);
    if (mrf_word_in("na", key) >= 0)
        tie->missing = mrf_word_in("true|1", text) >= 0;
    bool is_relation = mrf_word_in(MRF_RELATION_KEYS "|type", key) >= 0;
    if (!is_relation && mrf_word_in("na|id|source|target|directed", key) < 0 &&
        records->ignored.count < MRF_MAX_ATTRIBUTES)
        mrf_names_add(&records->ignored, key);
    if (!is_relation || mrf_word_in(MRF_DIRECTIONS, text) >= 0)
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
    return mrf_draft_tie(draft, tie->from, tie->to,
                         tie->missing || (records->value_key && !tie->valued_by &&
                                          strcmp(records->value_key, "none") != 0)
                             ? NAN
                             : tie->value,
                         tie->mutual);
}
