#include "model/terms/weights.h"

#include "base/text.h"

double mrf_weigh_one_bin(double bin, double wanted) {
    return bin == wanted;
}

double mrf_weigh_from(double bin, double least) {
    return bin >= least;
}

double mrf_weigh_in_proportion(double bin, double divisor) {
    return bin / divisor;
}

mrf_status mrf_add_count(mrf_builder *builder, const char *name, mrf_part part,
                         double (*weight)(double bin, double argument), double argument) {
    MRF_TRY(mrf_add_statistic(builder, name, part, weight, argument));
    mrf_last_statistic(builder)->is_count = true;
    return MRF_OK;
}

mrf_status mrf_add_each(mrf_builder *builder, const char *stem, const char *tag, mrf_part part,
                        double (*weight)(double bin, double argument), double least) {
    mrf_vector each;
    MRF_TRY(mrf_argument_wholes(builder->cx, builder->call, builder->arguments[0], least,
                                MRF_MAX_NODES, &each));
    for (size_t i = 0; i < each.count; i++) {
        const char *name = mrf_format(builder->cx->arena, "%s%.0f%s", stem, each.numbers[i], tag);
        MRF_TRY(mrf_add_count(builder, name, part, weight, each.numbers[i]));
    }
    return MRF_OK;
}
