/* A family of distributions over fields: an unconditional model, or a model given reports of the
 * field.
 *
 * A member has natural parameters eta, and gives a field the weight exp(eta . T(x)). T holds the
 * model's statistics S and then, under a noise, the sum of each feature over the sites of each
 * label. At the eta that belongs to theta the weight is exp(theta . S(x)) g(y | x, theta), whose
 * sum over fields is phi; for the unconditional model it is Z. Tempering and bridging are paths in
 * eta.
 *
 * Sites with the same reports have one pattern. A pattern may fix its sites to a label: a report
 * does that where there is no noise, and a site that is outside or barred is fixed to 0. So is a
 * pair of nodes that is no dyad, and a dyad of a closed class unless its tie is held. */
#pragma once

#include "model/model.h"

enum {
    MRF_FREE = -1,
    MRF_MAX_ETA = MRF_MAX_PARAMETERS + MRF_MAX_LABELS * MRF_MAX_LABELS,
};

struct mrf_target {
    const mrf_model *model;
    bool reported;   /* false for the unconditional model */
    size_t features; /* 0 without data or without noise */
    size_t size;     /* of eta and of T */

    size_t patterns;
    double *feature;    /* patterns x features */
    int *fixed_label;   /* by pattern: a label, or MRF_FREE */
    double *population; /* by pattern: its sites */
    size_t free_sites, outside;

    uint32_t *site_pattern; /* a grid's, by pixel */
    /* A network's open dyads have pattern 0, but for those that are listed. */
    mrf_ties listed;
    mrf_dyad_map dyad_pattern; /* the mark is the pattern */
    uint32_t closed_pattern;

    mrf_field guess;     /* the field that the reports suggest, site by site, within any walls */
    size_t typical_ties; /* sizes the sweeps of a sparse network; the guess's, unless it is set */

    double *covariate; /* a grid's: patterns x the model's site covariates */

    /* Given data, under a noise with nuisance parameters; otherwise zero. */
    size_t nuisance;
    const void *reports; /* as that noise keeps them */
    uint64_t digest;     /* of them */
    size_t scratch;      /* the doubles that its functions need */
    double noise_work;   /* of its potentials and an update, as kernels count it */
};

/* Such a noise has no features. Each site with a report has a pattern of its own, and kernels are
 * given an eta that potentials follow: one for each pattern and label. A network has one more for
 * each pattern, which a pair of ties both ways adds; and one for each node, which each of its ties
 * adds. */
static inline size_t mrf_pair_potentials(const mrf_target *target) {
    return target->patterns * target->model->labels;
}

static inline size_t mrf_end_potentials(const mrf_target *target) {
    return mrf_pair_potentials(target) + (target->site_pattern ? 0 : target->patterns);
}

static inline size_t mrf_potential_count(const mrf_target *target) {
    return mrf_end_potentials(target) + target->model->space->nodes;
}

/* Whether features, and the counts of labels, give all that a site adds by itself. */
static inline bool mrf_is_featured(const mrf_target *target) {
    return !target->nuisance && !target->model->site_covariate_count;
}

/* With its nuisance parameters. */
void mrf_target_field_archive(const mrf_target *target, mrf_field *field, mrf_archive *archive);

/* With no data, the unconditional model. Several data are independent reports of one field. */
mrf_status mrf_target_new(mrf_context *cx, const mrf_model *model, const mrf_data *data,
                          size_t count, mrf_target **target);

/* The unconditional model, with the guess of the target that has the data. */
mrf_status mrf_target_unconditional(mrf_context *cx, const mrf_target *conditional,
                                    mrf_target **unconditional);

/* Changes free dyads until a network keeps to the walls. False if it found no way. */
bool mrf_repair_field(const mrf_target *target, mrf_rng *rng, mrf_field *field);

/* The parameters that eta depends on: the model's, and the noise's if there are reports. */
static inline size_t mrf_target_dimension(const mrf_target *target) {
    return target->features ? target->model->dimension : target->model->structural;
}

void mrf_target_eta(const mrf_target *target, const double *theta, double *eta);
/* The log of g(y | x, theta), from the T of x. */
double mrf_log_noise(const mrf_target *target, const double *theta, const double *statistics);

static inline uint32_t mrf_dyad_pattern(const mrf_target *target, mrf_dyad dyad) {
    uint32_t pattern =
        target->listed.count ? mrf_dyad_map_get(&target->dyad_pattern, dyad).mark : 0;
    if (pattern || !target->model->is_restricted ||
        mrf_is_open(target->model, mrf_from(dyad), mrf_to(dyad)))
        return pattern;
    return target->closed_pattern;
}

static inline bool mrf_is_free_dyad(const mrf_target *target, mrf_dyad dyad) {
    return target->fixed_label[mrf_dyad_pattern(target, dyad)] == MRF_FREE;
}

static inline bool mrf_is_free_pixel(const mrf_target *target, size_t pixel) {
    return target->fixed_label[target->site_pattern[pixel]] == MRF_FREE;
}

/* What the reports and covariates of a pattern add to the log weight of one of its sites with that
 * label. */
static inline double mrf_pattern_potential(const mrf_target *target, const double *eta,
                                           size_t pattern, unsigned label) {
    const mrf_model *model = target->model;
    const double *own = eta + model->statistic_count + label * target->features;
    double sum = target->nuisance ? own[pattern * model->labels + label] : 0;
    for (size_t c = 0; c < model->site_covariate_count; c++)
        sum += eta[model->site_covariates[c]] * (label ? 1 : -1) *
               target->covariate[pattern * model->site_covariate_count + c];
    for (size_t f = 0; f < target->features; f++)
        sum += own[f] * target->feature[pattern * target->features + f];
    return sum;
}

/* The same, of label 1 against label 0. */
static inline double mrf_pattern_log_odds(const mrf_target *target, const double *eta,
                                          size_t pattern) {
    return mrf_pattern_potential(target, eta, pattern, 1) -
           mrf_pattern_potential(target, eta, pattern, 0);
}

/* T, from a list of bin counts and from the sites of each pattern that have label 1. For two
 * labels. */
void mrf_target_from_counts(const mrf_target *target, const double *bin_counts, const double *ones,
                            double *statistics);
/* T. `bin_counts` is scratch space, as is `ones`, which has a place for each pattern. */
void mrf_target_measure_graph(const mrf_target *target, const mrf_graph *graph, double *bin_counts,
                              double *ones, double *statistics);
void mrf_target_measure_grid(const mrf_target *target, const uint8_t *labels, double *statistics);
