/* What GML and GraphML share: graphs whose nodes and ties are records of keys and values. */
#pragma once

#include "io/content/draft.h"

typedef struct {
    uint32_t from, to;
    double value;
    const char *relation; /* or NULL */
    bool mutual, missing;
    char valued_by; /* the initial of the key that gave the value; or 0 */
} mrf_tie_record;

typedef struct {
    mrf_draft draft;
    bool by_graph; /* the file has several graphs, and each is a relation */
    size_t graphs;
    const char *value_key; /* of a tie's value; NULL for the usual ones */
    bool valued;           /* a tie had one */
    mrf_names ignored;     /* the other keys of ties */
    mrf_names labels;      /* of relations */
    size_t *undeclared;    /* by node: the line of the tie that named it; 0 once it has a record */
    size_t capacity;
} mrf_records;

/* Reads the document with `parse`; again, if that meets a second graph. `node_tag` is what opens a
 * node's record. */
mrf_status mrf_records_read(mrf_document *doc, const char *node_tag,
                            mrf_status (*parse)(mrf_records *records));
/* At each outermost graph, whose name may be NULL. Sets `wanted` unless it is to be passed over. */
mrf_status mrf_records_graph(mrf_records *records, const char *name, bool *wanted);

/* A node's own record; and one end of a tie, which may come first. Each refuses a NULL id. */
mrf_status mrf_records_node(mrf_records *records, const char *id, uint32_t *node);
mrf_status mrf_records_end(mrf_records *records, const char *id, uint32_t *node);
/* Heeds a tie's weight, its relation, and statnet's mark of a missing tie. */
mrf_status mrf_records_property(mrf_records *records, mrf_tie_record *tie, const char *key,
                                const char *text);
mrf_status mrf_records_tie(mrf_records *records, const mrf_tie_record *tie);
