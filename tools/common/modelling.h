/* The model that the options and the input describe. */
#pragma once

#include "files.h"
#include "model/model.h"

/* Checks --model and --prior as far as can be done before any input is read. */
mrf_status tool_check_model(tool *t);
/* --model, --noise and --prior, with the first two inherited from the set's notes where they are
 * not given. `noise` is the tool's own default. The set may hold a space and no data. */
mrf_status tool_model(tool *t, const dataset *set, const char *noise, mrf_model **model);
/* Reads the operands as data, and makes their model. */
mrf_status tool_read_problem(tool *t, const char *noise, dataset *set, mrf_model **model);
/* The space that the options describe, with no data, and its model. */
mrf_status tool_bare_problem(tool *t, dataset *set, mrf_model **model);
