#include "../support/check.h"
#include "../support/fixtures.h"

#include "base/numeric.h"
#include "infer/exact/methods.h"
#include "infer/exact/sum.h"
#include "model/build/build.h"

#include <string.h>

static mrf_target *target_of(mrf_context *cx, const mrf_space *space, const char *formula,
                             const char *noise, const char *first, const char *second) {
    mrf_data data[2];
    size_t count = 0;
    if (first)
        data[count++] = fixture_data(cx, space, first);
    if (second)
        data[count++] = fixture_data(cx, space, second);
    mrf_model *model = NULL;
    mrf_target *target = NULL;
    REQUIRE_OK(cx, mrf_model_new(cx, space, (mrf_model_spec){formula, .noise = noise}, data, count,
                                 &model));
    REQUIRE_OK(cx, mrf_target_new(cx, model, data, count, &target));
    return target;
}

/* Writes the field whose free sites are the digits of the number. */
static void field_numbered(const mrf_target *target, size_t number, mrf_field *field) {
    const mrf_space *space = target->model->space;
    mrf_dyad dyad = 0;
    field->ties.count = 0;
    for (size_t i = 0; i < mrf_sites(space); i++) {
        dyad = field->labels ? 0 : mrf_next_dyad(space, dyad);
        int label = target->fixed_label[field->labels ? target->site_pattern[i]
                                                      : mrf_dyad_pattern(target, dyad)];
        if (label == MRF_FREE) {
            label = (int)(number % target->model->labels);
            number /= target->model->labels;
        }
        if (field->labels)
            field->labels[i] = (uint8_t)label;
        else if (label)
            mrf_ties_add(&field->ties, dyad);
    }
}

/* Measures each field afresh. */
static double plain_sum(mrf_context *cx, const mrf_target *target, const double *theta) {
    size_t count = (size_t)round(pow(target->model->labels, (double)target->free_sites));
    double *logs = MRF_NEW(cx->arena, double, count), eta[64], t[64], ones[64];
    mrf_field field = mrf_field_new(cx->arena, target->model->space);
    mrf_meter meter = mrf_meter_new(cx->arena, target->model);
    REQUIRE_OK(cx, mrf_check_memory(cx));
    mrf_target_eta(target, theta, eta);
    for (size_t i = 0; i < count; i++) {
        field_numbered(target, i, &field);
        if (field.labels) {
            mrf_target_measure_grid(target, field.labels, t);
        } else {
            mrf_graph_load(meter.graph, &field.ties);
            mrf_target_measure_graph(target, meter.graph, meter.bin_counts, ones, t);
        }
        logs[i] = mrf_dot(eta, t, target->size);
    }
    return mrf_normalise_logs(logs, count);
}

/* At theta, and with the model's part of it reversed and made huge. */
static void check_sum(mrf_context *cx, const mrf_target *target, const double *theta) {
    const double factors[] = {1, -1, 30, -30, 500, -500};
    const mrf_exact *sum = NULL;
    REQUIRE_OK(cx, mrf_exact_new(cx, target, &sum));
    for (size_t i = 0; i < MRF_COUNT(factors); i++) {
        double scaled[16];
        for (size_t k = 0; k < target->model->dimension; k++)
            scaled[k] = theta[k] * (k < target->model->statistic_count ? factors[i] : 1);
        check_about("%s under %s, times %g", target->model->spec.formula,
                    target->model->noise->name, factors[i]);
        CHECK_NEAR(mrf_exact_at_theta(sum, scaled, 0), plain_sum(cx, target, scaled),
                   1e-9 * fabs(factors[i]));
    }
}

TEST(grids_agree_with_a_plain_sum_in_every_geometry) {
    for (int shape = 0; shape < 8; shape++) {
        mrf_space *space = fixture_grid(cx, 3, 4);
        space->periodic = shape & 1;
        space->neighbours = shape & 2 ? 8 : 4;
        space->outside = shape & 4 ? (uint8_t[12]){[2] = 1, [5] = 1} : NULL;
        check_sum(cx, target_of(cx, space, "ising + field", "none", NULL, NULL),
                  (double[]){0.4, -0.3});
        check_sum(cx, target_of(cx, space, "ising + field", "none", "1?0??1??0?11", NULL),
                  (double[]){0.4, 0.3});
        check_sum(cx, target_of(cx, space, "ising", "flip", "1100?1010011", NULL),
                  (double[]){0.7, 100});
        check_sum(cx, target_of(cx, space, "ising", "asymmetric", "1100?1010011", "10?0?1110011"),
                  (double[]){0.3, 0.1, 0.25});
        space->columns = 3;
        check_sum(cx, target_of(cx, space, "potts(4)", "none", "12??4?3??", NULL), (double[]){0.8});
        check_sum(cx, target_of(cx, space, "potts(3)", "gaussian", "19?052783", NULL),
                  (double[]){0.8, 1, 4, 8, 1, 2, 0.5});
    }
}

