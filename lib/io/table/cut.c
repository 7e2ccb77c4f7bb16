/* Cuts text into cells. */
#include "io/table/sheet.h"

#include "field/names.h"
#include "io/bytes/cell.h"
#include "io/bytes/limits.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

typedef struct {
    mrf_sheet *sheet;
    char *at;
    uint32_t line, cells;
    bool warned;
} cutter;

static bool is_padding(char c, char separator) {
    return c == ' ' || (c == '\t' && separator != '\t');
}

static bool ends_cell(char c, char separator) {
    return c == separator || c == '\n' || !c || (separator == ' ' && c == '\t');
}

/* With the no-break space, which comes of copying from a web page. */
static char *skip_padding(char *c, char separator) {
    while (is_padding(*c, separator) || (c[0] == '\xc2' && c[1] == '\xa0'))
        c += 1 + (*c == '\xc2');
    return c;
}

static bool closes_quote(char *c, char separator) {
    return ends_cell(*c, separator) || ends_cell(*skip_padding(c, separator), separator);
}

/* R's write.table escapes a quote with a backslash, where others double it. */
static bool escapes_quote(char *c, char separator) {
    return c[0] == '\\' && c[1] == '"' && separator != ',' && separator != ';' &&
           !closes_quote(c + 2, separator) && (c[2] != '"' || closes_quote(c + 3, separator));
}

/* Unquotes in place, and returns where the text ends; NULL if the quote never closes. */
static char *unquote(cutter *c, char separator) {
    char *out = c->at, *in = c->at + 1;
    for (; *in && (*in != '"' || in[1] == '"'); in++) {
        if (*in == '"' || escapes_quote(in, separator))
            in++;
        c->line += *in == '\n';
        *out++ = *in;
    }
    if (!*in)
        return NULL;
    for (in++; !ends_cell(*in, separator); in++) /* as in "Big" Jim */
        *out++ = *in;
    c->at = in;
    return out;
}

static char *trim(const char *start, char *end) {
    for (;;) {
        if (end > start && (end[-1] == ' ' || end[-1] == '\t'))
            end--;
        else if (end > start + 1 && end[-2] == '\xc2' && end[-1] == '\xa0')
            end -= 2;
        else
            return end;
    }
}

/* Sets `more` unless the cell is its row's last. */
static mrf_status cut_cell(cutter *c, bool quotes, bool *more) {
    mrf_sheet *sheet = c->sheet;
    char separator = sheet->separator, *start = c->at = skip_padding(c->at, separator), *end;
    uint32_t line = c->line;
    bool quoted = quotes && *start == '"';
    if (!quoted) {
        bool dictionary = start[0] == '{' && (start[1] == '\'' || start[1] == '}');
        const char *after_tuple = quotes ? mrf_after_tuple(start) : NULL;
        c->at += after_tuple ? after_tuple - start : 0;
        while (!ends_cell(*c->at, (char)(dictionary ? '\n' : separator)))
            c->at++;
        end = c->at;
    } else if (!(end = unquote(c, separator))) {
        return MRF_FAIL(sheet->cx,
                        "%s:%u: a quote opens here and never closes; the file may be "
                        "cut short",
                        sheet->name, line);
    }
    if (separator == ' ')
        c->at = skip_padding(c->at, separator);
    *more = *c->at && *c->at != '\n';
    c->at += *c->at && (!*more || separator != ' ');
    *trim(start, end) = '\0';
    start = skip_padding(start, separator);
    start += *start == '\'' && mrf_looks_like_formula(start);
    sheet->cells[c->cells++] = (uint32_t)(start - sheet->text) | (quoted ? MRF_QUOTED : 0);
    return MRF_OK;
}

