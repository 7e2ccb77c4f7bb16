/* A family of distributions over fields: a model alone, or a model given reports of the field.
 *
 * A member has natural parameters eta, and gives a field the weight exp(eta . T(x)). T holds the
 * model's statistics S and then, under a noise, the sum of each feature over the sites of each
 * label. At the eta that belongs to theta the weight is exp(theta . S(x)) g(y | x, theta), whose
 * sum over fields is phi; for the model alone it is Z. Tempering and bridging are paths in eta.
 *
 * Sites with the same reports have one view. A view may pin its sites to a label: a report does
 * that where there is no noise, and a site that is outside or barred is pinned to 0. */
#pragma once

#include "model/model.h"

enum {
    MRF_FREE = -1,
    MRF_MAX_ETA = MRF_MAX_PARAMETERS + MRF_MAX_LABELS * MRF_MAX_LABELS,
};

typedef struct {
    const mrf_model *model;
    bool reported;   /* false for the model alone */
    size_t features; /* 0 without data or without noise */
    size_t size;     /* of eta and of T */

    size_t views;
    double *feature;    /* views x features */
    int *pin;           /* by view: a label, or MRF_FREE */
    double *population; /* by view: its sites */
    size_t free_sites, outside;

    uint32_t *site_view; /* a grid's, by pixel */
    /* A network's dyads have view 0, but for those that are listed. */
    mrf_ties listed;
    mrf_dyad_map dyad_view; /* the mark is the view */

    mrf_field guess;     /* the field that the reports suggest, site by site */
    size_t typical_ties; /* sizes the sweeps of a sparse network; the guess's, unless it is set */
} mrf_target;

/* With no data, the model alone. Several data are independent reports of one field. */
mrf_status mrf_target_new(mrf_context *cx, const mrf_model *model, const mrf_data *data,
                          size_t count, mrf_target **target);

/* The model alone, with the guess of the target that has the data. */
mrf_status mrf_target_alone(mrf_context *cx, const mrf_target *given, mrf_target **alone);

/* The parameters that eta depends on: the model's, and the noise's if there are reports. */
static inline size_t mrf_target_dimension(const mrf_target *target) {
    return target->features ? target->model->dimension : target->model->structural;
}

void mrf_target_eta(const mrf_target *target, const double *theta, double *eta);
/* The log of g(y | x, theta), from the T of x. */
double mrf_log_noise(const mrf_target *target, const double *theta, const double *statistics);

static inline uint32_t mrf_dyad_view(const mrf_target *target, mrf_dyad dyad) {
    return target->listed.count ? mrf_dyad_map_get(&target->dyad_view, dyad).mark : 0;
}

static inline bool mrf_is_free_dyad(const mrf_target *target, mrf_dyad dyad) {
    return target->pin[mrf_dyad_view(target, dyad)] == MRF_FREE;
}

static inline bool mrf_is_free_pixel(const mrf_target *target, size_t pixel) {
    return target->pin[target->site_view[pixel]] == MRF_FREE;
}

/* What the reports of a view add to the log weight of one of its sites with that label. */
static inline double mrf_view_potential(const mrf_target *target, const double *eta, size_t view,
                                        unsigned label) {
    const double *own = eta + target->model->statistic_count + label * target->features;
    double sum = 0;
    for (size_t f = 0; f < target->features; f++)
        sum += own[f] * target->feature[view * target->features + f];
    return sum;
}

/* The same, of label 1 against label 0. */
static inline double mrf_view_log_odds(const mrf_target *target, const double *eta, size_t view) {
    return mrf_view_potential(target, eta, view, 1) - mrf_view_potential(target, eta, view, 0);
}

/* T, from a tally and from the sites of each view that have label 1. For two labels. */
void mrf_target_from_counts(const mrf_target *target, const double *tally, const double *ones,
                            double *statistics);
/* T. `tally` is scratch space, as is `ones`, which has a place for each view. */
void mrf_target_measure_graph(const mrf_target *target, const mrf_graph *graph, double *tally,
                              double *ones, double *statistics);
void mrf_target_measure_grid(const mrf_target *target, const uint8_t *labels, double *statistics);
