/* The half of a round that simulates fields of the model. With no free structural parameter there
 * are none, and the fit's bank is NULL. */
#pragma once

#include "adapt/rules.h"
#include "adapt/state.h"

/* The work of one run at this spacing, where the order parameter has this value. */
double mrf_run_work(const mrf_design *design, size_t spacing, double order);
/* The runs that join up a range of the order parameter. */
double mrf_runs_to_cover(const mrf_design *design, double low, double high);
/* The top of a range that covers this value, with a margin. */
double mrf_past_range(const mrf_design *design, double order);
/* The work of a round over the whole prior. */
double mrf_whole_prior_work(mrf_context *cx, const mrf_warmup *w);

/* Empties the bank, and starts the rounds afresh at that reach; with windows, from the first
 * estimate. */
void mrf_set_reach(mrf_context *cx, mrf_warmup *w, mrf_reach reach);
/* Gives the design that effort, or the least that it can do with: in runs, and then in spacing. */
void mrf_size_design(mrf_warmup *w, double effort);
/* The range of the order parameter in the fields that the draws predict, with a margin. */
void mrf_predicted_range(const mrf_warmup *w, double *low, double *high);

/* Adds a round's runs, and estimates log Z in the scratch arena. */
mrf_status mrf_fill_bank(mrf_context *cx, mrf_arena *scratch, mrf_warmup *w, uint64_t key,
                         mrf_log_z_fit *fit);
/* Takes starts from the bank that suit the draws. */
mrf_status mrf_renew_starts(mrf_context *cx, mrf_warmup *w, const mrf_log_z_fit *fit, uint64_t key);
/* Once the chains have moved: measures the estimate's error, and plans the next round. */
mrf_status mrf_review_bank(mrf_context *cx, mrf_warmup *w, const mrf_log_z_fit *fit, uint64_t key,
                           mrf_findings *found);
