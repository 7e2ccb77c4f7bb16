/* Reads GraphML. */
#include "io/formats/graphml_read.h"

#ifdef MRF_HAVE_XML

#include "io/bytes/limits.h"
#include "io/formats/records.h"
#include "io/formats/words.h"
#include "io/formats/xml.h"

#include <string.h>

#define ELEMENTS "graphml|key|default|graph|node|edge|data|hyperedge|NodeLabel"
typedef enum {
    OTHER = -1,
    ROOT,
    KEY,
    DEFAULT,
    GRAPH,
    NODE,
    EDGE,
    DATA,
    HYPEREDGE,
    NODE_LABEL
} element;

typedef struct {
    const char *name;     /* NULL of yEd's drawings */
    const char *fallback; /* its default, or NULL */
    bool of_nodes, of_edges, is_text, is_truth;
} key;

/* An element that is open. It inherits what it does not set. */
typedef struct {
    element is;
    bool directed, skipped, labelled;
    uint32_t node, key;
    mrf_tie_record tie;
} frame;

typedef struct {
    mrf_records *records;
    mrf_document *doc;

    mrf_names key_ids;
    key *keys;
    uint32_t *defaults; /* the keys that have one */
    size_t default_count;
    frame stack[MRF_MAX_NESTING + 1], *top;

} parser;

enum { MOST_KEYS = 4 * MRF_MAX_ATTRIBUTES };

#define REFUSE(p, ...) MRF_BAD_FILE((p)->doc, (p)->records->draft.line, __VA_ARGS__)

static mrf_status open_key(parser *p, const char **attributes) {
    const char *id = mrf_xml_attribute(attributes, "id", ""),
               *owner = mrf_xml_attribute(attributes, "for", "all");
    const char *type = mrf_xml_attribute(attributes, "attr.type", "string");
    const char *name = mrf_xml_attribute(
        attributes, "attr.name", mrf_xml_attribute(attributes, "yfiles.type", NULL) ? NULL : id);
    if ((p->top->key = mrf_names_add(&p->key_ids, id)) >= MOST_KEYS)
        return REFUSE(p, "more than the limit of %d keys", MOST_KEYS);
    p->keys[p->top->key] = (key){.name = mrf_keep(&p->key_ids.strings, name),
                                 .of_nodes = mrf_word_in("node|all", owner) >= 0,
                                 .of_edges = mrf_word_in("edge|all", owner) >= 0,
                                 .is_text = strcmp(type, "string") == 0,
                                 .is_truth = strcmp(type, "boolean") == 0};
    return MRF_OK;
}

/* Gives a key's value to the node or the tie. */
static mrf_status assign(parser *p, frame *owner, const key *k, const char *text) {
    char room[MRF_NUMBER_SIZE];
    if (owner->is == EDGE)
        return mrf_records_property(p->records, &owner->tie, k->name, text);
    if (!*text || (!k->is_text && mrf_word_in("NaN|NA", text) >= 0))
        text = NULL;
    else if (!k->is_text && !k->is_truth)
        text = mrf_respell_number(text, room);
    else if (k->is_truth)
        text = mrf_word_in("true|1", text) >= 0 ? "TRUE" : "FALSE";
    return mrf_draft_attribute(&p->records->draft, k->name, owner->node, text);
}

static mrf_status assign_defaults(parser *p) {
    for (size_t i = 0; i < p->default_count; i++) {
        const key *k = &p->keys[p->defaults[i]];
        if (k->fallback && k->name && (p->top->is == NODE ? k->of_nodes : k->of_edges))
            MRF_TRY(assign(p, p->top, k, k->fallback));
    }
    return MRF_OK;
}

static mrf_status open_graph(parser *p, const char **attributes) {
    bool wanted = true;
    if (p->top[-1].is == ROOT)
        MRF_TRY(mrf_records_graph(p->records, mrf_xml_attribute(attributes, "id", NULL), &wanted));
    p->top->skipped = !wanted;
    const char *inherited = p->top->directed ? "directed" : "undirected";
    p->top->directed =
        strcmp(mrf_xml_attribute(attributes, "edgedefault", inherited), "directed") == 0;
    p->records->draft.directed |= wanted && p->top->directed;
    return MRF_OK;
}

