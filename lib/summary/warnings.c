#include "summary/warnings.h"

#include "base/numeric.h"
#include "base/text.h"
#include "summary/families.h"

#include <string.h>

/* The least ESS is that of Vehtari and others (2021). A sampler that stops at an ESS does not wait
 * for the hidden field's statistics, so their R-hat may be higher than a parameter's. */
static const double most_statistic_rhat = 1.05, least_ess = 400;
static const double least_fields = 100, most_phi_variance = 3;

enum { NAMED = 4, LONG_STAY = 100 };

static void warning(mrf_warnings *warnings, bool grave, const char *text) {
    if (warnings->count == MRF_MAX_WARNINGS)
        return;
    warnings->grave[warnings->count] = grave;
    warnings->texts[warnings->count++] = text;
}

#define WARNING(warnings, grave, ...)                                                              \
    warning(warnings, grave, mrf_spell((warnings)->cx, __VA_ARGS__))

void mrf_warn_of_notes(mrf_warnings *warnings, const mrf_notes *notes) {
    const char *verdict = mrf_notes_get(notes, "aux_check");
    const char *noise = mrf_notes_get(notes, "log_phi_variance");
    double variance = INFINITY;
    if (verdict && strncmp(verdict, "failed", strlen("failed")) == 0)
        WARNING(
            warnings, true,
            "the posterior may be wrong however healthy the chains look, since the check of the "
            "auxiliary draws %s",
            verdict);
    if (noise && !(mrf_parse_number(noise, &variance) && variance <= most_phi_variance))
        WARNING(
            warnings, true,
            "the estimate of phi is too noisy for the chains to mix: its log has variance %.3g, "
            "above %g; raise {particles} or {targets}, or use mrf-exchange",
            variance, most_phi_variance);
    const char *modes = mrf_notes_get(notes, "modes"),
               *undecided = mrf_notes_get(notes, "prior_decides");
    if (modes)
        WARNING(warnings, true,
                "%s; their shares of the posterior are unknown, and a longer run will not help",
                modes);
    if (undecided)
        WARNING(warnings, false,
                "the prior, more than the data, decides %s; say so where you report it, and see "
                "what another {prior} changes",
                undecided);
}

void mrf_warn_of_fields(mrf_warnings *warnings, double ess, size_t count) {
    if (ess < fmin(least_fields, (double)count / 2))
        WARNING(warnings, true,
                "a few weights dominate: the effective sample size of the %zu fields is %.3g; use "
                "more particles or targets",
                count, ess);
}

typedef struct {
    mrf_arena *arena;
    const mrf_draws *draws;
    const mrf_column *column;
    const mrf_estimate *estimate;
    bool any_moves; /* of all the parameters */
    double most_rhat;
} suspect;

/* A table that does not give its priors is taken to have fixed a constant, if others move. */
static bool should_move(const suspect *s) {
    const mrf_column *c = s->column;
    if (c->role != MRF_ROLE_PARAMETER || !c->finite || c->fixed)
        return false;
    return c->has_prior || !c->constant || !s->any_moves;
}

/* Each test gives what to say after the variable's name, or NULL where all is well. */

/* An offset may be fixed at infinity. */
static const char *has_gaps(const suspect *s) {
    return s->column->finite || (s->column->fixed && s->column->constant) ? NULL : "";
}

/* A count may well keep its value for long; a real number does so only by rejections. */
static const char *is_stuck(const suspect *s) {
    const mrf_draws *d = s->draws;
    if (!should_move(s) || (d->origin != MRF_FROM_CHAINS && d->chains == 1))
        return NULL;
    for (size_t chain = 0; chain < d->chains; chain++) {
        const double *x = s->column->values + d->first[chain];
        size_t length = d->first[chain + 1] - d->first[chain], longest = 1;
        for (size_t i = 1, stay = 1; i < length; i++) {
            stay = x[i] == x[i - 1] ? stay + 1 : 1;
            if (stay == length || (stay >= LONG_STAY && x[i] != floor(x[i])))
                longest = mrf_max(longest, stay);
        }
        if (longest > 1 && 2 * longest >= length)
            return mrf_format(s->arena, " (chain %g, for %zu of %zu draws)",
                              mrf_chain_number(d, chain), longest, length);
    }
    return NULL;
}

static const char *has_high_rhat(const suspect *s) {
    return s->estimate->rhat > s->most_rhat ? mrf_format(s->arena, " (%.4g)", s->estimate->rhat)
                                            : NULL;
}

static const char *has_low_ess(const suspect *s) {
    double ess = fmin(s->estimate->ess_bulk, s->estimate->ess_tail);
    if (!should_move(s) || ess >= least_ess || (isnan(ess) && is_stuck(s)))
        return NULL;
    return isnan(ess) ? " (too few draws to tell)" : mrf_format(s->arena, " (%.0f)", floor(ess));
}

/* A rate of errors cannot be below 0, so that bound is no choice of the prior's. */
static bool is_rate(const mrf_column *c) {
    return strcmp(c->name, "false_positive") == 0 || strcmp(c->name, "false_negative") == 0 ||
           mrf_name_within(c->name, "false_positive") ||
           mrf_name_within(c->name, "false_negative") || strcmp(c->name, "mirror") == 0 ||
           strcmp(c->name, "rate.absent") == 0;
}

