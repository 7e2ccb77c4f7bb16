/* Reads a stream's header: the version, the notes, the space and the columns. */
#include "base/number.h"
#include "io/bytes/cell.h"
#include "io/bytes/limits.h"
#include "io/native/native.h"

#include <string.h>

typedef struct {
    mrf_native_reader *in;
    mrf_space *space;
    mrf_strings strings;
    size_t bytes;
    char *rest; /* the cells of the line that are still to be read */
} parser;

/* The next line, which a header cannot do without. */
static mrf_status peek(parser *p) {
    bool waiting = p->in->line != NULL;
    MRF_TRY(mrf_native_peek(p->in));
    if (!p->in->line)
        return MRF_MALFORMED(p->in, "the stream is cut short in its header; make it again");
    p->bytes += waiting ? 0 : strlen(p->in->line);
    if (p->bytes > MRF_MAX_FILE_BYTES)
        return MRF_MALFORMED(p->in, "the header is larger than the limit of %d MiB",
                             MRF_MAX_FILE_BYTES >> 20);
    return MRF_OK;
}

static const char *word(parser *p) {
    const char *cell = p->rest ? mrf_take_tsv_cell(&p->rest) : "";
    return cell ? cell : "NA";
}

static mrf_status whole(parser *p, const char *what, size_t least, size_t most, uint32_t *value) {
    const char *cell = word(p);
    uint64_t number;
    if (!mrf_scan_whole(cell, most, &number) || number < least)
        return MRF_MALFORMED(p->in, "%s cannot be '%.40s'; the limits are %zu and %zu", what, cell,
                             least, most);
    *value = (uint32_t)number;
    return MRF_OK;
}

static mrf_status either(parser *p, const char *choices, bool *second) {
    const char *cell = word(p);
    int position = mrf_word_in(choices, cell);
    *second = position == 1;
    return position < 0 ? MRF_MALFORMED(p->in, "'%.40s' should be %s", cell, choices) : MRF_OK;
}

static mrf_status read_grid(parser *p) {
    mrf_space *space = p->space;
    space->kind = MRF_GRID;
    MRF_TRY(whole(p, "the rows", 1, MRF_MAX_PIXELS, &space->rows));
    MRF_TRY(whole(p, "the columns", 1, MRF_MAX_PIXELS / space->rows, &space->columns));
    MRF_TRY(either(p, "free|periodic", &space->periodic));
    int neighbours = mrf_word_in("0|4|8", word(p));
    space->neighbours = 4 * (unsigned)neighbours;
    return neighbours < 0 ? MRF_MALFORMED(p->in, "the neighbours should be 0, 4 or 8") : MRF_OK;
}

static mrf_status read_network(parser *p) {
    p->space->kind = MRF_NETWORK;
    MRF_TRY(whole(p, "the nodes", 1, MRF_MAX_NODES, &p->space->nodes));
    if (!p->rest || strncmp(p->rest, "two-mode\t", strlen("two-mode\t")) != 0)
        return either(p, "undirected|directed", &p->space->directed);
    word(p);
    return whole(p, "the nodes of the first mode", 1, p->space->nodes - 1, &p->space->first_mode);
}

static mrf_status read_pairs(parser *p, size_t most, bool directed, mrf_ties *pairs) {
    while (p->rest) {
        uint32_t from, to;
        MRF_TRY(whole(p, "one of a pair", 1, most, &from));
        MRF_TRY(whole(p, "one of a pair", 1, most, &to));
        mrf_dyad dyad = mrf_dyad_of(directed, from - 1, to - 1);
        if (from == to || (pairs->count && dyad <= pairs->dyads[pairs->count - 1]))
            return MRF_MALFORMED(p->in, "the pair %u, %u is a loop or out of order", from, to);
        if (!mrf_ties_add(pairs, dyad))
            return MRF_NO_MEMORY(p->in->cx);
    }
    return MRF_OK;
}

static mrf_status read_links(parser *p) {
    if (p->space->neighbours)
        return MRF_MALFORMED(p->in, "a grid with #links should have 0 for its neighbours");
    return read_pairs(p, mrf_sites(p->space), false, &p->space->links);
}

static mrf_status read_barred(parser *p) {
    return read_pairs(p, p->space->nodes, p->space->directed, &p->space->barred);
}

