/* A surveyed network as a plain table, which table/edges.c reads back. */
#pragma once

#include "io/content/document.h"

mrf_status mrf_put_survey_table(mrf_context *cx, mrf_sink *sink, const mrf_space *space,
                                const mrf_data *data, char separator);
