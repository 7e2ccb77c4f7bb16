#include "model/review/combinations.h"

#include "base/numeric.h"
#include "base/text.h"
#include "model/review/checks.h"

#include <string.h>

static const double tiny = 1e-10;

mrf_combinations mrf_combinations_new(mrf_arena *arena, const mrf_model *model, bool dyadic) {
    size_t width = model->statistic_count;
    mrf_combinations set = {model, 0, width, MRF_NEW(arena, double, width *width)};
    for (size_t s = 0; set.basis && s < width; s++)
        if (mrf_is_estimated(model, s) && (!dyadic || model->statistics[s].part == model->parts))
            set.basis[set.count++ * width + s] = 1;
    return set;
}

/* The sum as a share of its terms' sizes. */
static double share(const mrf_combinations *set, size_t which, const double *vector) {
    double sum = 0, size = 0;
    for (size_t s = 0; s < set->width; s++) {
        double term = set->basis[which * set->width + s] * vector[s];
        sum += term;
        size += fabs(term);
    }
    return fabs(sum) > tiny * size ? sum / size : 0;
}

int mrf_combination_sign(const mrf_combinations *set, size_t which, const double *vector) {
    double value = share(set, which, vector);
    return (value > 0) - (value < 0);
}

/* One step of Gaussian elimination: the combination that is most clearly not zero leaves, after it
 * has cancelled the vector from the others. */
void mrf_combinations_show(mrf_combinations *set, const double *vector) {
    size_t pivot = 0, width = set->width;
    double clearest = 0;
    for (size_t i = 0; i < set->count; i++) {
        double own = fabs(share(set, i, vector));
        if (own > clearest)
            clearest = own, pivot = i;
    }
    if (clearest == 0)
        return;
    double *leaving = set->basis + pivot * width, value = mrf_dot(leaving, vector, width);
    for (size_t i = 0; i < set->count; i++) {
        if (i == pivot || share(set, i, vector) == 0)
            continue;
        double *own = set->basis + i * width, factor = mrf_dot(own, vector, width) / value;
        for (size_t s = 0; s < width; s++) {
            double left = own[s] - factor * leaving[s];
            own[s] = fabs(left) > tiny * fabs(own[s]) ? left : 0;
        }
    }
    memmove(leaving, leaving + width, (--set->count - pivot) * width * sizeof(double));
}

size_t mrf_combination_size(const mrf_combinations *set, size_t which, size_t *first) {
    size_t size = 0;
    for (size_t s = set->width; s-- > 0;)
        if (set->basis[which * set->width + s] != 0)
            size++, *first = s;
    return size;
}

const char *mrf_combination_text(mrf_arena *arena, const mrf_combinations *set, size_t which) {
    enum { SHOWN = 12 };
    const double *own = set->basis + which * set->width;
    size_t first = 0, size = mrf_combination_size(set, which, &first), shown = 1;
    const char *text = set->model->statistics[first].name;
    for (size_t s = first + 1; s < set->width; s++) {
        double factor = own[s] / own[first];
        if (factor == 0 || shown++ >= SHOWN)
            continue;
        const char *number =
            fabs(fabs(factor) - 1) < 1e-6 ? "" : mrf_format(arena, "%.6g ", fabs(factor));
        text = mrf_format(arena, "%s %c %s%s", text, factor < 0 ? '-' : '+', number,
                          set->model->statistics[s].name);
    }
    return size > SHOWN ? mrf_format(arena, "%s and %zu more terms", text, size - SHOWN) : text;
}
