/* Where the data hold a statistic, or a combination of them, at an end of its range, the likelihood
 * never falls as theta moves that way. */
#include "model/review/checks.h"

#include "base/text.h"
#include "model/review/combinations.h"
#include "model/theta.h"

typedef struct {
    const mrf_case *c;
    const char *ends[2][MRF_MAX_PARAMETERS]; /* what is at its least, and what at its greatest */
    size_t counts[2];
} findings;

static void find(findings *f, bool greatest, const char *text) {
    size_t *count = &f->counts[greatest];
    if (*count < MRF_MAX_PARAMETERS && mrf_find_name(f->ends[greatest], *count, text) == *count)
        f->ends[greatest][(*count)++] = text;
}

/* The sign that the combination keeps over the classes that have any of `counts`, or 0. */
static int kept_sign(const mrf_combinations *set, size_t which, const double *counts) {
    double values[MRF_MAX_PARAMETERS] = {0};
    int kept = 0;
    for (size_t class = 0; class < set->model->dyads.count; class ++) {
        mrf_class_values(set->model, class, values);
        int sign = counts[class] > 0 ? mrf_combination_sign(set, which, values) : 0;
        if (sign * kept < 0)
            return 0;
        if (sign)
            kept = sign;
    }
    return kept;
}

/* Finds combinations that are zero on every dyad of one sort, ties or gaps, and keep one sign on
 * the others. `these` and `others` count them by class. */
static void find_separation(findings *f, const double *these, const double *others, bool ties) {
    const mrf_model *model = f->c->model;
    mrf_combinations set = mrf_combinations_new(f->c->arena, model, true);
    double values[MRF_MAX_PARAMETERS] = {0};
    for (size_t class = 0; class < model->dyads.count && set.count; class ++) {
        mrf_class_values(model, class, values);
        if (these[class] > 0)
            mrf_combinations_show(&set, values);
    }
    for (size_t i = 0, first = 0; i < set.count; i++) {
        mrf_combination_size(&set, i, &first);
        double sign = kept_sign(&set, i, others) * set.basis[i * set.width + first];
        if (sign != 0)
            find(f, (sign < 0) == ties, mrf_combination_text(f->c->arena, &set, i));
    }
}

static void review_dyads(findings *f) {
    const mrf_target *target = f->c->target;
    const mrf_dyad_classes *classes = &f->c->model->dyads;
    double *ties = MRF_NEW(f->c->arena, double, classes->count);
    double *gaps = mrf_duplicate(f->c->arena, f->c->dyads, classes->count, sizeof(double));
    if (!ties || !gaps)
        return;
    for (size_t i = 0; i < target->listed.count; i++) {
        mrf_dyad dyad = target->listed.dyads[i];
        int fixed_label = target->fixed_label[mrf_dyad_pattern(target, dyad)];
        uint32_t class = mrf_class_of(classes, dyad);
        if (mrf_is_closed(classes, class))
            continue;
        ties[class] += fixed_label == 1;
        gaps[class] -= fixed_label != 0;
    }
    find_separation(f, ties, gaps, true);
    find_separation(f, gaps, ties, false);
}

/* Whether no weight is negative, and one is positive. */
static bool is_count(const mrf_statistic *statistic) {
    bool positive = false;
    for (size_t bin = 0; bin < statistic->part->bins; bin++) {
        if (statistic->weights[bin] < 0)
            return false;
        positive |= statistic->weights[bin] > 0;
    }
    return positive;
}

/* Missing ties count as absent: it is enough that the data allow the bound. */
static void review_counts(findings *f) {
    const mrf_model *model = f->c->model;
    const mrf_field *field = &f->c->target->guess;
    mrf_meter meter = mrf_meter_new(f->c->arena, model);
    if (mrf_arena_failed(f->c->arena))
        return;
    double values[MRF_MAX_PARAMETERS];
    mrf_meter_read(&meter, field, values);
    for (size_t s = 0; s < model->statistic_count; s++) {
        const mrf_statistic *statistic = &model->statistics[s];
        if (statistic->part == model->parts || !mrf_is_estimated(model, s) ||
            statistic->part->binning == &mrf_function_bins)
            continue;
        if (values[s] == 0 && is_count(statistic))
            find(f, false, model->statistics[s].name);
        else if (statistic->part == mrf_model_part(model, &mrf_mutual_bins) &&
                 2 * values[s] == (double)field->ties.count)
            find(f, true, "mutual (every tie is returned)");
    }
}

static void review_grid(findings *f) {
    const mrf_target *target = f->c->target;
    const mrf_model *model = f->c->model;
    uint64_t seen = 0; /* a bit for each label */
    for (size_t i = 0; i < model->lattice->sites; i++)
        if (!mrf_is_free_pixel(target, i) && !mrf_is_outside(model->space, i))
            seen |= 1ULL << target->guess.labels[i];
    bool uniform = __builtin_popcountll(seen) == 1, whole = !target->free_sites;
    size_t links = model->lattice->links,
           agreeing = mrf_lattice_agreements(model->lattice, target->guess.labels);
    for (size_t s = 0; s < model->statistic_count; s++) {
        bool coupling = model->statistics[s].part->binning == &mrf_link_bins;
        if (mrf_is_fixed(mrf_parameter_of(model, s)) || (coupling && !links))
            continue;
        if (uniform)
            find(f, coupling || seen > 1, model->statistics[s].name);
        else if (coupling && whole && (agreeing == 0 || agreeing == links))
            find(f, agreeing > 0, model->statistics[s].name);
    }
}

static bool has_data(const mrf_target *target) {
    const mrf_space *space = target->model->space;
    return space->kind == MRF_GRID || target->population[0] > 0 ||
           target->free_sites + space->barred.count < target->listed.count;
}

void mrf_review_bounds(const mrf_case *c) {
    findings f = {.c = c};
    if (!has_data(c->target))
        return;
    if (c->model->space->kind == MRF_GRID) {
        review_grid(&f);
    } else {
        review_dyads(&f);
        review_counts(&f);
    }
    for (size_t end = 0; end < 2; end++)
        if (f.counts[end])
            mrf_warn(c->cx,
                     "%s %s at its bound in the data, as %s as can be, so the prior decides the "
                     "posterior in that direction; choose the prior with care, or change the terms",
                     mrf_join(c->arena, f.ends[end], f.counts[end], 6),
                     f.counts[end] > 1 ? "are each" : "is", end ? "large" : "small");
}
