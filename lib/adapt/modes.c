/* A trial merges two labels of a known mode, splits another, and climbs (Ueda and others 2000). The
 * best modes that trials reach are then told apart by short chains. */
#include "adapt/modes.h"

#include "adapt/climb.h"
#include "adapt/schedule.h"
#include "base/numeric.h"
#include "model/build/build.h"
#include "model/relabel.h"

#include <gsl/gsl_statistics_double.h>
#include <string.h>

typedef struct {
    mrf_context *cx;
    mrf_arena *arena;
    const mrf_tuned *tuned;
    const double *theta;
    const mrf_field *first;
    uint64_t key;
    mrf_climber **climbers; /* by thread */
    mrf_mode known[KNOWN_MODES], trials[TRIALS_AT_ONCE];
    size_t count;
    mrf_whereabouts whereabouts[KNOWN_MODES];
} search;

bool mrf_may_have_modes(const mrf_target *conditional) {
    return conditional->nuisance && conditional->site_pattern;
}

mrf_whereabouts mrf_find_whereabouts(mrf_arena *arena, const mrf_model *model, const double *draws,
                                     size_t stride, size_t count) {
    mrf_whereabouts found = {MRF_NEW(arena, double, model->nuisance),
                             MRF_NEW(arena, double, model->nuisance)};
    for (size_t i = 0; found.means && found.sds && i < model->nuisance; i++) {
        found.means[i] = gsl_stats_mean(draws + i, stride, count);
        found.sds[i] = gsl_stats_sd(draws + i, stride, count);
    }
    return found;
}

bool mrf_are_apart(const mrf_model *model, mrf_whereabouts one, mrf_whereabouts other) {
    bool apart = false;
    for (size_t i = 0; i < model->nuisance; i++)
        apart |= fabs(one.means[i] - other.means[i]) > MODES_APART * (one.sds[i] + other.sds[i]);
    return apart;
}

/* The first trials climb from the first estimate, and from labels that are split one by one. */
static void run_trial(void *argument, size_t trial, unsigned thread) {
    search *s = argument;
    mrf_rng rng = mrf_rng_from(mrf_key(s->key, trial));
    mrf_climber **climber = &s->climbers[thread];
    if (!*climber && !(*climber = mrf_climber_new(s->arena, s->tuned, s->theta)))
        return;
    size_t parent = mrf_min(mrf_below(&rng, s->count), mrf_below(&rng, s->count));
    mrf_climber_load(*climber, s->count ? &s->known[parent].field : s->first);
    if (s->count)
        mrf_merge_and_split(*climber, &rng);
    else if (trial)
        mrf_split_afresh(*climber, &rng);
    double floor = s->count ? s->known->log_probability - WORTH_A_CHAIN : -INFINITY;
    s->trials[trial].log_probability = mrf_climb(*climber, floor, &s->trials[trial].field);
}

static bool is_like(const mrf_target *target, const mrf_field *one, const mrf_field *other) {
    const mrf_model *model = target->model;
    double either[MRF_MAX_LABELS] = {0}, both[MRF_MAX_LABELS] = {0};
    for (size_t i = 0; i < model->lattice->sites; i++) {
        double inside = !mrf_is_outside(model->space, i);
        either[one->labels[i]] += inside;
        (one->labels[i] == other->labels[i] ? both : either)[other->labels[i]] += inside;
    }
    for (unsigned label = 0; label < model->labels; label++)
        if (both[label] < LIKE_LABELS * either[label])
            return false;
    return true;
}

static void swap(mrf_mode *one, mrf_mode *other) {
    mrf_mode held = *one;
    *one = *other;
    *other = held;
}

/* It takes the place of a worse one that it is like, or of the worst. Returns whether it is new, or
 * much better, and worth a chain. */
static bool consider(search *s, mrf_mode *trial) {
    const mrf_target *target = s->tuned->conditional;
    size_t at = 0;
    for (; at < s->count; at++) {
        mrf_match_labels(target, s->known[at].field.labels, &trial->field);
        if (is_like(target, &s->known[at].field, &trial->field))
            break;
    }
    double before = at < s->count ? s->known[at].log_probability : -INFINITY;
    double found = trial->log_probability;
    if (at == KNOWN_MODES)
        at--;
    if (!(found > (at < s->count ? s->known[at].log_probability : -INFINITY)))
        return false;
    s->count = mrf_max(s->count, at + 1);
    for (swap(trial, &s->known[at]); at > 0 && found > s->known[at - 1].log_probability; at--)
        swap(&s->known[at], &s->known[at - 1]);
    double gain = fmax(WORTH_A_CHAIN / 2, HOPEFUL_CLIMB * mrf_climb_level(s->tuned));
    return found > before + gain && found > s->known->log_probability - WORTH_A_CHAIN;
}

