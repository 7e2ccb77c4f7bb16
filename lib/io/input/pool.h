/* Several files, each from a reporter or with reporters of its own, as one survey. */
#pragma once

#include "io/content/document.h"

/* The data of `docs` are on the nodes of `all`, which gets the survey and the tallies. */
mrf_status mrf_pool_reporters(const mrf_document *docs, size_t count, mrf_report_scope scope,
                              mrf_document *all);
