/* The statistics of fields, under --model. */
#pragma once

#include "../common/files.h"

/* After the header's own columns, if there is a header. NULL when memory runs out. */
const char *const *statistic_names(mrf_arena *arena, const mrf_model *model,
                                   const mrf_header *header);
/* A row for each field, as it is read. */
mrf_status statistics_write(tool *t, mrf_reader *reader);
/* Where the fields are a survey's, says that they are taken for their union. */
void warn_of_union(mrf_context *cx, const mrf_reader *reader);
