#include "model/target.h"

#include "base/distinct.h"
#include "base/numeric.h"
#include "base/text.h"
#include "model/labels.h"
#include "model/nuisance.h"
#include "model/repair.h"
#include "model/surveyed.h"
#include "model/walls.h"

#include <string.h>

/* Gathers the patterns. A key holds the features of a site's reports, its standing, and
 * then any covariates. Under a noise with nuisance parameters, its number stands for the features.
 */
enum { A_SITE, NO_SITE, HELD };

typedef struct {
    mrf_context *cx;
    mrf_target *target;
    const mrf_data *data;
    size_t count, width;
    mrf_distinct seen;
} gathering;

static mrf_status pattern_pixels(gathering *s) {
    const mrf_model *model = s->target->model;
    size_t sites = mrf_sites(model->space);
    mrf_coding coding = {0};
    if (!model->noise->continuous)
        MRF_TRY(mrf_find_coding(s->cx, model, s->data, s->count, &coding));
    uint32_t *pattern = s->target->site_pattern = MRF_NEW(s->cx->arena, uint32_t, sites);
    if (!pattern)
        return MRF_NO_MEMORY(s->cx);
    double key[MRF_MAX_LABELS + 1 + MRF_MAX_SITE_COVARIATES];
    bool alike = !s->count && !model->space->outside &&
                 !model->site_covariate_count; /* then every pattern is the first, 0 */
    for (size_t i = 0; i < (alike ? 1 : sites); i++) {
        memset(key, 0, s->width * sizeof(double));
        key[s->width] = mrf_is_outside(model->space, i);
        for (size_t c = 0; c < model->site_covariate_count; c++)
            key[s->width + 1 + c] =
                ((const double *)model->statistics[model->site_covariates[c]].part->detail)[i];
        if (s->target->nuisance && key[s->width] == 0)
            key[0] = (double)i + 1;
        for (size_t copy = 0; copy < s->count && key[s->width] == 0 && !s->target->nuisance;
             copy++) {
            double value = s->data[copy].values[i], z = value - model->centre;
            if (isnan(value))
                continue;
            if (model->noise->continuous)
                key[0]++, key[1] += z, key[2] += z * z;
            else
                key[mrf_decode(&coding, value)]++;
        }
        pattern[i] = mrf_distinct_add(&s->seen, key);
    }
    return mrf_check_memory(s->cx);
}

static void list_open(mrf_target *target, const mrf_ties *more) {
    for (size_t i = 0; i < more->count; i++)
        if (mrf_is_open(target->model, mrf_from(more->dyads[i]), mrf_to(more->dyads[i])))
            mrf_ties_add(&target->listed, more->dyads[i]);
}

static mrf_status list_dyads(gathering *s) {
    mrf_target *target = s->target;
    mrf_ties surveyed = {.arena = s->cx->arena};
    mrf_ties_copy(&target->listed, &target->model->held);
    list_open(target, &target->model->space->barred);
    for (size_t copy = 0; copy < s->count; copy++) {
        list_open(target, &s->data[copy].ties);
        list_open(target, &s->data[copy].missing);
        if (target->model->space->survey)
            MRF_TRY(mrf_list_surveyed(s->cx, target->model, &s->data[copy], &surveyed));
    }
    list_open(target, &surveyed);
    mrf_release(surveyed.dyads);
    mrf_ties_sort(&target->listed);
    return MRF_OK;
}

/* The dyad 0 stands for those that are not listed. */
static void find_features(const gathering *s, mrf_dyad dyad, double *key) {
    const mrf_model *model = s->target->model;
    if (s->target->nuisance) {
        key[0] = mrf_from(dyad), key[1] = mrf_to(dyad);
        return;
    }
    for (size_t copy = 0; copy < s->count; copy++)
        if (model->space->survey)
            mrf_add_survey_features(model, &s->data[copy], dyad, key);
        else
            key[mrf_ties_has(&s->data[copy].ties, dyad)] +=
                !mrf_ties_has(&s->data[copy].missing, dyad);
}

static mrf_status pattern_dyad(gathering *s, mrf_dyad dyad) {
    const mrf_model *model = s->target->model;
    const mrf_space *space = model->space;
    double key[4] = {0};
    bool barred = mrf_ties_has(&space->barred, dyad), held = mrf_ties_has(&model->held, dyad);
    for (size_t copy = 0; barred && copy < s->count; copy++)
        if (mrf_ties_has(&s->data[copy].ties, dyad))
            return MRF_FAIL(s->cx,
                            "%s and %s are tied in the data, and listed among the "
                            "dyads that cannot be ties; remove one",
                            mrf_node_name(space, mrf_from(dyad), &(mrf_numeral){0}),
                            mrf_node_name(space, mrf_to(dyad), &(mrf_numeral){0}));
    if (barred || held)
        key[s->width] = held ? HELD : NO_SITE;
    else
        find_features(s, dyad, key);
    mrf_dyad_map_put(&s->target->dyad_pattern, dyad,
                     (mrf_cell){mrf_distinct_add(&s->seen, key), 0});
    return MRF_OK;
}

