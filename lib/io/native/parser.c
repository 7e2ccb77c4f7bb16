#include "io/native/parser.h"

#include "base/number.h"
#include "io/bytes/cell.h"
#include "io/bytes/limits.h"

#include <string.h>

mrf_status mrf_parser_peek(mrf_parser *p) {
    bool waiting = p->in->line != NULL;
    MRF_TRY(mrf_native_peek(p->in));
    if (!p->in->line)
        return MRF_MALFORMED(p->in, "the stream is cut short in its header; make it again");
    p->bytes += waiting ? 0 : strlen(p->in->line);
    if (p->bytes > MRF_MAX_FILE_BYTES)
        return MRF_MALFORMED(p->in, "the header is larger than the limit of %d MiB",
                             MRF_MAX_FILE_BYTES >> 20);
    return MRF_OK;
}

const char *mrf_parser_word(mrf_parser *p) {
    const char *cell = p->rest ? mrf_take_tsv_cell(&p->rest) : "";
    return cell ? cell : "NA";
}

mrf_status mrf_parser_whole(mrf_parser *p, const char *what, size_t least, size_t most,
                            uint32_t *value) {
    const char *cell = mrf_parser_word(p);
    uint64_t number;
    if (!mrf_scan_whole(cell, most, &number) || number < least)
        return MRF_MALFORMED(p->in, "%s cannot be '%.40s'; the limits are %zu and %zu", what, cell,
                             least, most);
    *value = (uint32_t)number;
    return MRF_OK;
}

mrf_status mrf_parser_either(mrf_parser *p, const char *choices, bool *second) {
    const char *cell = mrf_parser_word(p);
    int position = mrf_word_in(choices, cell);
    *second = position == 1;
    return position < 0 ? MRF_MALFORMED(p->in, "'%.40s' should be %s", cell, choices) : MRF_OK;
}

mrf_status mrf_parser_continue(mrf_parser *p, const char *keyword) {
    if (!p->rest) {
        MRF_TRY(mrf_parser_peek(p));
        mrf_native_take(p->in, keyword, &p->rest);
    }
    return MRF_OK;
}

mrf_status mrf_parser_list(mrf_parser *p, const char *keyword, size_t count, const char **texts,
                           double *numbers) {
    MRF_TRY(mrf_check_memory(p->in->cx));
    size_t i = 0;
    for (; i < count; i++) {
        MRF_TRY(mrf_parser_continue(p, keyword));
        if (!p->rest)
            break;
        if (texts)
            texts[i] = mrf_keep(&p->strings, mrf_take_tsv_cell(&p->rest));
        else if (!mrf_scan_number(mrf_parser_word(p), &numbers[i]))
            return MRF_MALFORMED(p->in, "a cell of the %s lines is not a number", keyword);
    }
    if (i < count || p->rest)
        return MRF_MALFORMED(p->in, "the %s lines should hold %zu cells", keyword, count);
    return MRF_OK;
}
