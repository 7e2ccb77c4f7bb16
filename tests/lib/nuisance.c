/* The noises whose parameters go with the hidden field: reporters' rates, and channels. */
#include "../support/check.h"
#include "../support/fixtures.h"

#include "model/build/build.h"
#include "model/measurements.h"
#include "model/nuisance.h"
#include "model/relabel.h"
#include "model/surveyed.h"
#include "model/theta.h"

#include <gsl/gsl_randist.h>
#include <string.h>

enum { SITES = 6, MOST = 32, TRIALS = 3000 };

static const struct {
    const char *noise, *covariance, *priors[3];
} table[] = {
    {"gaussian", "shared", {"mean=normal(1,2)", "sd=inverse_chi(3,0.7)"}},
    {"gaussian", "separate", {"mean=normal(1,2)", "sd=inverse_chi(3,0.7)"}},
    {"student", "separate", {"mean=normal(1,2)", "sd=inverse_chi(3,0.7)", "df=gamma(4,1)"}},
    {"reporters", NULL, {"logit_mean.false_positive=normal(-1,1)"}},
    {"reporters", NULL, {"false_positive=beta(2,5)", "false_negative=beta(2,3)"}},
};

typedef struct {
    mrf_model *model;
    mrf_field field;
    mrf_data data;
} problem;

static problem make_problem(mrf_context *cx, size_t index) {
    static const char *names[] = {"a", "b", "c"};
    static uint32_t nodes[] = {0, 1, 2};
    static mrf_survey survey = {MRF_REPORTERS, 3, names, nodes};
    bool grid = table[index].covariance;
    mrf_space *space = grid ? fixture_grid(cx, 2, 3) : fixture_network(cx, 4, true);
    space->channels = grid ? 2 : 0;
    space->channel_names = names;
    space->survey = grid ? NULL : &survey;
    problem p = {NULL, mrf_field_new(cx->arena, space), mrf_data_new(cx->arena, space)};
    mrf_model_spec spec = {grid ? "potts(3)" : "edges", table[index].noise,
                           .covariance = table[index].covariance};
    size_t priors = 1;
    while (priors < 3 && table[index].priors[priors])
        priors++;
    REQUIRE_OK(cx, mrf_model_new(cx, space, spec, NULL, 0, &p.model));
    REQUIRE_OK(cx, mrf_set_priors(cx, p.model, table[index].priors, priors));
    REQUIRE_OK(cx, mrf_settle_pools(cx, p.model));
    REQUIRE(p.model->nuisance <= MOST);
    if (grid)
        memcpy(p.field.labels, (uint8_t[]){0, 0, 0, 0, 2, 2}, SITES);
    for (uint32_t i = 0; !grid && i < 4; i++)
        mrf_ties_add(&p.field.ties, mrf_dyad_of(true, i, i ? i - 1 : 1));
    check_about("case %zu, %s", index, table[index].noise);
    return p;
}

/* Draws the values from the prior, and the data given them. */
static const mrf_target *simulate(mrf_context *cx, problem *p, mrf_rng *rng, double *values) {
    const mrf_model *model = p->model;
    mrf_target *target = NULL;
    REQUIRE_OK(cx, mrf_draw_nuisance(cx, model, rng, values));
    if (model->space->survey)
        mrf_survey_network(model, values, &p->field.ties, NULL, rng, &p->data);
    else
        model->noise->emit(model, values, p->field.labels, SITES, rng, p->data.values);
    REQUIRE_OK(cx, mrf_target_new(cx, model, &p->data, 1, &target));
    return target;
}

/* The truth and a draw given its data are exchangeable, so either is as likely to be the greater,
 * and to be the further from a draw of the prior. */
