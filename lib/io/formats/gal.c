/* GeoDa's and spdep's lists of neighbours (.gal): the count of regions, and then for each a line
 * with its id and its count of neighbours, and a line with their ids. */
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

/* The format has no mark, so the whole file must keep to it, and must not be a table too. */
static bool recognise(const char *bytes, __attribute__((unused)) size_t size) {
    size_t regions = strtoul(bytes, NULL, 10), count = 0, unused;
    bool long_header = strncmp(bytes, "0 ", 2) == 0, ragged = false;
    if ((measure_line(&bytes, &regions) > 1) != long_header)
        return false;
    for (size_t i = 0; i < regions; i++) {
        bytes = mrf_first_line(bytes, "");
        if (measure_line(&bytes, &count) != 2 ||
            (count > 0 && measure_line(&bytes, &unused) != count))
            return false;
        ragged |= count > 0 && count != 2;
    }
    return ragged && !*mrf_first_line(bytes, "");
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
    .name = "gal", .endings = "gal", .recognise = recognise, .read = read_gal};