static mrf_status cut_row(cutter *c, bool quotes, mrf_sheet_row *row, bool *empty) {
    *row = (mrf_sheet_row){.first = c->cells, .line = c->line};
    *empty = true;
    for (bool more = true; more; row->count++) {
        if (row->count == MRF_MAX_COLUMNS)
            return MRF_FAIL(c->sheet->cx, "%s:%u: more than the limit of %d columns",
                            c->sheet->name, row->line, MRF_MAX_COLUMNS);
        MRF_TRY(cut_cell(c, quotes, &more));
        *empty &= !c->sheet->text[c->sheet->cells[c->cells - 1] & ~MRF_QUOTED];
    }
    c->line++;

    return MRF_OK;
}

static bool is_our_keyword(const char *text) {
    char word[16];
    snprintf(word, sizeof word, "%.*s", (int)strcspn(text, "\t,; \n"), text);
    return mrf_word_in("mrf-stream|note|grid|links|outside|network|names|attribute|values|"
                       "covariate|barred|columns|field|end",
                       word) >= 0;
}

static void heed_comment(mrf_sheet *sheet, const char *text) {
    sheet->from_stream |= strncmp(text, "field", 5) == 0 && is_our_keyword(text);
    text += strspn(text, " #%");
    if (sheet->height == 0 &&
        (strncasecmp(text, "directed graph", 14) == 0 || strncmp(text, "asym ", 5) == 0))
        sheet->says_directed = true;
    if (sheet->height == 0 && !sheet->options->layout && strncmp(text, "GMT ", 4) == 0)
        sheet->holds_lists = true;
}

/* "#N/A" is a gap, and "#tag" may be a name: such a line is a row if it has a row's cells. */
static bool may_be_row(const mrf_sheet *sheet, const char *text) {
    unsigned char next = (unsigned char)text[1];
    return *text == '#' && (isalpha(next) || next >= 0x80) && !is_our_keyword(text + 1) &&
           (sheet->height > 0 || sheet->separator != ' ');
}

/* A row that was commented out looks like one whose first name starts with the mark. */
static void warn_of_mark(cutter *c, const mrf_sheet_row *row, bool comment) {
    const mrf_sheet *sheet = c->sheet;
    if (c->warned || sheet->height == 0 || row->count != sheet->rows[sheet->height - 1].count)
        return;
    c->warned = true;
    mrf_warn(sheet->cx, "%s:%u: this line is taken for %s", sheet->name, row->line,
             comment ? "a comment; quotes around its first cell make it a row"
                     : "a row; a blank after its # makes it a comment");
}

static mrf_status cut_line(cutter *c, mrf_sheet_row *row, bool *empty, bool *comment) {
    mrf_sheet *sheet = c->sheet;
    char *start = skip_padding(c->at, sheet->separator);
    *comment = *start == '#' || *start == '%' || strncmp(start, "```", 3) == 0;
    bool doubtful = *comment && may_be_row(sheet, start);
    bool glued = *comment && isalnum((unsigned char)start[1]) && !is_our_keyword(start + 1) &&
                 strncmp(start, "#N/A", 4) != 0;
    if (*comment && !doubtful) {
        c->at = start + strspn(start, "#%`");
        heed_comment(sheet, c->at);
    }
    MRF_TRY(cut_row(c, !*comment || doubtful, row, empty));
    if (doubtful)
        *comment =
            sheet->height ? row->count != sheet->rows[sheet->height - 1].count : row->count == 1;
    if (glued)
        warn_of_mark(c, row, *comment);
    return MRF_OK;
}

static mrf_status cut_all(cutter *c) {
    mrf_sheet *sheet = c->sheet;
    uint32_t bare_line = 0;
    for (bool gap = false; *c->at;) {
        mrf_sheet_row row;
        bool empty, comment;
        MRF_TRY(cut_line(c, &row, &empty, &comment));
        if (comment && !empty && sheet->height == 0)
            sheet->remark = row;
        if (empty && !comment && row.count > 1 && sheet->height > 0)
            bare_line = row.line;
        gap |= empty && !comment;
        if (empty || comment)
            continue;
        row.after_gap = gap;
        gap = false;
        sheet->rows[sheet->height++] = row;
        if (!sheet->bare_line)
            sheet->bare_line = bare_line;
    }
    return MRF_OK;
}

