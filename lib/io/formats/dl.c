/* UCINET's data language: phrases such as "n = 5", then "data:" and one or more matrices or lists.
 */
#include "base/number.h"
#include "io/bytes/limits.h"
#include "io/formats/words.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#define LAYOUTS "fullmatrix|upperhalf|lowerhalf|edgelist1|nodelist1|nodelist1b"
#define SHORT_LAYOUTS "fm|uh|lh|el1|nl1|nl1b"
enum { FULL, UPPER, LOWER, EDGE_LIST, NODE_LIST, COUNTED_LIST };

#define PHRASES "n|nr|nc|nm|format|diagonal|row|col|column|matrix|level|labels|embedded|data"

typedef struct {
    mrf_draft draft;
    mrf_lines lines;
    char *rest; /* of the line at hand */
    uint64_t rows, columns, matrices;
    int layout;
    bool no_diagonal, rows_embedded, columns_embedded;
    mrf_names column_labels, matrix_labels;
    uint32_t *node_of;   /* by column */
    mrf_names folded;    /* the nodes' labels in lower case, */
    mrf_texts spellings; /* and how each was first spelt */
    size_t folded_nodes;
} parser;

enum { LONGEST_LABEL = 256 };

#define REFUSE(p, ...) MRF_BAD_FILE((p)->draft.doc, (p)->draft.line, __VA_ARGS__)

static bool mentions_data(const char *text) {
    while (*text && strncasecmp(text, "data", 4) != 0)
        text++;
    return *text;
}

static bool recognise(const char *bytes, __attribute__((unused)) size_t size) {
    const char *text = mrf_first_line(bytes, "");
    return mrf_starts_with_word(text, "dl") && text[2] && strchr(" \t\n,", text[2]) &&
           mrf_starts_with_word(text + 2 + strspn(text + 2, " \t\n,"), PHRASES "|title") &&
           mentions_data(text);
}

static bool next_line(parser *p) {
    char *line = mrf_next_line(&p->lines, "");
    p->draft.line = p->lines.line;
    p->rest = line ? line : p->lines.at;
    return line != NULL;
}

static char *word_in_line(parser *p) {
    return mrf_next_word(&p->rest, ",");
}

static char *next_word(parser *p, const char *separators) {
    char *word;
    while (!(word = mrf_next_word(&p->rest, separators)) && next_line(p))
        continue;
    return word;
}

static char *next_keyword(parser *p) {
    return next_word(p, ",=:");
}

static mrf_status read_labels(parser *p, mrf_names *labels, uint64_t count) {
    if (count == 0 || labels->count > 0)
        return REFUSE(p, "labels come once, after their count, as in n = 5; correct that");
    for (uint32_t i = 0; i < count; i++) {
        const char *label = next_word(p, ",=");
        if (!label || mrf_word_in("data:", label) == 0 || !*label ||
            mrf_names_add(labels, label) != i)
            return REFUSE(p, "label %u of %zu is missing or comes twice; give each its own", i + 1,
                          (size_t)count);
    }
    return MRF_OK;
}

/* After "labels", with what it was said of: row, column, matrix, or "" for rows and columns. */
static mrf_status read_label_phrase(parser *p, const char *of) {
    p->rest += strspn(p->rest, " \t:=");
    bool rows = mrf_word_in("|row", of) >= 0, columns = mrf_word_in("|col|column", of) >= 0;
    if (mrf_starts_with_word(p->rest, "embedded")) {
        next_keyword(p);
        p->rows_embedded |= rows;
        p->columns_embedded |= columns;
        return MRF_OK;
    }
    if (rows)
        return read_labels(p, &p->draft.ids, p->rows);
    return columns ? read_labels(p, &p->column_labels, p->columns)
                   : read_labels(p, &p->matrix_labels, p->matrices);
}

static mrf_status read_size(parser *p, const char *key) {
    uint64_t count, most = mrf_word_in("nm", key) == 0 ? MRF_MAX_RELATIONS : MRF_MAX_NODES;
    MRF_TRY(mrf_word_count(&p->draft, next_keyword(p), &count));
    if (count == 0 || count > most || p->draft.ids.count > 0)
        return REFUSE(p, "%s should be from 1 to the limit of %zu, and come before the labels", key,
                      (size_t)most);
    if (mrf_word_in("n|nr", key) >= 0)
        p->rows = count;
    if (mrf_word_in("n|nc", key) >= 0)
        p->columns = count;
    if (mrf_word_in("nm", key) >= 0)
        p->matrices = count;
    return MRF_OK;
}

