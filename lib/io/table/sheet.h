/* The one reader of plain tables: text, as people and programs save it, becomes rows of cells. */
#pragma once

#include "io/content/read_options.h"

typedef struct {
    uint32_t first, count; /* of its cells */
    uint32_t line;
    bool after_gap; /* an empty row stood above it */
} mrf_sheet_row;

/* Comments, empty rows, titles, totals and empty columns at the sides are gone. Row 0 may be a
 * header. Each row has `width` cells, once mrf_sheet_check has passed. */
typedef struct {
    mrf_context *cx;
    const char *name;
    const mrf_read_options *options;
    size_t height, width;

    char *text;
    uint32_t *cells; /* offsets into the text, with MRF_QUOTED added */
    mrf_sheet_row *rows;
    size_t titles;        /* rows that were dropped, and lie before rows[0] */
    size_t left;          /* empty columns before the first */
    bool shifted;         /* row 0 has no cell above the row names, as R writes it */
    char separator;       /* a space stands for any run of blanks */
    char decimal;         /* 0 where the file does not show which it is */
    mrf_sheet_row remark; /* the last comment above the rows, as cells; NumPy's header */
    bool says_directed;   /* in a comment, as SNAP and KONECT do */
    bool holds_lists;     /* by the options, or by networkx's comment; it is then left unframed */
    bool from_stream;     /* it has the comments of a stream of fields */
    uint32_t bare_line;   /* the first that held only separators, between two rows */
} mrf_sheet;

#define MRF_QUOTED 0x80000000U

/* The text is UTF-8 with line feeds, and is cut up in place. Refuses a table with no rows. */
mrf_status mrf_sheet_parse(mrf_context *cx, mrf_arena *arena, const char *name, char *text,
                           const mrf_read_options *options, mrf_sheet *sheet);
/* Refuses ragged rows. */
mrf_status mrf_sheet_check(const mrf_sheet *sheet);

/* Without quotes or surrounding blanks; "" where the row has no such cell. */
const char *mrf_sheet_cell(const mrf_sheet *sheet, size_t row, size_t column);
bool mrf_sheet_is_quoted(const mrf_sheet *sheet, size_t row, size_t column);

typedef enum { MRF_IS_TEXT, MRF_IS_NUMBER, MRF_IS_GAP, MRF_IS_UNSURE } mrf_cell_type;

/* A gap is an empty cell, or NA in any of its spellings, and its value is NaN. TRUE is 1 and FALSE
 * is 0. Unsure is 1,234 where nothing shows what the comma means. */
mrf_cell_type mrf_sheet_type(const mrf_sheet *sheet, size_t row, size_t column, double *value);
/* Refuses what is neither a number nor a gap. */
mrf_status mrf_sheet_number(const mrf_sheet *sheet, size_t row, size_t column, double *value);

/* 1 for yes and 0 for no, in several spellings and languages; otherwise -1. */
int mrf_answer_in(const char *text);
/* As mrf_sheet_number, but for a column that may say yes and no. */
mrf_status mrf_sheet_value(const mrf_sheet *sheet, size_t row, size_t column, double *value);

#define MRF_BAD_ROW(sheet, row, ...)                                                               \
    MRF_FAIL_AT((sheet)->cx, (sheet)->name, (sheet)->rows[row].line, __VA_ARGS__)

/* The steps of mrf_sheet_parse. */
char mrf_sniff_separator(const char *text, const mrf_space *known);
/* Does so, and returns true, if the rows are even only when each space parts two cells. */
bool mrf_spaces_to_tabs(char *text);
/* Likewise, if they are even only when it takes two blanks to part cells, as names in columns are.
 */
bool mrf_wide_gaps_to_tabs(char *text);
/* Past the bracket that closes a cell such as (0, 1), which starts here; or NULL. */
const char *mrf_after_tuple(const char *text);
char mrf_sniff_decimal(const mrf_sheet *sheet);
void mrf_sheet_frame(mrf_sheet *sheet);
/* The two rows that Qualtrics puts under a header. */
void mrf_sheet_drop_questions(mrf_sheet *sheet);
void mrf_sheet_drop_titles(mrf_sheet *sheet, size_t titles);