static mrf_status pattern_dyads(gathering *s) {
    mrf_target *target = s->target;
    double unlisted[4] = {0}, closed[4] = {0};
    MRF_TRY(list_dyads(s));
    target->dyad_pattern = mrf_dyad_map_new(s->cx->arena, target->model->space->nodes);
    find_features(s, 0, unlisted);
    mrf_distinct_add(&s->seen, unlisted);
    closed[s->width] = NO_SITE;
    if (target->model->is_restricted)
        target->closed_pattern = mrf_distinct_add(&s->seen, closed);
    MRF_TRY(mrf_check_memory(s->cx));
    for (size_t i = 0; i < target->listed.count; i++)
        MRF_TRY(pattern_dyad(s, target->listed.dyads[i]));
    return mrf_check_memory(s->cx);
}

static mrf_status describe_patterns(gathering *s) {
    mrf_target *target = s->target;
    target->patterns = s->seen.count;
    target->feature = MRF_NEW(s->cx->arena, double, target->patterns * target->features);
    target->fixed_label = MRF_NEW(s->cx->arena, int, target->patterns);
    target->population = MRF_NEW(s->cx->arena, double, target->patterns);
    size_t covariates = target->model->site_covariate_count;
    target->covariate = MRF_NEW(s->cx->arena, double, target->patterns *covariates);
    MRF_TRY(mrf_check_memory(s->cx));
    for (size_t pattern = 0; pattern < target->patterns; pattern++) {
        const double *key = s->seen.vectors + pattern * s->seen.width;
        memcpy(target->covariate + pattern * covariates, key + s->width + 1,
               covariates * sizeof(double));
        memcpy(target->feature + pattern * target->features, key,
               target->features * sizeof(double));
        target->fixed_label[pattern] = key[s->width] == A_SITE ? MRF_FREE : key[s->width] == HELD;
        for (size_t label = 0; label < s->width && !mrf_is_noisy(target->model->noise); label++) {
            if (key[label] > 0 && target->fixed_label[pattern] != MRF_FREE)
                return MRF_FAIL(s->cx, "the repeated reports differ, which needs a noise; add "
                                       "{noise flip} or {noise asymmetric}");
            if (key[label] > 0)
                target->fixed_label[pattern] = (int)label;
        }
    }
    return MRF_OK;
}

static double count_open(const mrf_model *model) {
    double count = 0;
    for (size_t class = 0; class < model->dyads.count; class ++)
        count += mrf_is_closed(&model->dyads, class) ? 0 : model->dyads.sizes[class];
    return count;
}

static void count_sites(mrf_target *target) {
    size_t sites = mrf_sites(target->model->space);
    bool varied = target->site_pattern && (target->patterns > 1 || target->model->space->outside);
    for (size_t i = 0; varied && i < sites; i++) {
        target->population[target->site_pattern[i]]++;
        target->outside += mrf_is_outside(target->model->space, i);
    }
    if (!varied)
        target->population[0] = (double)(sites - target->listed.count);
    if (target->model->is_restricted)
        target->population[0] =
            count_open(target->model) - (double)(target->listed.count - target->model->held.count);
    for (size_t i = 0; i < target->listed.count; i++)
        target->population[mrf_dyad_pattern(target, target->listed.dyads[i])]++;
    for (size_t pattern = 0; pattern < target->patterns; pattern++)
        if (target->fixed_label[pattern] == MRF_FREE)
            target->free_sites += (size_t)target->population[pattern];
}

static unsigned likeliest(const mrf_target *target, const double *eta, uint32_t pattern) {
    if (target->fixed_label[pattern] != MRF_FREE)
        return (unsigned)target->fixed_label[pattern];
    unsigned best = 0;
    for (unsigned label = 1; label < target->model->labels; label++)
        if (mrf_pattern_potential(target, eta, pattern, label) >
            mrf_pattern_potential(target, eta, pattern, best))
            best = label;
    return best;
}

