/* Kernels move a field and leave a target's distribution as it is. A walker is one field in the
 * form that a kernel likes. */
#pragma once

#include "kernel/coin.h"
#include "model/target.h"

typedef struct mrf_vector_code mrf_vector_code;

/* What walkers share. Nothing in it changes a result. */
typedef struct {
    const mrf_vector_code *vector;
    const mrf_context *cx; /* says when to stop */
    mrf_pool *pool;
    mrf_coin coin;
} mrf_machine;

/* NULL when memory runs out. */
const mrf_machine *mrf_machine_new(mrf_context *cx);

typedef struct mrf_walker mrf_walker;

/* Load and aim a walker before its first sweep. From then on it forgets all that came before. */
struct mrf_walker {
    /* The field must respect the target's pins. */
    void (*load)(mrf_walker *walker, const mrf_field *field);
    void (*save)(mrf_walker *walker, mrf_field *field);
    void (*aim)(mrf_walker *walker, const double *eta);
    /* A sweep backwards is the time reversal of a sweep forwards, so a run of sweeps whose
     * direction is drawn once at random is reversible. */
    void (*sweep)(mrf_walker *walker, mrf_rng *rng, size_t count, bool backwards);
    /* The target's T. */
    void (*measure)(mrf_walker *walker, double *statistics);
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
    mrf_walker *(*create)(mrf_arena *arena, const mrf_machine *machine, const mrf_target *target);
} mrf_kernel;

extern const mrf_kernel mrf_gibbs_kernel, mrf_swendsen_wang_kernel, mrf_cftp_kernel,
    mrf_complement_kernel, mrf_tnt_kernel, mrf_anneal_kernel;
/* Ends in NULL. */
extern const mrf_kernel *const mrf_kernels[];

/* A large network that runs away towards the complete graph would take hours to sweep. Under the
 * model alone, the local kernels leave one as it is once it has more ties than this. */
size_t mrf_most_ties(const mrf_target *target);

/* The cost of a sweep of a network with so many ties. */
double mrf_cost_at(const mrf_kernel *kernel, const mrf_target *target, double ties);

/* Sets `kernel` to NULL for "auto", and refuses one that does not suit the target. */
mrf_status mrf_find_kernel(mrf_context *cx, const char *name, const mrf_target *target,
                           const mrf_kernel **kernel);
/* The cheaper of the kernels that change one site at a time. */
const mrf_kernel *mrf_local_kernel(const mrf_target *target);

enum { MRF_MAX_CANDIDATES = 4 };
/* The kernels worth trying for draws from the target, best first. Returns their number. */
size_t mrf_candidate_kernels(const mrf_target *target, const mrf_kernel **kernels);
