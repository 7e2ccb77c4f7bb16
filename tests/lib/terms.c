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
        {"k", space->nodes < 20 ? "3:6" : "3:4"},
        {"d", mrf_format(cx->arena, "c(0:3, %u:%u)", space->nodes - 4, space->nodes)}};
    if (strcmp(first, "first") == 0)
        return mrf_format(cx->arena, "edgecov(far) %s (nodematch(town) + absdiff(age))",
                          term->name);
    if (strcmp(term->name, "sociality") == 0)
        first = "base";
    size_t i = 0;
    while (i < MRF_COUNT(calls) && strcmp(calls[i][0], first) != 0)
        i++;
    REQUIRE(i < MRF_COUNT(calls));
    return mrf_format(cx->arena, "%s(%s)", term->name, calls[i][1]);
}

static mrf_graph *random_graph(mrf_context *cx, const mrf_space *space, double density,
                               mrf_rng *rng) {
    mrf_graph *graph = mrf_graph_new(cx->arena, space, true);
    REQUIRE(graph);
    for (mrf_dyad dyad = mrf_next_dyad(space, 0); dyad; dyad = mrf_next_dyad(space, dyad))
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
static void check_changes(mrf_context *cx, const mrf_model *model, mrf_graph *graph, int toggles,
                          mrf_rng *rng) {
    enum { MOST = 16 };
    double *bin_counts = MRF_NEW(cx->arena, double, model->bins);
    double before[MOST], after[MOST], change[MOST], back[MOST];
    REQUIRE(bin_counts && model->statistic_count <= MOST);
    count(model, graph, bin_counts, before);
    for (int i = 0; i < toggles; i++) {
        uint32_t from = (uint32_t)mrf_below(rng, graph->nodes);
        uint32_t to = (uint32_t)(from + 1 + mrf_below(rng, graph->nodes - 1)) % graph->nodes;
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

static void check_every_term(mrf_context *cx, uint32_t nodes, double density, int toggles) {
    mrf_rng rng = mrf_rng_from(nodes);
    for (int directed = 0; directed < 2; directed++) {
        mrf_space *space = rich_network(cx, nodes, directed);
        mrf_graph *graph = random_graph(cx, space, density, &rng);
        for (const mrf_term *const *family = mrf_terms; *family; family++)
            for (const mrf_term *term = *family; term->name; term++) {
                if (term->kind != MRF_NETWORK ||
                    term->direction == (directed ? MRF_UNDIRECTED_ONLY : MRF_DIRECTED_ONLY))
                    continue;
                const char *call = example(cx, term, space);
                check_about("%s, %u nodes, density %g, directed %d", call, nodes, density,
                            directed);
                check_changes(cx, fixture_model(cx, space, call, "none"), graph, toggles, &rng);
            }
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
                  random_graph(cx, space, 0.99, &rng), 2, &rng);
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
    const char *const cases[][2] = {{"gwesp", "curved"},
                                    {"gwesp(0.5, fixed=FALSE)", "gwesp(1, fixed=TRUE)"},
                                    {"gwesp(-1)", "0 or more"},
                                    {"esp(1, type=ITP)", "type=OTP"},
                                    {"b1star(2)", "bipartite"},
                                    {"gwb2degree(1)", "bipartite"},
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
                                    {"gwidegree(0.5, TRUE, town)", "'attr'"},
                                    {"mutual(town)", "'same'"},
                                    {"triangle(diff=TRUE)", "'diff'"},
                                    {"istar(2, town)", "'attr'"},
                                    {"idegree(1, town)", "'by'"},
                                    {"cycle(3, TRUE)", "'semi'"},
                                    {"edgecov(far, km)", "'attrname'"},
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
