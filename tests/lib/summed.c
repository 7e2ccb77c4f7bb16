/* Surveys of networks with independent pairs, beside a likelihood that is written from the noises'
 * definitions, pair by pair. */
#include "../support/check.h"
#include "../support/enumerate.h"
#include "../support/fixtures.h"

#include "infer/summed/step.h"
#include "kernel/kernel.h"
#include "model/build/build.h"
#include "model/nuisance.h"
#include "model/surveyed.h"

#include <gsl/gsl_randist.h>
#include <string.h>

/* The shape's letters: d directed, o each speaks of its own dyads and the last node of none, g a
 * missing pair and a barred dyad, t trials, i rates that are not pooled. */
static const struct {
    const char *noise, *shape;
    uint32_t nodes;
    double edges;
} table[] = {
    {"reporters", "d", 4, -1},   {"reporters", "dgi", 5, -1}, {"reporters", "", 5, -1},
    {"reporters", "do", 4, 0},   {"reporters", "dog", 6, 0},  {"reporters", "ogi", 6, 0},
    {"reporters", "do", 80, -5}, {"reporters", "og", 80, -5}, {"binomial", "dt", 4, 0},
    {"binomial", "gt", 7, -1},   {"poisson", "dg", 7, -1},    {"poisson", "t", 5, 0},
    {"binomial", "gt", 30, -3},
};

typedef struct {
    const mrf_model *model;
    const mrf_target *target;
    mrf_data data;
    double *values;
} survey;

static double value_of(const survey *s, const char *stem, const char *name) {
    for (size_t i = 0, length = strlen(stem); i < mrf_parameter_count(s->model); i++) {
        const char *own = s->model->parameters[i].name;
        if (strncmp(own, stem, length) == 0 && strcmp(own + length, name) == 0)
            return s->values[i];
    }
    return 0;
}

static double of_reporter(const survey *s, uint32_t r, const mrf_dyad *dyads, const bool *tied,
                          size_t count) {
    const char *name = s->model->space->survey->names[r];
    double would[2], chance = 1, mirror = count == 2 ? value_of(s, "mirror", "") : 0;
    size_t named = 0;
    for (size_t k = 0; k < count; k++) {
        bool yes = mrf_tally_of(&s->data.tallies, dyads[k], r);
        would[k] = tied[k] ? 1 - value_of(s, "false_negative.", name)
                           : value_of(s, "false_positive.", name);
        chance *= yes ? would[k] : 1 - would[k];
        named += yes;
    }
    if (named == 2)
        return chance + mirror * (would[0] + would[1] - 2 * would[0] * would[1]);
    return named ? chance * (1 - mirror) : chance;
}

static double of_count(const survey *s, mrf_dyad dyad, bool tied) {
    const mrf_tally *tally = mrf_tally_of(&s->data.tallies, dyad, 0);
    unsigned count = tally ? (unsigned)tally->count : 0;
    double trials = tally ? tally->trials : 1;
    if (strcmp(s->model->noise->name, "poisson") == 0)
        return gsl_ran_poisson_pdf(count,
                                   trials * value_of(s, "rate.", tied ? "present" : "absent"));
    return gsl_ran_binomial_pdf(
        count, tied ? 1 - value_of(s, "false_negative", "") : value_of(s, "false_positive", ""),
        (unsigned)trials);
}

/* Of a pair's four states, under the model alone and with the chance of its reports. */
static void weigh_pair(const survey *s, uint32_t a, uint32_t b, double alone[4], double joint[4]) {
    const mrf_space *space = s->model->space;
    const mrf_survey *asked = space->survey;
    for (unsigned state = 0; state < 4; state++) {
        mrf_dyad dyads[2];
        bool tied[2];
        size_t count = 0;
        alone[state] = exp(state == 3 ? value_of(s, "mutual", "") : 0);
        for (unsigned way = 0; way < 2; way++) {
            mrf_dyad dyad = mrf_dyad_of(space->directed, way ? b : a, way ? a : b);
            bool open = (space->directed || !way) && !mrf_ties_has(&space->barred, dyad);
            if (state >> way & 1)
                alone[state] *= open * exp(value_of(s, "edges", "") +
                                           value_of(s, "nodematch.", "a") * (a % 2 == b % 2));
            if (open && !mrf_ties_has(&s->data.missing, dyad))
                dyads[count] = dyad, tied[count++] = state >> way & 1;
        }
        joint[state] = alone[state];
        for (uint32_t r = 0; r < asked->reporters; r++)
            if (!asked->node || asked->node[r] == a || asked->node[r] == b)
                joint[state] *= of_reporter(s, r, dyads, tied, count);
        for (size_t k = 0; k < count && !asked->reporters; k++)
            joint[state] *= of_count(s, dyads[k], tied[k]);
    }
}

static double total(const double *four) {
    return four[0] + four[1] + four[2] + four[3];
}

