/* Data that stands beside a stream which already knows its space. */
#pragma once

#include "files.h"

/* Reads one field onto that space, so the file need not list isolates or attributes again. */
mrf_status tool_read_companion(tool *t, const mrf_space *space, const char *path, mrf_reports *set);