typedef struct {
    size_t lines, borders;
} extent;

/* At most 255 bytes, with no branch, so that a compiler can vectorise it. */
static inline void measure_block(const char *text, size_t size, char separator, extent *e) {
    uint8_t lines = 0, borders = 0, blanks = 0;
    for (size_t i = 0; i < size; i++) {
        lines += (uint8_t)((text[i] == '\n') & (text[i + 1] != '\0'));
        borders = (uint8_t)(borders + (text[i] == separator));
        blanks += (uint8_t)(((text[i] == ' ') | (text[i] == '\t')) & (text[i + 1] != ' ') &
                            (text[i + 1] != '\t'));
    }
    e->lines += lines;
    e->borders += separator == ' ' ? blanks : borders;
}

/* Bounds the rows and the cells, before either is stored. */
static mrf_status make_room(mrf_sheet *sheet, mrf_arena *arena, const char *text) {
    extent e = {.lines = 1};
    size_t left = strlen(text);
    for (; left >= 128; left -= 128, text += 128)
        measure_block(text, 128, sheet->separator, &e);
    measure_block(text, left, sheet->separator, &e);
    if (e.lines + e.borders > MRF_MAX_CELLS)
        return MRF_FAIL(sheet->cx, "%s: the table is past the limit of %d cells", sheet->name,
                        MRF_MAX_CELLS);
    sheet->rows = MRF_NEW(arena, mrf_sheet_row, e.lines);
    sheet->cells = MRF_NEW(arena, uint32_t, e.lines + e.borders);
    return sheet->rows && sheet->cells ? MRF_OK : MRF_NO_MEMORY(sheet->cx);
}

mrf_status mrf_sheet_parse(mrf_context *cx, mrf_arena *arena, const char *name, char *text,
                           const mrf_read_options *options, mrf_sheet *sheet) {
    *sheet = (mrf_sheet){
        .cx = cx, .name = name, .options = options, .text = text, .separator = options->separator};
    cutter c = {.sheet = sheet, .at = text, .line = 1};
    if (strncasecmp(text, "sep=", 4) == 0 && text[4] && strchr("\t;|, ", text[4]) &&
        text[5] == '\n') { /* a line for Excel */
        sheet->separator = text[4];
        c = (cutter){.sheet = sheet, .at = text + 6, .line = 2};
    }
    if (!sheet->separator) {
        sheet->separator = mrf_sniff_separator(c.at, options->known);
        if (sheet->separator == ' ' && mrf_wide_gaps_to_tabs(c.at)) {
            sheet->separator = '\t';
            mrf_warn(cx,
                     "%s: a single space is taken to be part of a name; {separator space} says "
                     "otherwise",
                     name);
        }
    }
    if (sheet->separator == ' ' && options->layout != MRF_LISTS && mrf_spaces_to_tabs(c.at)) {
        sheet->separator = '\t';
        mrf_warn(cx, "%s: each space is taken to part two cells, so some cells are empty", name);
    }
    bool marks = strchr(c.at, '.') || strchr(c.at, sheet->separator == ',' ? '"' : ',');
    MRF_TRY(make_room(sheet, arena, c.at));
    MRF_TRY(cut_all(&c));
    if (sheet->height == 0)
        return MRF_FAIL(cx, "%s: the input is empty, but for any comments; check what made it",
                        name);
    sheet->decimal = options->decimal;
    if (!sheet->decimal)
        sheet->decimal = (char)(marks ? mrf_sniff_decimal(sheet) : '.');
    mrf_sheet_drop_questions(sheet);
    sheet->holds_lists |= options->layout == MRF_LISTS;
    if (sheet->holds_lists)
        sheet->width = 1;
    else
        mrf_sheet_frame(sheet);
    return MRF_OK;
}
