#include "io/table/naming.h"

#include "base/numeric.h"

#include <ctype.h>
#include <string.h>

/* As programs and people write them; Na and Nan are always names. The first few can be names too.
 */
static const char *const stand_ins[] = {"NA",  "None", "none", "NULL", "null", "nan", "NaN", "N/A",
                                        "n/a", "#N/A", "<NA>", "-",    "--",   "?",   "."};
enum { MAY_BE_NAMES = 6 };

/* Its bit, or 0. */
static unsigned stand_in(const char *text) {
    for (unsigned i = 0; i < MRF_COUNT(stand_ins) && strchr("Nn#<-?.", *text); i++)
        if (strcmp(text, stand_ins[i]) == 0)
            return 1U << i;
    return 0;
}

bool mrf_is_country_code(const char *text) {
    return isupper((unsigned char)text[0]) && isupper((unsigned char)text[1]) && !text[2];
}

typedef struct {
    size_t names, wholes, texts, quoted, codes;
    unsigned seen, leading, in_quotes;
    size_t text_row, text_column; /* of the last word */
} tally;

/* A row needs its first name, so a word there is one, unless the whole row is such words. */
static void count_row(const mrf_sheet *sheet, size_t row, size_t first, const bool *others,
                      tally *t) {
    size_t names = t->names, gaps = 0;
    size_t width = others ? mrf_min(sheet->width, sheet->rows[row].count) : sheet->rows[row].count;
    for (size_t column = 0; column < width; column++) {
        const char *text = mrf_sheet_cell(sheet, row, column);
        if (!*text || (column != first && others && !others[column]))
            continue;
        bool quoted = mrf_sheet_is_quoted(sheet, row, column);
        unsigned bit = stand_in(text);
        t->seen |= bit;
        t->in_quotes |= quoted ? bit : 0;
        gaps += bit != 0;
        if (bit)
            continue;
        double value;
        bool number = mrf_sheet_type(sheet, row, column, &value) == MRF_IS_NUMBER || !isnan(value);
        t->names++;
        t->wholes += value == floor(value);
        t->quoted += quoted;
        t->codes += mrf_is_country_code(text);
        if (number)
            continue;
        t->texts++;
        t->text_row = row;
        t->text_column = column;
    }
    if (t->names > names || gaps == 1)
        t->leading |= stand_in(mrf_sheet_cell(sheet, row, first));
}

static void warn_of_words(const mrf_naming *naming, const tally *t, mrf_document *doc) {
    const mrf_sheet *sheet = naming->sheet;
    if (t->texts > 0 && t->texts <= 2 && t->names >= t->texts + 4)
        mrf_warn(sheet->cx, "%s:%u: '%.40s' is taken for a node, though the others are numbers",
                 sheet->name, sheet->rows[t->text_row].line,
                 mrf_sheet_cell(sheet, t->text_row, t->text_column));
    for (unsigned i = 0; i < MAY_BE_NAMES && !naming->numeric && !naming->quoted; i++) {
        if (!(t->seen >> i & 1))
            continue;
        if (naming->kept >> i & 1) {
            mrf_warn(sheet->cx,
                     "%s: %s is taken for a name; leave a cell empty where there is none",
                     sheet->name, stand_ins[i]);
        } else {
            mrf_warn(sheet->cx, "%s: %s is taken for no name; put it in quotes if it is one",
                     sheet->name, stand_ins[i]);
            doc->stand_in = stand_ins[i];
        }
    }
}

mrf_naming mrf_naming_of(const mrf_columns *c, size_t first, const bool *others) {
    tally t = {0};
    for (size_t row = c->top; row < c->sheet->height; row++)
        count_row(c->sheet, row, first, others, &t);
    mrf_naming naming = {c->sheet, .numeric = t.wholes == t.names && t.names > 0};
    naming.quoted = t.names > 0 && t.quoted == t.names;
    if (!naming.numeric)
        naming.kept = (t.in_quotes | t.leading | (t.codes == t.names)) & ((1U << MAY_BE_NAMES) - 1);
    warn_of_words(&naming, &t, c->doc);
    return naming;
}

const char *mrf_name_at(const mrf_naming *naming, size_t row, size_t column,
                        char room[MRF_NUMBER_SIZE]) {
    const char *text = mrf_sheet_cell(naming->sheet, row, column);
    unsigned bit = *text ? stand_in(text) : 0;
    if (!*text || bit & ~naming->kept ||
        (bit && naming->quoted && !mrf_sheet_is_quoted(naming->sheet, row, column)))
        return NULL;
    return mrf_run_name(mrf_down(naming->sheet, 0, column), row, naming->numeric, room);
}
