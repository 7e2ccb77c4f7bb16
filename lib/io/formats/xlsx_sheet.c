#include "io/formats/xlsx_sheet.h"

#ifdef MRF_HAVE_XML

#include "base/number.h"
#include "base/numeric.h"
#include "io/bytes/letters.h"
#include "io/bytes/limits.h"
#include "io/formats/xml.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_ROWS = 1 << 20, MOST_COLUMNS = 1 << 14 }; /* Excel's own */

typedef struct {
    uint32_t row, column; /* from 1 */
    const char *text;
} cell;

typedef struct {
    mrf_document *doc;
    mrf_strings kept;
    mrf_texts *strings; /* the shared ones, while they are read */
    const mrf_texts *shared;
    char *text; /* of the string or the cell at hand, from its runs */
    size_t length, text_capacity;
    bool phonetic, formula, valued;
    char type[12];
    cell at, *cells;
    size_t count, capacity;
    uint32_t rows, columns;
    size_t line, listed; /* the cells before any merged ones were filled */
} reader;

/* Excel writes a character that XML cannot hold as _x000D_. */
static mrf_status append(reader *r, const char *text) {
    if (!mrf_reserve(r->doc->scratch, &r->text, &r->text_capacity, r->length + strlen(text) + 1, 1))
        return MRF_NO_MEMORY(r->doc->cx);
    while (*text) {
        bool escape = strncmp(text, "_x00", 4) == 0 && isxdigit((unsigned char)text[4]) &&
                      isxdigit((unsigned char)text[5]) && text[6] == '_';
        uint32_t code = escape ? (uint32_t)strtoul(text + 2, NULL, 16) : 0;
        if (!escape)
            r->text[r->length++] = *text;
        else if (code && code != '\r')
            r->length += mrf_utf8_put(r->text + r->length, code);
        text += escape ? 7 : 1;
    }
    r->text[r->length] = '\0';
    return MRF_OK;
}

static const char *keep_text(reader *r) {
    if (r->length == 0)
        return "";
    r->text[mrf_compose_accents(r->text, r->length)] = '\0';
    return mrf_keep(&r->kept, r->text);
}

/* As in AB12. Returns what follows it. */
static const char *read_place(const char *text, cell *place) {
    *place = (cell){0};
    for (; isupper((unsigned char)*text) && place->column <= MOST_COLUMNS; text++)
        place->column = 26 * place->column + (uint32_t)(*text - 'A' + 1);
    for (; isdigit((unsigned char)*text) && place->row <= MOST_ROWS; text++)
        place->row = 10 * place->row + (uint32_t)(*text - '0');
    return text;
}

static mrf_status add_cell(reader *r, cell c) {
    if (!c.row || !c.column || c.row > MOST_ROWS || c.column > MOST_COLUMNS)
        return MRF_BAD_FILE(r->doc, 0, "a cell lies outside the sheet; save the workbook again");
    r->rows = (uint32_t)mrf_max(r->rows, c.row);
    r->columns = (uint32_t)mrf_max(r->columns, c.column);
    if ((size_t)r->rows * r->columns > MRF_MAX_CELLS || r->count == MRF_MAX_CELLS)
        return MRF_BAD_FILE(r->doc, 0, "the sheet is past the limit of %d cells", MRF_MAX_CELLS);
    if (!mrf_reserve(r->doc->scratch, &r->cells, &r->capacity, r->count + 1, sizeof c))
        return MRF_NO_MEMORY(r->doc->cx);
    r->cells[r->count++] = c;
    return MRF_OK;
}

static int by_place(const void *a, const void *b) {
    const cell *left = a, *right = b;
    if (left->row != right->row)
        return left->row > right->row ? 1 : -1;
    return (left->column > right->column) - (left->column < right->column);
}

/* A name that is merged down over several rows belongs to each. */
static mrf_status fill_down(reader *r, const char *range) {
    cell first, last;
    range = read_place(range, &first);
    read_place(range + (*range == ':'), &last);
    if (!r->listed && (r->listed = r->count))
        qsort(r->cells, r->count, sizeof(cell), by_place);
    const cell *top =
        r->listed ? bsearch(&first, r->cells, r->listed, sizeof(cell), by_place) : NULL;
    if (!top || first.column != last.column)
        return MRF_OK;
    first.text = top->text;
    while (++first.row <= mrf_min(last.row, r->rows))
        if (!bsearch(&first, r->cells, r->listed, sizeof(cell), by_place))
            MRF_TRY(add_cell(r, first));
    return MRF_OK;
}

