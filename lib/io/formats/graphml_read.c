/* Reads GraphML through expat. No entity may be declared, and no other file is ever opened. */
#include "io/formats/graphml_read.h"

#ifdef MRF_HAVE_XML

#include "base/numeric.h"
#include "io/bytes/limits.h"
#include "io/formats/records.h"

#include <expat.h>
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
    XML_Parser xml;
    mrf_status status;
    mrf_names key_ids;
    key *keys;
    uint32_t *defaults; /* the keys that have one */
    size_t default_count;
    frame stack[MRF_MAX_NESTING + 1], *top;
    char *text;
    size_t length, capacity;
} parser;

enum { MOST_KEYS = 4 * MRF_MAX_ATTRIBUTES, CHUNK = 1 << 24 };

#define REFUSE(p, ...) MRF_BAD_FILE((p)->doc, (p)->records->draft.line, __VA_ARGS__)

static const char *find(const char **attributes, const char *name, const char *otherwise) {
    for (; *attributes; attributes += 2)
        if (strcmp(attributes[0], name) == 0)
            return attributes[1];
    return otherwise;
}

static mrf_status open_key(parser *p, const char **attributes) {
    const char *id = find(attributes, "id", ""), *owner = find(attributes, "for", "all");
    const char *type = find(attributes, "attr.type", "string");
    const char *name =
        find(attributes, "attr.name", find(attributes, "yfiles.type", NULL) ? NULL : id);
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
    if (owner->is == EDGE)
        return mrf_records_property(p->records, &owner->tie, k->name, text);
    if (!*text || (!k->is_text && mrf_word_in("NaN|NA", text) >= 0))
        text = NULL;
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
        MRF_TRY(mrf_records_graph(p->records, find(attributes, "id", NULL), &wanted));
    p->top->skipped = !wanted;
    const char *inherited = p->top->directed ? "directed" : "undirected";
    p->top->directed = strcmp(find(attributes, "edgedefault", inherited), "directed") == 0;
    p->records->draft.directed |= wanted && p->top->directed;
    return MRF_OK;
}

static mrf_status open_edge(parser *p, const char **attributes) {
    const char *directed = find(attributes, "directed", p->top->directed ? "true" : "false");
    mrf_tie_record *tie = &p->top->tie;
    *tie = (mrf_tie_record){.value = 1, .mutual = mrf_word_in("true|1", directed) < 0};
    MRF_TRY(mrf_records_end(p->records, find(attributes, "source", NULL), &tie->from));
    MRF_TRY(mrf_records_end(p->records, find(attributes, "target", NULL), &tie->to));
    return assign_defaults(p);
}

