/* What the noises share where a network was surveyed. */
#pragma once

#include "model/model.h"

/* Whether the noise can use it, which may be NULL. Reporters may all have the same rates. */
static inline bool mrf_reads_survey(const mrf_noise *noise, const mrf_survey *survey) {
    if (!survey || noise->survey)
        return survey && (noise->survey == survey->form ||
                          (noise->survey == MRF_COUNTS && survey->form == MRF_TRIALS));
    return survey->form == MRF_REPORTERS && noise->natural;
}

/* The reporter who speaks of this node's own dyads; the count of reporters where there is none. */
uint32_t mrf_reporter_at(const mrf_survey *survey, uint32_t node);

/* Adds the dyads whose features may differ from the usual ones: those of a dyad with no
 * tally, or of the trials that most had. */
mrf_status mrf_list_surveyed(mrf_context *cx, const mrf_model *model, const mrf_data *data,
                             mrf_ties *listed);
/* Adds a dyad's features under a noise that has them. The dyad 0 stands for any that is not listed.
 */
void mrf_add_survey_features(const mrf_model *model, const mrf_data *data, mrf_dyad dyad,
                             double *features);

/* The rates of reporter r are at r times the stride. */
typedef struct {
    const double *false_positive, *false_negative;
    size_t stride;
    double mirror;
} mrf_error_rates;

/* As a noise's `tally`. It costs what the reports do, and each reporter's ties. */
void mrf_ask_reporters(const mrf_model *model, mrf_error_rates rates, const mrf_ties *ties,
                       mrf_rng *rng, mrf_tallies *tallies);

/* Likewise, for the dyads that have trials in `like`, or for every dyad if the model gives them
 * all the same. */
typedef double mrf_counter(const double *theta, bool tied, double trials, mrf_rng *rng);
void mrf_run_trials(const mrf_model *model, const double *theta, mrf_counter *counter,
                    const mrf_ties *ties, const mrf_data *like, mrf_rng *rng, mrf_tallies *tallies);

/* The survey of a field, with the gaps of `like`, which may be NULL. `theta` is the noise's. */
void mrf_survey_network(const mrf_model *model, const double *theta, const mrf_ties *ties,
                        const mrf_data *like, mrf_rng *rng, mrf_data *data);

/* Sets the model's centre to the mean count for a trial, and its highest to the mean of that over
 * the dyads, each weighted by its count. */
void mrf_measure_survey(mrf_model *model, const mrf_data *data);
