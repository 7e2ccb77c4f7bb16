#include "model/terms/weights.h"

#include "base/text.h"

#include <math.h>

double mrf_weigh_one_bin(double bin, double wanted) {
    return bin == wanted;
}

double mrf_weigh_from(double bin, double least) {
    return bin >= least;
}

double mrf_weigh_in_proportion(double bin, double divisor) {
    return bin / divisor;
}

mrf_status mrf_add_count(mrf_builder *builder, const char *name, const mrf_binning *binning,
                         double (*weight)(double bin, double argument), double argument) {
    MRF_TRY(mrf_add_statistic(builder, name, binning, weight, argument));
    builder->model->statistics[builder->model->statistic_count - 1].is_count = true;
    return MRF_OK;
}

mrf_status mrf_add_each(mrf_builder *builder, const char *stem, const mrf_binning *binning,
                        double (*weight)(double bin, double argument), double least, double most) {
    mrf_vector each;
    MRF_TRY(
        mrf_argument_wholes(builder->cx, builder->call, builder->arguments[0], least, most, &each));
    for (size_t i = 0; i < each.count; i++) {
        const char *name = mrf_format(builder->cx->arena, "%s%.0f", stem, each.numbers[i]);
        MRF_TRY(mrf_add_count(builder, name, binning, weight, each.numbers[i]));
    }
    return MRF_OK;
}

mrf_status mrf_fixed_decay(mrf_builder *builder, double *decay) {
    const char *name = builder->call->name;
    bool fixed = true;
    MRF_TRY(mrf_argument_flag(builder->cx, builder->call, builder->arguments[1], &fixed));
    if (!fixed || !builder->arguments[0])
        return MRF_REFUSE(builder->cx,
                          "%s cannot estimate its decay, as curved terms are not supported; "
                          "give one, as in %s(1, fixed=TRUE), and compare the evidence of a few",
                          name, name);
    MRF_TRY(mrf_argument_number(builder->cx, builder->call, builder->arguments[0], decay));
    return *decay >= 0 ? MRF_OK : MRF_REFUSE(builder->cx, "%s needs a decay of 0 or more", name);
}

/* exp(decay) (1 - (1 - exp(-decay))^bin) */
static double geometric(double bin, double decay) {
    return bin < 2 ? bin : -exp(decay) * expm1(bin * log1p(-exp(-decay)));
}

mrf_status mrf_add_geometric(mrf_builder *builder, const char *stem, const mrf_binning *binning) {
    double decay = 0;
    MRF_TRY(mrf_fixed_decay(builder, &decay));
    const char *name = mrf_format(builder->cx->arena, "%s.fixed.%.15g", stem, decay);
    return mrf_add_statistic(builder, name, binning, geometric, decay);
}
