/* Each kind of table, saved in every combination of the ways that programs and people have. */
#include "../support/check.h"
#include "../support/reading.h"

#include "base/text.h"

#include <iconv.h>
#include <string.h>

enum {
    QUOTED = 1,
    ROW_NAMES = 2,
    EXTRA_COLUMN = 4,
    TITLE = 8,
    EMPTY_ROWS = 16,
    PADDED = 32,
    FULL_WIDTH = 64,
    ALL_HABITS = 128
};

typedef struct {
    unsigned habits;
    const char *separator, *line_end, *encoding;
} style;

typedef struct {
    const char *cells; /* rows between slashes, cells between bars */
    const char *result;
    mrf_read_options options;
    unsigned impossible; /* habits that make another table of it */
} clean_table;

static const char *saved_cell(mrf_arena *arena, const style *s, const char *cell) {
    char *text = (char *)mrf_format(arena, "%s", cell);
    double number;
    if (*s->separator == ';' && mrf_parse_number(text, &number) && strchr(text, '.'))
        *strchr(text, '.') = ',';
    bool quoted =
        s->habits & QUOTED || strstr(text, s->separator) || (!*text && *s->separator == ' ');
    return mrf_format(arena, quoted ? "\"%s\"" : s->habits & PADDED ? " %s " : "%s", text);
}

static const char *saved_row(mrf_arena *arena, const style *s, const char *cells, size_t number,
                             size_t *width) {
    const char *row = "";
    if (s->habits & ROW_NAMES)
        cells = mrf_format(arena, "%.0zu|%s", number, cells);
    char *rest = (char *)mrf_format(arena, "%s%s", cells,
                                    !(s->habits & EXTRA_COLUMN) ? ""
                                    : number                    ? "|seen, twice"
                                                                : "|remarks");
    for (*width = 0; rest; ++*width)
        row = mrf_format(arena, "%s%s%s", row, *width ? s->separator : "",
                         saved_cell(arena, s, strsep(&rest, "|")));
    return row;
}

/* A spreadsheet fills out its title and its empty rows with separators. */
static const char *short_row(mrf_arena *arena, const style *s, const char *row, size_t width) {
    for (size_t i = 1; i < width && s->habits & FULL_WIDTH; i++)
        row = mrf_format(arena, "%s%s", row, s->separator);
    return mrf_format(arena, "%s%s", row, s->line_end);
}

static const char *saved_table(mrf_arena *arena, const style *s, const char *cells) {
    char *rest = (char *)mrf_format(arena, "%s", cells);
    const char *text = "";
    for (size_t number = 0, width; rest; number++) {
        const char *row = saved_row(arena, s, strsep(&rest, "/"), number, &width);
        if (number == 0 && s->habits & TITLE)
            text = short_row(arena, s, saved_cell(arena, s, "Survey of 2019"), width);
        if (number % 2 == 0 && s->habits & EMPTY_ROWS)
            text = mrf_format(arena, "%s%s", text, short_row(arena, s, "", width));
        text = mrf_format(arena, "%s%s%s", text, row, s->line_end);
    }
    return text;
}

static void check_style(mrf_context *cx, const clean_table *table, const style *s) {
    bool marked = strncmp(s->encoding, "UTF", 3) == 0;
    char *in = (char *)mrf_format(cx->arena, "%s%s", marked ? "\xef\xbb\xbf" : "",
                                  saved_table(cx->arena, s, table->cells));
    mrf_set_message(cx, "%s", in);
    check_about("%s in %s", cx->message, s->encoding);
    char bytes[4096], *out = bytes;
    size_t left = strlen(in), room = sizeof bytes;
    iconv_t converter = iconv_open(s->encoding, "UTF-8");
    REQUIRE(iconv(converter, &in, &left, &out, &room) == 0);
    iconv_close(converter);
    reading expected = {.result = table->result, .message = "", .options = table->options};
    check_reading_of(cx, &expected, bytes, sizeof bytes - room);
}

static void check_styles(mrf_context *cx, clean_table table) {
    static const char *const separators[] = {",", ";", "\t", " "}, *const ends[] = {"\n", "\r\n",
                                                                                    "\r"};
    static const char *const encodings[] = {"utf-8", "UTF-8", "UTF-16LE", "UTF-16BE",
                                            "WINDOWS-1252"};
    mrf_arena *root = cx->arena;
    for (unsigned i = 0; i < ALL_HABITS * MRF_COUNT(separators); i++) {
        style s = {i % ALL_HABITS, separators[i / ALL_HABITS], ends[i % 3], encodings[i % 5]};
        cx->arena = mrf_arena_new(root);
        if (!(s.habits & table.impossible))
            check_style(cx, &table, &s);
        mrf_arena_free(cx->arena);
    }
    cx->arena = root;
}

TEST(a_grid_in_every_style) {
    check_styles(cx, (clean_table){"V1|V2|V3/0.5|-1|NA/2|1200.25|3/1|1|0",
                                   "0.5 -1 NA / 2 1200.25 3 / 1 1 0",
                                   {.kind = MRF_GRID},
                                   0});
    check_styles(cx, (clean_table){"1|-1|1|1/-1|NA|1|-1/1|1|-1|-1",
                                   "1 -1 1 1 / -1 NA 1 -1 / 1 1 -1 -1",
                                   {0},
                                   ROW_NAMES | EXTRA_COLUMN});
}

TEST(an_adjacency_matrix_in_every_style) {
    check_styles(
        cx, (clean_table){"|Zoë|Bob Lee|Cy|Di/Zoë|0|1|0|0/Bob Lee|1|0|NA|0/Cy|0|NA|0|0/Di|0|0|0|0",
                          "Zoë-Bob Lee Bob Lee-Cy? Di",
                          {0},
                          ROW_NAMES});
    check_styles(cx, (clean_table){"Zoë|Bob|Cy|Di/0|1|0|0/0|0|1|0/0|1|0|0/0|0|0|0",
                                   "Zoë>Bob Bob>Cy Cy>Bob Di",
                                   {0},
                                   0});
}

TEST(an_edge_list_in_every_style) {
    check_styles(cx, (clean_table){"from|to|weight/Zoë|Bob Lee|0.5/Bob Lee|Cy|2/Cy|Di|0/Di|Zoë|1",
                                   "Zoë-Bob Lee Zoë-Di Bob Lee-Cy",
                                   {0},
                                   0});
    check_styles(cx,
                 (clean_table){
                     "V1|V2/1|2/2|5/5|3/3|1/7|2", "1-2 1-3 2-5 2-7 3-5", {.kind = MRF_NETWORK}, 0});
}

TEST(a_table_of_nodes_in_every_style) {
    check_styles(cx, (clean_table){"name|town|age/Zoë|São Paulo|31.5/Bob Lee|York|NA/Cy|York|40",
                                   "Zoë Bob Lee Cy; town: São Paulo York York; age: 31.5 NA 40",
                                   {0},
                                   EXTRA_COLUMN});
}

TEST(draws_in_every_style) {
    check_styles(cx, (clean_table){".chain|.iteration|edges/1|1|-0.25/1|2|1200.5/2|1|1e-07",
                                   ".chain .iteration edges / 1 1 -0.25 / 1 2 1200.5 / 2 1 1e-07",
                                   {0},
                                   0});
}
