/* Each reporter invents ties and misses them at rates of its own. One who speaks of its own dyads,
 * and would name one direction of a pair, may name both.
 *
 * The parameters are any pools, `mirror` where it applies, the false-positive rates, and then the
 * false-negative ones. */
#include "model/answers.h"
#include "model/nuisance.h"
#include "model/surveyed.h"
#include "model/theta.h"

#include "base/numeric.h"

#include <string.h>

enum { INVENTED, MISSED, POOLED = 4 };

static bool can_mirror(const mrf_model *model) {
    return model->space->directed && model->space->survey->node;
}

static size_t most(const mrf_model *model) {
    return POOLED + 1 + 2 * (size_t)model->space->survey->reporters;
}

/* A reporter is likelier to name a tie than a gap, or the two could change places. */
static size_t describe(mrf_arena *arena, const mrf_model *model, mrf_parameter *parameters) {
    static const char *const kinds[] = {"false_positive", "false_negative"};
    static const mrf_prior means[] = {{MRF_NORMAL, -6, 2}, {MRF_NORMAL, 0, 1.5}};
    const mrf_survey *survey = model->space->survey;
    const double guesses[] = {model->centre / 4, 0.4};
    mrf_parameter *next = parameters + POOLED;
    if (can_mirror(model))
        *next++ = (mrf_parameter){"mirror", {MRF_UNIFORM, 0, 1}, .most = 1, .guess = 0.1};
    for (size_t kind = 0; kind < 2; kind++) {
        mrf_parameter *pool = parameters + 2 * kind;
        pool[0] = (mrf_parameter){mrf_format(arena, "logit_mean.%s", kinds[kind]),
                                  means[kind],
                                  .least = -INFINITY,
                                  .most = INFINITY,
                                  .guess = mrf_logit(guesses[kind]),
                                  .ceiling = {kind ? -2 : 0, -1, 0},
                                  .is_pool = true};
        pool[1] = (mrf_parameter){mrf_format(arena, "logit_sd.%s", kinds[kind]),
                                  {MRF_NORMAL, 0, 1},
                                  .most = INFINITY,
                                  .guess = 0.7,
                                  .is_pool = true};
        for (uint32_t r = 0; r < survey->reporters; r++, next++)
            *next = (mrf_parameter){mrf_format(arena, "%s.%s", kinds[kind], survey->names[r]),
                                    {MRF_UNIFORM, 0, 1},
                                    .most = 1,
                                    .guess = guesses[kind],
                                    .ceiling = {kind ? -(ptrdiff_t)survey->reporters : 0, -1, 1},
                                    .pool = pool - next};
    }
    return (size_t)(next - parameters);
}

static size_t first_rate(const mrf_model *model) {
    return model->nuisance - 2 * (size_t)model->space->survey->reporters;
}

static mrf_error_rates rates_of(const mrf_model *model, const double *values) {
    const double *first = values + first_rate(model);
    return (mrf_error_rates){first, first + model->space->survey->reporters, 1,
                             can_mirror(model) ? first[-1] : 0};
}

static void tally(const mrf_model *model, const double *theta, const mrf_ties *ties,
                  const mrf_data *like, mrf_rng *rng, mrf_tallies *tallies) {
    (void)like;
    mrf_ask_reporters(model, rates_of(model, theta), ties, rng, tallies);
}

/* The scratch holds a confusion for each reporter, then counts, and then the update's own. */
static size_t confusion_doubles(const mrf_target *target) {
    return target->model->space->survey->reporters * sizeof(mrf_confusion) / sizeof(double);
}

