/* Small spaces, models and fields for tests. A failure ends the case. */
#pragma once

#include "model/model.h"

/* With a free boundary and 4 neighbours; change them before making a model. */
mrf_space *fixture_grid(mrf_context *cx, uint32_t rows, uint32_t columns);
mrf_space *fixture_network(mrf_context *cx, uint32_t nodes, bool directed);
mrf_model *fixture_model(mrf_context *cx, const mrf_space *space, const char *formula,
                         const char *noise);
/* A character for each pixel, or for each dyad in sorted order: a digit, or '?' for a gap. */
mrf_data fixture_data(mrf_context *cx, const mrf_space *space, const char *sites);
