#include "cases.h"

#include "base/text.h"
#include "check.h"
#include "fixtures.h"
#include "infer/chain/chain.h"
#include "model/build/build.h"
#include "model/build/registries.h"

#include <string.h>

/* A network has no columns. The shape's letters: p periodic, 8 neighbours, m masked, g a graph of
 * its own, d directed, b a barred dyad, a an attribute, s a covariate of sites, 2 two modes; v, e
 * and c a volume of two slices whose voxels meet at faces, at edges too, and at corners too. A
 * formula may have constraints after a semicolon, and offsets after another. */
typedef struct {
    uint32_t rows, columns;
    const char *shape, *formula, *noise, *reports[2];
    double theta[8];
} description;

static const description table[] = {
    {3, 3, "", "ising", "none", {0}, {0.4}},
    {2, 4, "m", "ising + field", "none", {0}, {0.5, -0.2}},
    {3, 3, "p", "ising", "none", {0}, {0.25}},
    {2, 3, "", "ising", "none", {0}, {-0.4}},
    {2, 3, "", "potts(3)", "none", {0}, {0.7}},
    {2, 3, "g", "potts(3)", "flip", {"123?11"}, {-0.5, 0.4}},
    {3, 3, "", "ising + field", "flip", {"1100?1010"}, {0.3, 0.1, 0.5}},
    {3, 3, "m", "ising", "asymmetric", {"110011010", "1?0111000"}, {0.3, 0.2, 0.35}},
    {3, 3, "", "ising", "none", {"1??0?1??0"}, {0.45}},
    {3, 3, "8", "ising + field", "flip", {"1100?1010"}, {0.2, -0.1, 0.4}},
    {2, 3, "8m", "potts(3)", "gaussian", {"1?5384"}, {0.5, 2, 4, 7, 2, 1.5, 3}},
    {2, 3, "", "potts(3)", "none", {"1??3??"}, {0.8}},
    {5, 0, "", "edges + kstar(2)", "none", {0}, {-1.5, 0.5}},
    {5, 0, "b", "edges + kstar(2)", "flip", {"01?0110010"}, {-0.8, 0.2, 0.4}},
    {5, 0, "", "edges + kstar(2:3)", "none", {"1???0?1???"}, {-0.5, 0.4, -0.3}},
    {5, 0, "", "edges + triangle", "none", {0}, {-1, 0.9}},
    {5,
     0,
     "ab",
     "edges + nodematch(a) + gwesp(0.5)",
     "asymmetric",
     {"01?0110010", "0110100010"},
     {-1.2, 0.8, 0.4, 0.3, 0.4}},
    {5, 0, "", "edges + triangle", "none", {"1???0?1???"}, {-0.7, 0.8}},
    {3, 0, "da", "edges + nodematch(a) + mutual + gwesp(0.3)", "none", {0}, {-1, 0.5, 1, 0.5}},
    {3, 0, "d", "edges + mutual", "flip", {"10?110"}, {-1, 1.2, 0.5}},
    {5, 0, "a", "edges + nodematch(a) + gwesp(0.5)", "none", {0}, {-2, 0.7, 0.9}},
    {5, 0, "", "edges + kstar(2) + triangle", "flip", {"01?0010000"}, {-0.9, -0.2, 1.5, 0.3}},
    {5, 0, "a", "edges + nodematch(a) + triangle", "none", {0}, {-3, 1, 2.2}},
    {5, 0, "a", "edges + nodematch(a) + gwesp(0.5)", "none", {"?1??1?0???"}, {-1.8, 1, 0.5}},
    {4, 0, "da", "edges + nodematch(a) + mutual + gwesp(0.3)", "none", {0}, {-3, 0.7, 2, 1}},
    {4,
     0,
     "db",
     "edges + isolates + istar(2) + ttriple",
     "flip",
     {"010?10000100"},
     {-2, -0.8, 0.3, 0.6, 0.3}},
    {4,
     0,
     "d",
     "edges + mutual + triangle + gwdsp(0.3)",
     "none",
     {"??1???0?????"},
     {-1.5, 1, 0.4, -0.3}},
    {4, 0, "d", "edges + ctriple + dgwesp(0.3, type=ISP)", "none", {0}, {-2.2, 0.9, 0.5}},
    {5, 0, "", "edges + gwesp", "none", {0}, {-1, 0.6, 0.8}},
    {5,
     0,
     "2",
     "edges + b1star(2) + gwb2degree(0.5)",
     "flip",
     {"0110?01000"},
     {-0.5, 0.4, -0.8, 0.4}},
    {5, 0, "a", "edges + triangle; blockdiag(a)", "none", {0}, {-0.4, 0.9}},
    {5,
     0,
     "a",
     "edges + F(~kstar(2), ~!nodematch(a)) + Log(~edges, -1)",
     "none",
     {0},
     {-0.8, 0.5, 0.7}},
    {5,
     0,
     "a",
     "edges + triangle + offset(nodematch(a));; -Inf",
     "flip",
     {"01?1000100"},
     {-0.4, 0.9, -INFINITY, 0.3}},
    {5, 0, "a", "edges + kstar(2); blocks(a, levels2=1)", "none", {"1?1?0?????"}, {-0.4, 0.2}},
    {5, 0, "", "edges + triangle; bd(maxout=2)", "none", {0}, {0.8, 0.9}},
    {5, 0, "", "edges + triangle; bd(minout=2, maxout=2)", "flip", {"1100010011"}, {0, 0, 0.3}},
    {5, 0, "", "edges + offset(degree(1));; -Inf", "none", {0}, {-0.5, -INFINITY}},
    {5, 0, "", "edges + triangle; bd(minout=1, maxout=2)", "none", {"1???0?????"}, {0.3, 0.5}},
    {5, 0, "a", "nodematch(a) + gwesp(0.5); edges", "none", {"1100100011"}, {0.7, 0.6}},
    {5,
     0,
     "ab",
     "nodematch(a) + triangle; edges + bd(maxout=2)",
     "none",
     {"0110010010"},
     {0.7, 0.6}},
    {5, 0, "a", "nodematch(a) + triangle; degrees", "none", {"1100110011"}, {0.7, 0.6}},
    {5, 0, "2", "gwb2degree(0.5); b1degrees", "none", {"0110101000"}, {-0.8}},
    {3, 0, "da", "nodeocov(~a == \"x\"):nodeicov(~a == \"x\"); degrees", "none", {"100110"}, {0}},
    {4, 0, "da", "mutual + nodematch(a); odegrees", "none", {"110100001010"}, {0.8, 0.5}},
    {4,
     0,
     "d",
     "edges + asymmetric + dgwesp(0.3, type=OSP); bd(maxout=2, maxin=2)",
     "none",
     {0},
     {0.2, -0.8, 0.5}},
    {4, 2, "v", "ising + field", "none", {0}, {0.3, 0.1}},
    {4, 2, "vm", "potts(3)", "gaussian", {"1?538426"}, {0.6, 2, 4, 7, 2, 1.5, 3}},
    {4, 2, "em", "potts(3)", "none", {0}, {0.3}},
    {4, 2, "vms", "ising + field + sitecov(s)", "flip", {"110?1010"}, {0.2, -0.1, 0.5, 0.4}},
    {2, 3, "gs", "ising + sitecov(s)", "none", {0}, {0.3, -0.4}},
    {4, 2, "c", "ising", "flip", {"110?1010"}, {0.1, 0.4}},
};