static uint64_t digest(const gathering *s) {
    const mrf_space *space = s->target->model->space;
    uint64_t hash = 0;
    for (const mrf_data *data = s->data; data < s->data + s->count; data++) {
        for (size_t i = 0; data->values && i < mrf_values(space); i++) {
            uint64_t word = 0;
            memcpy(&word, data->values + i, isnan(data->values[i]) ? 0 : sizeof word);
            hash = mrf_key(hash, word);
        }
        for (const mrf_tally *t = data->tallies.items;
             t && t < data->tallies.items + data->tallies.count; t++)
            hash = mrf_key(mrf_key(hash, t->dyad), 2ULL * t->reporter + (t->trials > 0));
        for (size_t i = 0; i < data->missing.count; i++)
            hash = mrf_key(hash, data->missing.dyads[i]);
    }
    return hash;
}

static mrf_status guess_nuisance(gathering *s, double *potentials) {
    mrf_target *target = s->target;
    const mrf_model *model = target->model;
    double *values = MRF_NEW(s->cx->arena, double, model->nuisance);
    MRF_TRY(mrf_check_memory(s->cx));
    target->digest = digest(s);
    MRF_TRY(mrf_guess_nuisance(s->cx, model, values));
    MRF_TRY(model->noise->nuisance->prepare(s->cx, target, s->data, s->count, values));
    double *scratch = MRF_NEW(s->cx->arena, double, target->scratch);
    mrf_set_nuisance(&target->guess, values, model->nuisance);
    MRF_TRY(mrf_check_memory(s->cx));
    model->noise->nuisance->potentials(target, values, scratch, potentials);
    mrf_release(scratch);
    return MRF_OK;
}

static mrf_status guess_field(gathering *s) {
    mrf_target *target = s->target;
    const mrf_model *model = target->model;
    double theta[MRF_MAX_PARAMETERS];
    double *eta = MRF_NEW(s->cx->arena, double,
                          target->size + (target->nuisance ? mrf_potential_count(target) : 0));
    MRF_TRY(mrf_check_memory(s->cx));
    for (size_t i = 0; i < model->dimension; i++)
        theta[i] = model->parameters[i].guess;
    mrf_target_eta(target, theta, eta);
    if (target->nuisance)
        MRF_TRY(guess_nuisance(s, eta + target->size));
    for (size_t i = 0; target->site_pattern && target->reported && i < mrf_sites(model->space); i++)
        target->guess.labels[i] = (uint8_t)likeliest(target, eta, target->site_pattern[i]);
    for (size_t i = 0; i < target->listed.count; i++)
        if (likeliest(target, eta, mrf_dyad_pattern(target, target->listed.dyads[i])))
            mrf_ties_add(&target->guess.ties, target->listed.dyads[i]);
    if (model->example.count && !target->reported)
        mrf_ties_copy(&target->guess.ties, &model->example);
    mrf_release(eta);
    return MRF_OK;
}

static bool is_free(const void *target, mrf_dyad dyad) {
    return mrf_is_free_dyad(target, dyad);
}

bool mrf_repair_field(const mrf_target *target, mrf_rng *rng, mrf_field *field) {
    mrf_freedom freedom = {is_free, target,
                           target->fixed_label[0] == MRF_FREE ? NULL : &target->listed};
    return !target->model->has_walls || mrf_repair(target->model, freedom, rng, &field->ties);
}

/* Under a noise it is the hidden network that keeps to the walls, and reports need not. */
static mrf_status repair_guess(mrf_context *cx, mrf_target *target) {
    const mrf_model *model = target->model;
    if (!model->has_walls)
        return MRF_OK;
    mrf_rng rng = mrf_rng_from(0);
    const char *before = mrf_describe_breach(cx->arena, model, &target->guess.ties);
    if (mrf_repair_field(target, &rng, &target->guess)) {
        if (before && target->reported && mrf_is_noisy(model->noise))
            mrf_warn(cx, "the reports break a constraint, which is put down to the noise: %s",
                     before);
        return MRF_OK;
    }
    const char *after = mrf_describe_breach(cx->arena, model, &target->guess.ties);
    MRF_TRY(mrf_check_memory(cx));
    if (target->fixed_label[0] == MRF_FREE)
        return MRF_FAIL(
            cx, "no network was found that keeps the constraints; in the nearest, %s; widen them",
            after);
    return MRF_FAIL(cx, "the data break a constraint%s: %s; correct the data, or widen it",
                    target->free_sites ? ", however their gaps are filled" : "", after);
}

