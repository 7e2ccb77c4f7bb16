/* Goodness of fit: simulated fields against the data that --against names. */
#pragma once

#include "../common/files.h"
#include "report.h"

mrf_status goodness_report(tool *t, mrf_reader *simulations, report *r);
