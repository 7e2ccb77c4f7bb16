/* The warm-up of a checkpoint of version 1. Its chains carry on with the tuned settings that they
 * had. */
#pragma once

#include "adapt/state.h"
#include "fit/settings.h"

/* Gives the chains' burn-in and their length too. False if that warm-up was not finished; the whole
 * archive is then passed over, and the run starts afresh. */
bool mrf_load_version1(mrf_warmup *warmup, const mrf_fit_settings *settings, mrf_archive *archive,
                       size_t *burn_in, size_t *length);