static mrf_status read_phrase(parser *p, const char *key) {
    if (mrf_word_in("n|nr|nc|nm", key) >= 0)
        return read_size(p, key);
    if (mrf_word_in("labels", key) == 0)
        return read_label_phrase(p, "");
    if (mrf_word_in("embedded", key) == 0) {
        p->rows_embedded = p->columns_embedded = true;
        return MRF_OK;
    }
    if (mrf_word_in("title", key) == 0) {
        next_line(p);
        return MRF_OK;
    }
    const char *word = mrf_word_in(PHRASES, key) < 0 ? NULL : next_keyword(p);
    if (!word)
        word = "";
    if (mrf_word_in("row|col|column|matrix|level", key) >= 0 && mrf_word_in("labels", word) == 0)
        return read_label_phrase(p, key);
    if (mrf_word_in("diagonal", key) == 0 && mrf_word_in("present|absent|yes|no", word) >= 0) {
        p->no_diagonal = mrf_word_in("absent|no", word) >= 0;
        return MRF_OK;
    }
    if (mrf_word_in("format", key) == 0 && ((p->layout = mrf_word_in(LAYOUTS, word)) >= 0 ||
                                            (p->layout = mrf_word_in(SHORT_LAYOUTS, word)) >= 0))
        return MRF_OK;
    return REFUSE(p,
                  "'%.40s%s%.40s' is not supported; export a one-mode network as fullmatrix or "
                  "edgelist1",
                  key, *word ? " " : "", word);
}

static mrf_status read_header(parser *p) {
    const char *key;
    next_keyword(p);
    while ((key = next_keyword(p)) && mrf_word_in("data", key) < 0)
        MRF_TRY(read_phrase(p, key));
    p->rest += strspn(p->rest, " \t:");
    if (!key || !p->rows)
        return REFUSE(p, "the header needs n = COUNT, and then data:; add what is missing");
    if (p->rows != p->columns)
        return REFUSE(p,
                      "the matrix is %zu x %zu; two modes are not read from DL, so export it as "
                      "CSV or for Pajek",
                      (size_t)p->rows, (size_t)p->columns);
    if (p->draft.ids.count == 0 && !p->rows_embedded)
        for (uint32_t i = 0, node; i < p->column_labels.count; i++)
            MRF_TRY(mrf_draft_node(&p->draft, p->column_labels.items[i], &node));
    return MRF_OK;
}

/* A word that was cut from the file still has its opening quote before it. */
static bool is_quoted(const parser *p, const char *word) {
    uintptr_t offset = (uintptr_t)word - (uintptr_t)p->draft.doc->bytes;
    return offset > 0 && offset < p->draft.doc->size && word[-1] == '"';
}

static const char *in_lower_case(const char *label, char room[LONGEST_LABEL]) {
    if (strlen(label) >= LONGEST_LABEL)
        return label;
    for (size_t i = 0; i == 0 || label[i - 1]; i++)
        room[i] = (char)tolower((unsigned char)label[i]);
    return room;
}

/* UCINET heeds the case of a label only where it is in quotes. */
static const char *first_spelling(parser *p, const char *label) {
    char room[LONGEST_LABEL];
    const mrf_names *ids = &p->draft.ids;
    if (mrf_names_find(ids, label) != MRF_NO_NAME || is_quoted(p, label))
        return label;
    for (; p->folded_nodes < ids->count; p->folded_nodes++)
        if (mrf_names_add(&p->folded, in_lower_case(ids->items[p->folded_nodes], room)) ==
            p->spellings.count)
            mrf_texts_add(p->draft.doc->scratch, &p->spellings, ids->items[p->folded_nodes]);
    uint32_t at = mrf_names_find(&p->folded, in_lower_case(label, room));
    return at < p->spellings.count ? p->spellings.items[at] : label;
}

static mrf_status find_label(parser *p, const char *label, uint32_t *node) {
    if (!label || !*label)
        return REFUSE(p, "a label is missing here; the file may be cut short");
    MRF_TRY(mrf_draft_node(&p->draft, first_spelling(p, label), node));
    if (*node >= p->rows)
        return REFUSE(p, "'%.60s' is one label more than n = %zu; check its spelling", label,
                      (size_t)p->rows);
    return MRF_OK;
}

/* Columns may stand in another order than the rows. */
static mrf_status place_columns(parser *p) {
    for (uint32_t k = 0; k < p->rows; k++) {
        p->node_of[k] = k;
        if (p->columns_embedded)
            MRF_TRY(find_label(p, next_word(p, ","), &p->node_of[k]));
        else if (k < p->column_labels.count)
            MRF_TRY(find_label(p, p->column_labels.items[k], &p->node_of[k]));
    }
    return MRF_OK;
}

