/* Pilot chains of fields at an atlas's anchors, which fill in what the anchors hold. */
#pragma once

#include "infer/atlas.h"
#include "kernel/kernel.h"

typedef struct {
    const mrf_kernel *kernel;
    bool dispersed; /* the chains start far apart, and not from the anchor's field */
    uint64_t key;
} mrf_survey_plan;

mrf_status mrf_survey(mrf_context *cx, const mrf_machine *machine, mrf_atlas *atlas,
                      mrf_survey_plan plan);

/* The value that nine anchors in ten stay under. */
double mrf_atlas_time(const mrf_atlas *atlas);
double mrf_atlas_memory(const mrf_atlas *atlas);
double mrf_atlas_settling(const mrf_atlas *atlas);
size_t mrf_atlas_unsettled(const mrf_atlas *atlas);
