/* A term's arguments mean what they do in R and ergm. */
#include "../support/check.h"

#include "field/names.h"
#include "model/build/build.h"
#include "model/r/collate.h"

#include <string.h>

enum { NODES = 6 };

static const char *const attributes[][NODES + 1] = {
    {"g", "x", "y", "z", "y", "z", "z"},
    {"smokes", "TRUE", "FALSE", "TRUE", "TRUE", "FALSE", "TRUE"},
    {"sex", "F", "M", "F", "M", "F", "M"},
    {"year", "9", "10", "8", "9", "10", "9"},
    {"age-band", "18-30", ">30", "<18", "18-30", ">30", "<18"},
    {"town", "Zug", "Évora", "essen", "Zug", "Zug", "Évora"},
    {"room", "007", "7", "7", "12", "007", "12"},
    {"part", "1.1", "1.10", "1.10", "1.1", "1.2", "1.2"}};

/* Each statistic as NAME=VALUE, on a ring with the chords 1-3 and 1-4. */
static const char *statistics_of(mrf_context *cx, const char *formula) {
    mrf_attribute made[MRF_COUNT(attributes)];
    for (size_t i = 0; i < MRF_COUNT(attributes); i++) {
        made[i] =
            (mrf_attribute){.name = attributes[i][0], .text = (const char **)attributes[i] + 1};
        mrf_attribute_count(cx->arena, &made[i], NODES);
    }
    mrf_space space = {.kind = MRF_NETWORK,
                       .nodes = NODES,
                       .attributes = made,
                       .attribute_count = MRF_COUNT(made)};
    mrf_field field = mrf_field_new(cx->arena, &space);
    for (uint32_t i = 0; i < NODES + 2; i++)
        mrf_ties_add(&field.ties,
                     mrf_dyad_of(false, i < NODES ? i : 0, i < NODES ? (i + 1) % NODES : i - 4));
    mrf_model *model;
    double values[MRF_MAX_PARAMETERS];
    if (mrf_model_new(cx, &space, (mrf_model_spec){formula, .noise = "none"}, NULL, 0, &model) !=
        MRF_OK)
        return cx->message;
    mrf_meter meter = mrf_meter_new(cx->arena, model);
    mrf_meter_read(&meter, &field, values);
    const char *text = "";
    for (size_t s = 0; s < model->statistic_count; s++)
        text = mrf_format(cx->arena, "%s%s%s=%s", text, s ? " " : "", model->statistics[s].name,
                          mrf_number_text(cx->arena, values[s]));
    return text;
}

static void check_formulas(mrf_context *cx, const char *const cases[][2], size_t count) {
    for (size_t i = 0; i < count; i++) {
        const char *found = statistics_of(cx, cases[i][0]);
        check_about("%s gave %s", cases[i][0], found);
        CHECK(strcmp(found, cases[i][1]) == 0);
    }
}

TEST(levels_are_chosen_as_in_ergm) {
    const char *const cases[][2] = {
        {"nodefactor('g', 2)", "nodefactor.g.x=4 nodefactor.g.z=7"},
        {"nodefactor(g, base=0)", "nodefactor.g.x=4 nodefactor.g.y=5 nodefactor.g.z=7"},
        {"nodefactor(g, base=-2)", "nodefactor.g.y=5"},
        {"nodefactor(g, 1, c(3, 1,))", "nodefactor.g.z=7 nodefactor.g.x=4"},
        {"nodefactor(g, levels=-c(1,2))", "nodefactor.g.z=7"},
        {"nodefactor(g, lev=-(2:3))", "nodefactor.g.x=4"},
        {"nodefactor(g, levels=T)", "nodefactor.g.x=4 nodefactor.g.y=5 nodefactor.g.z=7"},
        {"nodefactor(g, levels=c(TRUE,FALSE))", "nodefactor.g.x=4 nodefactor.g.z=7"},
        {"nodefactor(g, levels=-LARGEST)", "nodefactor.g.x=4 nodefactor.g.y=5"},
        {"nodefactor(g, levels=SMALLEST)", "nodefactor.g.x=4"},
        {"nodefactor(smokes, levels='TRUE')", "nodefactor.smokes.TRUE=12"},
        {"nodefactor(smokes, levels=c(TRUE,FALSE))", "nodefactor.smokes.FALSE=4"},
        {"nodefactor(year, levels=I(c(10, 8)))", "nodefactor.year.10=4 nodefactor.year.8=3"},
        {"nodefactor(year, levels=~ . > 9)", "nodefactor.year.10=4"},
        {"nodematch(g, TRUE, 3)", "nodematch.g.z=1"},
        {"match('g')", "nodematch.g=1"},
        {"nodemix('g', 1:4)", "mix.g.y.z=3 mix.g.z.z=1"},
        {"nodemix(sex, base=0)", "mix.sex.F.M=7 mix.sex.M.M=0"},
        /* Words need no quotes. */
        {"nodefactor(sex, levels=F)", "nodefactor.sex.F=9"},
        {"nodefactor(sex, c(M, F))", "nodefactor.sex.M=7 nodefactor.sex.F=9"},
        {"nodefactor(age-band, levels=c(18-30,<18))",
         "nodefactor.age-band.18-30=7 nodefactor.age-band.<18=5"}};
    check_formulas(cx, cases, MRF_COUNT(cases));
}

