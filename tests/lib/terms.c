#include "../support/check.h"
#include "../support/fixtures.h"
#include "../support/rich_network.h"

#include "base/text.h"
#include "model/build/build.h"
#include "model/build/registries.h"
#include "model/terms/term.h"

#include <string.h>

/* A call of any term, by what its first argument is called. */
static const char *example(mrf_context *cx, const mrf_term *term, const mrf_space *space) {
    const char *first = term->arguments[0] && *term->arguments[0] != '!' ? term->arguments[0] : "";
    const char *const calls[][2] = {
        {"", ""},
        {"attr", "age"},
        {"x", "far"},
        {"decay", "1.5"},
        {"lambda", "2"},
        {"from", "0:2, 3"},
        {"base", "nodes = 2:4"},
        {"nodes", "2:3"},
        {"by", "town"},
        {"same", ""},
        {"keep", ""},
        {"levels", ""},
        {"term", "nodematch(town)"},
        {"k", space->nodes < 20 ? "3:6" : "3:4"},
        {"d", mrf_format(cx->arena, "c(0:3, %u:%u)", space->nodes - 4, space->nodes)}};
    if (strcmp(first, "first") == 0)
        return mrf_format(cx->arena, "edgecov(far) %s (nodematch(town) + absdiff(age))",
                          term->name);
    const char *const whole[][2] = {
        {"F", "~gwesp(0.5) + edges + isolates, ~absdiff(age) < 5"},
        {"Log", "~edges + twopath + F(~triangle, ~nodematch(town)), -3"},
        {"Exp", "~density"},
        {"smalldiff", "age, 2"},
        {"diff", "age, sign.action = 'abs'"}};
    for (size_t i = 0; i < MRF_COUNT(whole); i++)
        if (strcmp(term->name, whole[i][0]) == 0)
            return mrf_format(cx->arena, "%s(%s)", term->name, whole[i][1]);
    if (strcmp(term->name, "sociality") == 0)
        first = "base";
    size_t i = 0;
    while (i < MRF_COUNT(calls) && strcmp(calls[i][0], first) != 0)
        i++;
    REQUIRE(i < MRF_COUNT(calls));
    return mrf_format(cx->arena, "%s(%s)", term->name, calls[i][1]);
}

static mrf_graph *random_graph(mrf_context *cx, const mrf_model *model, double density,
                               mrf_rng *rng) {
    mrf_graph *graph = mrf_model_graph(cx->arena, model);
    REQUIRE(graph);
    for (mrf_dyad dyad = 0; (dyad = mrf_following(&model->support, dyad));)
        if (mrf_uniform(rng) < density)
            mrf_graph_toggle(graph, mrf_from(dyad), mrf_to(dyad));
    return graph;
}

static void count(const mrf_model *model, const mrf_graph *graph, double *bin_counts,
                  double *statistics) {
    mrf_bin_graph(model, graph, bin_counts);
    mrf_model_statistics(model, bin_counts, statistics);
}

/* Toggles dyads, and then toggles them back: the change must be the same from either side. */
static void check_changes(mrf_context *cx, const mrf_model *model, double density, int toggles,
                          mrf_rng *rng) {
    enum { MOST = 32 };
    mrf_graph *graph = random_graph(cx, model, density, rng);
    double *bin_counts = MRF_NEW(cx->arena, double, model->bins);
    double before[MOST], after[MOST], change[MOST], back[MOST];
    REQUIRE(bin_counts && model->statistic_count <= MOST);
    count(model, graph, bin_counts, before);
    for (int i = 0; i < toggles; i++) {
        uint32_t from = (uint32_t)mrf_below(rng, graph->nodes);
        uint32_t to = mrf_random_partner(&model->support, from, rng);
        if (from == to)
            continue;
        double sign = mrf_graph_has(graph, from, to) ? -1 : 1;
        mrf_tie_change(model, graph, from, to, change);
        mrf_graph_toggle(graph, from, to);
        mrf_tie_change(model, graph, from, to, back);
        count(model, graph, bin_counts, after);
        mrf_graph_toggle(graph, from, to);
        for (size_t s = 0; s < model->statistic_count; s++) {
            CHECK_NEAR(sign * change[s], after[s] - before[s], 1e-9 + 1e-13 * fabs(after[s]));
            CHECK_NEAR(back[s], change[s], 1e-9);
        }
    }
    mrf_release(bin_counts);
}

