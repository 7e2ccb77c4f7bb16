/* Pajek's networks and projects (.net, .paj). A line that starts with a star opens a section. */
#include "base/number.h"
#include "io/bytes/limits.h"
#include "io/formats/words.h"

#include <math.h>
#include <string.h>

#define KEYWORDS                                                                                   \
    "network|vertices|arcs|edges|arcslist|edgeslist|matrix|partition|vector|permutation|cluster|"  \
    "hierarchy"
enum { NETWORK, VERTICES, ARCS, EDGES, ARCS_LIST, EDGES_LIST, MATRIX, PARTITION, VECTOR };
enum { MOST_SECTIONS = 8 * MRF_MAX_RELATIONS };

typedef struct section {
    int keyword;
    char *title; /* what follows the keyword */
    size_t line;
    mrf_lines body;
    bool has_colon;              /* right after the keyword */
    const struct section *owner; /* of *Vertices: the section whose they are, or NULL */
} section;

typedef struct {
    mrf_draft draft;
    section *sections;
    size_t count, capacity, networks;
    const char *network;        /* its name, where there are several */
    section *vertices, *loaded; /* of the network at hand; those that the draft has */
    const char **relations;     /* that network's, by number */
    bool has_arcs, has_edges;
} project;

static bool recognise(const char *bytes, __attribute__((unused)) size_t size) {
    const char *line = mrf_first_line(bytes, "%#");
    return *line == '*' && mrf_starts_with_word(line + 1, KEYWORDS);
}

static mrf_status add_section(project *p, char *line, mrf_lines body) {
    mrf_document *doc = p->draft.doc;
    bool has_colon = line[strcspn(line, ": \t")] == ':';
    const char *word = mrf_next_word(&line, ":");
    int keyword = mrf_word_in(KEYWORDS, word + 1);
    if (keyword < 0)
        return MRF_BAD_FILE(doc, body.line, "the section '%.40s' is unknown; correct or remove it",
                            word);
    if (p->count == MOST_SECTIONS)
        return MRF_BAD_FILE(doc, body.line, "more than the limit of %d sections", MOST_SECTIONS);
    if (!mrf_reserve(doc->scratch, &p->sections, &p->capacity, p->count + 1, sizeof(section)))
        return MRF_NO_MEMORY(doc->cx);
    p->sections[p->count++] = (section){keyword, line, body.line, body, has_colon, NULL};
    return MRF_OK;
}

/* Each section's body ends where the next starts. PNet's report, after ***, is passed over. */
static mrf_status split(project *p) {
    char *at = p->draft.doc->bytes;
    for (size_t number = 1; *at; number++) {
        char *start = at, *line = at + strspn(at, " \t"), *end = mrf_line_end(line);
        at = end + (*end != '\0');
        if (*line != '*')
            continue;
        char *title = (char *)mrf_format(p->draft.doc->scratch, "%.*s", (int)(end - line), line);
        *start = '\0';
        MRF_TRY(mrf_check_memory(p->draft.doc->cx));
        if (strncmp(title, "***", 3) == 0)
            break;
        MRF_TRY(add_section(p, title, (mrf_lines){at, number}));
    }
    for (section *s = p->sections; s && s < p->sections + p->count; s++) {
        if (s->keyword == VERTICES && s > p->sections && s[-1].keyword >= PARTITION)
            s->owner = s - 1;
        p->networks += s->keyword == VERTICES && !s->owner;
    }
    return MRF_OK;
}

static char *next_line(project *p, section *s) {
    char *line = mrf_next_line(&s->body, "%#");
    p->draft.line = s->body.line;
    return line;
}

static const char *title_of(const section *s, const char *otherwise) {
    char *title = s->title + strspn(s->title, " \t\"");
    for (size_t n = strlen(title); n > 0 && strchr(" \t\"", title[n - 1]);)
        title[--n] = '\0';
    return *title ? title : otherwise;
}

/* A number and a label; then a place and a shape, which are left out; then keys and values. */
static mrf_status read_vertex(mrf_draft *draft, char *line) {
    uint32_t node;
    double number;
    MRF_TRY(mrf_word_node(draft, mrf_next_word(&line, ""), draft->numbered, &node));
    char *label = mrf_next_word(&line, ""), *key = NULL;
    if (label)
        MRF_TRY(mrf_draft_attribute(draft, "label", node, mrf_decode_entities(label)));
    while ((key = mrf_next_word(&line, ""))) {
        if (mrf_parse_number(key, &number) || *key == '[' ||
            mrf_word_in("ellipse|box|diamond|triangle|cross|empty|house|man|woman", key) >= 0)
            continue;
        char *value = mrf_next_word(&line, "");
        if (value)
            MRF_TRY(mrf_draft_attribute(draft, key, node, mrf_decode_entities(value)));
    }
    return MRF_OK;
}