/* Moves to the list's next line when this one is used up; `rest` is NULL where the list ends. */
static mrf_status continue_list(parser *p, const char *keyword) {
    if (!p->rest) {
        MRF_TRY(peek(p));
        mrf_native_take(p->in, keyword, &p->rest);
    }
    return MRF_OK;
}

static mrf_status read_outside(parser *p) {
    size_t sites = mrf_sites(p->space);
    if (p->space->outside)
        return MRF_MALFORMED(p->in, "the #outside lines should stand together");
    if (!(p->space->outside = MRF_NEW(p->strings.arena, uint8_t, sites)))
        return MRF_NO_MEMORY(p->in->cx);
    for (uint32_t first, last = 0; p->rest;) {
        MRF_TRY(whole(p, "a run's first pixel", last + 1, sites, &first));
        MRF_TRY(whole(p, "a run's last pixel", first, sites, &last));
        memset(p->space->outside + first - 1, 1, last - first + 1);
        MRF_TRY(continue_list(p, "#outside"));
    }
    return MRF_OK;
}

/* Exactly `count` cells, into `texts` or else into `numbers`. */
static mrf_status read_list(parser *p, const char *keyword, size_t count, const char **texts,
                            double *numbers) {
    MRF_TRY(mrf_check_memory(p->in->cx));
    size_t i = 0;
    for (; i < count; i++) {
        MRF_TRY(continue_list(p, keyword));
        if (!p->rest)
            break;
        if (texts)
            texts[i] = mrf_keep(&p->strings, mrf_take_tsv_cell(&p->rest));
        else if (!mrf_scan_number(word(p), &numbers[i]))
            return MRF_MALFORMED(p->in, "a covariate's value is not a number");
    }
    if (i < count || p->rest)
        return MRF_MALFORMED(p->in, "the %s lines should hold %zu cells", keyword, count);
    return MRF_OK;
}

static mrf_status read_names(parser *p) {
    mrf_space *space = p->space;
    if (space->names)
        return MRF_MALFORMED(p->in, "more #names than nodes");
    space->names = MRF_NEW(p->strings.arena, const char *, space->nodes);
    MRF_TRY(read_list(p, "#names", space->nodes, space->names, NULL));
    for (uint32_t i = 0; i < space->nodes; i++)
        if (!space->names[i] || mrf_names_add(&p->in->nodes, space->names[i]) != i)
            return MRF_MALFORMED(p->in, "node %u needs a name of its own", i + 1);
    return MRF_OK;
}

static mrf_status read_attribute(parser *p) {
    mrf_space *space = p->space;
    mrf_arena *arena = p->strings.arena;
    size_t count = space->attribute_count + 1;
    if (count > MRF_MAX_ATTRIBUTES || count * space->nodes > MRF_MAX_ATTRIBUTE_VALUES)
        return MRF_MALFORMED(p->in, "more attributes than the limit; see mrf-formats(5)");
    if (count == 1 && !(space->attributes = MRF_NEW(arena, mrf_attribute, MRF_MAX_ATTRIBUTES)))
        return MRF_NO_MEMORY(p->in->cx);
    mrf_attribute *attribute = &space->attributes[space->attribute_count++];
    attribute->name = mrf_keep(&p->strings, word(p));
    attribute->text = MRF_NEW(arena, const char *, space->nodes);
    MRF_TRY(read_list(p, "#values", space->nodes, attribute->text, NULL));
    mrf_attribute_count(arena, attribute, space->nodes);
    return MRF_OK;
}

static mrf_status read_covariate(parser *p) {
    mrf_space *space = p->space;
    mrf_arena *arena = p->strings.arena;
    size_t count = space->covariate_count + 1, values = (size_t)space->nodes * space->nodes;
    if (count > MRF_MAX_ATTRIBUTES || count * values > MRF_MAX_COVARIATE_VALUES)
        return MRF_MALFORMED(p->in, "more covariates than the limit; see mrf-formats(5)");
    if (count == 1 && !(space->covariates = MRF_NEW(arena, mrf_dyad_covariate, MRF_MAX_ATTRIBUTES)))
        return MRF_NO_MEMORY(p->in->cx);
    mrf_dyad_covariate *covariate = &space->covariates[space->covariate_count++];
    covariate->name = mrf_keep(&p->strings, word(p));
    covariate->value = MRF_NEW(arena, double, values);
    return read_list(p, "#values", values, NULL, covariate->value);
}

