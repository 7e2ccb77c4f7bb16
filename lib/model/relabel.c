#include "model/relabel.h"

#include "model/measurements.h"

#include <gsl/gsl_permute_double.h>
#include <gsl/gsl_sort_double.h>

/* Each label has a run of `width` parameters, the first from `at`. */
static bool have_same_priors(const mrf_model *model, size_t at, size_t width, size_t runs) {
    const mrf_parameter *first = model->parameters + model->dimension + at;
    for (size_t i = width; i < runs * width; i++) {
        mrf_prior one = first[i].prior, other = first[i - width].prior;
        if (one.family != other.family || one.a != other.a || one.b != other.b)
            return false;
    }
    return true;
}

static size_t covariance_width(mrf_vectors v) {
    return mrf_covariance_at(v, 1) - mrf_covariance_at(v, 0);
}

bool mrf_has_exchangeable_labels(const mrf_target *conditional) {
    const mrf_model *model = conditional->model;
    if (!conditional->nuisance || !model->lattice)
        return false;
    for (size_t s = 0; s < model->statistic_count; s++)
        if (model->statistics[s].part->binning != &mrf_link_bins)
            return false;
    mrf_vectors v = mrf_vectors_of(model);
    return have_same_priors(model, mrf_mean_at(v, 0), v.channels, v.labels) &&
           have_same_priors(model, mrf_covariance_at(v, 0), covariance_width(v), v.covariances);
}

/* Label k takes what label former[k] had. */
static void permute(const mrf_model *model, const size_t *former, mrf_field *field) {
    mrf_vectors v = mrf_vectors_of(model);
    uint8_t becomes[MRF_MAX_LABELS];
    for (size_t k = 0; k < v.labels; k++)
        becomes[former[k]] = (uint8_t)k;
    for (size_t i = 0; i < model->lattice->sites; i++)
        field->labels[i] = mrf_is_outside(model->space, i) ? 0 : becomes[field->labels[i]];
    for (size_t c = 0; c < v.channels; c++)
        gsl_permute(former, field->nuisance + mrf_mean_at(v, 0) + c, v.channels, v.labels);
    for (size_t i = 0; v.covariances > 1 && i < covariance_width(v); i++)
        gsl_permute(former, field->nuisance + mrf_covariance_at(v, 0) + i, covariance_width(v),
                    v.labels);
}

void mrf_sort_labels(const mrf_target *conditional, mrf_field *field) {
    size_t former[MRF_MAX_LABELS] = {0};
    if (!mrf_has_exchangeable_labels(conditional))
        return;
    mrf_vectors v = mrf_vectors_of(conditional->model);
    gsl_sort_index(former, field->nuisance + mrf_mean_at(v, 0), v.channels, v.labels);
    permute(conditional->model, former, field);
}

/* The pair of labels that share the most sites is matched first. */
void mrf_match_labels(const mrf_target *conditional, const uint8_t *reference, mrf_field *field) {
    const mrf_model *model = conditional->model;
    size_t labels = model->labels, former[MRF_MAX_LABELS] = {0};
    if (!mrf_has_exchangeable_labels(conditional))
        return;
    int32_t shared[MRF_MAX_LABELS * MRF_MAX_LABELS] = {0};
    for (size_t i = 0; i < model->lattice->sites; i++)
        shared[reference[i] * labels + field->labels[i]] += !mrf_is_outside(model->space, i);
    for (size_t matched = 0; matched < labels; matched++) {
        size_t best = 0;
        for (size_t i = 1; i < labels * labels; i++)
            best = shared[i] > shared[best] ? i : best;
        former[best / labels] = best % labels;
        for (size_t k = 0; k < labels; k++)
            shared[best / labels * labels + k] = shared[k * labels + best % labels] = -1;
    }
    permute(model, former, field);
}