/* It ends when the merges and splits that there are have had their chance to find something new. */
static mrf_status run_trials(search *s) {
    const mrf_target *target = s->tuned->conditional;
    s->climbers = MRF_NEW(s->arena, mrf_climber *, mrf_pool_threads(s->cx->pool));
    for (size_t i = 0; i < KNOWN_MODES; i++)
        s->known[i].field = mrf_field_new(s->arena, target->model->space);
    for (size_t i = 0; i < TRIALS_AT_ONCE; i++)
        s->trials[i].field = mrf_field_new(s->arena, target->model->space);
    MRF_TRY(mrf_check_memory(s->cx));
    double labels = target->model->labels;
    double most = SEARCH_WORK / (USUAL_CLIMB * mrf_climb_work(target));
    double patience = fmax(TRIALS_AT_ONCE, IDLE_TRIALS * labels * (labels - 1));
    for (double done = 0, idle = 0; done == 0 || (done < most && idle < patience);
         done += TRIALS_AT_ONCE) {
        mrf_progress(s->cx, "warming up: looking for modes", fmax(done / most, idle / patience));
        s->key = mrf_key(s->key, TRIALS_AT_ONCE);
        mrf_parallel(s->cx->pool, TRIALS_AT_ONCE, run_trial, s);
        MRF_TRY(mrf_check_run(s->cx));
        for (size_t trial = 0; trial < TRIALS_AT_ONCE; trial++)
            idle = consider(s, s->trials + trial) ? 0 : idle + 1;
    }
    return MRF_OK;
}

/* The first half is its burn-in. */
static void run_pilot(void *argument, size_t mode, unsigned thread) {
    search *s = argument;
    const mrf_target *target = s->tuned->conditional;
    const mrf_model *model = target->model;
    mrf_arena *arena = mrf_arena_new(s->arena);
    mrf_sampler *sampler = mrf_local_kernel(target)->create(arena, s->tuned->machine, target);
    mrf_field field = mrf_field_new(arena, model->space);
    double eta[MRF_MAX_ETA], *draws = MRF_NEW(arena, double, MODE_SWEEPS * model->nuisance);
    mrf_rng rng = mrf_rng_from(mrf_key(s->key, TRIALS_AT_ONCE + 1 + mode));
    (void)thread;
    mrf_field_copy(model->space, &field, &s->known[mode].field);
    if (mrf_arena_failed(arena))
        return;
    mrf_target_eta(target, s->theta, eta);
    sampler->set_eta(sampler, eta);
    for (size_t i = 0; i < 2 * MODE_SWEEPS && !mrf_must_stop(s->cx); i++) {
        sampler->load(sampler, &field);
        sampler->sweep(sampler, &rng, 1, false);
        sampler->save(sampler, &field);
        mrf_match_labels(target, s->known[mode].field.labels, &field);
        for (size_t k = 0; k < model->nuisance; k++)
            draws[i % MODE_SWEEPS * model->nuisance + k] = field.nuisance[k];
    }
    s->whereabouts[mode] =
        mrf_find_whereabouts(s->arena, model, draws, model->nuisance, MODE_SWEEPS);
    mrf_arena_free(arena);
}

static mrf_status keep_distinct(search *s, mrf_warmup *w) {
    const mrf_target *target = w->tuned.conditional;
    size_t worthy = 1, kept[MRF_MAX_MODES] = {0};
    mrf_sort_labels(target, &s->known->field);
    for (; worthy < s->count &&
           s->known[worthy].log_probability > s->known->log_probability - WORTH_A_CHAIN;
         worthy++)
        mrf_match_labels(target, s->known->field.labels, &s->known[worthy].field);
    mrf_parallel(s->cx->pool, worthy > 1 ? worthy : 0, run_pilot, s);
    MRF_TRY(mrf_check_run(s->cx));
    for (size_t mode = 0; mode < worthy && w->mode_count < MRF_MAX_MODES; mode++) {
        bool apart = true;
        for (size_t k = 0; k < w->mode_count; k++)
            apart &= mrf_are_apart(target->model, s->whereabouts[kept[k]], s->whereabouts[mode]);
        if (!apart)
            continue;
        kept[w->mode_count] = mode;
        mrf_mode *own = &w->modes[w->mode_count++];
        *own = (mrf_mode){mrf_field_new(s->cx->arena, target->model->space),
                          s->known[mode].log_probability};
        MRF_TRY(mrf_check_memory(s->cx));
        mrf_field_copy(target->model->space, &own->field, &s->known[mode].field);
    }
    return mrf_check_memory(s->cx);
}