static const struct {
    const char *keyword;
    mrf_kind after; /* the kind that earlier lines must have set */
    mrf_status (*read)(parser *p);
} space_lines[] = {
    {"#grid", MRF_ANY_KIND, read_grid},
    {"#network", MRF_ANY_KIND, read_network},
    {"#links", MRF_GRID, read_links},
    {"#outside", MRF_GRID, read_outside},
    {"#names", MRF_NETWORK, read_names},
    {"#attribute", MRF_NETWORK, read_attribute},
    {"#covariate", MRF_NETWORK, read_covariate},
    {"#barred", MRF_NETWORK, read_barred},
};

/* A line with an unknown keyword is passed over. */
static mrf_status read_line(parser *p) {
    if (mrf_native_take(p->in, "#note", &p->rest))
        return mrf_native_note(p->in, p->rest, &p->in->header.notes);
    for (size_t i = 0; i < MRF_COUNT(space_lines); i++) {
        if (!mrf_native_take(p->in, space_lines[i].keyword, &p->rest))
            continue;
        if (p->space->kind != space_lines[i].after)
            return MRF_MALFORMED(p->in, "a %s line is out of place", space_lines[i].keyword);
        p->in->header.space = p->space;
        return space_lines[i].read(p);
    }
    if (mrf_native_take(p->in, "#end", &p->rest))
        return MRF_MALFORMED(p->in, "the stream ends before it names its columns");
    p->in->line = NULL;
    return MRF_OK;
}

static mrf_status read_version(parser *p) {
    uint32_t version;
    MRF_TRY(peek(p));
    if (!mrf_native_take(p->in, MRF_STREAM_MARK, &p->rest))
        return MRF_MALFORMED(p->in, "the stream should open with " MRF_STREAM_MARK);
    MRF_TRY(whole(p, "the version", 1, UINT32_MAX, &version));
    if (version > MRF_STREAM_VERSION)
        return MRF_MALFORMED(p->in, "the stream has format version %u; a newer mrf can read it",
                             version);
    const char *content = word(p);
    for (mrf_content known = MRF_DRAWS; known <= MRF_FIELDS; known++)
        if (strcmp(content, mrf_content_name(known)) == 0)
            p->in->header.content = known;
    if (!p->in->header.content)
        return MRF_MALFORMED(p->in, "'%.40s' should be draws, table or fields", content);
    return MRF_OK;
}

static mrf_status read_columns(parser *p) {
    const char **columns = NULL;
    size_t count = 0, capacity = 0;
    for (; p->rest; count++) {
        if (count == MRF_MAX_COLUMNS)
            return MRF_MALFORMED(p->in, "more than the limit of %d columns", MRF_MAX_COLUMNS);
        if (!mrf_reserve(p->strings.arena, &columns, &capacity, count + 1, sizeof *columns))
            return MRF_NO_MEMORY(p->in->cx);
        columns[count] = mrf_keep(&p->strings, word(p));
    }
    p->in->header.columns = columns;
    p->in->header.column_count = count;
    return MRF_OK;
}

mrf_status mrf_header_read(mrf_native_reader *in) {
    mrf_arena *arena = in->cx->arena;
    parser p = {.in = in, .space = MRF_NEW(arena, mrf_space, 1), .strings.arena = arena};
    if (!p.space)
        return MRF_NO_MEMORY(in->cx);
    p.space->links.arena = p.space->barred.arena = arena;
    in->nodes = mrf_names_new(in->arena);
    MRF_TRY(read_version(&p));
    for (;;) {
        MRF_TRY(peek(&p));
        if (mrf_native_take(in, "#columns", &p.rest))
            return read_columns(&p);
        if (*in->line != '#')
            break;
        MRF_TRY(read_line(&p));
    }
    if (in->binary || in->header.content == MRF_FIELDS)
        return MRF_MALFORMED(in, "the header should end with a #columns line");
    p.rest = in->line;
    in->line = NULL;
    return read_columns(&p);
}
