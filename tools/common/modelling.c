#include "modelling.h"

#include "model/theta.h"

mrf_status tool_check_model(tool *t) {
    mrf_kind kind;
    const char *formula = tool_text(t, OPT_MODEL, NULL);
    if (formula)
        MRF_TRY(mrf_formula_kind(t->cx, formula, &kind));
    const option_value *priors = &t->values[OPT_PRIOR];
    for (size_t i = 0; i < priors->count; i++) {
        const char *name;
        mrf_prior prior;
        MRF_TRY(mrf_parse_named_prior(t->cx, priors->texts[i], &name, &prior));
    }
    return MRF_OK;
}

mrf_status tool_model(tool *t, const dataset *set, const char *noise, mrf_model **model) {
    const char *formula = tool_text(t, OPT_MODEL, mrf_notes_get(&set->notes, "model"));
    const char *named = tool_text(t, OPT_NOISE, mrf_notes_get(&set->notes, "noise"));
    if (!formula && set->space->kind == MRF_NETWORK)
        return MRF_REFUSE(t->cx, "a network needs a model, as in --model 'edges + kstar(2)'");
    MRF_TRY(mrf_model_new(t->cx, set->space, formula ? formula : "ising", named ? named : noise,
                          set->data, set->count, model));
    return mrf_set_priors(t->cx, *model, t->values[OPT_PRIOR].texts, t->values[OPT_PRIOR].count);
}

mrf_status tool_read_problem(tool *t, const char *noise, dataset *set, mrf_model **model) {
    MRF_TRY(tool_check_model(t));
    MRF_TRY(tool_read_data(t, t->operands, t->operand_count, set));
    return tool_model(t, set, noise, model);
}

mrf_status tool_bare_problem(tool *t, dataset *set, mrf_model **model) {
    *set = (dataset){0};
    MRF_TRY(tool_check_model(t));
    MRF_TRY(tool_read_space(t, MRF_ANY_KIND, &set->space));
    return tool_model(t, set, "none", model);
}