/* Without direction, with it, and with two modes. */
enum { PLAIN, DIRECTED, TWO_MODES, SHAPES };

static mrf_space *shaped_network(mrf_context *cx, uint32_t nodes, int shape) {
    mrf_space *space = rich_network(cx, nodes, shape == DIRECTED);
    space->first_mode = shape == TWO_MODES ? nodes / 2 : 0;
    return space;
}

static void check_every_term(mrf_context *cx, uint32_t nodes, double density, int toggles) {
    static const bool suits[][SHAPES] = {[MRF_EITHER_WAY] = {true, true, true},
                                         [MRF_UNDIRECTED_ONLY] = {true, false, true},
                                         [MRF_DIRECTED_ONLY] = {false, true, false},
                                         [MRF_TWO_MODES_ONLY] = {false, false, true}};
    mrf_rng rng = mrf_rng_from(nodes);
    for (int shape = 0; shape < SHAPES; shape++) {
        mrf_space *space = shaped_network(cx, nodes, shape);
        for (const mrf_term *const *family = mrf_terms; *family; family++)
            for (const mrf_term *term = *family; term->name; term++) {
                if (term->kind == MRF_GRID || !suits[term->direction][shape])
                    continue;
                const char *call = example(cx, term, space);
                check_about("%s, %u nodes, density %g, shape %d", call, nodes, density, shape);
                check_changes(cx, fixture_model(cx, space, call, "none"), density, toggles, &rng);
            }
    }
}

TEST(changes_are_differences_of_counts_whatever_the_arguments) {
    const char *const calls[SHAPES][12] = {
        [PLAIN] = {"gwesp + gwdegree", "altkstar", "degree(0:2, town)", "degree(0:2, town, TRUE)",
                   "triangle(town, TRUE)", "triangle", "gwdegree(1, TRUE, town)",
                   "kstar(2, town, -1)",
                   "F(~F(~gwdsp, ~nodematch(town)) + threetrail, ~!nodematch(age))"},
        [DIRECTED] = {"mutual(town, diff = TRUE)", "mutual(by = town)", "asymmetric",
                      "ttriple + ctriple + cyclicalties + triangle",
                      "gwidegree + idegrange(1, 3, town)",
                      "esp(0:3, ITP) + dsp(0:3, ITP) + nsp(0:3, ITP)",
                      "esp(0:3, RTP) + dsp(0:3, RTP) + nsp(0:3, RTP)",
                      "esp(0:3, OSP) + dsp(0:3, OSP) + nsp(0:3, OSP)",
                      "esp(0:3, ISP) + dsp(0:3, ISP) + nsp(0:3, ISP)"},
        [TWO_MODES] = {"b1nodematch(town, beta = 0.5)", "b2nodematch(town, TRUE, alpha = 0.5)",
                       "b1nodematch(age, byb2attr = town)", "gwb1dsp + gwb2degree",
                       "b1star(2, town)", "diff(age)"}};
    mrf_rng rng = mrf_rng_from(2);
    for (int shape = 0; shape < SHAPES; shape++)
        for (const char *const *call = calls[shape]; *call; call++)
            for (int tenths = 1; tenths < 10; tenths += 3) {
                check_about("%s, %d tenths full", *call, tenths);
                check_changes(cx, fixture_model(cx, shaped_network(cx, 11, shape), *call, "none"),
                              tenths / 10.0, 60, &rng);
            }
}

TEST(a_curve_gives_the_potentials_of_the_fixed_term_at_any_decay) {
    const double decays[] = {0, 0.01, 0.3, 0.7, 1.9, 4, 9, 30};
    for (uint32_t nodes = 5; nodes < 4000; nodes *= 9)
        for (size_t i = 0; i < 2 * MRF_COUNT(decays); i++) {
            const char *term = i % 2 ? "altkstar" : "gwdegree";
            double shape = i % 2 ? exp(decays[i / 2]) : decays[i / 2], eta[MRF_MAX_PARAMETERS];
            mrf_space *space = fixture_network(cx, nodes, false);
            const mrf_model *curved = fixture_model(cx, space, term, "none");
            const mrf_statistic *fixed =
                fixture_model(cx, space, mrf_format(cx->arena, "%s(%.17g)", term, shape), "none")
                    ->statistics;
            double *potentials = MRF_NEW(cx->arena, double, curved->bins);
            check_about("%s, %u nodes, shape %g, rank %zu", term, nodes, shape,
                        curved->statistic_count);
            mrf_model_eta(curved, (double[]){2, shape}, eta);
            mrf_model_potentials(curved, eta, potentials);
            for (size_t bin = 0; bin < nodes; bin++)
                CHECK_NEAR(potentials[fixed->part->offset + bin], 2 * fixed->weights[bin],
                           1e-6 * pow((double)bin, i % 2 ? 2 : 1));
        }
}