static double log_likelihood(const survey *s) {
    double sum = 0, alone[4], joint[4];
    for (uint32_t b = 0; b < s->model->space->nodes; b++)
        for (uint32_t a = 0; a < b; a++) {
            weigh_pair(s, a, b, alone, joint);
            sum += log(total(joint) / total(alone));
        }
    return sum;
}

static mrf_space *make_space(mrf_context *cx, size_t index) {
    const char *shape = table[index].shape;
    uint32_t nodes = table[index].nodes;
    mrf_space *space = fixture_network(cx, nodes, strchr(shape, 'd'));
    mrf_survey asked = {strchr(shape, 't') ? MRF_TRIALS : MRF_COUNTS,
                        .names = MRF_NEW(cx->arena, const char *, nodes)};
    mrf_attribute parity = {"a", .text = MRF_NEW(cx->arena, const char *, nodes)};
    if (strcmp(table[index].noise, "reporters") == 0) {
        asked.form = MRF_REPORTERS;
        asked.reporters = strchr(shape, 'o') ? nodes - 1 : 3;
        asked.node = strchr(shape, 'o') ? MRF_NEW(cx->arena, uint32_t, nodes) : NULL;
    }
    for (uint32_t i = 0; i < nodes; i++) {
        asked.names[i] = mrf_format(cx->arena, "r%u", i);
        parity.text[i] = i % 2 ? "x" : "y";
        if (asked.node)
            asked.node[i] = i;
    }
    if (strchr(shape, 'g'))
        mrf_ties_add(&space->barred, mrf_dyad_of(space->directed, 0, 1));
    space->survey = mrf_duplicate(cx->arena, &asked, 1, sizeof asked);
    space->attributes = mrf_duplicate(cx->arena, &parity, 1, sizeof parity);
    space->attribute_count = 1;
    return space;
}

static mrf_model *make_model(mrf_context *cx, size_t index, const mrf_space *space,
                             const mrf_data *data) {
    const char *priors[] = {"normal(0.5,0.3)",
                            mrf_format(cx->arena, "edges=normal(%g,0.3)", table[index].edges),
                            "logit_mean.false_positive=normal(-3,0.5)", NULL};
    if (!space->survey->reporters || strchr(table[index].shape, 'i')) {
        bool counted = strcmp(table[index].noise, "poisson") == 0;
        priors[2] = counted ? "rate.absent=gamma(4,8)" : "false_positive=beta(2,30)";
        priors[3] = counted ? "rate.present=gamma(4,2)" : "false_negative=beta(3,4)";
    }
    mrf_model_spec spec = {space->directed ? "edges + nodematch(a) + mutual"
                                           : "edges + nodematch(a)",
                           table[index].noise, .trials = space->survey->form == MRF_TRIALS ? 3 : 0};
    mrf_model *model = NULL;
    REQUIRE_OK(cx, mrf_model_new(cx, space, spec, data, data != NULL, &model));
    REQUIRE_OK(cx, mrf_set_priors(cx, model, priors, priors[3] ? 4 : 3));
    REQUIRE_OK(cx, mrf_settle_pools(cx, model));
    return model;
}

static void draw_values(mrf_context *cx, survey *s, mrf_rng *rng) {
    REQUIRE_OK(cx, mrf_draw_admitted(cx, s->model, rng, s->values));
    REQUIRE_OK(cx, mrf_draw_nuisance(cx, s->model, rng, s->values + s->model->dimension));
}

static survey make_survey(mrf_context *cx, size_t index, mrf_rng *rng) {
    mrf_space *space = make_space(cx, index);
    survey s = {make_model(cx, index, space, NULL), .data = mrf_data_new(cx->arena, space)};
    mrf_ties ties = {.arena = cx->arena};
    mrf_data like = mrf_data_new(cx->arena, space);
    check_about("%s, %s, %u nodes", table[index].noise, table[index].shape, space->nodes);
    s.values = MRF_NEW(cx->arena, double, mrf_parameter_count(s.model));
    draw_values(cx, &s, rng);
    for (uint32_t i = 1; i < space->nodes; i++)
        mrf_ties_add(&ties, mrf_dyad_of(space->directed, i, i == 1 ? 2 : i / 2));
    mrf_ties_sort(&ties);
    mrf_survey_network(s.model, s.values + s.model->structural, &ties, NULL, rng, &like);
    for (unsigned way = 0; way < 2 && strchr(table[index].shape, 'g'); way++)
        mrf_ties_add(&like.missing, mrf_dyad_of(space->directed, 2 + way, 3 - way));
    mrf_ties_sort(&like.missing);
    mrf_survey_network(s.model, s.values + s.model->structural, &ties, &like, rng, &s.data);
    s.model = make_model(cx, index, space, &s.data);
    mrf_target *target = NULL;
    REQUIRE_OK(cx, mrf_target_new(cx, s.model, &s.data, 1, &target));
    s.target = target;
    return s;
}