mrf_status mrf_target_new(mrf_context *cx, const mrf_model *model, const mrf_data *data,
                          size_t count, mrf_target **made) {
    mrf_target *target = *made = MRF_NEW(cx->arena, mrf_target, 1);
    if (!target)
        return MRF_NO_MEMORY(cx);
    size_t width = model->noise->continuous || model->noise->features ? 3 : model->labels;
    target->model = model;
    target->reported = count > 0;
    target->features = count && model->noise->natural ? width : 0;
    target->nuisance = count ? model->nuisance : 0;
    target->size = model->statistic_count + model->labels * target->features;
    target->listed.arena = cx->arena;
    target->guess = mrf_field_new(cx->arena, model->space);
    gathering s = {cx,    target,
                   data,  count,
                   width, {.arena = cx->arena, .width = width + 1 + model->site_covariate_count}};
    MRF_TRY(model->space->kind == MRF_GRID ? pattern_pixels(&s) : pattern_dyads(&s));
    MRF_TRY(describe_patterns(&s));
    mrf_release(s.seen.vectors);
    mrf_release(s.seen.slots);
    count_sites(target);
    MRF_TRY(guess_field(&s));
    MRF_TRY(repair_guess(cx, target));
    target->typical_ties = target->guess.ties.count;
    return mrf_check_memory(cx);
}

mrf_status mrf_target_unconditional(mrf_context *cx, const mrf_target *conditional,
                                    mrf_target **unconditional) {
    MRF_TRY(mrf_target_new(cx, conditional->model, NULL, 0, unconditional));
    (*unconditional)->guess = conditional->guess;
    (*unconditional)->guess.nuisance_count = 0;
    (*unconditional)->typical_ties = conditional->typical_ties;
    return MRF_OK;
}

void mrf_target_field_archive(const mrf_target *target, mrf_field *field, mrf_archive *archive) {
    mrf_field_archive(target->model->space, target->model->labels, field, archive);
    if (target->nuisance && !field->nuisance_count)
        mrf_set_nuisance(field, target->guess.nuisance, target->nuisance);
    if (target->nuisance)
        mrf_archive_doubles(archive, field->nuisance, field->nuisance_count);
}

void mrf_target_eta(const mrf_target *target, const double *theta, double *eta) {
    const mrf_model *model = target->model;
    mrf_model_eta(model, theta, eta);
    if (target->features)
        model->noise->natural(model, theta + model->structural, eta + model->statistic_count);
}

double mrf_log_noise(const mrf_target *target, const double *theta, const double *statistics) {
    size_t own = target->model->statistic_count;
    double eta[MRF_MAX_ETA];
    mrf_target_eta(target, theta, eta);
    return mrf_dot(eta + own, statistics + own, target->size - own);
}

void mrf_target_from_counts(const mrf_target *target, const double *bin_counts, const double *ones,
                            double *statistics) {
    mrf_model_statistics(target->model, bin_counts, statistics);
    size_t features = target->features;
    double *sums = statistics + target->model->statistic_count;
    for (size_t f = 0; f < features; f++) {
        sums[f] = sums[features + f] = 0;
        for (size_t pattern = 0; pattern < target->patterns; pattern++) {
            double feature = target->feature[pattern * features + f];
            sums[f] += (target->population[pattern] - ones[pattern]) * feature;
            sums[features + f] += ones[pattern] * feature;
        }
    }
}

void mrf_target_measure_graph(const mrf_target *target, const mrf_graph *graph, double *bin_counts,
                              double *ones, double *statistics) {
    mrf_bin_graph(target->model, graph, bin_counts);
    memset(ones, 0, target->patterns * sizeof(double));
    for (size_t i = 0; target->features && i < graph->ties.count; i++)
        ones[mrf_dyad_pattern(target, graph->ties.dyads[i])]++;
    mrf_target_from_counts(target, bin_counts, ones, statistics);
}

void mrf_target_measure_grid(const mrf_target *target, const uint8_t *labels, double *statistics) {
    const mrf_model *model = target->model;
    double bin_counts[MRF_BIN_LABELS + MRF_MAX_LABELS];
    mrf_bin_grid(model, labels, bin_counts);
    mrf_model_statistics(model, bin_counts, statistics);
    size_t features = target->features;
    double *sums = statistics + model->statistic_count;
    memset(sums, 0, model->labels * features * sizeof(double));
    const mrf_pixels *spans = model->lattice->spans;
    for (size_t s = 0; features && s < model->lattice->span_count; s++)
        for (size_t i = spans[s].first; i < spans[s].end; i++)
            for (size_t f = 0; f < features; f++)
                sums[labels[i] * features + f] +=
                    target->feature[target->site_pattern[i] * features + f];
}
