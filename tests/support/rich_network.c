#include "rich_network.h"

#include "base/text.h"
#include "check.h"
#include "fixtures.h"

static mrf_attribute attribute(mrf_context *cx, const char *name, uint32_t nodes,
                               const char *const *cycle, size_t period) {
    mrf_attribute made = {name, MRF_NEW(cx->arena, const char *, nodes),
                          MRF_NEW(cx->arena, double, nodes), false};
    REQUIRE(made.text && made.number);
    for (uint32_t i = 0; i < nodes; i++) {
        made.text[i] = cycle[i % period];
        if (made.number && made.text[i] && !mrf_parse_number(made.text[i], &made.number[i]))
            made.number = NULL;
    }
    return made;
}

mrf_space *rich_network(mrf_context *cx, uint32_t nodes, bool directed) {
    mrf_space *space = fixture_network(cx, nodes, directed);
    mrf_attribute attributes[] = {
        attribute(cx, "age", nodes, (const char *[]){"10", "9", "-2.50"}, 3),
        attribute(cx, "town", nodes, (const char *[]){"Bath", "ayr", "York", "Bath"}, 4),
        attribute(cx, "gappy", nodes, (const char *[]){"a", NULL, "b"}, 3)};
    space->attribute_count = MRF_COUNT(attributes);
    space->attributes =
        mrf_duplicate(cx->arena, attributes, MRF_COUNT(attributes), sizeof *attributes);
    mrf_dyad_covariate far = {"far", MRF_NEW(cx->arena, double, (size_t)nodes *nodes)};
    REQUIRE(far.value);
    for (uint32_t i = 0; i < nodes; i++)
        for (uint32_t j = 0; j < nodes; j++)
            far.value[i * nodes + j] = (i * j + i + j + directed * i) % 7 / 4.0;
    space->covariates = mrf_duplicate(cx->arena, &far, 1, sizeof far);
    space->covariate_count = 1;
    return space;
}