static mrf_space *make_space(mrf_context *cx, uint32_t rows, uint32_t columns, const char *shape) {
    static const char *text[] = {"x", "x", "y", "x", "y"};
    static mrf_attribute attribute = {.name = "a", .text = text};
    static double numbers[] = {1, -0.5, 2, 0, 1.5, -1, 0.25, 1};
    static const char *numerals[] = {"1", "-0.5", "2", "0", "1.5", "-1", "0.25", "1"};
    static mrf_attribute covariate = {.name = "s", .text = numerals, .number = numbers};
    static uint8_t outside[9] = {0, 0, 1};
    mrf_space *space =
        columns ? fixture_grid(cx, rows, columns) : fixture_network(cx, rows, strchr(shape, 'd'));
    space->periodic = strchr(shape, 'p');
    space->outside = strchr(shape, 'm') ? outside : NULL;
    space->neighbours = strchr(shape, '8') ? 8 : strchr(shape, 'g') ? 0 : space->neighbours;
    if (strpbrk(shape, "vec")) {
        space->slices = 2;
        space->neighbours = strchr(shape, 'v') ? 6 : strchr(shape, 'e') ? 18 : 26;
    }
    for (uint32_t i = 1; strchr(shape, 'g') && i < 6; i++)
        mrf_ties_add(&space->links, mrf_dyad_of(false, 0, i));
    if (strchr(shape, 'g'))
        mrf_ties_add(&space->links, mrf_dyad_of(false, 1, 2));
    if (strchr(shape, 'b'))
        mrf_ties_add(&space->barred, mrf_dyad_of(false, 0, 1));
    space->first_mode = strchr(shape, '2') ? 2 : 0;
    space->attributes = strchr(shape, 's') ? &covariate : &attribute;
    space->attribute_count = strpbrk(shape, "as") != NULL;
    return space;
}

