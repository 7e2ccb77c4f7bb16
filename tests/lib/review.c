#include "../support/check.h"
#include "../support/fixtures.h"
#include "../support/rich_network.h"

#include "base/text.h"
#include "model/review/review.h"
#include "model/theta.h"

#include <string.h>

typedef struct {
    mrf_arena *arena;
    const char *text;
} transcript;

static void listen(void *listener, const char *message) {
    transcript *t = listener;
    t->text = mrf_format(t->arena, "%s%s|", t->text, message);
}

typedef struct {
    const char *formula, *noise, *prior;
    size_t copies;
    const char *wanted; /* in the warnings; NULL for none at all */
} trial;

static void check_trial(mrf_context *cx, const mrf_space *space, mrf_data data, trial t) {
    mrf_model *model = fixture_model(cx, space, t.formula, t.noise ? t.noise : "none");
    mrf_target *target = NULL;
    transcript heard = {cx->arena, ""};
    REQUIRE_OK(cx, mrf_set_priors(cx, model, &t.prior, t.prior != NULL));
    REQUIRE_OK(cx, mrf_target_new(cx, model, (mrf_data[]){data, data, data},
                                  t.copies ? t.copies : 1, &target));
    cx->listener = &heard;
    cx->on_warning = listen;
    CHECK(mrf_review(cx, target) == MRF_OK);
    cx->on_warning = NULL;
    cx->listener = NULL;
    check_about("%s gave '%s'", t.formula, heard.text);
    CHECK(t.wanted ? strstr(heard.text, t.wanted) != NULL : !*heard.text);
}

static mrf_data random_ties(mrf_context *cx, const mrf_space *space, double density) {
    mrf_rng rng = mrf_rng_from(1);
    mrf_data data = mrf_data_new(cx->arena, space);
    for (mrf_dyad dyad = mrf_next_dyad(space, 0); dyad; dyad = mrf_next_dyad(space, dyad))
        if (mrf_uniform(&rng) < density)
            mrf_ties_add(&data.ties, dyad);
    return data;
}

TEST(collinear_terms_are_named) {
    const trial trials[] = {
        {"edges + kstar(1)", .wanted = "collinear: edges - 0.5 kstar1 is"},
        {"edges + triangle + cycle(3)", .wanted = "collinear: triangle - cycle3 is"},
        {"edges + gwesp(0.5) + gwnsp(0.5) + gwdsp(0.5)",
         .wanted = "gwesp.fixed.0.5 + gwnsp.fixed.0.5 - gwdsp.fixed.0.5 is"},
        {"edges + gwdegree(0) + isolates", .wanted = "gwdeg.fixed.0 + isolates is"},
        {"edges + nodecov(age) + nodefactor(age)",
         .wanted = "collinear: edges + 0.2 nodecov.age - 2.3 nodefactor.age.9"},
        {"edges + degree(400)", .wanted = "degree400 is the same in every"},
        {"edges + kstar(1)", .prior = "kstar1=fixed(0)"},
        {"edges + kstar(2:3) + gwdegree(3) + triangle + gwesp(5) + nodemix(town) + edgecov(far)",
         .wanted = NULL},
        {"edges + degree(0:40) + esp(1:30)", .noise = "asymmetric"}};
    mrf_space *space = rich_network(cx, 300, false);
    mrf_data data = random_ties(cx, space, 0.03);
    for (size_t i = 0; i < MRF_COUNT(trials); i++)
        check_trial(cx, space, data, trials[i]);
}

TEST(the_scale_of_a_covariate_matters_to_a_default_prior_alone) {
    mrf_space *space = rich_network(cx, 30, false);
    mrf_data data = random_ties(cx, space, 0.3);
    const double scales[] = {1e-12, 1e12};
    for (size_t k = 0; k < MRF_COUNT(scales); k++) {
        for (uint32_t i = 0; i < 30; i++)
            space->attributes[0].number[i] = scales[k] * (1e6 + i % 3);
        const char *wide = mrf_format(cx->arena, "normal(0,%g)", 10 / scales[k]);
        check_trial(cx, space, data,
                    (trial){"edges + nodecov(age) + absdiff(age)", .prior = wide, .wanted = NULL});
        check_trial(cx, space, data,
                    (trial){"edges + absdiff(age)",
                            .wanted = scales[k] < 1 ? "'absdiff.age=normal(0,5e+12)'" : NULL});
        check_trial(cx, space, data,
                    (trial){"edges + absdiff(age) + nodemix(age)", .wanted = "collinear"});
    }
}

