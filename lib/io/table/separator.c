/* A table's separator is the one that cuts its first lines most evenly. */
#include "field/names.h"
#include "io/table/heading.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum { SAMPLE_LINES = 100, SAMPLE_BYTES = 1 << 20, LONGEST_TUPLE = 200 };

/* As a separator: each space, where a space stands for a run of them. */
static const char EACH_SPACE = '_';
/* Two spaces or more. */
static const char WIDE_GAP = '=';

static bool is_border(char c) {
    return c && strchr("\t;|, \n", c);
}

const char *mrf_after_tuple(const char *text) {
    int depth = 0;
    for (const char *c = text;
         *text == '(' && *c && *c != '\n' && *c != '\t' && c < text + LONGEST_TUPLE; c++) {
        depth += (*c == '(') - (*c == ')');
        if (depth == 0)
            return !c[1] || is_border(c[1]) ? c + 1 : NULL;
    }
    return NULL;
}

/* True at the first space of one that stands between two cells. */
static bool is_wide_gap(const char *start, const char *c) {
    if (c == start || c[0] != ' ' || c[1] != ' ' || c[-1] == ' ' || c[-1] == '\n')
        return false;
    c += strspn(c, " ");
    return *c && *c != '\n';
}

/* Counts the separators of the line at `*text`, and moves past it. */
static size_t count_in_line(const char **text, char separator) {
    const char *start = *text, *c = start + (separator == ' ' ? strspn(start, " \t") : 0);
    size_t count = 0;
    for (bool quoted = false; *c && (quoted || *c != '\n') && c - start < SAMPLE_BYTES; c++) {
        const char *after_tuple =
            *c == '(' && (c == start || is_border(c[-1])) ? mrf_after_tuple(c) : NULL;
        if (*c == '"' && (quoted || c == start || is_border(c[-1]) || c[-1] == '"'))
            quoted = !quoted;
        else if (quoted)
            continue;
        else if (*c == '{' && (c[1] == '\'' || c[1] == '}'))
            c = mrf_line_end(c) - 1;
        else if (after_tuple)
            c = after_tuple - 1;
        else if (separator == WIDE_GAP)
            count += is_wide_gap(start, c);
        else if (separator == ' ')
            count += isblank((unsigned char)*c) && c[1] && !isspace((unsigned char)c[1]);
        else
            count += *c == (separator == EACH_SPACE ? ' ' : separator);
    }
    *text = *c == '\n' ? c + 1 : c + strlen(c);
    return count;
}

typedef struct {
    size_t lines, with_any, with_usual; /* lines, and those with the separator */
} evenness;

static evenness measure(const char *text, char separator) {
    size_t counts[SAMPLE_LINES];
    evenness e = {0};
    while (*text && e.lines < SAMPLE_LINES) {
        const char *first = text + strspn(text, " \t");
        if (strchr("#%\n", *first) || strncmp(first, "```", 3) == 0)
            text = mrf_line_end(first), text += *text != '\0';
        else
            counts[e.lines++] = count_in_line(&text, separator);
    }
    for (size_t i = 0; i < e.lines; i++) {
        size_t same = 0;
        for (size_t k = 0; k < e.lines && counts[i]; k++)
            same += counts[k] == counts[i];
        e.with_any += counts[i] > 0;
        if (same > e.with_usual)
            e.with_usual = same;
    }
    return e;
}

/* As in "0,5 1,25": on the last line, blanks part numbers that have at most one comma each. */
static bool blanks_part_numbers(const char *text) {
    const char *end = text + strlen(text), *c;
    while (end > text && isspace((unsigned char)end[-1]))
        end--;
    size_t commas = 0, blanks = 0;
    for (c = end; c > text && c[-1] != '\n'; c--) {
        bool within = c - 1 > text && isdigit((unsigned char)c[-2]) && isdigit((unsigned char)*c);
        if (c[-1] == ' ')
            blanks++, commas = 0;
        else if (c[-1] == ',' ? !within || ++commas > 1 : !strchr("0123456789+-eENA", c[-1]))
            return false;
    }
    return blanks > strspn(c, " ");
}

/* In a list of names, one to a line, a blank is part of a name. */
static bool lists_names(const char *text, const mrf_space *known) {
    char first[256];
    snprintf(first, sizeof first, "%.*s", (int)strcspn(text, "\n"), text);
    for (uint32_t i = 0; known && known->names && i < known->nodes; i++)
        if (strcmp(first, known->names[i]) == 0)
            return true;
    return mrf_word_in(MRF_NAME_COLUMNS, first) >= 0;
}

/* As R prints a matrix, or as write.table quotes its headings. */
static bool has_header_of_r(const char *text) {
    const char *close = *text == '"' ? strchr(text + 1, '"') : NULL;
    return strncmp(text + strspn(text, " "), "[,1] ", 5) == 0 ||
           (close && strncmp(close, "\" \"", 3) == 0);
}

bool mrf_spaces_to_tabs(char *text) {
    evenness each = measure(text, EACH_SPACE);
    if (each.lines < 3 || each.with_usual < each.lines ||
        measure(text, ' ').with_usual == each.lines)
        return false;
    for (bool quoted = false; *text; text++) {
        quoted ^= *text == '"';
        if (*text == ' ' && !quoted)
            *text = '\t';
    }
    return true;
}

/* True if a word has a single space after it, and no number has one between it and the next. */
static bool single_spaces_join_words(const char *text) {
    bool joins = false;
    for (size_t lines = 0; *text && lines < SAMPLE_LINES; lines++, text += *text != '\0') {
        const char *end = mrf_line_end(text);
        for (const char *c = text + 1; *text != '#' && *text != '%' && c + 1 < end; c++) {
            if (*c != ' ' || c[-1] == ' ' || c[1] == ' ')
                continue;
            if (c[-1] == '"' || c[1] == '"' ||
                (isdigit((unsigned char)c[-1]) && strchr("-0123456789", c[1])))
                return false;
            joins |= !isdigit((unsigned char)c[-1]) && !strchr("-0123456789", c[1]) &&
                     strncmp(c + 1, "NA", 2) != 0;
        }
        text = end;
    }
    return joins;
}

bool mrf_wide_gaps_to_tabs(char *text) {
    evenness wide = measure(text, WIDE_GAP);
    if (wide.lines < 2 || wide.with_usual < wide.lines || !single_spaces_join_words(text))
        return false;
    bool quoted = false;
    for (char *c = text; *c; c++) {
        quoted ^= *c == '"';
        if (!quoted && is_wide_gap(text, c) && c[-1] != '\t')
            *c = '\t';
    }
    return true;
}

char mrf_sniff_separator(const char *text, const mrf_space *known) {
    if (lists_names(text, known))
        return '\t';
    if (has_header_of_r(text))
        return ' ';
    char best = ' ';
    size_t most = 0;
    for (const char *candidate = "\t;|,"; *candidate; candidate++) {
        evenness e = measure(text, *candidate);
        if (2 * e.with_any >= e.lines && e.with_usual > most) {
            best = *candidate;
            most = e.with_usual;
        }
    }
    if (best == '\t' && measure(text, ' ').with_usual > most + 2) /* lined up by hand */
        return ' ';
    return (char)(best == ',' && blanks_part_numbers(text) ? ' ' : best);
}
