/* One mean of grids from two. */
#pragma once

#include "summary/average.h"

/* As if `into` had been given the other's fields too. The other is used up. */
void mrf_pool_grids(mrf_average *into, mrf_average *other);
