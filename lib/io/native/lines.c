/* A stream's lines and their keywords, as they are read. */
#include "io/bytes/cell.h"
#include "io/bytes/limits.h"
#include "io/native/native.h"

#include <string.h>

bool mrf_is_keyword(const char *line, const char *keyword) {
    size_t length = strlen(keyword);
    return strncmp(line, keyword, length) == 0 && (!line[length] || line[length] == '\t');
}

/* Blanks at the end of a line are a spreadsheet's padding. "# " starts a comment of the user's. */
mrf_status mrf_native_peek(mrf_native_reader *in) {
    while (!in->line) {
        bool whole;
        char *line;
        MRF_TRY(mrf_source_line(in->source, &line, &whole));
        if (!line || (!whole && !mrf_is_keyword(line, "#end")))
            return MRF_OK;
        size_t length = strlen(line);
        while (length > 0 && (line[length - 1] == '\t' || line[length - 1] == ' '))
            line[--length] = '\0';
        if (length > 0 && (*line != '#' || (line[1] >= 'a' && line[1] <= 'z')))
            in->line = line;
    }
    return MRF_OK;
}

bool mrf_native_take(mrf_native_reader *in, const char *keyword, char **rest) {
    if (!in->line || !mrf_is_keyword(in->line, keyword))
        return false;
    char *after = in->line + strlen(keyword);
    *rest = *after ? after + 1 : NULL;
    in->line = NULL;
    return true;
}

mrf_status mrf_native_note(mrf_native_reader *in, char *rest, mrf_notes *notes) {
    const char *key = rest ? mrf_take_tsv_cell(&rest) : NULL;
    const char *value = rest ? mrf_take_tsv_cell(&rest) : NULL;
    if (!key || !value || rest)
        return MRF_MALFORMED(in, "a #note needs a key and a value");
    if (notes->count == MRF_MAX_NOTES)
        return MRF_MALFORMED(in, "more than the limit of %d notes", MRF_MAX_NOTES);
    if (mrf_notes_get(notes, key))
        return MRF_MALFORMED(in, "a second note on '%s'; remove one", key);
    mrf_notes_set(in->cx->arena, notes, key, "%s", value);
    return mrf_check_memory(in->cx);
}

mrf_status mrf_native_cut(mrf_native_reader *in) {
    if (!in->partial)
        return MRF_MALFORMED(in, "the stream is cut short: it has no end mark; make it again, or "
                                 "give {partial} to use what there is");
    in->ended = true;
    return MRF_OK;
}
