#include "model/terms/geometric.h"

#include "base/numeric.h"
#include "model/terms/weights.h"

enum { USUAL_CUTOFF = 30 };

/* Past this the weights are those of the limit, to the last digit. */
static const double GREATEST_DECAY = 60;

double mrf_weigh_geometrically(double bin, double decay) {
    decay = fmin(decay, GREATEST_DECAY);
    return bin < 2 ? bin : -exp(decay) * expm1(bin * log1p(-exp(-decay)));
}

/* Where the degree is far below lambda, the closed form would be a difference of near equals. */
double mrf_weigh_alternating_stars(double degree, double lambda) {
    if (degree < 2)
        return 0;
    if (degree < 1e-3 * lambda)
        return degree * (degree - 1) / 2 *
               (1 - (degree - 2) / (3 * lambda) *
                        (1 - (degree - 3) / (4 * lambda) * (1 - (degree - 4) / (5 * lambda))));
    double fall = lambda > 1 ? expm1(degree * log1p(-1 / lambda)) : pow(1 - 1 / lambda, degree) - 1;
    return lambda * (lambda * fall + degree);
}

mrf_status mrf_read_decay(mrf_builder *builder, double *decay) {
    mrf_context *cx = builder->cx;
    const char *name = builder->call->name, *what = builder->term->arguments[0];
    const mrf_argument *given = mrf_is_null(builder->arguments[0]) ? NULL : builder->arguments[0];
    bool fixed = given;
    *decay = 0;
    MRF_TRY(mrf_argument_flag(cx, builder->call, builder->arguments[1], &fixed));
    MRF_TRY(mrf_argument_number(cx, builder->call, given, decay));
    if (fixed && !given)
        return MRF_REFUSE(cx,
                          "%s with fixed=TRUE needs its %s, as in %s(%s, fixed=TRUE); or leave "
                          "that out, to have it estimated",
                          name, what, name, *what == 'l' ? "2" : "0.5");
    if (*decay < 0)
        return MRF_REFUSE(cx, "%s needs a %s of 0 or more", name, what);
    if (!fixed && given)
        mrf_warn(cx, "%s has fixed=FALSE, so its %s is estimated, and %g is ignored, as in ergm",
                 name, what, *decay);
    if (!fixed)
        *decay = NAN;
    return MRF_OK;
}

static mrf_status add_counts(mrf_builder *builder, const mrf_curved_term *term, double cutoff) {
    for (size_t bin = 1; bin <= term->last_bin && (double)bin <= cutoff; bin++)
        MRF_TRY(mrf_add_count(builder, mrf_format(builder->cx->arena, "%s#%zu", term->stem, bin),
                              term->part, mrf_weigh_one_bin, (double)bin));
    return MRF_OK;
}

static mrf_status add_curve(mrf_builder *builder, const mrf_curved_term *term,
                            mrf_curve_family family, mrf_parameter shape, double cutoff) {
    mrf_context *cx = builder->cx;
    mrf_model *model = builder->model;
    MRF_TRY(mrf_argument_number(cx, builder->call, term->cutoff, &cutoff));
    if (builder->in_total)
        return MRF_REFUSE(cx,
                          "%s is inside a function, so its decay cannot be estimated; give it one",
                          builder->call->name);
    if (model->spec.counting)
        return add_counts(builder, term, cutoff);
    size_t last = mrf_min(term->last_bin, model->support.largest - 1);
    const mrf_curve_basis *curve = mrf_curve_new(cx->arena, family, last);
    MRF_TRY(mrf_check_memory(cx));
    shape.name = mrf_format(cx->arena, "%s.%s", term->name, builder->term->arguments[0]);
    MRF_TRY(mrf_new_parameter(builder, term->name));
    mrf_statistic *first = model->statistics + model->statistic_count;
    for (size_t j = 0; j < curve->rank; j++) {
        MRF_TRY(mrf_new_statistic(builder, j ? shape.name : term->name, term->part));
        first[j].curve = curve;
        first[j].in_curve = j;
    }
    for (size_t bin = 0; bin < first->part->bins; bin++) {
        double weights[MRF_MAX_RANK];
        mrf_curve_weights(curve, (double)mrf_min(bin, last), weights);
        for (size_t j = 0; j < curve->rank; j++)
            first[j].weights[bin] = weights[j];
    }
    MRF_TRY(mrf_new_parameter(builder, shape.name));
    *mrf_last_parameter(builder) = shape;
    return MRF_OK;
}

static double itself(double decay) {
    return decay;
}

/* Nine tenths of the prior lie from 0.2 to 2.4. That of lambda, which is exp(decay), is much the
 * same. */
mrf_status mrf_add_geometric_curve(mrf_builder *builder, mrf_curved_term term) {
    mrf_parameter decay = {
        .prior = {MRF_GAMMA, 2, 2}, .is_shape = true, .most = INFINITY, .guess = 0.5};
    return add_curve(builder, &term, (mrf_curve_family){mrf_weigh_geometrically, itself}, decay,
                     USUAL_CUTOFF);
}

mrf_status mrf_add_alternating_curve(mrf_builder *builder, mrf_curved_term term) {
    mrf_parameter lambda = {
        .prior = {MRF_GAMMA, 1, 0.3}, .is_shape = true, .least = 1, .most = INFINITY, .guess = 2};
    return add_curve(builder, &term, (mrf_curve_family){mrf_weigh_alternating_stars, exp}, lambda,
                     MRF_MAX_STATISTICS / 2.0);
}