mrf_status mrf_search_modes(mrf_context *cx, mrf_warmup *w, uint64_t key) {
    search s = {cx,        mrf_arena_new(cx->arena), &w->tuned, w->first.theta, &w->first.field,
                .key = key};
    MRF_TRY(run_trials(&s));
    if (s.count)
        MRF_TRY(keep_distinct(&s, w));
    mrf_arena_free(s.arena);
    return MRF_OK;
}

/* The search knows only the default priors. */
bool mrf_may_start_in_a_mode(const mrf_target *conditional) {
    const mrf_model *model = conditional->model;
    const mrf_parameter *means = model->parameters + model->structural;
    bool open = false;
    for (size_t i = 0;
         model->noise->continuous && conditional->features && i < conditional->patterns; i++)
        open |= conditional->feature[i * conditional->features] > 0;
    for (size_t label = 0; open && label < model->labels; label++)
        open = !means[label].prior_given && !mrf_is_fixed(means + model->labels + label);
    return open;
}

/* Repeated reports stand as their mean. */
static mrf_status make_vectors(mrf_context *cx, mrf_tuned *tuned) {
    const mrf_target *given = tuned->conditional;
    const mrf_space *space = given->model->space;
    mrf_model_spec spec = given->model->spec;
    mrf_data data = mrf_data_new(cx->arena, space);
    MRF_TRY(mrf_check_memory(cx));
    for (size_t i = 0; i < mrf_sites(space); i++) {
        const double *sums = given->feature + given->site_pattern[i] * given->features;
        data.values[i] = sums[0] > 0 ? given->model->centre + sums[1] / sums[0] : NAN;
    }
    mrf_model *model;
    mrf_target *conditional;
    spec.covariance = "separate";
    MRF_TRY(mrf_model_new(cx, space, spec, &data, 1, &model));
    MRF_TRY(mrf_target_new(cx, model, &data, 1, &conditional));
    *tuned = (mrf_tuned){.machine = tuned->machine, .conditional = conditional};
    return MRF_OK;
}

mrf_status mrf_start_in_a_mode(mrf_context *cx, const mrf_warmup *w, uint64_t key, double *theta,
                               mrf_field *field) {
    const mrf_model *model = w->transform.model;
    mrf_arena *lasting = cx->arena;
    mrf_tuned vectors = w->tuned;
    search s = {cx, mrf_arena_new(lasting), &vectors, w->first.theta, .key = key};
    cx->arena = s.arena;
    mrf_status status = make_vectors(cx, &vectors);
    cx->arena = lasting;
    MRF_TRY(status);
    double *noise = theta + model->structural; /* both forms have the means, and then the sds */
    memcpy(theta, w->first.theta, model->dimension * sizeof *theta);
    mrf_field_copy(model->space, field, &w->first.field);
    s.first = &(mrf_field){field->labels, .nuisance = noise};
    MRF_TRY(run_trials(&s));
    mrf_field *top = &s.known->field;
    bool rising = s.count > 0; /* which a field term can keep them from */
    if (s.count)
        mrf_sort_labels(vectors.conditional, top);
    for (size_t label = 1; rising && label < model->labels; label++)
        rising = top->nuisance[label - 1] < top->nuisance[label];
    if (rising) {
        memcpy(noise, top->nuisance, top->nuisance_count * sizeof *noise);
        memcpy(field->labels, top->labels, mrf_sites(model->space));
    }
    mrf_arena_free(s.arena);
    return MRF_OK;
}

mrf_status mrf_weigh_mode(mrf_context *cx, const mrf_warmup *w, const mrf_field *field,
                          double *log_probability) {
    mrf_arena *arena = mrf_arena_new(cx->arena);
    mrf_climber *climber = mrf_climber_new(arena, &w->tuned, w->centre);
    mrf_field top = mrf_field_new(arena, w->transform.model->space);
    MRF_TRY(mrf_check_memory(cx));
    mrf_climber_load(climber, field);
    *log_probability = mrf_climb(climber, -INFINITY, &top);
    mrf_arena_free(arena);
    return mrf_check_memory(cx);
}
