#include "model/labels.h"

#include "base/distinct.h"
#include "base/numeric.h"
#include "model/surveyed.h"

#include <string.h>

static double label_value(const mrf_model *model, double label) {
    return model->spins ? 2 * label - 1 : label + 1;
}

/* The distinct values, in order. Returns their number, or stops at one more than the labels. */
static unsigned distinct_values(const mrf_model *model, const mrf_data *data, size_t count,
                                double *values) {
    unsigned found = 0;
    size_t sites = mrf_sites(model->space);
    for (size_t copy = 0; copy < count; copy++)
        for (size_t i = 0; i < sites; i++) {
            double value = data[copy].values[i];
            if (isnan(value) || mrf_is_outside(model->space, i))
                continue;
            unsigned place = 0;
            while (place < found && values[place] < value)
                place++;
            if (place < found && values[place] == value)
                continue;
            if (found == model->labels)
                return found + 1;
            memmove(values + place + 1, values + place, (found++ - place) * sizeof value);
            values[place] = value;
        }
    return found;
}

static mrf_status refuse_levels(mrf_context *cx, const mrf_model *model, const mrf_data *data,
                                size_t count) {
    enum { MOST = 1 << 16 };
    mrf_distinct levels = {.arena = cx->arena, .width = 1};
    for (size_t copy = 0; copy < count; copy++)
        for (size_t i = 0; i < mrf_sites(model->space) && levels.count <= MOST; i++)
            if (!isnan(data[copy].values[i]) && !mrf_is_outside(model->space, i))
                mrf_distinct_add(&levels, &data[copy].values[i]);
    return MRF_FAIL(cx,
                    "the data has %s%zu distinct values, and the model has %u labels; use "
                    "{threshold}, {noise gaussian}, or potts(q) with more labels",
                    levels.count > MOST ? "over " : "", mrf_min(levels.count, MOST), model->labels);
}

static bool count_from(const double *values, unsigned found, double first, mrf_coding *coding) {
    for (unsigned i = 0; i < found; i++)
        if (values[i] != floor(values[i]) || values[i] < first ||
            values[i] >= first + coding->labels)
            return false;
    for (unsigned label = 0; label < coding->labels; label++)
        coding->value[label] = first + label;
    return true;
}

mrf_status mrf_find_coding(mrf_context *cx, const mrf_model *model, const mrf_data *data,
                           size_t count, mrf_coding *coding) {
    double values[MRF_MAX_LABELS] = {0};
    unsigned found = distinct_values(model, data, count, values);
    *coding = (mrf_coding){.value = {NAN, NAN}, .labels = model->labels};
    if (found > model->labels)
        return refuse_levels(cx, model, data, count);
    if (found == model->labels)
        memcpy(coding->value, values, sizeof values);
    else if (model->spins)
        coding->value[values[0] > 0] = values[0];
    else if (!count_from(values, found, 1, coding) && !count_from(values, found, 0, coding))
        return MRF_FAIL(cx,
                        "the data has %u distinct values, and does not say which of the %u "
                        "labels they are; number them from 1",
                        found, model->labels);
    return MRF_OK;
}

unsigned mrf_decode(const mrf_coding *coding, double value) {
    unsigned label = 0;
    while (label + 1 < coding->labels && coding->value[label] != value)
        label++;
    return label;
}

mrf_status mrf_field_of_data(mrf_context *cx, const mrf_model *model, const mrf_data *data,
                             mrf_field *field) {
    const mrf_space *space = model->space;
    bool gaps = false;
    if (space->kind == MRF_NETWORK) {
        gaps = data->missing.count > 0;
        mrf_ties_copy(&field->ties, &data->ties);
    } else {
        mrf_coding coding;
        MRF_TRY(mrf_find_coding(cx, model, data, 1, &coding));
        for (size_t i = 0; i < mrf_sites(space); i++) {
            bool inside = !mrf_is_outside(space, i);
            gaps |= inside && isnan(data->values[i]);
            field->labels[i] = inside ? (uint8_t)mrf_decode(&coding, data->values[i]) : 0;
        }
    }
    if (gaps)
        return MRF_FAIL(cx, "the field has gaps, so its statistics are unknown; mrf-gibbs {noise "
                            "none} {stats} draws them");
    return mrf_check_memory(cx);
}

