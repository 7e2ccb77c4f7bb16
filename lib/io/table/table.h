/* Decides what a sheet holds, by its look and the options. mrf-formats(5) states the rules. */
#pragma once

#include "io/table/layouts.h"

mrf_status mrf_table_read(mrf_document *doc, mrf_sheet *sheet);
