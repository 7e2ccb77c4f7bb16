/* GeoDa's and spdep's lists of neighbours. After the count of regions, GAL has for each a line with
 * its id and its count of neighbours, and a line with their ids. GWT has a line for each link: two
 * ids and a distance or a weight. */
#include "base/number.h"
#include "io/formats/words.h"

#include <stdlib.h>
#include <string.h>

/* Counts the words of the line at `*text`, and moves past it. `second` gets that word's number. */
static size_t measure_line(const char **text, size_t *second) {
    const char *at = *text;
    size_t words = 0;
    for (; *(at += strspn(at, " \t")) && *at != '\n'; at += strcspn(at, " \t\n"))
        if (++words == 2)
            *second = *at >= '0' && *at <= '9' ? strtoul(at, NULL, 10) : SIZE_MAX;
    *text = at + (*at != '\0');
    return words;
}

/* GeoDa's header is 0, the count, the map and its key; the older one is the count alone. Returns
 * its words, or 0. */
static size_t measure_header(const char **bytes, size_t *regions) {
    bool is_long = strncmp(*bytes, "0 ", 2) == 0;
    *regions = strtoul(*bytes, NULL, 10);
    size_t words = measure_line(bytes, regions);
    return (words > 1) == is_long && *regions > 0 && *regions != SIZE_MAX ? words : 0;
}

/* The formats have no mark, so the whole file must keep to them, and must not be a table too. */
static bool is_gal(const char *bytes, __attribute__((unused)) size_t size) {
    size_t regions, count = 0, unused, words = measure_header(&bytes, &regions);
    bool ragged = words != 2;
    for (size_t i = 0; words && i < regions; i++) {
        bytes = mrf_first_line(bytes, "");
        if (measure_line(&bytes, &count) != 2 ||
            (count > 0 && measure_line(&bytes, &unused) != count))
            return false;
        ragged |= count > 0 && count != 2;
    }
    return words && ragged && !*mrf_first_line(bytes, "");
}

static bool is_gwt(const char *bytes, __attribute__((unused)) size_t size) {
    size_t regions, unused, words = measure_header(&bytes, &regions), lines = 0;
    for (; words && *(bytes = mrf_first_line(bytes, "")); lines++)
        if (measure_line(&bytes, &unused) != 3)
            return false;
    return (words == 1 || words > 3) && lines > 0;
}

static mrf_status read_region(mrf_draft *draft, mrf_lines *lines, char *line, bool ties) {
    uint32_t from, to;
    uint64_t count;
    draft->line = lines->line;
    MRF_TRY(mrf_draft_node(draft, mrf_next_word(&line, ""), &from));
    MRF_TRY(mrf_word_count(draft, mrf_next_word(&line, ""), &count));
    line = count > 0 ? mrf_next_line(lines, "") : NULL;
    for (const char *word; ties && line && (word = mrf_next_word(&line, ""));) {
        if ((to = mrf_names_find(&draft->ids, word)) == MRF_NO_NAME)
            return MRF_BAD_FILE(draft->doc, lines->line,
                                "the neighbour '%.60s' has no lines of its own; add or correct it",
                                word);
        MRF_TRY(mrf_draft_tie(draft, from, to, 1, false));
    }
    return MRF_OK;
}

/* The first pass, over a copy, gives the regions their order. */
static mrf_status read_gal(mrf_document *doc) {
    mrf_draft draft = mrf_draft_new(doc);
    char *texts[] = {mrf_duplicate(doc->scratch, doc->bytes, doc->size + 1, 1), doc->bytes};
    if (!texts[0])
        return MRF_NO_MEMORY(doc->cx);
    draft.by_symmetry = true;
    for (size_t pass = 0; pass < 2; pass++) {
        mrf_lines lines = {.at = texts[pass]};
        mrf_next_line(&lines, "");
        for (char *line; (line = mrf_next_line(&lines, ""));)
            MRF_TRY(read_region(&draft, &lines, line, pass == 1));
    }
    return mrf_draft_finish(&draft);
}

const mrf_file_format mrf_gal_format = {
    .name = "gal", .endings = "gal", .recognise = is_gal, .read = read_gal};

/* Islands have no line. They get the numbers that are left, if the ids can be counted. */
static mrf_status add_islands(mrf_draft *draft, size_t regions) {
    uint64_t id, least = 1, most = 0;
    bool counted = true;
    if (draft->ids.count > regions)
        return MRF_BAD_FILE(draft->doc, 1, "it says %zu regions, and has %zu; correct that",
                            regions, draft->ids.count);
    for (size_t i = 0; i < draft->ids.count && counted; i++) {
        counted = mrf_scan_whole(draft->ids.items[i], regions, &id);
        least = counted && id == 0 ? 0 : least;
        most = counted && id > most ? id : most;
    }
    counted &= most - least < regions;
    if (!counted && draft->doc->options->valued) /* the data has their names */
        return MRF_OK;
    return mrf_names_pad(&draft->ids, counted ? "" : "isolate", counted ? (uint32_t)least : 1,
                         regions)
               ? MRF_OK
               : MRF_NO_MEMORY(draft->doc->cx);
}

/* Each line is a link whatever its number, which only a covariate or a threshold uses. */
static mrf_status read_gwt(mrf_document *doc) {
    mrf_draft draft = mrf_draft_new(doc);
    mrf_lines lines = {.at = doc->bytes};
    size_t regions;
    measure_header(&(const char *){doc->bytes}, &regions);
    MRF_TRY(mrf_draft_expect_nodes(&draft, regions));
    mrf_next_line(&lines, "");
    bool valued = doc->options->measure || doc->options->thresholded;
    draft.by_symmetry = doc->omits_isolates = true;
    for (char *line; (line = mrf_next_line(&lines, ""));) {
        uint32_t ends[2];
        double value;
        draft.line = lines.line;
        for (int end = 0; end < 2; end++) {
            const char *id = mrf_next_word(&line, "");
            if (!id)
                return MRF_BAD_FILE(doc, lines.line, "a link needs two ids; add what is missing");
            MRF_TRY(mrf_draft_node(&draft, id, &ends[end]));
        }
        MRF_TRY(mrf_word_value(&draft, mrf_next_word(&line, ""), &value));
        MRF_TRY(mrf_draft_tie(&draft, ends[0], ends[1], valued ? value : 1, false));
    }
    if (!valued)
        mrf_document_ignore(doc, "columns", "3");
    MRF_TRY(add_islands(&draft, regions));
    return mrf_draft_finish(&draft);
}

const mrf_file_format mrf_gwt_format = {
    .name = "gwt", .endings = "gwt", .recognise = is_gwt, .read = read_gwt};
