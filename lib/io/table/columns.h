/* The account of a table's columns: a reader takes those that it uses, and the rest are named. */
#pragma once

#include "field/names.h"
#include "io/content/document.h"
#include "io/table/heading.h"

typedef struct {
    mrf_document *doc;
    const mrf_sheet *sheet;
    size_t top; /* 1 under a header */
    bool *taken;
} mrf_columns;

mrf_status mrf_columns_open(mrf_document *doc, const mrf_sheet *sheet, bool header, mrf_columns *c);
/* Warns of the columns that hold anything, and that nobody took. */
void mrf_columns_close(const mrf_columns *c);

static inline mrf_run mrf_column(const mrf_columns *c, size_t column) {
    return mrf_down(c->sheet, c->top, column);
}

/* "" where there is no header. */
static inline const char *mrf_heading(const mrf_columns *c, size_t column) {
    return c->top ? mrf_sheet_cell(c->sheet, 0, column) : "";
}

/* As an option would name it: by its heading, or else its number. */
const char *mrf_column_label(const mrf_columns *c, size_t column);

/* Where either column could hold the values. */
mrf_status mrf_refuse_two_values(const mrf_columns *c, size_t one, size_t other);

/* Where an option or the model names a column that the table lacks. */
mrf_status mrf_refuse_column(mrf_document *doc, const mrf_sheet *sheet, const char *asker,
                             const char *name);

/* True of a first column that counts more than a few rows, under a header. */
bool mrf_is_serial(const mrf_columns *c, size_t column);

/* The distinct cells of a run, less its gaps. */
mrf_names mrf_names_in(mrf_arena *arena, mrf_run run);
size_t mrf_count_shared(const mrf_names *a, const mrf_names *b);

typedef struct {
    size_t *items, count;
    bool by_heading; /* so the table has a header */
} mrf_picked;

/* The columns that an option's text names: headings, numbers from 1 and ranges such as a:d, between
 * commas. There must be from `fewest` to `most`. */
mrf_status mrf_pick_columns(mrf_document *doc, const mrf_sheet *sheet, mrf_choice option,
                            size_t fewest, size_t most, mrf_picked *picked);