TEST(changes_are_differences_of_counts_on_small_graphs) {
    const double densities[] = {0, 0.1, 0.3, 0.6, 0.95, 1};
    for (size_t i = 0; i < MRF_COUNT(densities); i++)
        check_every_term(cx, 9, densities[i], 30);
}

TEST(changes_are_differences_of_counts_where_dyads_are_hashed) {
    check_every_term(cx, 260, 0, 3);
    check_every_term(cx, 260, 0.04, 12);
}

TEST(changes_are_differences_of_counts_on_a_large_nearly_complete_graph) {
    check_every_term(cx, 70, 0.99, 2);
}

TEST(changes_are_right_where_shared_partners_pass_a_byte) {
    mrf_rng rng = mrf_rng_from(1);
    mrf_space *space = rich_network(cx, 262, false);
    check_changes(cx, fixture_model(cx, space, "esp(253:258) + dsp(253:258) + triangle", "none"),
                  0.99, 2, &rng);
}

static const char *measured(mrf_context *cx, const mrf_space *space, const char *formula,
                            const mrf_ties *ties) {
    mrf_model *model = fixture_model(cx, space, formula, "none");
    mrf_meter meter = mrf_meter_new(cx->arena, model);
    double statistics[MRF_MAX_PARAMETERS];
    mrf_meter_read(&meter, &(mrf_field){.ties = *ties}, statistics);
    const char *text = "";
    for (size_t s = 0; s < model->statistic_count; s++)
        text = mrf_format(cx->arena, "%s%s%s=%.10g", text, s ? " " : "", model->statistics[s].name,
                          statistics[s]);
    return text;
}

static void check_complete(mrf_context *cx, uint32_t nodes, bool directed, const char *formula,
                           const char *expected) {
    mrf_space *space = rich_network(cx, nodes, directed);
    mrf_ties ties = {.arena = cx->arena};
    for (mrf_dyad dyad = mrf_next_dyad(space, 0); dyad; dyad = mrf_next_dyad(space, dyad))
        mrf_ties_add(&ties, dyad);
    const char *found = measured(cx, space, formula, &ties);
    check_about("%s gave %s", formula, found);
    CHECK(strcmp(found, expected) == 0);
}

TEST(complete_graphs_have_their_known_counts) {
    check_complete(
        cx, 7, false, "cycle(3:6) + twopath + concurrent + nsp(0) + dsp(5)",
        "cycle3=35 cycle4=105 cycle5=252 cycle6=420 twopath=105 concurrent=7 nsp0=0 dsp5=21");
    check_complete(cx, 5, true, "cycle(2:5) + triangles + m2star + idegree(4) + dgwesp(0)",
                   "cycle2=10 cycle3=20 cycle4=30 cycle5=24 triangle=80 m2star=60 idegree4=5 "
                   "gwesp.OTP.fixed.0=20");
    check_complete(cx, 300, false, "esp(298) + triangle", "esp298=44850 triangle=4455100");
    /* With a decay of log 2, a count of k weighs 2 - 2^(1 - k). */
    check_complete(
        cx, 5, false, "gwesp(0.693147180559945) + gwdegree(0.693147180559945) + altkstar(2)",
        "gwesp.fixed.0.693147180559945=17.5 gwdeg.fixed.0.693147180559945=9.375 altkstar.2=21.25");
}

TEST(levels_are_ordered_and_chosen_as_in_ergm) {
    const char *const cases[][2] = {
        {"nodefactor(age)", "nodefactor.age.9=3 nodefactor.age.10=6"},
        {"nodefactor(town, levels=TRUE)",
         "nodefactor.town.ayr=3 nodefactor.town.Bath=6 nodefactor.town.York=3"},
        {"nodefactor(town, levels=c(3,2))", "nodefactor.town.York=3 nodefactor.town.Bath=6"},
        {"nodefactor(town, levels=-2)", "nodefactor.town.ayr=3 nodefactor.town.York=3"},
        {"nodefactor(age, levels='-2.5')", "nodefactor.age.-2.5=3"},
        {"nodematch(town, levels=-2)", "nodematch.town=0"},
        {"nodematch('town', diff=TRUE, levels='Bath')", "nodematch.town.Bath=1"},
        {"nodemix(town, levels=2:3)", "mix.town.Bath.York=2 mix.town.York.York=0"},
        {"nodemix(town, levels2=c(2,3))", "mix.town.ayr.Bath=2 mix.town.Bath.Bath=1"},
        {"absdiff(age, pow=2)", "absdiff2.age=446.75"}};
    for (size_t i = 0; i < MRF_COUNT(cases); i++)
        check_complete(cx, 4, false, cases[i][0], cases[i][1]);
}

