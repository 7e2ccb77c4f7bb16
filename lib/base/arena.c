#include "base/arena.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { LINE = 64, HUGE_PAGE = 1 << 21 };

/* Stands just before each block, and links it into its arena's ring. */
typedef struct header {
    struct header *previous, *next;
    mrf_arena *root;
    void *allocation;
    bool is_arena;
} header;

struct mrf_arena {
    header ring;
    pthread_mutex_t lock; /* the root's guards the whole family */
    atomic_bool failed;
};

static header *header_of(void *block) {
    return (header *)block - 1;
}

/* A large block is quicker to fill and to search in huge pages, where the system has them. */
static void advise(char *block, size_t bytes) {
#ifdef MADV_HUGEPAGE
    size_t lead = -(uintptr_t)block % HUGE_PAGE;
    if (bytes >= 2 * (size_t)HUGE_PAGE)
        madvise(block + lead, (bytes - lead) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
#else
    (void)block, (void)bytes;
#endif
}

static void *allocate(size_t count, size_t size) {
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX / 2)
        return NULL;
    char *allocation = calloc(1, bytes + sizeof(header) + LINE);
    if (!allocation)
        return NULL;
    char *block = allocation + sizeof(header);
    block += -(uintptr_t)block % LINE;
    advise(block, bytes);
    header *head = header_of(block);
    *head = (header){.previous = head, .next = head, .allocation = allocation};
    return block;
}

void *mrf_alloc(mrf_arena *arena, size_t count, size_t size) {
    if (!arena)
        return NULL;
    mrf_arena *root = arena->ring.root;
    void *block = allocate(count, size);
    if (!block) {
        root->failed = true;
        return NULL;
    }
    header *head = header_of(block);
    head->root = root;
    pthread_mutex_lock(&root->lock);
    head->previous = &arena->ring;
    head->next = arena->ring.next;
    head->next->previous = arena->ring.next = head;
    pthread_mutex_unlock(&root->lock);
    return block;
}

void *mrf_duplicate(mrf_arena *arena, const void *source, size_t count, size_t size) {
    void *block = mrf_alloc(arena, count, size);
    return block && count ? memcpy(block, source, count * size) : block;
}

void mrf_release(void *block) {
    if (!block)
        return;
    header *head = header_of(block);
    if (head->root) {
        pthread_mutex_lock(&head->root->lock);
        head->previous->next = head->next;
        head->next->previous = head->previous;
        pthread_mutex_unlock(&head->root->lock);
    }
    free(head->allocation);
}

bool mrf_reserve(mrf_arena *arena, void *array, size_t *capacity, size_t needed, size_t size) {
    if (needed <= *capacity)
        return true;
    size_t larger = needed > 2 * *capacity + 4 ? needed : 2 * *capacity + 4;
    void *old, *block = mrf_alloc(arena, larger, size);
    if (!block)
        return false;
    memcpy(&old, array, sizeof old);
    if (old)
        memcpy(block, old, *capacity * size);
    mrf_release(old);
    memcpy(array, &block, sizeof block);
    *capacity = larger;
    return true;
}

mrf_arena *mrf_arena_new(mrf_arena *parent) {
    mrf_arena *arena = parent ? MRF_NEW(parent, mrf_arena, 1) : allocate(1, sizeof(mrf_arena));
    if (!arena)
        return NULL;
    header_of(arena)->is_arena = true;
    arena->ring.previous = arena->ring.next = &arena->ring;
    arena->ring.root = parent ? parent->ring.root : arena;
    pthread_mutex_init(&arena->lock, NULL);
    return arena;
}

void mrf_arena_free(mrf_arena *arena) {
    if (!arena)
        return;
    for (header *head = arena->ring.next, *next; head != &arena->ring; head = next) {
        next = head->next;
        if (head->is_arena)
            mrf_arena_free((mrf_arena *)(head + 1));
        else
            mrf_release(head + 1);
    }
    pthread_mutex_destroy(&arena->lock);
    mrf_release(arena);
}

bool mrf_arena_failed(const mrf_arena *arena) {
    return !arena || arena->ring.root->failed;
}