/* UCINET writes a missing value as 1E38. */
static mrf_status add_tie(parser *p, uint32_t from, uint32_t to, const char *word) {
    double value;
    MRF_TRY(mrf_word_value(&p->draft, word, &value));
    if (value == 0 && p->layout <= LOWER)
        return MRF_OK;
    return mrf_draft_tie(&p->draft, from, to, value >= 1e37 ? NAN : value,
                         p->layout == UPPER || p->layout == LOWER);
}

static mrf_status read_matrix(parser *p) {
    if (p->matrices == 1)
        MRF_TRY(mrf_expect_matrix(&p->draft, p->lines.at, p->rows));
    MRF_TRY(place_columns(p));
    for (uint32_t i = 0; i < p->rows; i++) {
        uint32_t from = i;
        if (p->rows_embedded)
            MRF_TRY(find_label(p, next_word(p, ","), &from));
        for (uint32_t k = p->layout == UPPER ? i : 0; k < (p->layout == LOWER ? i + 1 : p->rows);
             k++)
            if (k != i || !p->no_diagonal)
                MRF_TRY(add_tie(p, from, p->node_of[k], next_word(p, ",")));
    }
    return MRF_OK;
}

static mrf_status find_node(parser *p, const char *word, uint32_t *node) {
    return p->rows_embedded ? find_label(p, word, node)
                            : mrf_word_node(&p->draft, word, p->rows, node);
}

static mrf_status read_list_row(parser *p, const char *first, uint32_t row) {
    uint32_t from = row, to;
    if (p->layout != COUNTED_LIST)
        MRF_TRY(find_node(p, first, &from));
    for (const char *word; (word = word_in_line(p));) {
        MRF_TRY(find_node(p, word, &to));
        const char *value = p->layout == EDGE_LIST ? word_in_line(p) : NULL;
        MRF_TRY(add_tie(p, from, to, value ? value : "1"));
        if (p->layout == EDGE_LIST && (word = word_in_line(p)))
            return REFUSE(p, "'%.40s' follows a tie's value; give each tie its own line", word);
    }
    return MRF_OK;
}

/* A line with ! or | ends one list of several. */
static mrf_status read_list(parser *p) {
    for (uint32_t row = 0; p->layout != COUNTED_LIST || row < p->rows; row++) {
        if (row % MRF_EXPECTED_ROWS == 0)
            mrf_names_expect(&p->draft.ids, p->lines.at, p->draft.doc->bytes + p->draft.doc->size,
                             ' ');
        const char *first = next_word(p, ",");
        bool ends = !first || strcmp(first, "!") == 0 || strcmp(first, "|") == 0;
        if (ends && p->layout == COUNTED_LIST)
            return REFUSE(p, "the list has %u rows, and should have %zu", row, (size_t)p->rows);
        if (ends)
            break;
        MRF_TRY(read_list_row(p, first, row));
    }
    return MRF_OK;
}

/* Embedded labels leave out the nodes that have no tie. */
static mrf_status name_the_rest(parser *p) {
    if (p->draft.ids.count == 0)
        return mrf_draft_number_nodes(&p->draft, (double)p->rows);
    return mrf_names_pad(&p->draft.ids, "isolate", 1, p->rows) ? MRF_OK
                                                               : MRF_NO_MEMORY(p->draft.doc->cx);
}

static mrf_status read_dl(mrf_document *doc) {
    parser p = {.draft = mrf_draft_new(doc),
                .lines.at = doc->bytes,
                .matrices = 1,
                .column_labels = mrf_names_new(doc->scratch),
                .matrix_labels = mrf_names_new(doc->scratch),
                .folded = mrf_names_new(doc->scratch)};
    next_line(&p);
    MRF_TRY(read_header(&p));
    if (!(p.node_of = MRF_NEW(doc->scratch, uint32_t, p.rows)))
        return MRF_NO_MEMORY(doc->cx);
    p.draft.by_symmetry = p.layout != UPPER && p.layout != LOWER;
    for (size_t i = 0; i < p.matrices; i++) {
        MRF_TRY(mrf_draft_relation(&p.draft, i < p.matrix_labels.count
                                                 ? p.matrix_labels.items[i]
                                                 : mrf_format(doc->scratch, "%zu", i + 1)));
        MRF_TRY(p.layout <= LOWER ? read_matrix(&p) : read_list(&p));
    }
    if (next_word(&p, ",!|"))
        return REFUSE(&p, "there is more data than the header says; check n, nm and diagonal");
    MRF_TRY(name_the_rest(&p));
    return mrf_draft_finish(&p.draft);
}

const mrf_file_format mrf_dl_format = {
    .name = "dl", .endings = "dl", .recognise = recognise, .read = read_dl};
