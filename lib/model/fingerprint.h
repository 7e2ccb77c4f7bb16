/* A hash of all that a posterior takes from the data: the reports, the geometry, and the values
 * that the terms give to each dyad. It tells runs on different data apart. */
#pragma once

#include "model/target.h"

uint64_t mrf_fingerprint(const mrf_target *target);