TEST(the_summed_likelihood_is_the_sum_over_pairs) {
    mrf_rng rng = mrf_rng_from(1);
    for (size_t index = 0; index < MRF_COUNT(table); index++) {
        survey s = make_survey(cx, index, &rng);
        mrf_summed *summed = mrf_summed_new(cx->arena, mrf_pairs_new(cx->arena, s.target));
        double *gradient = MRF_NEW(cx->arena, double, mrf_parameter_count(s.model));
        for (int trial = 0; trial < 2; trial++, draw_values(cx, &s, &rng))
            CHECK_NEAR(mrf_summed_likelihood(summed, s.values, gradient), log_likelihood(&s), 1e-7);
    }
}

TEST(the_posterior_has_its_gradient_and_its_coordinates_go_both_ways) {
    mrf_rng rng = mrf_rng_from(2);
    for (size_t index = 0; index < MRF_COUNT(table); index++) {
        survey s = make_survey(cx, index, &rng);
        mrf_summing summing = mrf_summing_new(cx->arena, s.target);
        mrf_summed_stepper *stepper = mrf_summed_stepper_new(cx->arena, &summing);
        size_t count = summing.coordinates.count;
        double *z = stepper->z, *spare = MRF_NEW(cx->arena, double, count), step = 1e-5;
        mrf_to_coordinates(&summing.coordinates, s.values, z);
        mrf_summed_log_posterior(stepper, z, stepper->gradient);
        for (size_t i = 0; i < count; i++)
            CHECK_NEAR(stepper->values[i], s.values[i], 1e-9);
        for (size_t i = 0; i < count; i++) {
            z[i] += step;
            double above = mrf_summed_log_posterior(stepper, z, spare);
            z[i] -= 2 * step;
            double below = mrf_summed_log_posterior(stepper, z, spare);
            z[i] += step;
            CHECK_NEAR(stepper->gradient[i], (above - below) / (2 * step), 1e-4);
        }
    }
}

static void count_states(const mrf_space *space, mrf_ties *ties, double (*counts)[4]) {
    mrf_ties_sort(ties);
    for (uint32_t b = 0; b < space->nodes; b++)
        for (uint32_t a = 0; a < b; a++, counts++)
            (*counts)[mrf_ties_has(ties, mrf_dyad_of(space->directed, a, b)) +
                      2 * (space->directed && mrf_ties_has(ties, mrf_dyad_of(true, b, a)))]++;
}

/* Each pair's states are cells of one table. */
static void check_states(mrf_arena *arena, const survey *s, double (*counts)[4]) {
    size_t nodes = s->model->space->nodes, pairs = nodes * (nodes - 1) / 2;
    double *chances = MRF_NEW(arena, double, 4 * pairs), *next = chances, alone[4], joint[4];
    for (uint32_t b = 0; b < nodes; b++)
        for (uint32_t a = 0; a < b; a++) {
            weigh_pair(s, a, b, alone, joint);
            for (size_t state = 0; state < 4; state++)
                *next++ = joint[state] / total(joint) / (double)pairs;
        }
    CHECK(misfit(*counts, chances, 4 * pairs) < 4);
}

TEST(hidden_networks_are_drawn_exactly_and_by_the_kernels) {
    mrf_rng rng = mrf_rng_from(3);
    for (size_t index = 0; index < MRF_COUNT(table); index++) {
        survey s = make_survey(cx, index, &rng);
        const mrf_space *space = s.model->space;
        size_t size = (size_t)space->nodes * space->nodes, draws = 40000 / space->nodes;
        double(*counts)[4] = mrf_alloc(cx->arena, size, sizeof *counts);
        double eta[MRF_MAX_ETA],
            *gradient = MRF_NEW(cx->arena, double, mrf_parameter_count(s.model));
        mrf_summed *summed = mrf_summed_new(cx->arena, mrf_pairs_new(cx->arena, s.target));
        mrf_field field = mrf_field_new(cx->arena, space);
        mrf_summed_likelihood(summed, s.values, gradient);
        for (size_t i = 0; i < draws; i++) {
            mrf_summed_draw(summed, &rng, &field.ties);
            count_states(space, &field.ties, counts);
        }
        check_states(cx->arena, &s, counts);

        for (size_t i = s.model->dimension; i < mrf_parameter_count(s.model); i++)
            s.model->parameters[i].prior = (mrf_prior){MRF_FIXED, s.values[i], 0};
        mrf_set_nuisance(&field, s.values + s.model->dimension, s.model->nuisance);
        mrf_target_eta(s.target, s.values, eta);
        mrf_sampler *sampler =
            mrf_local_kernel(s.target)->create(cx->arena, mrf_machine_new(cx), s.target);
        memset(counts, 0, size * sizeof *counts);
        sampler->set_eta(sampler, eta);
        sampler->load(sampler, &field);
        for (size_t i = 0; i < draws; i++) {
            sampler->sweep(sampler, &rng, 4, false);
            sampler->save(sampler, &field);
            count_states(space, &field.ties, counts);
        }
        check_states(cx->arena, &s, counts);
    }
}