TEST(an_update_keeps_the_posterior) {
    mrf_rng rng = mrf_rng_from(1);
    for (size_t index = 0; index < MRF_COUNT(table); index++) {
        problem p = make_problem(cx, index);
        double rises[MOST] = {0}, leaves[MOST] = {0}, truth[MOST], drawn[MOST], other[MOST];
        for (size_t trial = 0; trial < TRIALS; trial++) {
            const mrf_target *target = simulate(cx, &p, &rng, truth);
            double *scratch = MRF_NEW(cx->arena, double, target->scratch);
            memcpy(drawn, truth, sizeof truth);
            for (int turn = 0; turn < 3; turn++)
                p.model->noise->nuisance->update(target, &p.field, &rng, trial % 2, scratch, drawn);
            REQUIRE_OK(cx, mrf_draw_nuisance(cx, p.model, &rng, other));
            for (size_t i = 0; i < p.model->nuisance; i++) {
                rises[i] += drawn[i] > truth[i];
                leaves[i] += fabs(drawn[i] - other[i]) > fabs(truth[i] - other[i]);
            }
        }
        for (size_t i = 0; i < p.model->nuisance; i++) {
            CHECK_NEAR(rises[i], TRIALS / 2.0, 2 * sqrt(TRIALS));
            CHECK_NEAR(leaves[i], TRIALS / 2.0, 2 * sqrt(TRIALS));
        }
    }
}

/* Student's is a mixture of normals over their precision. */
static double density(mrf_vectors v, const double *values, size_t label, double x, double y) {
    const double *mean = values + mrf_mean_at(v, label),
                 *sd = values + mrf_covariance_at(v, mrf_covariance_of(v, label));
    double sum = 0, step = 0.01;
    for (int i = v.student ? -3000 : 0; i <= (v.student ? 500 : 0); i++) {
        double precision = exp(i * step), root = sqrt(precision);
        sum += gsl_ran_bivariate_gaussian_pdf(x - mean[0], y - mean[1], sd[0] / root, sd[1] / root,
                                              sd[2]) *
               (v.student
                    ? step * precision * gsl_ran_gamma_pdf(precision, values[0] / 2, 2 / values[0])
                    : 1);
    }
    return sum;
}

TEST(channels_have_the_density_of_a_normal_or_of_a_mixture_of_them) {
    mrf_rng rng = mrf_rng_from(2);
    for (size_t index = 0; table[index].covariance; index++) {
        problem p = make_problem(cx, index);
        double values[MOST], potentials[3 * 2 * SITES];
        const mrf_target *target = simulate(cx, &p, &rng, values);
        double found = mrf_measurement_potentials(
                   target, values, MRF_NEW(cx->arena, double, target->scratch), potentials),
               wanted = 0;
        for (size_t i = 0; i < SITES; i++) {
            found += potentials[3 * target->site_pattern[i] + i % 3];
            wanted += log(density(mrf_vectors_of(p.model), values, i % 3, p.data.values[i],
                                  p.data.values[SITES + i]));
        }
        CHECK_NEAR(found, wanted, 1e-6);
    }
}

TEST(labels_are_renamed_together_with_their_parameters) {
    mrf_rng rng = mrf_rng_from(3);
    problem p = make_problem(cx, 1);
    mrf_vectors v = mrf_vectors_of(p.model);
    double values[MOST];
    const mrf_target *target = simulate(cx, &p, &rng, values);
    mrf_set_nuisance(&p.field, values, p.model->nuisance);
    mrf_match_labels(target, (uint8_t[]){1, 1, 1, 2, 0, 0}, &p.field);
    CHECK(memcmp(p.field.labels, (uint8_t[]){1, 1, 1, 1, 0, 0}, SITES) == 0);
    for (size_t was = 0; was < 3; was++) {
        size_t now = (was + 1) % 3;
        CHECK(p.field.nuisance[mrf_mean_at(v, now) + 1] == values[mrf_mean_at(v, was) + 1]);
        CHECK(p.field.nuisance[mrf_covariance_at(v, now) + 2] ==
              values[mrf_covariance_at(v, was) + 2]);
    }
    mrf_sort_labels(target, &p.field);
    for (size_t label = 1; label < 3; label++)
        CHECK(p.field.nuisance[mrf_mean_at(v, label - 1)] <
              p.field.nuisance[mrf_mean_at(v, label)]);
}
