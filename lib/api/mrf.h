/* libmrf: Bayesian inference for Markov random fields. libmrf(3) has the options and an example.
 *
 * The library never prints or exits. Each analysis is for one thread at a time. */
#ifndef MRF_H
#define MRF_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct mrf_analysis mrf_analysis;

/* Receives one draw, in the thread that called mrf_analysis_run. The columns are those that the
 * tools write. Anything but 0 ends the run. */
typedef int mrf_draw_handler(void *context, size_t columns, const char *const *names,
                             const double *values);

/* NULL when memory runs out. */
mrf_analysis *mrf_analysis_new(void);
/* Takes NULL too. */
void mrf_analysis_free(mrf_analysis *analysis);

/* These two return 0; or 1 for bad data or a failed run; or 2 for a bad option, formula or prior.
 */

/* Options are spelt as the tools', less the dashes. Each "data" or "prior" adds to the others. */
int mrf_analysis_set(mrf_analysis *analysis, const char *option, const char *value);
/* Reads the data, fits the model, and hands over each draw. A run that the handler ends gives 0. */
int mrf_analysis_run(mrf_analysis *analysis, mrf_draw_handler *handler, void *context);

/* What these return lasts until the next run, or the next failure. */

/* Why the last call failed, on one line. */
const char *mrf_analysis_error(const mrf_analysis *analysis);
/* The last run's warnings, from 0; NULL past the last. Show them to the user. */
const char *mrf_analysis_warning(const mrf_analysis *analysis, size_t index);
/* What the last run recorded under a key, such as "seed" or "aux_check"; or NULL. */
const char *mrf_analysis_note(const mrf_analysis *analysis, const char *key);

#ifdef __cplusplus
}
#endif

#endif
