/* Lays the options over what a file holds: geometry, nodes, covariates and gaps. */
#pragma once

#include "io/input/steps.h"

/* The document's header has a space, which is left as it is. */
mrf_status mrf_shape_new(const mrf_document *doc, const mrf_read_options *options,
                         mrf_shape *shape);
/* Changes a field of the file into one of the space. */
mrf_status mrf_shape_data(mrf_shape *shape, mrf_data *data);

/* The space that the options describe with no data. */
mrf_status mrf_space_of_options(mrf_context *cx, const mrf_read_options *options, mrf_kind kind,
                                const mrf_space **space);
