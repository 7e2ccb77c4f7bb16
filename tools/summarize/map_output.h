/* Writes the maps of grids. */
#pragma once

#include "input.h"

/* As a table with a row for each site if the data was one, unless -o or --binary asks for grids. */
mrf_status maps_write(tool *t, const input *in);
