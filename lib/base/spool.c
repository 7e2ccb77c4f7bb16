#include "base/spool.h"

#include <stdlib.h>
#include <unistd.h>

enum { PAGE_BYTES = MRF_PAGE_WORDS * sizeof(uint64_t) };

bool mrf_spool_open(mrf_spool *spool, char *pattern) {
    spool->pages = 0;
    if ((spool->file = mkstemp(pattern)) >= 0)
        unlink(pattern);
    return spool->file >= 0;
}

void mrf_spool_close(mrf_spool *spool) {
    close(spool->file);
}

bool mrf_spool_write(mrf_spool *spool, const uint64_t *words, size_t *page) {
    *page = spool->pages++;
    return pwrite(spool->file, words, PAGE_BYTES, (off_t)(*page * PAGE_BYTES)) == PAGE_BYTES;
}

bool mrf_spool_read(const mrf_spool *spool, size_t page, uint64_t *words) {
    return pread(spool->file, words, PAGE_BYTES, (off_t)(page * PAGE_BYTES)) == PAGE_BYTES;
}