TEST(levels_are_sorted_as_in_r_and_text_stays_text) {
    const char *const cases[][2] = {
        {"nodefactor('age-band')", "nodefactor.age-band.>30=4 nodefactor.age-band.18-30=7"},
        {"nodefactor(town)", "nodefactor.town.Évora=4 nodefactor.town.Zug=9"},
        {"nodefactor(year)", "nodefactor.year.9=9 nodefactor.year.10=4"},
        {"nodematch(room) + nodematch(part) + nodecov(room)",
         "nodematch.room=1 nodematch.part=3 nodecov.room=137"}};
    check_formulas(cx, cases, MRF_COUNT(cases));
    const char *const sorted[] = {"",   " x", "_a", "-1",   "(a)",  "+", "<5",  ">5",  "$",
                                  "10", "9",  "a",  "A",    "á",    "ä", "a b", "a-b", "ab",
                                  "Äb", "æ",  "af", "Lodz", "Łódź", "o", "ø",   "p",   "ss",
                                  "ß",  "st", "Z",  "β",    "Γ",    "е", "ё",   "Ж"};
    for (size_t i = 0; i < MRF_COUNT(sorted); i++)
        for (size_t k = 0; k < i; k++) {
            check_about("%s and %s", sorted[k], sorted[i]);
            CHECK(mrf_collate(sorted[k], sorted[i]) < 0 && mrf_collate(sorted[i], sorted[k]) > 0);
        }
}

TEST(a_formula_that_is_all_open_brackets_is_refused_at_once) {
    const char *formula = "kstar(";
    for (int i = 0; i < 60; i++)
        formula = mrf_format(cx->arena, "%sa[b, c(", formula);
    CHECK(strstr(statistics_of(cx, formula), "should follow"));
}

TEST(arguments_may_be_expressions) {
    const char *const cases[][2] = {
        {"net ~ kstar(1 + 1:2) # the stars\n + (triangle)", "kstar2=15 kstar3=6 triangle=2"},
        {"nodefactor(g):nodecov(year)",
         "nodefactor.g.y:nodecov.year=91 nodefactor.g.z:nodecov.year=127"},
        {"nodematch(smokes) * nodematch(sex)",
         "nodematch.smokes=4 nodematch.sex=1 nodematch.smokes:nodematch.sex=1"},
        {"absdiffcat(year) + sociality(nodes = c(1, 3))",
         "absdiff.year.1=5 absdiff.year.2=1 sociality1=4 sociality3=3"},
        {"degrange(2:3, c(3, Inf)) + transitiveties", "deg2to3=3 deg3+=3 transitiveties=5"},
        {"degree(seq(2, 4, by = 2L))", "degree2=3 degree4=1"},
        {"gwesp(-2^2 + 4 * log(exp(1)), fix = T)", "gwesp.fixed.0=5"},
        {"nodecov(~ (year - 9) ^ 2)", "nodecov.(year-9)^2=7"},
        {"nodecov(old ~ year >= 9 & !smokes)", "nodecov.old=4"},
        {"nodefactor(~ g %in% c('x', 'y'))", "nodefactor.g%in%c(\"x\",\"y\").TRUE=9"},
        {"nodematch(c('sex', 'smokes'), diff=TRUE, levels=2)", "nodematch.sex.smokes.F.TRUE=1"}};
    check_formulas(cx, cases, MRF_COUNT(cases));
}
