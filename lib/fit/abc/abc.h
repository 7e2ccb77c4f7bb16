/* Adaptive ABC-SMC (Del Moral, Doucet and Jasra 2012; Toni et al. 2009), with a uniform kernel on
 * the Euclidean distance between summaries. */
#pragma once

#include "fit/abc/settings.h"
#include "fit/checkpointer.h"

/* `conditional` is the target that these reports make. The rows are the last population's. */
mrf_status mrf_abc(mrf_context *cx, const mrf_target *conditional, const mrf_data *data,
                   size_t count, const mrf_abc_settings *settings, const mrf_output *output,
                   mrf_checkpointer *checkpointer, mrf_notes *closing);