static mrf_status prepare(mrf_context *cx, mrf_target *target, const mrf_data *data, size_t count,
                          double *values) {
    const mrf_model *model = target->model;
    const mrf_parameter *mirror = model->parameters + model->dimension + first_rate(model) - 1;
    bool mirrored = can_mirror(model) && !(mrf_is_fixed(mirror) && mirror->prior.a == 0);
    mrf_answers *answers = MRF_NEW(cx->arena, mrf_answers, 1);
    (void)count, (void)values;
    target->reports = answers;
    target->scratch = confusion_doubles(target) + mrf_potential_count(target) + 2 * model->nuisance;
    target->noise_work = 20 * (double)target->patterns + 5 * (double)data->tallies.count +
                         (mrf_has_pools(model) ? 600 : 200) * (double)model->nuisance;
    return answers ? mrf_gather_answers(cx, target, data, mirrored, answers) : MRF_NO_MEMORY(cx);
}

static double log_chance(double chance) {
    return mrf_greater(log(chance), MRF_LOG_NEVER);
}

/* That both directions are named, of a pair with so many ties. `slopes` gets its derivatives by the
 * chance of naming a gap, by that of naming a tie, and by `mirror`. */
static double double_chance(mrf_error_rates rates, size_t r, unsigned ties, double slopes[3]) {
    const double naming[] = {rates.false_positive[r], 1 - rates.false_negative[r]};
    double a = naming[ties > 0], b = naming[ties > 1], lone = a + b - 2 * a * b;
    slopes[0] = slopes[1] = 0;
    slopes[ties > 0] += b + rates.mirror * (1 - 2 * b);
    slopes[ties > 1] += a + rates.mirror * (1 - 2 * a);
    slopes[2] = lone;
    return mrf_greater(a * b + rates.mirror * lone, 1e-300);
}

/* The scratch takes the logs of each reporter's chances, in the shape of a confusion. */
static double potentials(const mrf_target *target, const double *values, double *scratch,
                         double *potentials) {
    const mrf_answers *answers = target->reports;
    const mrf_survey *survey = answers->survey;
    mrf_error_rates rates = rates_of(target->model, values);
    mrf_confusion *logs = (mrf_confusion *)scratch;
    double *odds = potentials + 1, silence = 0, rest = answers->lone * log_chance(1 - rates.mirror);
    memset(potentials, 0, mrf_potential_count(target) * sizeof *potentials);
    for (size_t r = 0; r < survey->reporters; r++) {
        const double *said = answers->said + MRF_SAID * r;
        double invented = rates.false_positive[r], missed = rates.false_negative[r];
        logs[r] = (mrf_confusion){.dyads = {{log_chance(1 - invented), log_chance(invented)},
                                            {log_chance(missed), log_chance(1 - missed)}}};
        for (unsigned ties = 0; said[2] > 0 && ties < 3; ties++)
            logs[r].doubles[ties] = log(double_chance(rates, r, ties, (double[3]){0}));
        rest += mrf_dot(said, logs[r].dyads[0], 2) + said[2] * logs[r].doubles[0];
        logs[r].dyads[1][0] -= logs[r].dyads[0][0];
        logs[r].dyads[1][1] -= logs[r].dyads[0][1] + logs[r].dyads[1][0];
        if (survey->node)
            potentials[mrf_end_potentials(target) + survey->node[r]] = logs[r].dyads[1][0];
        silence += logs[r].dyads[1][0];
    }
    for (size_t pattern = 0; !survey->node && pattern < target->patterns; pattern++)
        odds[2 * pattern] = answers->spoken[pattern] * silence;
    for (size_t i = 0; i < answers->unseen.count; i++) {
        mrf_answer_of a = answers->unseen.items[i];
        odds[2 * (size_t)a.pattern] -= logs[a.reporter].dyads[1][0];
    }
    for (size_t i = 0; i < answers->named.count; i++) {
        mrf_answer_of a = answers->named.items[i];
        odds[2 * (size_t)a.pattern] += logs[a.reporter].dyads[1][1];
    }
    for (size_t i = 0; i < answers->doubles.count; i++) {
        mrf_answer_of a = answers->doubles.items[i];
        const double *by_ties = logs[a.reporter].doubles;
        double *pair = potentials + mrf_pair_potentials(target);
        double first = by_ties[1] - by_ties[0] - logs[a.reporter].dyads[1][0];
        odds[2 * (size_t)a.pattern] += first;
        odds[2 * (size_t)a.back] += first;
        pair[a.back] = pair[a.pattern] += by_ties[2] - 2 * by_ties[1] + by_ties[0];
    }
    return rest;
}

