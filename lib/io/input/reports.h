/* Several reports of one field, brought onto one space. */
#pragma once

#include "io/content/read_options.h"

/* Reports of one field, on one space. */
typedef struct {
    const mrf_space *space;
    mrf_data *data;
    size_t count;
    mrf_notes notes; /* of the first, if it is a stream */
} mrf_reports;

/* Grids must have one size. Networks are aligned by the names of their nodes. Where the
 * options ask for reporters, all the files become one survey, with one data. */
mrf_status mrf_read_reports(mrf_context *cx, const char *const *paths, size_t count,
                            const mrf_read_options *options, mrf_reports *reports);
