/* The command line, read against the table of options in lib/api. */
#pragma once

#include "state.h"

mrf_status options_parse(tool *t, int argc, char **argv);
void options_print_help(const tool *t);