/* What an element is depends on where it stands: anything may be inside a <data>. */
static element identify(const char *name, element parent) {
    const char *colon = strrchr(name, ':');
    element is = mrf_word_in(ELEMENTS, colon ? colon + 1 : name);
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

static mrf_status open_element(parser *p, const char *name, const char **attributes) {
    if (p->top == p->stack + MRF_MAX_NESTING)
        return REFUSE(p, "elements are nested past the limit of %d", MRF_MAX_NESTING);
    frame *top = ++p->top;
    *top = top[-1];
    if (top == p->stack + 1)
        top->is = ROOT;
    else
        top->is = top->skipped ? OTHER : identify(name, top[-1].is);
    p->length = 0;
    switch (top->is) {
    case KEY:
        return open_key(p, attributes);
    case GRAPH:
        return open_graph(p, attributes);
    case EDGE:
        return open_edge(p, attributes);
    case NODE:
        top->labelled = false;
        MRF_TRY(mrf_records_node(p->records, find(attributes, "id", NULL), &top->node));
        return assign_defaults(p);
    case DATA:
        top->key = mrf_names_find(&p->key_ids, find(attributes, "key", ""));
        return MRF_OK;
    case HYPEREDGE:
        return REFUSE(p, "hyperedges are not supported; write each as ties");
    default:
        return MRF_OK;
    }
}

static const char *trimmed_text(parser *p) {
    while (p->length > 0 && strchr(" \t\n", p->text[p->length - 1]))
        p->length--;
    if (p->length == 0)
        return "";
    p->text[p->length] = '\0';
    return p->text + strspn(p->text, " \t\n");
}

/* yEd keeps a node's label inside its drawing. The first is the one that shows. */
static mrf_status close_label(parser *p, frame *owner) {
    while (owner > p->stack && owner->is != NODE)
        owner--;
    if (owner->is != NODE || owner->labelled)
        return MRF_OK;
    owner->labelled = true;
    return assign(p, owner, &(key){.name = "label", .is_text = true}, trimmed_text(p));
}

static mrf_status close_element(parser *p) {
    frame *closed = p->top--;
    if (closed->is == EDGE)
        return mrf_records_tie(p->records, &closed->tie);
    if (closed->is == NODE_LABEL)
        return close_label(p, p->top);
    if (closed->is == DEFAULT && p->default_count < MOST_KEYS) {
        p->keys[closed->key].fallback = mrf_keep(&p->key_ids.strings, trimmed_text(p));
        p->defaults[p->default_count++] = closed->key;
    }
    if (closed->is == DATA && closed->key != MRF_NO_NAME && p->keys[closed->key].name)
        return assign(p, p->top, &p->keys[closed->key], trimmed_text(p));
    return MRF_OK;
}

/* Expat may call once more after it has been stopped. */
static bool is_running(parser *p) {
    p->records->draft.line = XML_GetCurrentLineNumber(p->xml);
    return p->status == MRF_OK;
}

static void conclude(parser *p, mrf_status status) {
    if ((p->status = status) != MRF_OK)
        XML_StopParser(p->xml, XML_FALSE);
}

static void on_start(void *p, const char *name, const char **attributes) {
    if (is_running(p))
        conclude(p, open_element(p, name, attributes));
}

static void on_end(void *p, __attribute__((unused)) const char *name) {
    if (is_running(p))
        conclude(p, close_element(p));
}

static void on_text(void *state, const char *text, int length) {
    parser *p = state;
    if (p->status != MRF_OK ||
        (p->top->is != DATA && p->top->is != DEFAULT && p->top->is != NODE_LABEL))
        return;
    if (!mrf_reserve(p->doc->scratch, &p->text, &p->capacity, p->length + (size_t)length + 1, 1)) {
        conclude(p, MRF_NO_MEMORY(p->doc->cx));
        return;
    }
    memcpy(p->text + p->length, text, (size_t)length);
    p->length += (size_t)length;
}

static void on_doctype(void *state, __attribute__((unused)) const char *name,
                       __attribute__((unused)) const char *system_id,
                       __attribute__((unused)) const char *public_id, int has_declarations) {
    parser *p = state;
    if (is_running(p) && has_declarations)
        conclude(p, REFUSE(p, "a DOCTYPE that declares entities is not read; remove it"));
}

static void on_unknown_entity(void *state, const char *name,
                              __attribute__((unused)) int parameter) {
    parser *p = state;
    if (is_running(p))
        conclude(p,
                 REFUSE(p, "the entity '%.40s' is another file's; write its text instead", name));
}

static mrf_status feed(parser *p) {
    XML_SetUserData(p->xml, p);
    XML_SetElementHandler(p->xml, on_start, on_end);
    XML_SetCharacterDataHandler(p->xml, on_text);
    XML_SetStartDoctypeDeclHandler(p->xml, on_doctype);
    XML_SetSkippedEntityHandler(p->xml, on_unknown_entity);
    for (size_t done = 0, size = p->doc->size, part; done < size; done += part) {
        part = mrf_min(size - done, CHUNK);
        if (XML_Parse(p->xml, p->doc->bytes + done, (int)part, done + part == size) ==
            XML_STATUS_OK)
            continue;
        return is_running(p) ? REFUSE(p, "the XML is damaged or cut short (%s); save it again",
                                      XML_ErrorString(XML_GetErrorCode(p->xml)))
                             : p->status;
    }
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
    if (!p.keys || !p.defaults || !(p.xml = XML_ParserCreate("UTF-8")))
        return MRF_NO_MEMORY(doc->cx);
    mrf_status status = feed(&p);
    XML_ParserFree(p.xml);
    return status;
}

mrf_status mrf_graphml_read(mrf_document *doc) {
    return mrf_records_read(doc, "<node", parse);
}

#else

mrf_status mrf_graphml_read(mrf_document *doc) {
    return MRF_BAD_FILE(doc, 0, "this build cannot read GraphML; install expat and build again");
}

#endif
