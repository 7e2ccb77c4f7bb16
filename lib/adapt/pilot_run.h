/* Pilot chains of fields at a pilot's points, which fill in what the pilot points hold. */
#pragma once

#include "infer/pilot.h"
#include "kernel/kernel.h"

typedef struct {
    const mrf_kernel *kernel;
    bool dispersed; /* the chains start far apart, and not from the pilot point's field */
    uint64_t key;
    bool clustered; /* a random start is first swept by clusters */
} mrf_pilot_plan;

mrf_status mrf_run_pilot(mrf_context *cx, const mrf_machine *machine, mrf_pilot *pilot,
                         mrf_pilot_plan plan);

/* The value that nine pilot points in ten stay under. */
double mrf_pilot_time(const mrf_pilot *pilot);
double mrf_pilot_memory(const mrf_pilot *pilot);
double mrf_pilot_settling(const mrf_pilot *pilot);
size_t mrf_pilot_unsettled(const mrf_pilot *pilot);
