/* Which parameters the prior decides, and not the data. */
#pragma once

#include "model/model.h"

/* The draws lie one after another, each with every parameter. Warns of any, and records them. */
void mrf_note_prior_decides(mrf_context *cx, const mrf_model *model, const double *draws,
                            size_t count, mrf_notes *notes);
