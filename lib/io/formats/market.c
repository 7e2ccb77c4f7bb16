/* Matrix Market: a banner, the sizes, and then entries or whole columns. */
#include "io/formats/words.h"

#include <string.h>

typedef struct {
    mrf_draft draft;
    mrf_lines lines;
    bool sparse, pattern, symmetric, grid;
    uint64_t rows, columns, entries;
} parser;

static bool recognise(const char *bytes, __attribute__((unused)) size_t size) {
    const char *text = mrf_first_line(bytes, "");
    return *text == '%' && mrf_starts_with_word(text + strspn(text, "%"), "MatrixMarket");
}

static char *next_line(parser *p, const char *comments) {
    char *line = mrf_next_line(&p->lines, comments);
    p->draft.line = p->lines.line;
    return line ? line : p->lines.at;
}

static mrf_status choose(parser *p, char **line, const char *choices, int *position) {
    const char *word = mrf_next_word(line, "");
    if ((*position = mrf_word_in(choices, word ? word : "")) < 0)
        return MRF_BAD_FILE(p->draft.doc, p->draft.line,
                            "'%.40s' is not supported; it should be %s", word ? word : "", choices);
    return MRF_OK;
}

static mrf_status read_banner(parser *p) {
    char *line = next_line(p, "");
    int object, layout, field, symmetry;
    mrf_next_word(&line, "");
    MRF_TRY(choose(p, &line, "matrix", &object));
    MRF_TRY(choose(p, &line, "array|coordinate", &layout));
    MRF_TRY(
        choose(p, &line,
               layout ? "real|integer|unsigned-integer|pattern" : "real|integer|unsigned-integer",
               &field));
    MRF_TRY(choose(p, &line, "general|symmetric", &symmetry));
    p->sparse = layout == 1;
    p->pattern = field == 3;
    p->symmetric = symmetry == 1;
    line = next_line(p, "%");
    MRF_TRY(mrf_word_count(&p->draft, mrf_next_word(&line, ""), &p->rows));
    MRF_TRY(mrf_word_count(&p->draft, mrf_next_word(&line, ""), &p->columns));
    return p->sparse ? mrf_word_count(&p->draft, mrf_next_word(&line, ""), &p->entries) : MRF_OK;
}

/* Where nothing says what it is, a square list of entries is a network, and an array a grid. */
static mrf_status make_field(parser *p) {
    mrf_document *doc = p->draft.doc;
    mrf_kind kind = doc->options->kind;
    bool square = p->rows == p->columns;
    p->grid = kind ? kind == MRF_GRID : !square || (!p->sparse && !p->symmetric);
    bool incidence = !p->grid && !p->symmetric && doc->options->two_modes;
    if (!square && !incidence && (!p->grid || p->symmetric))
        return MRF_BAD_FILE(doc, p->draft.line,
                            "the matrix is %zu x %zu, and should be square; "
                            "{bipartite} reads two modes",
                            (size_t)p->rows, (size_t)p->columns);
    MRF_TRY(mrf_draft_expect_ties(&p->draft, p->grid ? 0 : p->entries));
    MRF_TRY(p->grid ? mrf_document_grid(doc, p->rows, p->columns)
                    : mrf_draft_number_nodes(&p->draft, (double)p->rows +
                                                            (incidence ? (double)p->columns : 0)));
    p->draft.first_mode = incidence ? (uint32_t)p->rows : 0;
    if (!p->sparse)
        p->entries = p->symmetric ? p->rows * (p->rows + 1) / 2 : p->rows * p->columns;
    p->draft.by_symmetry = !p->symmetric && !incidence;
    return MRF_OK;
}

/* An array's entry is at `row` and `column`; a list's says where it is. */
static mrf_status read_entry(parser *p, char *line, uint32_t row, uint32_t column) {
    double value = 1, *values = p->draft.doc->data.values;
    if (p->sparse) {
        MRF_TRY(mrf_word_node(&p->draft, mrf_next_word(&line, ""), p->rows, &row));
        MRF_TRY(mrf_word_node(&p->draft, mrf_next_word(&line, ""), p->columns, &column));
    }
    if (!p->pattern)
        MRF_TRY(mrf_word_value(&p->draft, mrf_next_word(&line, ""), &value));
    if (!p->grid)
        return p->sparse || value != 0 ? mrf_draft_tie(&p->draft, row, p->draft.first_mode + column,
                                                       value, p->symmetric)
                                       : MRF_OK;
    values[row * p->columns + column] = value;
    if (p->symmetric)
        values[column * p->columns + row] = value;
    return MRF_OK;
}

static mrf_status read_market(mrf_document *doc) {
    parser p = {.draft = mrf_draft_new(doc), .lines.at = doc->bytes};
    MRF_TRY(read_banner(&p));
    MRF_TRY(make_field(&p));
    uint32_t row = 0, column = 0;
    for (uint64_t i = 0; i < p.entries; i++) {
        MRF_TRY(read_entry(&p, next_line(&p, "%"), row, column));
        if (++row == p.rows) {
            column++;
            row = p.symmetric ? column : 0;
        }
    }
    if (*next_line(&p, "%"))
        return MRF_BAD_FILE(doc, p.draft.line,
                            "there are more than the %zu entries that the sizes "
                            "say; correct those",
                            (size_t)p.entries);
    return p.grid ? MRF_OK : mrf_draft_finish(&p.draft);
}

const mrf_file_format mrf_market_format = {
    .name = "matrix-market", .endings = "mtx", .recognise = recognise, .read = read_market};
