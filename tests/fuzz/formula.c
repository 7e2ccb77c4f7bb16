/* The lines of an input are a formula, a noise, a prior and a theta. */
#include "fuzz.h"

#include "base/text.h"
#include "model/build/build.h"
#include "model/theta.h"

#include <math.h>
#include <string.h>

static mrf_space space_for(mrf_kind kind, bool directed) {
    static const char *offices[] = {"a", "b", "a", "c"}, *ages[] = {"1", "2", "2", NULL};
    static double years[] = {1, 2, 2, NAN},
                  distances[16] = {0, 1, 2, 3, 1, 0, 1, 2, 2, 1, 0, 1, 3, 2, 1};
    static mrf_attribute attributes[] = {{"office", offices, NULL, false},
                                         {"age", ages, years, false},
                                         {"x", offices, distances, true}};
    static mrf_dyad_covariate distance = {"distance", distances};
    if (kind == MRF_GRID)
        return (mrf_space){.kind = kind, .rows = 3, .columns = 3, .neighbours = 4};
    return (mrf_space){.kind = kind,
                       .nodes = 4,
                       .directed = directed,
                       .attributes = attributes,
                       .attribute_count = MRF_COUNT(attributes),
                       .covariates = &distance,
                       .covariate_count = 1};
}

mrf_status fuzz_formula(mrf_context *cx, const uint8_t *bytes, size_t size) {
    char *rest = (char *)mrf_format(cx->arena, "%.*s", (int)size, (const char *)bytes);
    const char *formula = strsep(&rest, "\n"), *noise = strsep(&rest, "\n"),
               *prior = strsep(&rest, "\n");
    mrf_kind kind;
    MRF_TRY(mrf_formula_kind(cx, formula, &kind));
    mrf_space space = space_for(kind, size % 2);
    mrf_model *model;
    double theta[MRF_MAX_PARAMETERS];
    MRF_TRY(mrf_model_new(cx, &space, (mrf_model_spec){formula, noise}, NULL, 0, &model));
    MRF_TRY(mrf_set_priors(cx, model, &prior, prior != NULL));
    mrf_describe_priors(cx->arena, model, &(mrf_notes){0});
    return rest ? mrf_theta_parse(cx, model, rest, false, theta) : MRF_OK;
}
