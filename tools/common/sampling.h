/* What the tools that simulate have in common: their options, and their streams of fields. */
#pragma once

#include "files.h"

#include "adapt/draw_plan.h"
#include "infer/smc.h"

/* A stream that takes fields, or under `stats` their statistics. Zeroed, it takes nothing. */
typedef struct {
    mrf_writer *writer;
    const mrf_model *model;
    mrf_header header;
    bool stats;
    mrf_meter meter;
    mrf_data data;
} field_output;

/* A header that names the model and the seed. */
mrf_header tool_model_header(tool *t, mrf_content content, const mrf_model *model);
/* The main output, under -o and --stats. */
mrf_status tool_open_fields(tool *t, const mrf_model *model, const mrf_header *header,
                            field_output *output);
/* The file that --latent names, if any. Hidden fields have no noise, so the notes say none. */
mrf_status tool_open_latent(tool *t, const mrf_model *model, const mrf_header *header,
                            const char *const *columns, size_t column_count, field_output *output);
mrf_status write_field(field_output *output, const double *row, const mrf_field *field);

/* --theta, or else the values that the data was simulated at. Only the parameters that the target
 * depends on are needed. */
mrf_status tool_theta(tool *t, mrf_problem *problem, double *theta);
/* For a model with no data: guesses how dense its networks are at theta. */
mrf_status guess_density(mrf_context *cx, mrf_target *target, const double *theta);

/* For a stream of the model's own fields, and not of their reports. Running out of memory marks
 * the arena. */
const mrf_space *hidden_space(mrf_arena *arena, const mrf_model *model);