static mrf_status load_vertices(project *p) {
    mrf_draft *draft = &p->draft;
    section *s = p->vertices;
    if (!s)
        return MRF_BAD_FILE(draft->doc, draft->line,
                            "a network needs a *Vertices line before its ties; add one");
    if (p->loaded && p->loaded != s)
        return MRF_BAD_FILE(draft->doc, draft->line,
                            "these ties are on other vertices; choose one {relation}");
    if (p->loaded)
        return MRF_OK;
    p->loaded = s;
    draft->line = s->line;
    uint64_t count, first_mode;
    MRF_TRY(mrf_word_count(draft, mrf_next_word(&s->title, ""), &count));
    MRF_TRY(mrf_draft_number_nodes(draft, (double)count));
    const char *word = mrf_next_word(&s->title, "");
    if (word && mrf_scan_whole(word, count - 1, &first_mode) && first_mode > 0)
        draft->first_mode = (uint32_t)first_mode;
    for (char *line; (line = next_line(p, s));)
        MRF_TRY(read_vertex(draft, line));
    return MRF_OK;
}

/* Relation 0 holds the ties that have no number. */
static mrf_status enter_relation(project *p, uint32_t number, const char *title) {
    mrf_draft *draft = &p->draft;
    mrf_arena *scratch = draft->doc->scratch;
    if (!p->relations[number]) {
        const char *name = title ? title : mrf_format(scratch, "%u", number);
        if (p->network)
            name = number ? mrf_format(scratch, "%s: %s", p->network, name) : p->network;
        p->relations[number] = mrf_draft_new_relation_name(draft, name);
    }
    MRF_TRY(mrf_draft_relation(draft, p->relations[number]));
    size_t line = draft->line;
    if (!draft->skipping)
        MRF_TRY(load_vertices(p));
    draft->line = line;
    return MRF_OK;
}

static mrf_status read_relation(project *p, const char *word, uint32_t *number) {
    MRF_TRY(mrf_word_node(&p->draft, word, MRF_MAX_RELATIONS, number));
    ++*number;
    return MRF_OK;
}

/* A line may name its own relation, as "2: 5 7" does. */
static mrf_status read_ties(project *p, int keyword, uint32_t relation, char *line) {
    mrf_draft *draft = &p->draft;
    if (line[strspn(line, "0123456789")] == ':')
        MRF_TRY(read_relation(p, mrf_next_word(&line, ":"), &relation));
    MRF_TRY(enter_relation(p, relation, NULL));
    if (draft->skipping)
        return MRF_OK;
    bool mutual = keyword == EDGES || keyword == EDGES_LIST, list = keyword >= ARCS_LIST;
    uint32_t from, to;
    double value = 1;
    draft->directed |= !mutual;
    MRF_TRY(mrf_word_node(draft, mrf_next_word(&line, ""), draft->numbered, &from));
    for (const char *word; list && (word = mrf_next_word(&line, ""));) {
        MRF_TRY(mrf_word_node(draft, word + (*word == '-'), draft->numbered,
                              &to)); /* as Pajek reads it */
        MRF_TRY(mrf_draft_tie(draft, from, to, 1, mutual));
    }
    if (list)
        return MRF_OK;
    MRF_TRY(mrf_word_node(draft, mrf_next_word(&line, ""), draft->numbered, &to));
    const char *word = mrf_next_word(&line, "");
    if (word && (strchr("0123456789+-.", *word) || mrf_word_in("NA|NaN", word) >= 0))
        MRF_TRY(mrf_word_value(draft, word, &value));
    return mrf_draft_tie(draft, from, to, value, mutual);
}

/* With two modes, the rows are the first and the columns the second. */
static mrf_status read_matrix(project *p, section *s) {
    mrf_draft *draft = &p->draft;
    uint64_t columns = draft->numbered - draft->first_mode, cell = 0;
    uint64_t rows = draft->first_mode ? draft->first_mode : columns;
    draft->by_symmetry = !draft->first_mode;
    if (!draft->first_mode)
        MRF_TRY(mrf_expect_matrix(draft, s->body.at, rows));
    for (char *line, *word; (line = next_line(p, s));)
        for (double value; (word = mrf_next_word(&line, "")); cell++) {
            MRF_TRY(mrf_word_value(draft, word, &value));
            if (value != 0 && cell < rows * columns)
                MRF_TRY(mrf_draft_tie(draft, (uint32_t)(cell / columns),
                                      draft->first_mode + (uint32_t)(cell % columns), value,
                                      false));
        }
    if (cell != rows * columns)
        return MRF_BAD_FILE(draft->doc, s->line,
                            "the matrix has %zu values, and should have %zu x %zu; "
                            "the file may be cut short",
                            (size_t)cell, (size_t)rows, (size_t)columns);
    return MRF_OK;
}

