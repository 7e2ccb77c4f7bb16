/* ESRI's ASCII grid (.asc): keywords with numbers, and then the cells by rows from the top. */
#include "io/formats/words.h"

#include <math.h>
#include <string.h>

#define KEYWORDS "ncols|nrows|nodata_value|xllcorner|yllcorner|xllcenter|yllcenter|cellsize|dx|dy"
enum { COLUMNS, ROWS, NO_DATA, KEYWORD_COUNT = 10 };

static bool recognise(const char *bytes, __attribute__((unused)) size_t size) {
    const char *first = mrf_first_line(bytes, ""),
               *second = mrf_first_line(mrf_line_end(first), "");
    return mrf_starts_with_word(first, "ncols|nrows") &&
           mrf_starts_with_word(second, "ncols|nrows");
}

static mrf_status read_value(const mrf_draft *draft, char *word, double *value) {
    char *comma = word ? strchr(word, ',') : NULL; /* ArcGIS follows its user's locale */
    if (comma)
        *comma = '.';
    return mrf_word_value(draft, word, value);
}

static mrf_status read_esri(mrf_document *doc) {
    mrf_draft draft = mrf_draft_new(doc);
    mrf_lines lines = {.at = doc->bytes};
    double header[KEYWORD_COUNT] = {[NO_DATA] = -9999};
    size_t count = 0, sites = 0;
    for (char *line, *word; (line = mrf_next_line(&lines, ""));)
        while (draft.line = lines.line, (word = mrf_next_word(&line, ""))) {
            int keyword = sites ? -1 : mrf_word_in(KEYWORDS, word);
            double value;
            MRF_TRY(read_value(&draft, keyword < 0 ? word : mrf_next_word(&line, ""), &value));
            if (keyword >= 0 && keyword <= ROWS &&
                !(value >= 1 && value < 1e15 && value == floor(value)))
                return MRF_BAD_FILE(doc, lines.line, "%s should be a count; correct it", word);
            if (keyword >= 0) {
                header[keyword] = value;
                continue;
            }
            if (!sites)
                MRF_TRY(mrf_document_grid(doc, (size_t)header[ROWS], (size_t)header[COLUMNS]));
            sites = mrf_sites(doc->space);
            if (isinf(value))
                return MRF_BAD_FILE(doc, lines.line, "a value is infinite; correct it");
            /* The mark may have been printed from a float, to other digits than the cells. */
            bool gap = value == header[NO_DATA] || (value < -1e37 && header[NO_DATA] < -1e37);
            if (count++ < sites)
                doc->data.values[count - 1] = gap ? NAN : value;
        }
    if (count != sites || !sites)
        return MRF_BAD_FILE(
            doc, 0, "it has %zu values, and should have %.0f x %.0f; the file may be cut short",
            count, header[ROWS], header[COLUMNS]);
    return MRF_OK;
}

const mrf_file_format mrf_esri_format = {
    .name = "esri-ascii", .endings = "asc", .recognise = recognise, .read = read_esri};
