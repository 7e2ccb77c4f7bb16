/* The scan and the strata, on networks too large to enumerate. */
#include "../support/check.h"
#include "../support/fixtures.h"

#include "base/numeric.h"
#include "kernel/kernel.h"
#include "model/build/build.h"

#include <gsl/gsl_statistics_double.h>

enum { DRAWS = 60, MOST = 8 };

/* With a numeric attribute x, which has a long tail, and a category g. */
static mrf_target *make_target(mrf_context *cx, uint32_t nodes, bool directed,
                               mrf_model_spec spec) {
    mrf_space *space = fixture_network(cx, nodes, directed);
    double *x = MRF_NEW(cx->arena, double, nodes);
    const char **g = MRF_NEW(cx->arena, const char *, nodes);
    mrf_rng rng = mrf_rng_from(nodes);
    for (uint32_t i = 0; i < nodes; i++) {
        x[i] = exp(mrf_normal(&rng));
        g[i] = mrf_toss(&rng) ? "a" : "b";
    }
    mrf_attribute attributes[] = {{"x", g, x, true}, {"g", g, NULL, false}};
    space->attributes = mrf_duplicate(cx->arena, attributes, 2, sizeof *attributes);
    space->attribute_count = 2;
    mrf_model *model = NULL;
    mrf_target *target = NULL;
    REQUIRE_OK(cx, mrf_model_new(cx, space, spec, NULL, 0, &model));
    REQUIRE_OK(cx, mrf_target_new(cx, model, NULL, 0, &target));
    target->typical_ties = nodes;
    return target;
}

/* Each draw's statistics are also held to a full count under the other model. */
static void draw(mrf_context *cx, const mrf_kernel *kernel, const mrf_target *target,
                 const mrf_model *counted, const double *eta, size_t sweeps,
                 double rows[DRAWS][MOST]) {
    mrf_sampler *sampler = kernel->create(cx->arena, mrf_machine_new(cx), target);
    mrf_meter meter = mrf_meter_new(cx->arena, counted);
    mrf_field field = mrf_field_new(cx->arena, counted->space);
    mrf_rng rng = mrf_rng_from(sweeps);
    sampler->load(sampler, &target->guess);
    sampler->set_eta(sampler, eta);
    sampler->sweep(sampler, &rng, 4 * sweeps, false);
    for (size_t i = 0; i < DRAWS; i++) {
        double full[MOST];
        sampler->sweep(sampler, &rng, sweeps, i % 2);
        sampler->measure(sampler, rows[i]);
        sampler->save(sampler, &field);
        mrf_meter_read(&meter, &field, full);
        for (size_t s = 0; s < target->size; s++)
            CHECK_NEAR(rows[i][s], full[s], 1e-9 * fabs(full[s]));
        if (i % 3 == 0)
            sampler->load(sampler, &field);
    }
}

static void check_agreement(size_t size, double a[DRAWS][MOST], double b[DRAWS][MOST]) {
    for (size_t s = 0; s < size; s++) {
        double sd = hypot(gsl_stats_sd(&a[0][s], MOST, DRAWS), gsl_stats_sd(&b[0][s], MOST, DRAWS));
        CHECK(sd > 0);
        CHECK_NEAR(gsl_stats_mean(&a[0][s], MOST, DRAWS), gsl_stats_mean(&b[0][s], MOST, DRAWS),
                   4.5 * sd / sqrt(DRAWS));
    }
}

TEST(a_scan_agrees_with_tie_no_tie_on_large_networks) {
    static const struct {
        uint32_t nodes;
        bool directed;
        const char *formula;
        double eta[MOST];
    } cases[] = {
        {4200, false, "edges + nodematch(g) + gwesp(0.25)", {-8.8, 1, 1.8}},
        {400,
         true,
         "edges + nodematch(g) + mutual + gwesp(0.5) + gwidegree(0.5)",
         {-6.5, 1, 3, 1, -0.7}},
        {300, false, "edges + gwdsp(0.3) + triangle + isolates", {-4.5, -0.1, 1.2, 0.5}},
    };
    for (size_t i = 0; i < MRF_COUNT(cases); i++) {
        check_about("%s", cases[i].formula);
        const mrf_target *target = make_target(cx, cases[i].nodes, cases[i].directed,
                                               (mrf_model_spec){.formula = cases[i].formula});
        double rows[2][DRAWS][MOST];
        draw(cx, &mrf_scan_kernel, target, target->model, cases[i].eta, 5, rows[0]);
        draw(cx, &mrf_tnt_kernel, target, target->model, cases[i].eta, 16, rows[1]);
        check_agreement(target->size, rows[0], rows[1]);
    }
}

TEST(strata_change_no_statistic_and_no_distribution) {
    mrf_model_spec spec = {.formula = "edges + absdiff(x) + nodematch(g):nodecov(x) + gwesp(0.3)"};
    const mrf_target *rounded = make_target(cx, 250, false, spec);
    spec.exact_classes = true;
    const mrf_target *exact = make_target(cx, 250, false, spec);
    CHECK(rounded->model->dyads.types <= MRF_EXACT_TYPES && exact->model->dyads.types == 250);
    const double eta[] = {-3.5, -2, 0.15, 0.6};
    double rows[3][DRAWS][MOST];
    draw(cx, &mrf_gibbs_kernel, exact, exact->model, eta, 4, rows[0]);
    draw(cx, &mrf_scan_kernel, rounded, exact->model, eta, 5, rows[1]);
    draw(cx, &mrf_tnt_kernel, rounded, exact->model, eta, 24, rows[2]);
    check_agreement(exact->size, rows[0], rows[1]);
    check_agreement(exact->size, rows[0], rows[2]);
}
