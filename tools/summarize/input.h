/* What mrf-summarize and mrf-plot make of a file. */
#pragma once

#include "../common/files.h"
#include "chain_modes.h"
#include "report.h"
#include "summary/average.h"
#include "summary/draws.h"

typedef struct {
    const char *name, *label; /* for messages; for tables and keys */
    const mrf_header *header; /* NULL where the file is a report */

    /* One of these is set. */
    mrf_draws *draws; /* or any other table of numbers */
    mrf_average *mean;
    report *report; /* estimates, quantiles, or goodness of fit */

    chain_modes modes; /* `mean` has one for each of these */
    size_t mode;       /* of `draws`, from 0, once they are split */
} input;

/* The operands, or standard input if there are none, under their --label. Fields become their
 * mean; with --against, their goodness of fit. */
mrf_status inputs_read(tool *t, input **inputs, size_t *count);
/* Puts an input for each later mode of the labels after the one whose chains were in it. */
mrf_status inputs_split(mrf_context *cx, input **inputs, size_t *count);
/* One file, as it is. */
mrf_status input_read(tool *t, const char *path, input *in);

/* The names that --variables lists, each of which some input must have, as a column or before
 * a dot in several; or else those of all the
 * inputs' parameters and statistics. */
mrf_status inputs_variables(tool *t, const input *inputs, size_t count, const char ***names,
                            size_t *name_count);
