/* What every program shares: its command line, its context, and how it ends. */
#pragma once

#include "state.h"

/* Reads the command line, runs the tool, reports any error, and returns the exit status. */
int tool_main(const tool_spec *spec, int argc, char **argv);
