#include "summary/draws.h"

#include "base/distinct.h"
#include "base/numeric.h"
#include "base/text.h"
#include "summary/order.h"

#include <stdlib.h>
#include <string.h>

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

static bool ends_with(const char *text, const char *end) {
    return strlen(text) >= strlen(end) && strcmp(text + strlen(text) - strlen(end), end) == 0;
}

static mrf_role role_of(const char *name) {
    const char *const indices[] = {".chain", ".iteration", ".draw", ".log_weight"};
    if (mrf_find_name(indices, MRF_COUNT(indices), name) < MRF_COUNT(indices))
        return MRF_ROLE_INDEX;
    if (ends_with(name, "__"))
        return MRF_ROLE_SAMPLER;
    return starts_with(name, "stat.") ? MRF_ROLE_STATISTIC : MRF_ROLE_PARAMETER;
}

mrf_draws mrf_draws_new(mrf_arena *arena, const char *const *names, size_t width) {
    mrf_draws d = {.arena = arena, .columns = MRF_NEW(arena, mrf_column, width)};
    for (; d.columns && d.width < width; d.width++)
        d.columns[d.width] = (mrf_column){.name = names[d.width], .role = role_of(names[d.width])};
    return d;
}

void mrf_draws_add(mrf_draws *d, const double *row) {
    for (size_t j = 0; j < d->width; j++) {
        mrf_column *c = &d->columns[j];
        if (!mrf_reserve(d->arena, &c->values, &c->capacity, d->count + 1, sizeof *row))
            return;
        c->values[d->count] = row[j];
    }
    d->count++;
}

const mrf_column *mrf_draws_column(const mrf_draws *d, const char *name) {
    for (size_t j = 0; j < d->width; j++)
        if (strcmp(d->columns[j].name, name) == 0)
            return &d->columns[j];
    return NULL;
}

double mrf_chain_number(const mrf_draws *d, size_t chain) {
    const mrf_column *numbers = mrf_draws_column(d, ".chain");
    return numbers ? numbers->values[d->first[chain]] : 1;
}

static void describe_column(mrf_draws *d, mrf_column *c) {
    c->finite = c->constant = true;
    for (size_t i = 0; i < d->count; i++) {
        c->finite &= isfinite(c->values[i]) != 0;
        c->constant &= c->values[i] == c->values[0];
    }
    const char *prior = mrf_notes_get(d->notes, mrf_format(d->arena, "prior.%s", c->name));
    c->low = -INFINITY;
    c->high = INFINITY;
    if (!prior)
        return;
    c->has_prior = true;
    c->fixed = starts_with(prior, "fixed(");
    c->default_prior = ends_with(prior, " default");
    if (starts_with(prior, "uniform(") && strchr(prior, ',')) {
        c->low = strtod(strchr(prior, '(') + 1, NULL);
        c->high = strtod(strchr(prior, ',') + 1, NULL);
    } else if (starts_with(prior, "gamma(") || starts_with(prior, "beta(")) {
        c->low = 0;
        c->high = starts_with(prior, "beta(") ? 1 : INFINITY;
    }
}

static mrf_status sort_rows(mrf_context *cx, mrf_draws *d, const char *name, const char *source) {
    const mrf_column *key = mrf_draws_column(d, name);
    if (!key)
        return MRF_OK;
    if (!key->finite)
        return MRF_FAIL(cx, "%s: a row has no number under %s; fill it in, or remove the column",
                        source, name);
    mrf_ordered *order = mrf_order(d->arena, key->values, d->count);
    if (!order)
        return MRF_NO_MEMORY(cx);
    for (mrf_column *c = d->columns; c < d->columns + d->width; c++) {
        for (size_t i = 0; i < d->count; i++)
            order[i].value = c->values[order[i].at];
        for (size_t i = 0; i < d->count; i++)
            c->values[i] = order[i].value;
    }
    mrf_release(order);
    return MRF_OK;
}

static mrf_status find_chains(mrf_context *cx, mrf_draws *d) {
    const mrf_column *numbers = mrf_draws_column(d, ".chain");
    size_t capacity = 0;
    d->shortest = d->count;
    for (size_t i = 1; i <= d->count; i++) {
        if (i < d->count && (!numbers || numbers->values[i] == numbers->values[i - 1]))
            continue;
        if (!mrf_reserve(d->arena, &d->first, &capacity, d->chains + 2, sizeof i))
            return MRF_NO_MEMORY(cx);
        d->shortest = mrf_min(d->shortest, i - d->first[d->chains]);
        d->first[++d->chains] = i;
    }
    return MRF_OK;
}

static mrf_status weigh(mrf_context *cx, mrf_draws *d, const double *logs, const char *source) {
    bool some = false;
    for (size_t i = 0; i < d->count; i++) {
        if (!(logs[i] < INFINITY))
            return MRF_FAIL(cx, "%s: " MRF_BAD_WEIGHT, source);
        some |= logs[i] > -INFINITY;
    }
    if (!some)
        return MRF_FAIL(cx, "%s: every weight is zero, so nothing can be estimated", source);
    if (!(d->weights = mrf_duplicate(d->arena, logs, d->count, sizeof *logs)))
        return MRF_NO_MEMORY(cx);
    mrf_normalise_logs(d->weights, d->count);
    d->ess = 1 / mrf_dot(d->weights, d->weights, d->count);
    return MRF_OK;
}

/* Copies of a particle count as one particle with their joint weight. */
static double population_ess(const mrf_draws *d) {
    mrf_arena *scratch = mrf_arena_new(d->arena);
    mrf_distinct particles = {.arena = scratch, .width = d->width};
    double *row = MRF_NEW(scratch, double, d->width), *mass = MRF_NEW(scratch, double, d->count);
    for (size_t i = 0; i < d->count && !mrf_arena_failed(scratch); i++) {
        for (size_t j = 0; j < d->width; j++)
            row[j] = d->columns[j].role == MRF_ROLE_PARAMETER ? d->columns[j].values[i] : 0;
        mass[mrf_distinct_add(&particles, row)] +=
            d->weights ? d->weights[i] : 1 / (double)d->count;
    }
    double ess = 1 / mrf_dot(mass, mass, particles.count);
    mrf_arena_free(scratch);
    return ess;
}

mrf_status mrf_draws_finish(mrf_context *cx, mrf_draws *d, const mrf_notes *notes,
                            const char *source) {
    MRF_TRY(mrf_check_memory(cx));
    if (d->count == 0)
        return MRF_FAIL(cx, "%s has no rows; see whether the run that made it failed", source);
    d->notes = notes;
    d->ess = (double)d->count;
    for (size_t j = 0; j < d->width; j++)
        describe_column(d, &d->columns[j]);
    MRF_TRY(sort_rows(cx, d, ".iteration", source));
    MRF_TRY(sort_rows(cx, d, ".chain", source));
    MRF_TRY(find_chains(cx, d));
    const mrf_column *logs = mrf_draws_column(d, ".log_weight");
    const char *method = mrf_notes_get(notes, "method");
    if (logs) {
        MRF_TRY(weigh(cx, d, logs->values, source));
        d->origin =
            method && strcmp(method, "quadrature") == 0 ? MRF_FROM_QUADRATURE : MRF_FROM_WEIGHTS;
    }
    if (method && strcmp(method, "abc-smc") == 0) {
        d->origin = MRF_FROM_POPULATION;
        d->ess = population_ess(d);
    }
    return mrf_check_memory(cx);
}