static mrf_status open_edge(parser *p, const char **attributes) {
    const char *directed =
        mrf_xml_attribute(attributes, "directed", p->top->directed ? "true" : "false");
    mrf_tie_record *tie = &p->top->tie;
    *tie = (mrf_tie_record){.value = 1, .mutual = mrf_word_in("true|1", directed) < 0};
    MRF_TRY(mrf_records_end(p->records, mrf_xml_attribute(attributes, "source", NULL), &tie->from));
    MRF_TRY(mrf_records_end(p->records, mrf_xml_attribute(attributes, "target", NULL), &tie->to));
    return assign_defaults(p);
}

/* What an element is depends on where it stands: anything may be inside a <data>. */
static element identify(const char *name, element parent) {

    element is = mrf_word_in(ELEMENTS, name);
    bool item = parent == NODE || parent == EDGE;
    switch (is) {
    case KEY:
        return parent == ROOT ? is : OTHER;
    case DEFAULT:
        return parent == KEY ? is : OTHER;
    case GRAPH:
        return parent == ROOT || item ? is : OTHER;
    case DATA:
        return item ? is : OTHER;
    case NODE_LABEL:
        return is;
    default:
        return is != ROOT && parent == GRAPH ? is : OTHER;
    }
}

static mrf_status open_element(void *state, const char *name, const char **attributes) {
    parser *p = state;
    frame *top = ++p->top;
    *top = top[-1];
    if (top == p->stack + 1)
        top->is = ROOT;
    else
        top->is = top->skipped ? OTHER : identify(name, top[-1].is);

    switch (top->is) {
    case KEY:
        return open_key(p, attributes);
    case GRAPH:
        return open_graph(p, attributes);
    case EDGE:
        return open_edge(p, attributes);
    case NODE:
        top->labelled = false;
        MRF_TRY(
            mrf_records_node(p->records, mrf_xml_attribute(attributes, "id", NULL), &top->node));
        return assign_defaults(p);
    case DATA:
        top->key = mrf_names_find(&p->key_ids, mrf_xml_attribute(attributes, "key", ""));
        return MRF_OK;
    case HYPEREDGE:
        return REFUSE(p, "hyperedges are not supported; write each as ties");
    default:
        return MRF_OK;
    }
}

/* yEd keeps a node's label inside its drawing. The first is the one that shows. */
static mrf_status close_label(parser *p, frame *owner, const char *text) {
    while (owner > p->stack && owner->is != NODE)
        owner--;
    if (owner->is != NODE || owner->labelled)
        return MRF_OK;
    owner->labelled = true;
    return assign(p, owner, &(key){.name = "label", .is_text = true}, text);
}

static mrf_status close_element(void *state, __attribute__((unused)) const char *name, char *text) {
    parser *p = state;
    for (size_t length = strlen(text); length > 0 && strchr(" \t\n", text[length - 1]);)
        text[--length] = '\0';
    text += strspn(text, " \t\n");
    frame *closed = p->top--;
    if (closed->is == EDGE)
        return mrf_records_tie(p->records, &closed->tie);
    if (closed->is == NODE_LABEL)
        return close_label(p, p->top, text);
    if (closed->is == DEFAULT && p->default_count < MOST_KEYS) {
        p->keys[closed->key].fallback = mrf_keep(&p->key_ids.strings, text);
        p->defaults[p->default_count++] = closed->key;
    }
    if (closed->is == DATA && closed->key != MRF_NO_NAME && p->keys[closed->key].name)
        return assign(p, p->top, &p->keys[closed->key], text);
    return MRF_OK;
}

static mrf_status parse(mrf_records *records) {
    mrf_document *doc = records->draft.doc;
    parser p = {.records = records,
                .doc = doc,
                .key_ids = mrf_names_new(doc->scratch),
                .keys = MRF_NEW(doc->scratch, key, MOST_KEYS),
                .defaults = MRF_NEW(doc->scratch, uint32_t, MOST_KEYS),
                .stack[0].is = OTHER};
    p.top = p.stack;
    if (!p.keys || !p.defaults)
        return MRF_NO_MEMORY(doc->cx);
    mrf_xml_reader reader = {doc, &p, &records->draft.line, open_element, close_element};
    return mrf_xml_read(&reader, doc->bytes, doc->size, "UTF-8");
}

mrf_status mrf_graphml_read(mrf_document *doc) {
    return mrf_records_read(doc, "<node", parse);
}

#else

mrf_status mrf_graphml_read(mrf_document *doc) {
    return MRF_BAD_FILE(doc, 0, "this build cannot read GraphML; install expat and build again");
}

#endif