TEST(statistics_at_their_bounds_are_named) {
    mrf_space *space = rich_network(cx, 6, false); /* nodes 1, 4 and 5 are in Bath */
    mrf_data within = fixture_data(cx, space, "001?00000000000"),
             across = fixture_data(cx, space, "110000010000001");
    check_trial(cx, space, within,
                (trial){"edges + nodematch(town)",
                        .wanted = "edges - nodematch.town is at its bound in the data, as small"});
    check_trial(
        cx, space, within,
        (trial){"edges + absdiff(age) + nodematch(town)", .wanted = "edges - nodematch.town"});
    check_trial(cx, space, across,
                (trial){"edges + nodematch(town)", .wanted = "nodematch.town is at its bound"});
    check_trial(cx, space, across,
                (trial){"edges + triangle", .wanted = "triangle is at its bound"});
    check_trial(cx, space, across, (trial){"edges + triangle", .prior = "triangle=fixed(1)"});
    check_trial(cx, space, fixture_data(cx, space, "111111111111111"),
                (trial){"edges", .wanted = "as large"});
    space = fixture_network(cx, 3, true);
    check_trial(cx, space, fixture_data(cx, space, "101000"),
                (trial){"edges + mutual", .wanted = "every tie is returned"});
    check_trial(cx, space, fixture_data(cx, space, "111000"),
                (trial){"edges + mutual", .wanted = NULL});
    space = fixture_grid(cx, 2, 2);
    check_trial(cx, space, fixture_data(cx, space, "0?00"),
                (trial){"ising + field", .wanted = "field is at its bound in the data, as small"});
    check_trial(cx, space, fixture_data(cx, space, "0110"),
                (trial){"ising", .wanted = "coupling is at its bound"});
    check_trial(cx, space, fixture_data(cx, space, "0011"),
                (trial){"ising + field", .wanted = NULL});
}

TEST(a_noise_that_explains_every_tie_is_warned_of) {
    mrf_space *space = fixture_network(cx, 205, false);
    mrf_data data = random_ties(cx, space, 0.02);
    data.ties.count = 203;
    check_trial(cx, space, data,
                (trial){"edges + kstar(2)", "flip", "fidelity=fixed(2.29756)",
                        .wanted = "1%, the least that its prior allows, implies 209 false ties, "
                                  "and 203 are observed"});
    check_trial(cx, space, data,
                (trial){"edges + kstar(2)", "asymmetric", "false_positive=uniform(0.02,0.1)",
                        .wanted = "418 false ties"});
    check_trial(cx, space, data, (trial){"edges + kstar(2)", "flip", .wanted = NULL});
    check_trial(cx, space, data, (trial){"edges + kstar(2)", "asymmetric", .copies = 3});
}

TEST(a_noise_that_cannot_be_told_from_the_model_is_warned_of) {
    const trial trials[] = {{"edges", "flip", .wanted = "do not identify edges, fidelity"},
                            {"edges + nodematch(town)", "asymmetric", .wanted = "do not identify"},
                            {"edges", "asymmetric", .copies = 2, .wanted = "2 reports"},
                            {"edges", "asymmetric", .copies = 3},
                            {"edges", "flip", .copies = 2},
                            {"edges", "flip", .prior = "fidelity=normal(2,0.1)"},
                            {"edges + gwesp(0.5)", "flip", .wanted = NULL}};
    mrf_space *space = rich_network(cx, 20, false);
    for (size_t i = 0; i < MRF_COUNT(trials); i++)
        check_trial(cx, space, random_ties(cx, space, 0.3), trials[i]);
}