void mrf_data_of_field(const mrf_model *model, const mrf_field *field, mrf_data *data) {
    const mrf_space *space = model->space;
    if (space->kind == MRF_NETWORK) {
        mrf_ties_copy(&data->ties, &field->ties);
        mrf_ties_sort(&data->ties);
        data->missing.count = 0;
        return;
    }
    for (size_t i = 0; i < mrf_sites(space); i++)
        data->values[i] = mrf_is_outside(space, i) ? NAN : label_value(model, field->labels[i]);
}

/* By runs of pixels that are seen. */
static void observe_grid(const mrf_model *model, const double *theta, const mrf_field *field,
                         const mrf_data *like, mrf_rng *rng, mrf_data *data) {
    size_t sites = mrf_sites(model->space);
    for (size_t first = 0, end = 0; first < sites; first = ++end) {
        while (end < sites && !mrf_is_outside(model->space, end) &&
               !(like && isnan(like->values[end])))
            end++;
        model->noise->emit(model, theta, field->labels + first, end - first, rng,
                           data->values + first);
        for (size_t i = first; i < end && !model->noise->continuous; i++)
            data->values[i] = label_value(model, data->values[i]);
        for (size_t i = end; end < sites && i < mrf_values(model->space); i += sites)
            data->values[i] = NAN;
    }
}

/* Pixels are picked at the greatest rate of error, and thinned to their own labels'. */
void mrf_misreport(const mrf_model *model, const double *theta, mrf_rng *rng, uint8_t *labels) {
    size_t count = model->labels;
    double chances[MRF_MAX_LABELS * MRF_MAX_LABELS], log_passed = 0,
                                                     sites = (double)mrf_sites(model->space);
    model->noise->natural(model, theta + model->structural, chances);
    for (size_t label = 0; label < count; label++)
        log_passed = mrf_lesser(chances[label * (count + 1)], log_passed);
    double most = -expm1(log_passed);
    for (size_t i = 0; i < count * count; i++)
        chances[i] = i % (count + 1) ? exp(chances[i]) : mrf_greater(most + expm1(chances[i]), 0);
    for (double at = 0; most > 0 && (at += mrf_skip(rng, log_passed)) < sites; at++)
        labels[(size_t)at] =
            (uint8_t)mrf_choose(rng, chances + labels[(size_t)at] * count, count, most);
}

static void observe_network(const mrf_model *model, const double *theta, const mrf_field *field,
                            const mrf_data *like, mrf_rng *rng, mrf_data *data) {
    mrf_ties *real = &data->missing; /* borrowed until the gaps are copied */
    mrf_ties_copy(real, &field->ties);
    mrf_ties_sort(real);
    data->ties.count = 0;
    for (size_t i = 0; i < real->count; i++) {
        double report = 1;
        if (!mrf_ties_has(&model->held, real->dyads[i]))
            model->noise->emit(model, theta, &(uint8_t){1}, 1, rng, &report);
        if (report == 1)
            mrf_ties_add(&data->ties, real->dyads[i]);
    }
    if (model->noise->natural) {
        double eta[4];
        model->noise->natural(model, theta, eta);
        for (mrf_dyad dyad = 0; (dyad = mrf_skip_dyads(&model->support, dyad, eta[0], rng));)
            if (!mrf_ties_has(real, dyad) && mrf_is_open(model, mrf_from(dyad), mrf_to(dyad)) &&
                !mrf_ties_has(&model->space->barred, dyad))
                mrf_ties_add(&data->ties, dyad);
        mrf_ties_sort(&data->ties);
    }
    data->missing.count = 0;
    if (!like)
        return;
    mrf_ties_copy(&data->missing, &like->missing);
    size_t kept = 0;
    for (size_t i = 0; i < data->ties.count; i++)
        if (!mrf_ties_has(&like->missing, data->ties.dyads[i]))
            data->ties.dyads[kept++] = data->ties.dyads[i];
    data->ties.count = kept;
}

void mrf_observe(const mrf_model *model, const double *theta, const mrf_field *field,
                 const mrf_data *like, mrf_rng *rng, mrf_data *data) {
    const double *own = theta + model->structural;
    if (model->space->kind == MRF_GRID)
        observe_grid(model, own, field, like, rng, data);
    else if (model->space->survey)
        mrf_survey_network(model, own, &field->ties, like, rng, data);
    else
        observe_network(model, own, field, like, rng, data);
}