TEST(any_graph_of_pixels_agrees_with_a_plain_sum) {
    mrf_rng rng = mrf_rng_from(1);
    for (int tenths = 0; tenths <= 10; tenths += 2) {
        mrf_space *space = fixture_grid(cx, 1, 11);
        space->neighbours = 0;
        for (uint32_t a = 0; a < 11; a++)
            for (uint32_t b = a + 1; b < 11; b++)
                if (10 * mrf_uniform(&rng) < tenths)
                    mrf_ties_add(&space->links, mrf_dyad_of(false, a, b));
        check_sum(cx, target_of(cx, space, "ising + field", "flip", "110?0101001", NULL),
                  (double[]){0.3, 0.2, 0.6});
    }
}

TEST(a_large_tree_is_within_reach) {
    mrf_space *space = fixture_grid(cx, 1, 255);
    space->neighbours = 0;
    for (uint32_t child = 1; child < 255; child++)
        mrf_ties_add(&space->links, mrf_dyad_of(false, (child - 1) / 2, child));
    const mrf_exact *sum = NULL;
    REQUIRE_OK(cx, mrf_exact_new(cx, target_of(cx, space, "ising", "none", NULL, NULL), &sum));
    CHECK_NEAR(mrf_exact_at_theta(sum, (double[]){0.6}, 0), log(2) + 254 * log(2 * cosh(0.6)),
               1e-9);
}

TEST(networks_agree_with_a_plain_sum) {
    mrf_space *space = fixture_network(cx, 5, false);
    const char *formula = "edges + gwesp(0.3) + triangle";
    const double theta[] = {-0.7, 0.4, 0.2, 0.1, 0.3};
    check_sum(cx, target_of(cx, space, formula, "none", NULL, NULL), theta);
    check_sum(cx, target_of(cx, space, formula, "none", "1100101101", NULL), theta);
    mrf_ties_add(&space->barred, mrf_dyad_of(false, 0, 3));
    check_sum(cx, target_of(cx, space, formula, "none", "1?0?101?01", NULL), theta);
    check_sum(cx, target_of(cx, space, formula, "asymmetric", "1?00101101", "1101?01001"), theta);
    space = fixture_network(cx, 4, true);
    check_sum(cx, target_of(cx, space, "edges + mutual + gwdsp(1)", "flip", "1?0010110100", NULL),
              theta);
}

/* 21 dyads are enumerated in several pieces. */
TEST(the_recursion_over_degrees_agrees_with_enumeration) {
    mrf_target *target = target_of(cx, fixture_network(cx, 7, false), "edges + kstar(2) + isolates",
                                   "none", NULL, NULL);
    const mrf_exact *a = NULL, *b = NULL;
    REQUIRE_OK(cx, mrf_sum_by_degrees(cx, target, &a));
    REQUIRE_OK(cx, mrf_sum_by_enumeration(cx, target, &b));
    const double thetas[][3] = {
        {0, 0, 0}, {-1, 0.2, 0.7}, {2, -1, -1}, {-100, 20, 3}, {90, -40, 300}};
    const double *etas[] = {thetas[0], thetas[1], thetas[2], thetas[3], thetas[4]};
    double together[MRF_COUNT(thetas)];
    a->log_sums(a, etas, MRF_COUNT(thetas), together, 0);
    for (size_t i = 0; i < MRF_COUNT(thetas); i++) {
        CHECK_NEAR(mrf_exact_at_theta(a, thetas[i], 0), mrf_exact_at_theta(b, thetas[i], 0), 1e-9);
        CHECK_NEAR(together[i], mrf_exact_at_theta(a, thetas[i], 0), 0);
    }
}

TEST(sixteen_nodes_with_independent_ties_have_the_binomial_sum) {
    const mrf_exact *sum = NULL;
    REQUIRE_OK(
        cx,
        mrf_exact_new(
            cx, target_of(cx, fixture_network(cx, 16, false), "edges", "none", NULL, NULL), &sum));
    const double values[] = {-1.5, 0, 40};
    for (size_t i = 0; i < MRF_COUNT(values); i++)
        CHECK_NEAR(mrf_exact_at_theta(sum, &values[i], 0), 120 * mrf_softplus(values[i]), 1e-9);
}

TEST(what_is_out_of_reach_is_refused) {
    const struct {
        mrf_space *space;
        const char *formula;
        bool within;
    } cases[] = {{fixture_grid(cx, 20, 300), "ising", true},
                 {fixture_grid(cx, 23, 23), "ising", false},
                 {fixture_grid(cx, 14, 14), "potts(3)", false},
                 {fixture_network(cx, 8, false), "triangle", true},
                 {fixture_network(cx, 9, false), "triangle", false},
                 {fixture_network(cx, 17, false), "kstar(2)", false},
                 {fixture_network(cx, 6, true), "ostar(2)", false}};
    for (size_t i = 0; i < MRF_COUNT(cases); i++) {
        check_about("case %zu", i);
        mrf_status status = mrf_exact_check(
            cx, target_of(cx, cases[i].space, cases[i].formula, "none", NULL, NULL));
        CHECK(cases[i].within ? status == MRF_OK
                              : status == MRF_FAILED && strstr(cx->message, "mrf-exchange"));
    }
}
