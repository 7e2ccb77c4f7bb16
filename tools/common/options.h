/* The command line, read against the one table of options in options/. */
#pragma once

#include "tool.h"

mrf_status options_parse(tool *t, int argc, char **argv);
void options_print_help(const tool_spec *spec);
/* The spelling, without its dashes. */
const char *options_name(option_id id);
