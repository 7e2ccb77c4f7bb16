/* Independent draws from a target: a kernel's run from a start that depends on theta alone. */
#pragma once

#include "infer/estimate/starts.h"
#include "infer/pilot.h"
#include "kernel/common/start.h"
#include "kernel/kernel.h"

typedef struct {
    const mrf_kernel *kernel;
    size_t sweeps;
    /* Runs start from the first of these that is not NULL. */
    const mrf_starts *starts;
    const mrf_pilot *pilot;
    mrf_start start;
    bool replicated; /* draws may share a vector, and each then depends on those beside it */
    size_t settling; /* the sweeps in which pilots forgot far-off starts; 0 if none ran */
    bool unsettled;  /* they never did */
} mrf_draw_plan;

/* One thread's means of following a draw plan. The draw stays in the sampler. */
typedef struct {
    const mrf_machine *machine;
    const mrf_target *target;
    mrf_draw_plan draw_plan;
    mrf_sampler *sampler; /* NULL when memory ran out */
    mrf_field scratch;
    /* Among many pilot points: the empty and complete ones, and their statistics. */
    mrf_field extremes[2];
    double *of_extremes;
} mrf_simulator;

mrf_simulator mrf_simulator_new(mrf_arena *arena, const mrf_machine *machine,
                                const mrf_target *target, const mrf_draw_plan *draw_plan);
/* Loads the start, and sets eta. */
void mrf_simulator_begin(mrf_simulator *simulator, const double *theta, mrf_rng *rng);
/* A long draw is cut short when the time runs out. */
void mrf_simulator_draw(mrf_simulator *simulator, const double *theta, mrf_rng *rng);

/* Sweeps forwards, with a look at the deadline now and then. */
void mrf_sweep_in_time(const mrf_machine *machine, mrf_sampler *sampler, mrf_rng *rng,
                       size_t count);

/* Many draws at once, each at its own theta, on the pool's threads. */
typedef struct mrf_bulk_simulator mrf_bulk_simulator;

/* Receives a draw, in any thread, with random numbers that are that draw's own. */
typedef void mrf_receiver(void *argument, size_t index, const mrf_field *field, mrf_rng *rng,
                          unsigned thread);

/* NULL when memory runs out. */
mrf_bulk_simulator *mrf_bulk_simulator_new(mrf_arena *arena, const mrf_machine *machine,
                                           const mrf_target *target,
                                           const mrf_draw_plan *draw_plan);
/* `thetas` lie one after another. The draw at an index takes the part `first + index` of the key.
 */
void mrf_simulate(mrf_bulk_simulator *bulk, const double *thetas, size_t count, uint64_t key,
                  size_t first, mrf_receiver *receiver, void *argument);
