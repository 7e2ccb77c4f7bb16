/* Pages of words in a file that has no name, for what would otherwise fill the memory. */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { MRF_PAGE_WORDS = 2048 };

/* To give back the latest pages, lower their count. */
typedef struct {
    int file;
    atomic_size_t pages;
} mrf_spool;

/* `pattern` is a path as for mkstemp, and is overwritten. */
bool mrf_spool_open(mrf_spool *spool, char *pattern);
void mrf_spool_close(mrf_spool *spool);

/* Threads may call these at once. The first gives the page's number. */
bool mrf_spool_write(mrf_spool *spool, const uint64_t *words, size_t *page);
bool mrf_spool_read(const mrf_spool *spool, size_t page, uint64_t *words);
