#include "fit/abc/sampler.h"

#include "base/distinct.h"
#include "base/numeric.h"
#include "infer/smc.h"

#include <string.h>

size_t mrf_abc_distinct(const mrf_abc_sampler *s, double *worth) {
    mrf_distinct seen = {.arena = mrf_arena_new(s->cx->arena), .width = s->d};
    double *copies = memset(s->offered.distances, 0, s->count * sizeof *copies);
    for (size_t i = 0; i < s->count; i++)
        copies[mrf_distinct_add(&seen, s->now.thetas + i * s->d)]++;
    mrf_arena_free(seen.arena);
    *worth = (double)s->count * (double)s->count / mrf_dot(copies, copies, s->count);
    return seen.count;
}

void mrf_abc_resample(mrf_abc_sampler *s, mrf_population from, const double *weights,
                      size_t count) {
    mrf_rng rng = mrf_rng_from(mrf_abc_key(s, MRF_ABC_RESAMPLING));
    mrf_stratify(weights, count, s->count, &rng, s->owners);
    for (size_t i = 0; i < s->count; i++) {
        memcpy(s->offered.thetas + i * s->d, from.thetas + s->owners[i] * s->d,
               s->d * sizeof(double));
        s->offered.distances[i] = from.distances[s->owners[i]];
    }
    mrf_population old = s->now;
    s->now = s->offered;
    s->offered = old;
}