static double log_doubles(mrf_error_rates rates, size_t r, const mrf_confusion *c) {
    double sum = 0;
    for (unsigned ties = 0; ties < 3; ties++)
        if (c->doubles[ties] > 0)
            sum += c->doubles[ties] * log(double_chance(rates, r, ties, (double[3]){0}));
    return sum;
}

typedef struct {
    const mrf_target *target;
    const mrf_confusion *confusions;
} given_field;

static double log_terms(const void *context, const double *values, size_t parameter) {
    const given_field *given = context;
    const mrf_answers *answers = given->target->reports;
    mrf_error_rates rates = rates_of(given->target->model, values);
    size_t reporters = answers->survey->reporters, first = first_rate(given->target->model);
    if (parameter < first) {
        double sum = answers->lone * log_chance(1 - rates.mirror);
        for (size_t r = 0; r < reporters; r++)
            sum += log_doubles(rates, r, given->confusions + r);
        return sum;
    }
    size_t kind = parameter - first < reporters ? INVENTED : MISSED;
    size_t r = parameter - first - kind * reporters;
    const double *dyads = given->confusions[r].dyads[kind], errors = dyads[!kind];
    return (errors > 0 ? errors * log(values[parameter]) : 0) +
           dyads[kind] * log(1 - values[parameter]) + log_doubles(rates, r, given->confusions + r);
}

static void update(const mrf_target *target, const mrf_field *field, mrf_rng *rng, bool backwards,
                   double *scratch, double *values) {
    given_field given = {target, (mrf_confusion *)scratch};
    double *counts = scratch + confusion_doubles(target);
    mrf_count_field(target, target->reports, field, counts);
    mrf_find_confusions(target, target->reports, counts, (mrf_confusion *)scratch);
    mrf_update_nuisance(target->model, log_terms, &given, rng, backwards,
                        counts + mrf_potential_count(target), values);
}

static void score(const mrf_target *target, const double *values, const double *counts,
                  double *scratch, double *gradient) {
    const mrf_model *model = target->model;
    const mrf_answers *answers = target->reports;
    mrf_error_rates rates = rates_of(model, values);
    mrf_confusion *confusions = (mrf_confusion *)scratch;
    size_t reporters = answers->survey->reporters;
    double *by_rate = gradient + first_rate(model), by_mirror = -answers->lone / (1 - rates.mirror);
    mrf_find_confusions(target, answers, counts, confusions);
    memset(gradient, 0, first_rate(model) * sizeof *gradient);
    for (size_t r = 0; r < reporters; r++) {
        const mrf_confusion *c = confusions + r;
        double invented = rates.false_positive[r], missed = rates.false_negative[r];
        by_rate[r] = c->dyads[0][1] / invented - c->dyads[0][0] / (1 - invented);
        by_rate[reporters + r] = c->dyads[1][0] / missed - c->dyads[1][1] / (1 - missed);
        for (unsigned ties = 0; answers->said[MRF_SAID * r + 2] > 0 && ties < 3; ties++) {
            double slopes[3], weight = c->doubles[ties] / double_chance(rates, r, ties, slopes);
            by_rate[r] += weight * slopes[0];
            by_rate[reporters + r] -= weight * slopes[1];
            by_mirror += weight * slopes[2];
        }
    }
    if (can_mirror(model))
        by_rate[-1] = by_mirror;
}

const mrf_noise mrf_reporters_noise = {
    .name = "reporters",
    .survey = MRF_REPORTERS,
    .max_labels = 2,
    .describe = describe,
    .tally = tally,
    .nuisance = &(const mrf_nuisance){most, prepare, potentials, update, .score = score}};
