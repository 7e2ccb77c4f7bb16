/* Kernels move a field and leave a target's distribution as it is. A sampler is one field in the
 * form that a kernel likes. */
#pragma once

#include "kernel/common/coin.h"
#include "model/target.h"

typedef struct mrf_vector_code mrf_vector_code;

/* What samplers share. Nothing in it changes a result. */
typedef struct {
    const mrf_vector_code *vector;
    const mrf_context *cx; /* says when to stop */
    mrf_pool *pool;
    mrf_coin coin;
} mrf_machine;

typedef struct mrf_sampler mrf_sampler;

/* Load a sampler and set its eta before its first sweep. From then on it forgets all that came
 * before. */
struct mrf_sampler {
    /* The field must respect the target's fixed sites. */
    void (*load)(mrf_sampler *sampler, const mrf_field *field);
    void (*save)(mrf_sampler *sampler, mrf_field *field);
    void (*set_eta)(mrf_sampler *sampler, const double *eta);
    /* A sweep backwards is the time reversal of a sweep forwards, so a run of sweeps whose
     * direction is drawn once at random is reversible. */
    void (*sweep)(mrf_sampler *sampler, mrf_rng *rng, size_t count, bool backwards);
    /* The target's T. */
    void (*measure)(mrf_sampler *sampler, double *statistics);
};

typedef struct {
    const char *name;
    bool exact; /* one sweep gives an independent draw */
    /* NULL, or what the kernel needs and the target lacks. */
    const char *(*lacks)(const mrf_target *target);
    /* The work of a sweep: a count of its operations, weighted so that a unit takes a nanosecond or
     * so. Warm-up counts work, and reads no clock, so that a seed fixes what it settles on. */
    double (*cost)(const mrf_target *target);
    /* NULL when memory runs out. */
    mrf_sampler *(*create)(mrf_arena *arena, const mrf_machine *machine, const mrf_target *target);
} mrf_kernel;

enum {
    MRF_SMALL_NETWORK = 128
}; /* nodes in a block: a dense graph's shared partners cost their cube */

/* A large network that runs away towards the complete graph would take hours to sweep. Under the
 * unconditional model, the local kernels leave one as it is once it has more ties than this. */
static inline size_t mrf_most_ties(const mrf_target *target) {
    bool small = target->model->support.largest <= MRF_SMALL_NETWORK || target->model->fixes_ties;
    return small || target->reported ? SIZE_MAX : 10 * target->typical_ties + 5000;
}
