/* A network with attributes, whose values repeat from node to node:
 *
 *     age    10, 9, -2.5
 *     town   Bath, ayr, York, Bath
 *     gappy  a, NA, b
 *
 * and a dyad covariate, far. */
#pragma once

#include "base/context.h"
#include "field/space.h"

mrf_space *rich_network(mrf_context *cx, uint32_t nodes, bool directed);
