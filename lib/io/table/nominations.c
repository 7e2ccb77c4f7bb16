#include "io/table/nominations.h"

#include "base/numeric.h"

#include <string.h>

enum { WIDEST_SHEET = 1024 };

#define CHOICE_WORDS                                                                               \
    "friend|friends|choice|nomination|nominee|nom|alter|contact|partner|neighbour|neighbor"
/* What programs call columns that have no names. */
#define NO_STEMS "|v|x|var|col|column|unnamed"

/* The columns whose headings differ only in a number. */
typedef struct {
    const char *stem;
    size_t columns[WIDEST_SHEET], count;
} family;

bool mrf_heads_nominations(const mrf_sheet *sheet, size_t row) {
    size_t count = 0;
    for (size_t column = 0; column < mrf_min(sheet->rows[row].count, WIDEST_SHEET); column++)
        count += mrf_heading_mentions(mrf_sheet_cell(sheet, row, column), CHOICE_WORDS);
    return count > 1;
}

typedef struct {
    size_t named, known, flaws, empty; /* flaws: those who name themselves, or anyone twice */
    bool words, flags;
} evidence;

static evidence examine(const mrf_columns *c, const family *f, size_t ego) {
    mrf_arena *arena = mrf_arena_new(c->doc->scratch);
    mrf_run own = mrf_head(mrf_column(c, ego));
    mrf_names egos = mrf_names_in(arena, own);
    size_t *named_in = MRF_NEW(arena, size_t, egos.count); /* by ego: the last row, from 1 */
    evidence e = {.flags = true};
    char room[MRF_NUMBER_SIZE];
    for (size_t i = 0; named_in && i < own.count; i++) {
        uint32_t self = mrf_names_find(&egos, mrf_run_name(own, i, true, room));
        if (self != MRF_NO_NAME)
            named_in[self] = i + 1;
        for (size_t k = 0; k < f->count; k++) {
            mrf_run run = mrf_column(c, f->columns[k]);
            uint32_t node = mrf_names_find(&egos, mrf_run_name(run, i, true, room));
            double value;
            mrf_cell_type type = mrf_run_type(run, i, &value);
            bool empty = node == MRF_NO_NAME && (type == MRF_IS_GAP || value <= 0);
            e.empty += type == MRF_IS_GAP;
            e.named += !empty;
            e.words |= type == MRF_IS_TEXT;
            e.flags &= empty || value == 0 || value == 1;
            if (node == MRF_NO_NAME)
                continue;
            e.known++;
            e.flaws += named_in[node] == i + 1;
            named_in[node] = i + 1;
        }
    }
    mrf_arena_free(arena);
    return e;
}

/* The column that has most of those who are named; and of equals, one whose heading says so. */
static size_t find_ego(const mrf_columns *c, const family *f, const mrf_plain_heading *stems,
                       evidence *best) {
    size_t ego = MRF_NO_COLUMN, top_score = 0, tried = 0;
    for (size_t column = 0; column < c->sheet->width; column++) {
        const char *heading = mrf_heading(c, column);
        bool headed = mrf_heads_names(heading) ||
                      mrf_heading_mentions(heading, "ego|name|respondent|nominator");
        if (strcmp(stems[column].text, f->stem) == 0 && strpbrk(heading, "0123456789") != NULL)
            continue;
        if (column == f->columns[0] || (!headed && column > mrf_has_row_names(c->sheet)) ||
            tried++ > 8)
            continue;
        evidence e = examine(c, f, column);
        size_t score = 4 * (e.known - e.flaws) + 2UL * headed + (*heading != '\0');
        if (ego == MRF_NO_COLUMN || score > top_score) {
            ego = column;
            top_score = score;
            *best = e;
        }
    }
    return ego;
}

/* Two full columns beside a count of the rows may be the ends of ties. */
static mrf_status judge(const mrf_columns *c, const family *f, size_t ego, evidence e, bool must,
                        bool *is_sheet) {
    mrf_run own = mrf_head(mrf_column(c, ego));
    bool asks = mrf_heading_mentions(mrf_heading(c, f->columns[0]), CHOICE_WORDS);
    bool distinct = mrf_names_in(c->doc->scratch, own).count == own.count;
    bool fits = 2 * e.known >= e.named && e.known > 0 && 10 * e.flaws <= e.named && distinct;
    *is_sheet = !e.flags && (asks ? e.known > 0 : fits);
    bool of_ends = mrf_heads_names(f->stem) || (ego == 0 && mrf_has_row_names(c->sheet));
    if (!*is_sheet || must || asks || e.words || f->count > 2 || (e.empty > 0 && !of_ends))
        return MRF_OK;
    if (of_ends) {
        *is_sheet = false;
        return MRF_OK;
    }
    return MRF_BAD_FILE(
        c->doc, 0,
        "a row may be one tie, or a node and its nominations; give {ends %s,%s} or {layout lists}",
        mrf_column_label(c, f->columns[0]), mrf_column_label(c, f->columns[1]));
}

/* False if an earlier column has that stem. A bare "name" is not one of name1 and name2. */
static bool gather(const mrf_columns *c, const mrf_plain_heading *stems, size_t first, family *f) {
    *f = (family){.stem = stems[first].text};
    for (size_t column = 0; column < c->sheet->width; column++) {
        const char *heading = mrf_heading(c, column);
        bool bare = mrf_heading_is(heading, f->stem) && (column == 0 || mrf_heads_names(heading));
        if (strcmp(stems[column].text, f->stem) == 0 && !bare)
            f->columns[f->count++] = column;
    }
    return f->count > 1 && f->columns[0] == first && mrf_word_in(NO_STEMS, f->stem) < 0;
}

mrf_status mrf_find_nominations(const mrf_columns *c, bool must, mrf_nominations *found) {
    mrf_arena *scratch = c->doc->scratch;
    size_t width = c->sheet->width, families = 0;
    *found = (mrf_nominations){.ego = MRF_NO_COLUMN};
    if (width > WIDEST_SHEET || width < 3)
        return MRF_OK;
    mrf_plain_heading *stems = MRF_NEW(scratch, mrf_plain_heading, width);
    family *f = MRF_NEW(scratch, family, 1);
    bool *choices = MRF_NEW(scratch, bool, width);
    const char **relations = MRF_NEW(scratch, const char *, width);
    MRF_TRY(mrf_check_memory(c->doc->cx));
    for (size_t column = 0; column < width; column++)
        stems[column] = mrf_heading_stem(mrf_heading(c, column));
    for (size_t first = 0; first < width; first++) {
        evidence e = {0};
        bool is_sheet = false;
        size_t ego = gather(c, stems, first, f) ? find_ego(c, f, stems, &e) : MRF_NO_COLUMN;
        if (ego != MRF_NO_COLUMN && (!families || ego == found->ego))
            MRF_TRY(judge(c, f, ego, e, must || families, &is_sheet));
        if (!is_sheet)
            continue;
        for (size_t k = 0; k < f->count; k++) {
            choices[f->columns[k]] = true;
            relations[f->columns[k]] = f->stem;
        }
        *found = (mrf_nominations){ego, choices, ++families > 1 ? relations : NULL};
    }
    return MRF_OK;
}
