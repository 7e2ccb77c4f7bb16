#include "model/build/needs.h"

#include "model/build/registries.h"

#include <string.h>

static mrf_status note_covariate(mrf_context *cx, const mrf_term *term, const mrf_call *call,
                                 mrf_needs *needs) {
    const mrf_argument *given[MRF_MAX_TERM_ARGUMENTS];
    const char *name = NULL, *column = NULL;
    MRF_TRY(mrf_match_arguments(cx, call, term->arguments, term->required, given));
    MRF_TRY(mrf_argument_text(cx, call, given[0], &name));
    MRF_TRY(mrf_argument_text(cx, call, mrf_is_null(given[1]) ? NULL : given[1], &column));
    mrf_texts_add(cx->arena, &needs->covariates,
                  column ? mrf_format(cx->arena, "%s$%s", name, column) : name);
    return MRF_OK;
}

/* Terms stand at the top, and within operators and brackets; other arguments are values. */
// NOLINTNEXTLINE(misc-no-recursion): the parser bounds the depth
static mrf_status look_into(mrf_context *cx, const mrf_call *call, mrf_needs *needs) {
    const mrf_term *term = mrf_term_called(call->name);
    needs->two_modes |= term && term->direction == MRF_TWO_MODES_ONLY;
    if (term && !needs->kind)
        needs->kind = term->kind;
    if (term && strcmp(term->name, "edgecov") == 0)
        return note_covariate(cx, term, call, needs);
    if (term && strcmp(term->name, "sitecov") == 0 && call->count && call->arguments->text)
        mrf_texts_add(cx->arena, &needs->attributes, call->arguments->text);
    for (size_t i = 0; i < call->count && (!term || mrf_is_operator(term)); i++) {
        const mrf_argument *e = &call->arguments[i];
        if (e->kind >= MRF_SYMBOL && (e->kind == MRF_CALL || !mrf_is_r_constant(e->text)))
            MRF_TRY(look_into(cx, &(mrf_call){e->text, e->arguments, e->count}, needs));
    }
    return MRF_OK;
}

mrf_status mrf_formula_needs(mrf_context *cx, const char *formula, mrf_needs *needs) {
    mrf_call *calls;
    size_t count;
    MRF_TRY(mrf_parse_calls(cx, formula, &calls, &count));
    for (size_t i = 0; i < count; i++) {
        const mrf_term *term;
        MRF_TRY(mrf_find_term(cx, calls[i].name, &term));
        if (needs->kind && term->kind && term->kind != needs->kind)
            return MRF_REFUSE(cx, "%s is a term for %ss and %s one for %ss; use one kind",
                              calls[0].name, mrf_kind_name(needs->kind), term->name,
                              mrf_kind_name(term->kind));
        MRF_TRY(look_into(cx, &calls[i], needs));
    }
    return MRF_OK;
}

mrf_status mrf_constraint_needs(mrf_context *cx, const char *constraints, mrf_needs *needs) {
    mrf_call *calls;
    size_t count;
    MRF_TRY(mrf_parse_calls(cx, constraints, &calls, &count));
    for (size_t i = 0; i < count; i++) {
        needs->two_modes |= mrf_word_in("b1degrees|b2degrees", calls[i].name) >= 0;
        if (strcmp(calls[i].name, "Dyads") == 0)
            MRF_TRY(look_into(cx, &calls[i], needs));
    }
    return MRF_OK;
}