static mrf_model_spec read_spec(mrf_context *cx, const description *row) {
    const char *pieces[3] = {0}, *text = row->formula;
    for (size_t i = 0; i < MRF_COUNT(pieces) && *text; i++) {
        size_t length = strcspn(text, ";");
        pieces[i] = length ? mrf_format(cx->arena, "%.*s", (int)length, text) : NULL;
        text += length + (text[length] == ';');
    }
    return (mrf_model_spec){pieces[0], row->noise, pieces[1], .offsets = pieces[2]};
}

/* After the table comes a case for each noise in the registry that has features on a grid, at the
 * guesses of its parameters. */
bool make_case(mrf_context *cx, size_t index, small_case *made) {
    description own = {2, 3, "", "ising", NULL, {"10?110"}, {0.3}};
    const description *row = index < MRF_COUNT(table) ? &table[index] : &own;
    for (size_t i = 0, next = MRF_COUNT(table); mrf_noises[i]; i++)
        if (!mrf_noises[i]->survey && !mrf_noises[i]->nuisance && next++ == index)
            own.noise = mrf_noises[i]->name;
    if (!row->noise)
        return false;
    mrf_space *space = make_space(cx, row->rows, row->columns, row->shape);
    mrf_data data[2];
    size_t count = 0;
    for (; count < 2 && row->reports[count]; count++)
        data[count] = fixture_data(cx, space, row->reports[count]);
    mrf_model *model = NULL;
    mrf_target *target = NULL, *unconditional = NULL;
    REQUIRE_OK(cx, mrf_model_new(cx, space, read_spec(cx, row), data, count, &model));
    REQUIRE_OK(cx, mrf_target_new(cx, model, data, count, &target));
    REQUIRE_OK(cx, mrf_target_unconditional(cx, target, &unconditional));
    if (!mrf_is_hidden(target)) /* the data only gave a constraint its values */
        target = unconditional;
    double *theta = mrf_duplicate(cx->arena, row->theta, MRF_COUNT(row->theta), sizeof *theta);
    for (size_t i = model->structural; row == &own && i < model->dimension; i++)
        theta[i] = model->parameters[i].guess;
    *made = (small_case){.name = mrf_format(cx->arena, "case %zu, %s", index, row->formula),
                         .target = target,
                         .unconditional = unconditional,
                         .theta = theta};
    mrf_target_eta(target, theta, made->eta);
    return true;
}
