/* The lines of a header that describe the space, as they are read. */
#pragma once

#include "io/native/parser.h"

/* Reads the line that waits, with those that continue it, if it is one of them. */
mrf_status mrf_read_space_line(mrf_parser *p, bool *found);
/* What can be checked only once all are read. */
mrf_status mrf_check_space_lines(const mrf_parser *p);
