#include "base/pool.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>

/* Half a sweep of a large grid takes tens of microseconds, about as long as waking a thread, so a
 * thread polls for a while before it sleeps. It gives way to others after every few looks. */
enum { POLLS = 200, LOOKS = 32 };
/* Work keeps vectors of parameters on the stack, and some systems give a thread only 128 KiB. */
enum { STACK_BYTES = 8 << 20 };

typedef struct {
    char apart[128];    /* from the cache lines that other threads use */
    atomic_size_t next; /* of the items in its share */
    size_t end;
    mrf_pool *pool;
    pthread_t id;
    unsigned number;
} worker;

struct mrf_pool {
    unsigned threads, started;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    atomic_bool busy, closing;
    atomic_size_t round, finished, sleepers;
    mrf_job *job;
    void *argument;
    worker workers[]; /* the first is the caller */
};

static void relax(void) {
#ifdef __x86_64__
    __builtin_ia32_pause();
#endif
}

static void await(mrf_pool *pool, atomic_size_t *counter, size_t value) {
    for (int poll = 0; poll < POLLS; poll++) {
        for (int look = 0; look < LOOKS; look++, relax())
            if (*counter >= value)
                return;
        sched_yield();
    }
    pthread_mutex_lock(&pool->lock);
    pool->sleepers++;
    while (*counter < value)
        pthread_cond_wait(&pool->changed, &pool->lock);
    pool->sleepers--;
    pthread_mutex_unlock(&pool->lock);
}

/* A thread that is not yet among the sleepers will see the new count before it sleeps. */
static void advance(mrf_pool *pool, atomic_size_t *counter) {
    ++*counter;
    if (pool->sleepers == 0)
        return;
    pthread_mutex_lock(&pool->lock);
    pthread_cond_broadcast(&pool->changed);
    pthread_mutex_unlock(&pool->lock);
}

/* A thread takes its own share first, so that a repeated loop finds its data in the same cache, and
 * then what is left of the others'. */
static void take_items(mrf_pool *pool, unsigned thread) {
    for (unsigned turn = 0, shares = pool->started + 1; turn < shares; turn++) {
        worker *owner = &pool->workers[(thread + turn) % shares];
        for (size_t item; owner->next < owner->end && (item = owner->next++) < owner->end;)
            pool->job(pool->argument, item, thread);
    }
}

static void *serve(void *argument) {
    worker *self = argument;
    mrf_pool *pool = self->pool;
    for (size_t round = 1;; round++) {
        await(pool, &pool->round, round);
        if (pool->closing)
            return NULL;
        take_items(pool, self->number);
        advance(pool, &pool->finished);
    }
}

/* Where the system refuses a thread, the others do its work. */
static void start_workers(mrf_pool *pool) {
    pthread_attr_t attributes;
    if (pool->started + 1 == pool->threads || pthread_attr_init(&attributes) != 0)
        return;
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    for (; pool->started + 1 < pool->threads; pool->started++) {
        worker *next = &pool->workers[pool->started + 1];
        *next = (worker){.pool = pool, .number = pool->started + 1};
        if (pthread_create(&next->id, &attributes, serve, next) != 0)
            break;
    }
    pthread_attr_destroy(&attributes);
}

mrf_pool *mrf_pool_new(unsigned threads) {
    mrf_pool *pool = calloc(1, sizeof *pool + threads * sizeof(worker));
    if (!pool)
        return NULL;
    pool->threads = threads;
    pthread_mutex_init(&pool->lock, NULL);
    pthread_cond_init(&pool->changed, NULL);
    return pool;
}

void mrf_pool_free(mrf_pool *pool) {
    if (!pool)
        return;
    pool->closing = true;
    advance(pool, &pool->round);
    for (unsigned i = 1; i <= pool->started; i++)
        pthread_join(pool->workers[i].id, NULL);
    pthread_cond_destroy(&pool->changed);
    pthread_mutex_destroy(&pool->lock);
    free(pool);
}

unsigned mrf_pool_threads(const mrf_pool *pool) {
    return pool ? pool->threads : 1;
}

void mrf_parallel(mrf_pool *pool, size_t items, mrf_job *job, void *argument) {
    if (items < 2 || mrf_pool_threads(pool) < 2 || pool->busy) {
        for (size_t item = 0; item < items; item++)
            job(argument, item, 0);
        return;
    }
    pool->busy = true;
    if (pool->round == 0)
        start_workers(pool);
    pool->job = job;
    pool->argument = argument;
    for (size_t i = 0, shares = pool->started + 1; i < shares; i++) {
        pool->workers[i].next = (i * items + shares - 1) / shares;
        pool->workers[i].end = ((i + 1) * items + shares - 1) / shares;
    }
    pool->finished = 0;
    advance(pool, &pool->round);
    take_items(pool, 0);
    await(pool, &pool->finished, pool->started);
    pool->busy = false;
}
