/* What a file was taken for, and what it holds. */
#pragma once

#include "io/reader.h"

/* Reads to the end. mrf-convert(1) lists the keys. Of several fields, the first is described. */
mrf_status mrf_describe(mrf_context *cx, mrf_reader *reader, mrf_notes *facts);
