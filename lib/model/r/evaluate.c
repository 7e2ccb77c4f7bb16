#include "model/r/evaluate.h"

#include <math.h>
#include <string.h>

static const struct constant {
    const char *name;
    mrf_type type;
    double value;
} constants[] = {{"TRUE", MRF_LOGICAL, 1},       {"FALSE", MRF_LOGICAL, 0},
                 {"T", MRF_LOGICAL, 1},          {"F", MRF_LOGICAL, 0},
                 {"NULL", MRF_NULL, 0},          {"NA", MRF_LOGICAL, NAN},
                 {"Inf", MRF_NUMERIC, INFINITY}, {"pi", MRF_NUMERIC, M_PI}};

static const struct constant *find_constant(const char *name) {
    for (const struct constant *c = constants; c < constants + MRF_COUNT(constants); c++)
        if (strcmp(c->name, name) == 0)
            return c;
    return NULL;
}

bool mrf_is_r_constant(const char *name) {
    return find_constant(name) != NULL;
}

static mrf_status one_number(mrf_context *cx, mrf_type type, double number, mrf_vector *value) {
    MRF_TRY(mrf_vector_new(cx, type, type != MRF_NULL, value));
    value->numbers[0] = number;
    return MRF_OK;
}

static mrf_status one_string(mrf_context *cx, const char *text, mrf_vector *value) {
    MRF_TRY(mrf_vector_new(cx, MRF_CHARACTER, 1, value));
    value->texts[0] = text;
    return MRF_OK;
}

typedef struct {
    mrf_context *cx;
    const mrf_scope *scope;
    bool unbound; /* a symbol of the argument at hand had no value */
} evaluation;

static mrf_status look_up(evaluation *v, const mrf_expression *e, mrf_vector *value) {
    bool found = false;
    if (v->scope)
        MRF_TRY(v->scope->find(v->scope, e, NULL, value, &found));
    const struct constant *c = found ? NULL : find_constant(e->text);
    if (c)
        return one_number(v->cx, c->type, c->value, value);
    v->unbound |= !found;
    return found ? MRF_OK : one_string(v->cx, e->text, value);
}

// NOLINTBEGIN(misc-no-recursion): the parser bounds the depth
static mrf_status evaluate(evaluation *v, const mrf_expression *e, mrf_vector *value);

static mrf_status call(evaluation *v, const mrf_expression *e, mrf_vector *value) {
    mrf_context *cx = v->cx;
    mrf_vector *arguments = MRF_NEW(cx->arena, mrf_vector, e->count);
    bool known = mrf_has_function(e->text), found = false;
    MRF_TRY(mrf_check_memory(cx));
    for (size_t i = 0; i < e->count && (known || v->scope); i++)
        MRF_TRY(evaluate(v, &e->arguments[i], &arguments[i]));
    if (known)
        return mrf_apply_function(cx, e, arguments, value);
    if (v->scope)
        MRF_TRY(v->scope->find(v->scope, e, arguments, value, &found));
    return found ? MRF_OK
                 : MRF_REFUSE(cx,
                              "in '%.200s', R's %.60s is not read; give the value, or make it a "
                              "column of the table of nodes",
                              mrf_source_of(cx->arena, e), e->text);
}

/* So first-language is a name, and no difference. */
static mrf_status evaluate(evaluation *v, const mrf_expression *e, mrf_vector *value) {
    if (e->kind == MRF_NUMERAL)
        return one_number(v->cx, MRF_NUMERIC, e->number, value);
    if (e->kind == MRF_QUOTATION)
        return one_string(v->cx, e->text, value);
    if (e->kind == MRF_SYMBOL)
        return look_up(v, e, value);
    if (!e->word)
        return call(v, e, value);
    v->unbound = false;
    mrf_status status = call(v, e, value);
    return v->unbound && status != MRF_FAILED ? one_string(v->cx, e->word, value) : status;
}
// NOLINTEND(misc-no-recursion)

mrf_status mrf_evaluate(mrf_context *cx, const mrf_expression *e, const mrf_scope *scope,
                        mrf_vector *value) {
    return evaluate(&(evaluation){cx, scope, false}, e, value);
}
