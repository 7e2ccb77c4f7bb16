/* Whether a discrete noise can fit the data, and whether the data can tell it from the model. */
#include "model/review/checks.h"

#include "base/text.h"
#include "model/theta.h"

#include <math.h>
#include <string.h>

/* An end of what the prior finds credible. */
static double extreme(const mrf_parameter *parameter, bool high) {
    double tail = parameter->prior.family == MRF_UNIFORM ? 0 : 1e-4;
    return mrf_parameter_quantile(parameter, high ? 1 - tail : tail);
}

/* The least chance of the report, whatever the hidden label. Each noise is monotone in each of its
 * parameters, so that lies at a corner of their range. */
static double least_chance(const mrf_model *model, unsigned report) {
    size_t count = model->dimension - model->structural;
    double theta[MRF_MAX_PARAMETERS], eta[MRF_MAX_LABELS * MRF_MAX_LABELS], least = 0;
    for (size_t corner = 0; corner < (size_t)1 << count; corner++) {
        for (size_t i = 0; i < count; i++)
            theta[i] = extreme(&model->parameters[model->structural + i], corner >> i & 1);
        model->noise->natural(model, theta, eta);
        for (unsigned label = 0; label < model->labels; label++)
            least = fmin(least, eta[label * model->labels + report]);
    }
    return exp(least);
}

/* Ties are rare, so it is bad enough if the noise accounts for them all. Elsewhere the shortfall
 * must be more than chance. */
static void review_fit(const mrf_case *c, const double *reports, double total) {
    bool network = c->model->space->kind == MRF_NETWORK;
    for (unsigned report = 0; report < c->model->labels; report++) {
        double chance = least_chance(c->model, report), implied = chance * total;
        bool ties = network && report == 1;
        if (implied < 5 ||
            implied - (ties && chance < 0.2 ? 0 : 3 * sqrt(implied)) < reports[report])
            continue;
        const char *of_network = ties ? "false ties" : "absent ties";
        const char *what = network ? of_network : "reports of one label";
        bool symmetric = strcmp(c->model->noise->name, "flip") == 0;
        mrf_warn(c->cx,
                 "the noise cannot fit the data: an error rate of %.3g%%, the least that its prior "
                 "allows, implies %.0f %s, and %.0f are observed in all; allow a lower rate with "
                 "{prior}%s",
                 100 * chance, implied, what, reports[report],
                 symmetric ? mrf_spell(c->cx, ", or use {noise asymmetric}") : "");
        return;
    }
}

static bool is_vague(const mrf_parameter *parameter) {
    double width =
        mrf_parameter_quantile(parameter, 0.95) - mrf_parameter_quantile(parameter, 0.05);
    return width > (parameter->most == 1 ? 0.25 : 1.5);
}

static bool sites_are_independent(const mrf_model *model) {
    for (size_t s = 0; s < model->statistic_count; s++)
        if (mrf_is_wall(&model->statistics[s]) ||
            (!model->statistics[s].part->binning->independent &&
             !(mrf_is_fixed(mrf_parameter_of(model, s)) &&
               mrf_parameter_of(model, s)->prior.a == 0)))
            return false;
    return true;
}

/* Among independent sites of one class, R reports of each reveal R moments and no more. */
static void review_identity(const mrf_case *c, double copies) {
    const mrf_model *model = c->model;
    const char *names[MRF_MAX_PARAMETERS];
    size_t vague = 0, of_model = 0, classes = !c->dyads;
    for (size_t i = 0; i < model->dimension; i++)
        if (is_vague(&model->parameters[i])) {
            names[vague++] = model->parameters[i].name;
            of_model += i < model->structural;
        }
    for (size_t class = 0; c->dyads && class < model->dyads.count; class ++)
        classes += c->dyads[class] > 0;
    if (sites_are_independent(model) && vague > of_model &&
        (double)vague > copies * (double)classes)
        mrf_warn(c->cx,
                 "the data do not identify %s: with independent sites and %.0f report%s of each, "
                 "the noise cannot be told from the model; give more reports, or a narrow or fixed "
                 "prior on the noise",
                 mrf_join(c->arena, names, vague, 12), copies, copies == 1 ? "" : "s");
}

void mrf_review_noise(const mrf_case *c) {
    const mrf_target *target = c->target;
    if (c->model->noise->continuous || c->model->noise->survey)
        return;
    double reports[MRF_MAX_LABELS] = {0}, total = 0, copies = 0;
    for (size_t pattern = 0; pattern < target->patterns; pattern++) {
        double own = 0;
        for (size_t report = 0; report < target->features; report++) {
            own += target->feature[pattern * target->features + report];
            reports[report] +=
                target->population[pattern] * target->feature[pattern * target->features + report];
        }
        total += target->population[pattern] * own;
        if (target->population[pattern] > 0)
            copies = fmax(copies, own);
    }
    review_fit(c, reports, total);
    review_identity(c, copies);
}
