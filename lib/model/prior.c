#include "model/prior.h"

#include "base/text.h"
#include "model/formula.h"

#include <float.h>
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_math.h>
#include <gsl/gsl_sf_gamma.h>

static const char *const family_names[] = {"uniform", "normal",      "gamma",
                                           "beta",    "inverse_chi", "fixed"};

static const struct {
    const char *arguments[3], *rule;
} families[] = {
    [MRF_UNIFORM] = {{"a", "b"}, "a below b"},
    [MRF_NORMAL] = {{"mean", "sd"}, "a positive sd"},
    [MRF_GAMMA] = {{"shape", "rate"}, "a positive shape and rate"},
    [MRF_BETA] = {{"a", "b"}, "positive a and b"},
    [MRF_INVERSE_CHI] = {{"df", "scale"}, "a positive df and scale"},
    [MRF_FIXED] = {{"value"}, "a value"},
};

static bool is_proper(const mrf_prior *prior) {
    switch (prior->family) {
    case MRF_UNIFORM:
        return prior->a < prior->b && isfinite(prior->b - prior->a);
    case MRF_NORMAL:
        return prior->b > 0;
    case MRF_FIXED:
        return true;
    default:
        return prior->a > 0 && prior->b > 0;
    }
}

mrf_status mrf_prior_parse(mrf_context *cx, const char *text, mrf_prior *prior) {
    mrf_call *call;
    size_t count;
    MRF_TRY(mrf_parse_calls(cx, text, &call, &count));
    size_t family = mrf_find_name(family_names, MRF_COUNT(family_names), call->name);
    if (count != 1 || family >= MRF_COUNT(families))
        return MRF_REFUSE(cx,
                          "'%s' is not a prior; use uniform(a,b), normal(mean,sd), "
                          "gamma(shape,rate), beta(a,b), inverse_chi(df,scale) or fixed(value)",
                          text);
    *prior = (mrf_prior){.family = (mrf_prior_family)family};
    const mrf_argument *given[2] = {0};
    MRF_TRY(mrf_match_arguments(cx, call, families[family].arguments, family == MRF_FIXED ? 1 : 2,
                                given));
    MRF_TRY(mrf_argument_number(cx, call, given[0], &prior->a));
    MRF_TRY(mrf_argument_number(cx, call, given[1], &prior->b));
    return is_proper(prior) ? MRF_OK
                            : MRF_REFUSE(cx, "the prior %s needs %s", text, families[family].rule);
}

const char *mrf_prior_text(mrf_arena *arena, const mrf_prior *prior) {
    const char *name = family_names[prior->family], *a = mrf_number_text(arena, prior->a);
    if (prior->family == MRF_FIXED)
        return mrf_format(arena, "%s(%s)", name, a);
    return mrf_format(arena, "%s(%s,%s)", name, a, mrf_number_text(arena, prior->b));
}

void mrf_prior_support(const mrf_prior *prior, double *low, double *high) {
    const double ends[][2] = {
        [MRF_UNIFORM] = {prior->a, prior->b}, [MRF_NORMAL] = {-INFINITY, INFINITY},
        [MRF_GAMMA] = {0, INFINITY},          [MRF_BETA] = {0, 1},
        [MRF_INVERSE_CHI] = {0, INFINITY},    [MRF_FIXED] = {prior->a, prior->a}};
    *low = ends[prior->family][0];
    *high = ends[prior->family][1];
}

double mrf_prior_shape(const mrf_prior *prior, double value, double *slope) {
    double a = prior->a, b = prior->b;
    *slope = 0;
    switch (prior->family) {
    case MRF_UNIFORM:
        return value >= a && value <= b ? 0 : -INFINITY;
    case MRF_NORMAL:
        *slope = (a - value) / (b * b);
        return -gsl_pow_2((value - a) / b) / 2;
    case MRF_GAMMA:
        *slope = (a - 1) / value - b;
        return value > 0 ? (a - 1) * log(value) - b * value : -INFINITY;
    case MRF_BETA:
        *slope = (a - 1) / value - (b - 1) / (1 - value);
        return value > 0 && value < 1 ? (a - 1) * log(value) + (b - 1) * log(1 - value) : -INFINITY;
    case MRF_INVERSE_CHI:
        *slope = (a * gsl_pow_2(b / value) - a - 1) / value;
        return value > 0 ? -(a + 1) * log(value) - a * gsl_pow_2(b / value) / 2 : -INFINITY;
    default:
        return value == a ? 0 : -INFINITY;
    }
}

double mrf_prior_log_density(const mrf_prior *prior, double value) {
    double a = prior->a, b = prior->b, shape = mrf_prior_shape(prior, value, &(double){0});
    switch (prior->family) {
    case MRF_UNIFORM:
        return shape - log(b - a);
    case MRF_NORMAL:
        return shape - log(b * sqrt(2 * M_PI));
    case MRF_GAMMA:
        return shape + a * log(b) - gsl_sf_lngamma(a);
    case MRF_BETA:
        return shape - gsl_sf_lnbeta(a, b);
    case MRF_INVERSE_CHI:
        return shape + M_LN2 + a / 2 * log(a * b * b / 2) - gsl_sf_lngamma(a / 2);
    default:
        return shape;
    }
}

double mrf_prior_cdf(const mrf_prior *prior, double value) {
    switch (prior->family) {
    case MRF_UNIFORM:
        return gsl_cdf_flat_P(value, prior->a, prior->b);
    case MRF_NORMAL:
        return gsl_cdf_gaussian_P(value - prior->a, prior->b);
    case MRF_GAMMA:
        return isinf(value) ? value > 0 : gsl_cdf_gamma_P(value, prior->a, 1 / prior->b);
    case MRF_BETA:
        return gsl_cdf_beta_P(value, prior->a, prior->b);
    case MRF_INVERSE_CHI: {
        double chi_square = value > 0 ? prior->a * gsl_pow_2(prior->b / value) : INFINITY;
        return chi_square < 1e15 ? gsl_cdf_chisq_Q(chi_square, prior->a) : 0;
    }
    default:
        return value >= prior->a;
    }
}

/* GSL's inverses of the gamma and beta distributions do not converge for some shapes. */
static double bisect_quantile(const mrf_prior *prior, double level) {
    double low = log(DBL_MIN), high = prior->family == MRF_BETA ? 0 : log(DBL_MAX) / 2;
    for (int step = 0; step < 64; step++) {
        double middle = (low + high) / 2;
        if (mrf_prior_cdf(prior, exp(middle)) < level)
            low = middle;
        else
            high = middle;
    }
    return exp(low);
}

double mrf_prior_quantile(const mrf_prior *prior, double level) {
    switch (prior->family) {
    case MRF_UNIFORM:
        return gsl_cdf_flat_Pinv(level, prior->a, prior->b);
    case MRF_NORMAL:
        return prior->a + gsl_cdf_gaussian_Pinv(level, prior->b);
    case MRF_FIXED:
        return prior->a;
    default:
        return bisect_quantile(prior, level);
    }
}
