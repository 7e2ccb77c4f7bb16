#include "chain_modes.h"

#include "base/number.h"
#include "base/numeric.h"
#include "base/text.h"

#include <string.h>

/* Each costs the memory of a mean. */
enum { MOST_KEPT = 16 };

mrf_status chain_modes_read(mrf_context *cx, const char *name, const mrf_header *header,
                            chain_modes *modes) {
    const char *text = mrf_notes_get(&header->notes, "chain_modes");
    *modes = (chain_modes){.count = 1, .found = 1, .listed = text};
    modes->column = mrf_find_name(header->columns, header->column_count, ".chain");
    if (!text || modes->column == header->column_count)
        return MRF_OK;
    size_t most = strlen(text) / 2 + 1;
    if (!(modes->by_chain = MRF_NEW(cx->arena, size_t, most)))
        return MRF_NO_MEMORY(cx);
    do {
        int length = (int)strcspn(text, ",");
        uint64_t mode;
        if (!mrf_scan_whole(mrf_format(cx->arena, "%.*s", length, text), most, &mode) || mode == 0)
            return MRF_FAIL(cx, "%s: the note chain_modes is damaged; it should be like 1,1,2,1",
                            name);
        modes->by_chain[modes->chains++] = mode - 1;
        modes->found = mrf_max(modes->found, mode);
        text += length;
    } while (*text++);
    modes->count = mrf_min(modes->found, MOST_KEPT);
    return MRF_OK;
}

size_t chain_mode_of(const chain_modes *modes, const double *row) {
    if (modes->found == 1)
        return 0;
    double chain = row[modes->column];
    if (!(chain >= 1 && chain <= (double)modes->chains))
        return NO_MODE;
    size_t mode = modes->by_chain[(size_t)chain - 1];
    return mode < modes->count ? mode : NO_MODE;
}
