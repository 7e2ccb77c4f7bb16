/* A table of names and numbers. */
#pragma once

#include "../common/tool.h"
#include "base/notes.h"

typedef struct {
    const char *text; /* NULL for a number */
    double number;    /* NaN for a text that is not one */
} report_cell;

/* Start with the arena set and the rest zero. Add the headings, end that row, and add the rest.
 * Texts are not copied. Running out of memory marks the arena. */
typedef struct {
    mrf_arena *arena;
    report_cell *cells;
    size_t width, count, capacity;
    mrf_notes footnotes;
} report;

void report_add(report *r, report_cell cell);
void report_text(report *r, const char *text);
void report_number(report *r, double number);
void report_numbers(report *r, const double *numbers, size_t count);
/* Adds the last of the headings; the list ends in NULL. */
void report_headings(report *r, const char *const *names);

/* Rows are numbered from 0, below the headings. */
size_t report_rows(const report *r);
const report_cell *report_at(const report *r, size_t row, size_t column);
/* The width, where there is no such heading. */
size_t report_column(const report *r, const char *heading);
/* A cell's text, or its number as text. */
const char *report_spell(const report *r, size_t row, size_t column);

/* True if a table would go to a terminal. */
bool report_is_for_eyes(const tool *t);
/* To where -o says: aligned on a terminal, as CSV if the name asks for that, and else as TSV. */
mrf_status report_write(tool *t, const report *r);
