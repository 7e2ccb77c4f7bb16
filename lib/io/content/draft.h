/* A network as a file lists it. Every format's reader fills one, so that repeats, loops, weights,
 * direction and relations are treated alike. */
#pragma once

#include "field/names.h"
#include "io/content/document.h"

typedef struct {
    const char **text;
    size_t capacity;
} mrf_draft_column;

typedef struct {
    mrf_document *doc;
    size_t line; /* that the reader is at, for messages */

    mrf_names ids;       /* of the nodes, */
    uint32_t numbered;   /* or their count where they are called 1, 2, ... */
    uint32_t first_mode; /* the file says that so many, at the start, are one mode of two */
    mrf_names attributes;
    mrf_draft_column *columns;
    size_t column_capacity;
    mrf_strings strings;
    /* As "name|label". Where the ids are only serial numbers, the first such attribute that gives
     * each node a value of its own names them. */
    const char *name_attributes;

    mrf_entry *entries;
    size_t count, capacity;
    size_t loops;
    bool directed;    /* the file says so */
    bool by_symmetry; /* a matrix: it has direction unless it is symmetric */

    /* Under a survey, each tie is a row too, as it was listed, with its value for a count. */
    mrf_survey_form form;
    mrf_tallies rows;
    mrf_names reporters;
    uint32_t reporter;   /* of the ties that follow; MRF_NO_NAME for dyads that nobody saw */
    double trials;       /* likewise */
    size_t foreign;      /* rows that are not of their reporter's own dyads */
    size_t foreign_line; /* of the first */

    mrf_names relations;
    bool skipping, found; /* the relation that the reader is in; the one that was asked for */
} mrf_draft;

/* On the dyad of an entry whose tie has no direction, until the draft is finished. */
#define MRF_MUTUAL_MARK (1ULL << 63)

/* For mrf_word_in: what heads a tie's relation, and the words for its direction. */
#define MRF_RELATION_KEYS "relation|relationship|layer|kind|edgetype|tietype|network|wave|field"
#define MRF_DIRECTIONS "directed|undirected|mutual"

mrf_draft mrf_draft_new(mrf_document *doc);

mrf_status mrf_draft_number_nodes(mrf_draft *draft, double count);
/* The node's number, which is a new one if its id is. */
mrf_status mrf_draft_node(mrf_draft *draft, const char *id, uint32_t *node);
/* A NULL text is NA. */
mrf_status mrf_draft_attribute(mrf_draft *draft, const char *name, uint32_t node, const char *text);
/* Notes that the layout has the node in mode 1 or 2. */
mrf_status mrf_draft_mode(mrf_draft *draft, uint32_t node, unsigned mode);
/* The ties that follow belong to this relation. */
mrf_status mrf_draft_relation(mrf_draft *draft, const char *name);
/* The name, with a number after it if a relation has it already. */
const char *mrf_draft_new_relation_name(const mrf_draft *draft, const char *name);
/* Each refuses a count past the limit, for a reader that can tell before it stores them. */
mrf_status mrf_draft_expect_nodes(const mrf_draft *draft, size_t count);
mrf_status mrf_draft_expect_ties(const mrf_draft *draft, size_t count);
/* A mutual tie is one that the file says has no direction. NaN is a missing tie. */
mrf_status mrf_draft_tie(mrf_draft *draft, uint32_t from, uint32_t to, double value, bool mutual);
/* Makes the document that network, and warns of what was dropped. */
mrf_status mrf_draft_finish(mrf_draft *draft);

/* Warns of so many things, if any, and records that. */
static inline void mrf_draft_note(mrf_document *doc, const char *key, size_t count,
                                  const char *what) {
    if (count == 0 || doc->options->valued)
        return;
    mrf_notes_set(doc->cx->arena, &doc->facts, key, "%zu", count);
    mrf_warn(doc->cx, "%s: %s: %zu", doc->name, what, count);
}

/* The step of that which gives the space its names and attributes. `place` gets each node's number
 * in the space. */
mrf_status mrf_draft_place_nodes(mrf_draft *draft, uint32_t *place);

/* The steps for a survey: a row; before the nodes are placed; and after. */
mrf_status mrf_draft_row(mrf_draft *draft, mrf_dyad dyad, double value);
mrf_status mrf_draft_judge_rows(mrf_draft *draft);
mrf_status mrf_draft_gather_rows(mrf_draft *draft, const uint32_t *place);