static mrf_status open_element(void *state, const char *name, const char **attributes) {
    reader *r = state;
    const char *place = mrf_xml_attribute(attributes, "r", NULL);
    cell row = {.row = r->at.row + 1};
    r->phonetic |= strcmp(name, "rPh") == 0;
    r->formula |= strcmp(name, "f") == 0;
    if (strcmp(name, "si") == 0 || strcmp(name, "c") == 0) {
        r->length = 0;
        r->formula = r->valued = false;
        snprintf(r->type, sizeof r->type, "%s", mrf_xml_attribute(attributes, "t", "n"));
        r->at.column++;
        if (place)
            read_place(place, &r->at);
    } else if (strcmp(name, "row") == 0) {
        if (place)
            read_place(place, &row);
        r->at = (cell){.row = row.row};
    } else if (strcmp(name, "mergeCell") == 0) {
        return fill_down(r, mrf_xml_attribute(attributes, "ref", ""));
    }
    return MRF_OK;
}

static mrf_status close_cell(reader *r) {
    uint64_t index;
    bool is_text = strcmp(r->type, "str") == 0;
    if (r->formula && (is_text ? !r->valued : r->length == 0))
        return MRF_BAD_FILE(
            r->doc, r->at.row,
            "a formula has never been worked out; open the workbook in a spreadsheet, and save it");
    if (r->length == 0)
        return MRF_OK;
    if (strcmp(r->type, "s") == 0) {
        if (!mrf_scan_whole(r->text, UINT32_MAX, &index) || index >= r->shared->count)
            return MRF_BAD_FILE(r->doc, r->at.row,
                                "a cell's text is missing; save the workbook again");
        r->at.text = r->shared->items[index];
    } else if (strcmp(r->type, "b") == 0) {
        r->at.text = *r->text == '0' ? "FALSE" : "TRUE";
    } else {
        r->at.text = keep_text(r);
    }
    return *r->at.text ? add_cell(r, r->at) : MRF_OK;
}

static mrf_status close_element(void *state, const char *name, char *text) {
    reader *r = state;
    r->phonetic &= strcmp(name, "rPh") != 0;
    r->valued |= strcmp(name, "v") == 0;
    if (strcmp(name, "v") == 0 || (strcmp(name, "t") == 0 && !r->phonetic))
        return append(r, text);
    if (strcmp(name, "si") == 0 && r->strings)
        mrf_texts_add(r->doc->scratch, r->strings, keep_text(r));
    return strcmp(name, "c") == 0 && r->shared ? close_cell(r) : MRF_OK;
}

static mrf_status read_part(reader *r, const char *bytes, size_t size) {
    r->kept.arena = r->doc->scratch;
    MRF_TRY(mrf_xml_read(&(mrf_xml_reader){r->doc, r, &r->line, open_element, close_element}, bytes,
                         size, NULL));
    return mrf_check_memory(r->doc->cx);
}

mrf_status mrf_xlsx_strings(mrf_document *doc, const char *bytes, size_t size, mrf_texts *strings) {
    return read_part(&(reader){.doc = doc, .strings = strings}, bytes, size);
}

/* Quotes keep a cell whole, and keep it from seeming a comment. */
static char *put_cell(char *out, const char *text) {
    if (!strpbrk(text, "\t\n\r\"") && (!strchr("#%`{", *text) || strcmp(text, "#N/A") == 0))
        return stpcpy(out, text);
    for (*out++ = '"'; *text; text++) {
        if (*text == '"')
            *out++ = '"';
        *out++ = (char)(strchr("\n\r", *text) ? ' ' : *text);
    }
    return stpcpy(out, "\"");
}

mrf_status mrf_xlsx_sheet(mrf_document *doc, const char *bytes, size_t size,
                          const mrf_texts *strings, char **text) {
    reader r = {.doc = doc, .shared = strings};
    *text = NULL;
    MRF_TRY(read_part(&r, bytes, size));
    if (r.count == 0)
        return MRF_OK;
    qsort(r.cells, r.count, sizeof(cell), by_place);
    size_t room = (size_t)r.rows * r.columns + 1;
    for (size_t i = 0; i < r.count && room <= 2UL * MRF_MAX_FILE_BYTES; i++)
        room += 2 * strlen(r.cells[i].text) + 2;
    if (room > 2UL * MRF_MAX_FILE_BYTES)
        return MRF_BAD_FILE(doc, 0, "the sheet's text is past the limit of %d bytes",
                            MRF_MAX_FILE_BYTES);
    char *out = *text = MRF_NEW(doc->scratch, char, room);
    if (!out)
        return MRF_NO_MEMORY(doc->cx);
    const cell *next = r.cells, *end = r.cells + r.count;
    for (cell at = {.row = 1}; at.row <= r.rows; at.row++)
        for (at.column = 1; at.column <= r.columns; at.column++) {
            if (next < end && by_place(next, &at) == 0)
                out = put_cell(out, next++->text);
            if (next < end && by_place(next, &at) == 0)
                return MRF_BAD_FILE(doc, at.row, "a cell comes twice; save the workbook again");
            *out++ = at.column < r.columns ? '\t' : '\n';
        }
    mrf_release(r.cells);
    return MRF_OK;
}

#endif
