/* Threads that share out the items of a loop. */
#pragma once

#include <stddef.h>

typedef struct mrf_pool mrf_pool;

/* `thread` is below mrf_pool_threads, and picks scratch space. A result must not depend on it. */
typedef void mrf_job(void *argument, size_t item, unsigned thread);

/* The threads, of which the caller is one, start when they are first needed. */
mrf_pool *mrf_pool_new(unsigned threads);
void mrf_pool_free(mrf_pool *pool);
unsigned mrf_pool_threads(const mrf_pool *pool);

/* Runs the job on each item and waits for all. With a NULL pool, or inside a job that already has
 * the threads, the caller runs them all as thread 0. */
void mrf_parallel(mrf_pool *pool, size_t items, mrf_job *job, void *argument);
