/* The table of estimates from draws. */
#pragma once

#include "input.h"

/* A row for each variable of each input. `estimates` gets, for each input, one for each column. */
mrf_status estimate_report(tool *t, const input *inputs, size_t count, mrf_estimate **estimates,
                           report *r);
