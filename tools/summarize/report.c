#include "report.h"

#include "base/numeric.h"
#include "base/text.h"
#include "field/names.h"
#include "io/bytes/cell.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

void report_add(report *r, report_cell cell) {
    if (mrf_reserve(r->arena, &r->cells, &r->capacity, r->count + 1, sizeof cell))
        r->cells[r->count++] = cell;
}

void report_text(report *r, const char *text) {
    double number;
    report_add(r, (report_cell){text, mrf_parse_number(text, &number) ? number : NAN});
}

void report_number(report *r, double number) {
    report_add(r, (report_cell){NULL, number});
}

void report_numbers(report *r, const double *numbers, size_t count) {
    for (size_t i = 0; i < count; i++)
        report_number(r, numbers[i]);
}

void report_headings(report *r, const char *const *names) {
    while (*names)
        report_text(r, *names++);
    r->width = r->count;
}

size_t report_rows(const report *r) {
    return r->width ? r->count / r->width - 1 : 0;
}

const report_cell *report_at(const report *r, size_t row, size_t column) {
    return &r->cells[(row + 1) * r->width + column];
}

size_t report_column(const report *r, const char *heading) {
    size_t j = 0;
    while (j < r->width && !(r->cells[j].text && strcmp(r->cells[j].text, heading) == 0))
        j++;
    return j;
}

/* Nine digits for programs and four for people, but never less than the whole part. */
static const char *spell(const report_cell *cell, bool request, char room[MRF_NUMBER_SIZE]) {
    double size = fabs(cell->number);
    if (cell->text)
        return cell->text;
    if (!isfinite(size))
        mrf_print_number(room, cell->number);
    else if (size >= (request ? 1e3 : 1e8) && size < 1e15)
        snprintf(room, MRF_NUMBER_SIZE, "%.0f", cell->number);
    else
        snprintf(room, MRF_NUMBER_SIZE, request && size != floor(size) ? "%#.*g" : "%.*g",
                 request ? 4 : 9, cell->number);
    return room;
}

const char *report_spell(const report *r, size_t row, size_t column) {
    char room[MRF_NUMBER_SIZE];
    return mrf_format(r->arena, "%s", spell(report_at(r, row, column), false, room));
}

static bool ends_in(tool *t, const char *endings) {
    return mrf_has_ending(t->options.output.path, endings);
}

static mrf_status check_output(tool *t) {
    if (ends_in(t, "png|svg|pdf|pgm|pbm"))
        return MRF_REFUSE(t->cx, "this summary is a table; give -o a name that ends in .tsv or "
                                 ".csv, or draw the input with mrf-plot");
    if (t->options.output.binary || ends_in(t, "mrf|graphml|gml|net|paj|mtx|dl"))
        return MRF_REFUSE(t->cx, "this summary is a table with names, which only text can hold; "
                                 "give -o a name that ends in .tsv or .csv, without --binary");
    return MRF_OK;
}

static void put_separated(mrf_sink *sink, const report *r, bool csv) {
    char room[MRF_NUMBER_SIZE];
    for (size_t i = 0; i < r->count; i++) {
        if (r->cells[i].text && csv)
            mrf_put_csv_cell(sink, r->cells[i].text);
        else if (r->cells[i].text)
            mrf_put_tsv_cell(sink, r->cells[i].text);
        else
            mrf_put_text(sink, spell(&r->cells[i], false, room));
        const char *separator = csv ? "," : "\t";
        mrf_put_text(sink, (i + 1) % r->width == 0 ? "\n" : separator);
    }
}

static size_t characters(const char *text) {
    size_t count = 0;
    for (; *text; text++)
        count += (*text & 0xc0) != 0x80;
    return count;
}

/* Control characters become spaces. */
static void put_padded(mrf_sink *sink, const char *text, size_t width, bool on_left) {
    for (size_t pad = characters(text); !on_left && pad < width; pad++)
        mrf_put_char(sink, ' ');
    for (const char *c = text; *c; c++)
        mrf_put(sink, (unsigned char)*c < ' ' ? " " : c, 1);
    for (size_t pad = characters(text); on_left && pad < width; pad++)
        mrf_put_char(sink, ' ');
}

static void put_aligned(mrf_sink *sink, const report *r, size_t *widths) {
    char room[MRF_NUMBER_SIZE];
    for (size_t i = 0; i < r->count; i++)
        widths[i % r->width] =
            mrf_max(widths[i % r->width], characters(spell(&r->cells[i], true, room)));
    for (size_t i = 0; i < r->count; i++) {
        size_t j = i % r->width;
        bool names = report_rows(r) && report_at(r, 0, j)->text;
        put_padded(sink, spell(&r->cells[i], true, room), widths[j], names);
        mrf_put_text(sink, j + 1 == r->width ? "\n" : "  ");
    }
}

bool report_is_for_eyes(const tool *t) {
    const char *path = t->options.output.path;
    return (!path || strcmp(path, "-") == 0) && isatty(STDOUT_FILENO);
}

mrf_status report_write(tool *t, const report *r) {
    const char *path = t->options.output.path ? t->options.output.path : "-";
    size_t *widths = MRF_NEW(t->cx->arena, size_t, r->width);
    mrf_sink *sink;
    MRF_TRY(mrf_check_memory(t->cx));
    MRF_TRY(check_output(t));
    MRF_TRY(mrf_sink_open(t->cx, path, MRF_BY_ENDING, &sink));
    if (report_is_for_eyes(t))
        put_aligned(sink, r, widths);
    else
        put_separated(sink, r, ends_in(t, "csv"));
    for (size_t i = 0; i < r->footnotes.count; i++) {
        mrf_put_text(sink, "# ");
        mrf_put_tsv_cell(sink, r->footnotes.items[i].key);
        mrf_put_char(sink, '\t');
        mrf_put_tsv_cell(sink, r->footnotes.items[i].value);
        mrf_put_char(sink, '\n');
    }
    return mrf_sink_finish(sink);
}