TEST(what_we_lack_is_refused_with_the_nearest_thing) {
    const char *const cases[][2] = {{"gwesp(fixed=TRUE)", "gwesp(0.5, fixed=TRUE)"},
                                    {"gwesp(-1)", "0 or more"},
                                    {"esp(1, type=XTP)", "OTP, ITP"},
                                    {"b1star(2)", "two modes"},
                                    {"gwb2degree(1)", "two modes"},
                                    {"b1twostar(town)", "b1nodematch"},
                                    {"myterm(2)", "users wrote"},
                                    {"Log(~gwesp)", "inside a function"},
                                    {"F(~edges, ~mutual)", "no filter"},
                                    {"F(~edges, ~nodefactor(town))", "one statistic"},
                                    {"offset(edges):edges", "round the whole"},
                                    {"sum", "no values"},
                                    {"hamming", "edgecov"},
                                    {"egdes", "nearest is edges"},
                                    {"Mutual", "nearest is mutual"},
                                    {"cycle(7)", "2 to 6"},
                                    {"kstar(2)", "undirected"},
                                    {"nodematch(Town)", "they have age, town, gappy"},
                                    {"nodematch(gappy)", "NA at nodes 2, 5;"},
                                    {"nodecov(town)", "'Bath' at node 1"},
                                    {"edgecov(near)", "or use far"},
                                    {"nodefactor(age, levels=9)", "-2.5, 9, 10"},
                                    {"nodefactor(age, levels=c(1,-2))", "one sort"},
                                    {"absdiff(age, pow=400)", "too large"},
                                    {"nodecov(c(age,town))", "one attribute"},
                                    {"gwidegree(attr=town)", "fixed decay"},
                                    {"cycle(3, TRUE)", "'semi'"},
                                    {"edgecov(far, km)", "'far$km'"},
                                    {"nodemix(town, 1, 2)", "'b1levels'"},
                                    {"nodemix(town, levels2=c('a','b'))", "groups"},
                                    {"nodefactor(town, base='Bath')", "positions"},
                                    {"nodefactor(town, levels=c(T,F,F,T))", "shorten the mask"},
                                    {"nodecov(~poly(age, 2))", "poly is not read"},
                                    {"nodecov(~log(age))", "not a finite number"},
                                    {"nodecov(~height)", "no attribute 'height'"},
                                    {"gwesp(decay)", "one number"},
                                    {"edges - mutual", "joined by '+'"},
                                    {"mutual:nodematch(town)", "no interaction"},
                                    {"idegrange(3, 2)", "above its start"},
                                    {"diff(age, 0.5)", "a whole one"}};
    for (size_t i = 0; i < MRF_COUNT(cases); i++) {
        mrf_model *model;
        CHECK(mrf_model_new(cx, rich_network(cx, 6, true),
                            (mrf_model_spec){cases[i][0], .noise = "none"}, NULL, 0,
                            &model) != MRF_OK);
        check_about("%s gave %s", cases[i][0], cx->message);
        CHECK(strstr(cx->message, cases[i][1]));
    }
}

TEST(a_dyad_covariate_must_suit_the_network) {
    mrf_model *model;
    mrf_space *space = rich_network(cx, 4, true);
    space->directed = false;
    CHECK(mrf_model_new(cx, space, (mrf_model_spec){"edgecov(far)", .noise = "none"}, NULL, 0,
                        &model) == MRF_FAILED);
    CHECK(strstr(cx->message, "symmetric"));
    space->covariates[0].value[1] = NAN;
    CHECK(mrf_model_new(cx, space, (mrf_model_spec){"edgecov(far)", .noise = "none"}, NULL, 0,
                        &model) == MRF_FAILED);
    CHECK(strstr(cx->message, "nodes 1 and 2"));
}