/* Within a quarter of a standard deviation of its bound, a flat posterior has 7% of its mass, and a
 * normal one whose mean is two deviations away has 2%. */
static const char *is_piled(const suspect *s) {
    const mrf_column *c = s->column;
    const mrf_draws *d = s->draws;
    double reach = s->estimate->sd / 4, near_low = 0, near_high = 0;
    if (!c->default_prior || c->constant)
        return NULL;
    for (size_t i = 0; i < d->count; i++) {
        double weight = d->weights ? d->weights[i] : 1 / (double)d->count;
        near_low += c->values[i] < c->low + reach && !is_rate(c) ? weight : 0;
        near_high += c->values[i] > c->high - reach ? weight : 0;
    }
    bool low = near_low > 0.025, high = near_high > 0.025;
    if (low && high)
        return mrf_format(s->arena, " (at %g and %g)", c->low, c->high);
    if (!low && !high)
        return NULL;
    return mrf_format(s->arena, " (at %g)", low ? c->low : c->high);
}

/* The variables that fail a test, or NULL. */
static const char *failing(mrf_arena *arena, const mrf_draws *d, const mrf_estimate *estimates,
                           const char *(*test)(const suspect *s)) {
    const char **found = MRF_NEW(arena, const char *, d->width);
    size_t count = 0, sizes[MRF_FAMILIES] = {0};
    bool any_moves = false;
    for (size_t j = 0; j < d->width; j++) {
        any_moves |= d->columns[j].role == MRF_ROLE_PARAMETER && !d->columns[j].constant;
        mrf_count_families(&d->columns[j].name, 1, sizes);
    }
    for (size_t j = 0; found && j < d->width; j++) {
        const mrf_column *c = &d->columns[j];
        if (c->role != MRF_ROLE_PARAMETER && c->role != MRF_ROLE_STATISTIC)
            continue;
        double most_rhat =
            c->role == MRF_ROLE_PARAMETER ? mrf_most_rhat(sizes, c->name) : most_statistic_rhat;
        const char *detail = test(&(suspect){arena, d, c, &estimates[j], any_moves, most_rhat});
        if (detail)
            found[count++] = mrf_format(arena, "%s%s", c->name, detail);
    }
    return count ? mrf_join(arena, found, count, NAMED) : NULL;
}

static void warning_rows(mrf_warnings *warnings, const mrf_draws *d) {
    const mrf_column *iteration = mrf_draws_column(d, ".iteration");
    if (d->chains * d->shortest != d->count)
        WARNING(warnings, false,
                "the chains differ in length, so R-hat and ESS use the first %zu draws of each",
                d->shortest);
    for (size_t chain = 0; iteration && chain < d->chains; chain++)
        for (size_t i = d->first[chain] + 1; i < d->first[chain + 1]; i++)
            if (iteration->values[i] == iteration->values[i - 1]) {
                WARNING(warnings, true,
                        "chain %g has iteration %g twice, so R-hat and ESS mean little; give each "
                        "run's chains numbers of their own, with {first-chain}",
                        mrf_chain_number(d, chain), iteration->values[i]);
                return;
            }
}

static const char *way_to_more_draws(mrf_context *cx, mrf_origin origin) {
    if (origin == MRF_FROM_CHAINS)
        return mrf_spell(cx, "run for longer, with more {draws} or with {ess}");
    if (origin == MRF_FROM_POPULATION)
        return mrf_spell(cx, "the particles are few or are copies, so raise {particles}");
    return "the weights leave too few draws, so use more particles or draws";
}

void mrf_warn_of_draws(mrf_warnings *warnings, const mrf_draws *d, const mrf_estimate *estimates) {

    const char *names;
    if (d->origin == MRF_FROM_CHAINS)
        warning_rows(warnings, d);
    if ((names = failing(warnings->cx->arena, d, estimates, has_gaps)))
        WARNING(warnings, true, "there are NA or infinite values of %s; remove those rows", names);
    if ((names = failing(warnings->cx->arena, d, estimates, is_stuck)))
        WARNING(
            warnings, true,
            "a chain is stuck: it stays at one value of %s; let warm-up choose the proposal and "
            "the bridges, or lengthen {warmup}",
            names);
    if ((names = failing(warnings->cx->arena, d, estimates, has_high_rhat)))
        WARNING(warnings, true,
                "R-hat is high for %s, so the chains have not settled on one distribution; run for "
                "longer with {ess}, and look at the traces with mrf-plot",
                names);
    if (d->origin != MRF_FROM_QUADRATURE &&
        (names = failing(warnings->cx->arena, d, estimates, has_low_ess)))
        WARNING(warnings, true, "the effective sample size (ESS) is below %g for %s; %s", least_ess,
                names, way_to_more_draws(warnings->cx, d->origin));
    if ((names = failing(warnings->cx->arena, d, estimates, is_piled)))
        WARNING(warnings, false,
                "the posterior piles up against a bound of the default prior of %s, so the prior "
                "decides that side; choose it yourself with {prior}",
                names);
}