static mrf_status read_tie_section(project *p, section *s) {
    /* A relation's number has a colon before it or a name after it. A bare number counts the lines.
     */
    const char *rest = s->title + strspn(s->title, " \t0123456789");
    const char *word = *rest || s->has_colon ? mrf_next_word(&s->title, ":") : NULL;
    uint32_t relation = 0;
    if (word)
        MRF_TRY(read_relation(p, word, &relation));
    if (!word && s->keyword == MATRIX)
        p->relations[0] = NULL;
    if (word || s->keyword == MATRIX)
        MRF_TRY(enter_relation(p, relation, word ? title_of(s, NULL) : NULL));
    p->has_arcs |= s->keyword == ARCS || s->keyword == ARCS_LIST;
    p->has_edges |= s->keyword != ARCS && s->keyword != ARCS_LIST;
    if (s->keyword == MATRIX)
        return p->draft.skipping ? MRF_OK : read_matrix(p, s);
    for (char *line; (line = next_line(p, s));)
        MRF_TRY(read_ties(p, s->keyword, relation, line));
    return MRF_OK;
}

static void begin_network(project *p, section *s) {
    p->vertices = s;
    memset((void *)p->relations, 0, (MRF_MAX_RELATIONS + 1) * sizeof *p->relations);
    if (p->networks > 1)
        p->network =
            s > p->sections && s[-1].keyword == NETWORK ? title_of(s - 1, "network") : "network";
}

/* A partition or a vector with a value for each vertex is an attribute. */
static mrf_status read_attribute(project *p, section *s) {
    mrf_draft *draft = &p->draft;
    const char *name = title_of(s->owner, s->owner->keyword == VECTOR ? "vector" : "partition");
    uint64_t count;
    draft->line = s->line;
    MRF_TRY(mrf_word_count(draft, mrf_next_word(&s->title, ""), &count));
    if (count != draft->numbered) {
        mrf_document_ignore(draft->doc, "partitions and vectors of other vertices", name);
        return MRF_OK;
    }
    if (mrf_names_find(&draft->attributes, name) != MRF_NO_NAME)
        name = mrf_format(draft->doc->scratch, "%s.%zu", name, draft->attributes.count + 1);
    for (uint32_t node = 0; node < count; node++) {
        char *line = next_line(p, s), text[MRF_NUMBER_SIZE];
        double value;
        MRF_TRY(mrf_word_value(draft, line ? mrf_next_word(&line, "") : NULL, &value));
        mrf_print_number(text, value);
        MRF_TRY(mrf_draft_attribute(draft, name, node, isnan(value) ? NULL : text));
    }
    return MRF_OK;
}

static mrf_status read_pajek(mrf_document *doc) {
    project p = {.draft = mrf_draft_new(doc),
                 .relations = MRF_NEW(doc->scratch, const char *, MRF_MAX_RELATIONS + 1)};
    p.draft.name_attributes = "label";
    MRF_TRY(split(&p));
    MRF_TRY(mrf_check_memory(doc->cx));
    for (size_t i = 0; i < p.count; i++) {
        section *s = &p.sections[i];
        p.draft.line = s->line;
        if (s->keyword == VERTICES && !s->owner)
            begin_network(&p, s);
        else if (s->keyword >= ARCS && s->keyword <= MATRIX)
            MRF_TRY(read_tie_section(&p, s));
    }
    if (!p.loaded)
        MRF_TRY(load_vertices(&p));
    for (size_t i = 0; i < p.count; i++)
        if (p.sections[i].owner && p.sections[i].owner->keyword <= VECTOR)
            MRF_TRY(read_attribute(&p, &p.sections[i]));
    p.draft.directed |= p.has_arcs && !p.has_edges;
    return mrf_draft_finish(&p.draft);
}

static void put_label(mrf_sink *sink, const char *text) {
    mrf_put_text(sink, " \"");
    for (; *text; text++)
        if (*text == '"' || *text == '\\' || (*text == '&' && strchr(text, ';')) ||
            (unsigned char)*text < ' ')
            mrf_put_format(sink, "&#%d;", *text);
        else
            mrf_put_char(sink, *text);
    mrf_put_text(sink, "\"\n");
}

static mrf_status write_pajek(__attribute__((unused)) mrf_context *cx, mrf_sink *sink,
                              const mrf_space *space, const mrf_data *data) {
    mrf_put_format(sink, "*Vertices %u", space->nodes);
    if (space->first_mode)
        mrf_put_format(sink, " %u", space->first_mode);
    mrf_put_char(sink, '\n');
    for (uint32_t i = 0; i < space->nodes; i++) {
        mrf_put_number(sink, i + 1);
        put_label(sink, mrf_node_name(space, i, &(mrf_numeral){0}));
    }
    mrf_put_text(sink, space->directed ? "*Arcs\n" : "*Edges\n");
    for (size_t i = 0; i < data->ties.count; i++)
        mrf_put_format(sink, "%u %u\n", mrf_from(data->ties.dyads[i]) + 1,
                       mrf_to(data->ties.dyads[i]) + 1);
    return MRF_OK;
}

const mrf_file_format mrf_pajek_format = {.name = "pajek",
                                          .endings = "net|paj",
                                          .kind = MRF_NETWORK,
                                          .recognise = recognise,
                                          .read = read_pajek,
                                          .write = write_pajek};
