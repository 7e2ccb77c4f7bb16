/* The syntax that formulas and priors share: calls such as nodematch("Office", diff=TRUE), joined
 * by plus signs. */
#pragma once

#include "model/r/evaluate.h"

typedef mrf_expression mrf_argument;

typedef struct {
    const char *name;
    const mrf_argument *arguments;
    size_t count;
} mrf_call;

/* The terms of a sum. An interaction is a call of : or *, whose two arguments are sums. */
mrf_status mrf_list_calls(mrf_context *cx, const mrf_expression *sum, mrf_call **calls,
                          size_t *count);
/* A leading "y ~", as in R, is passed over. Fails with MRF_MISUSE, saying where. */
mrf_status mrf_parse_calls(mrf_context *cx, const char *text, mrf_call **calls, size_t *count);

/* Matches a call's arguments to `names`, a list that ends in NULL: by name or the start of one, and
 * then by position. `matched` gets an entry for each name, NULL where it was not given. The first
 * `required` must be. A name that starts with ! only holds the place of one of ergm's, and is
 * refused. */
mrf_status mrf_match_arguments(mrf_context *cx, const mrf_call *call, const char *const *names,
                               size_t required, const mrf_argument **matched);

/* Whether it was left out, or given as NULL. */
bool mrf_is_null(const mrf_argument *argument);

/* Each leaves `value` alone for a NULL argument, and refuses one of the wrong sort. */
mrf_status mrf_argument_number(mrf_context *cx, const mrf_call *call, const mrf_argument *argument,
                               double *value);
mrf_status mrf_argument_flag(mrf_context *cx, const mrf_call *call, const mrf_argument *argument,
                             bool *value);
/* One string, or a word. */
mrf_status mrf_argument_text(mrf_context *cx, const mrf_call *call, const mrf_argument *argument,
                             const char **text);
/* Refuses unless every number is whole, and from `low` to `high`. */
mrf_status mrf_argument_wholes(mrf_context *cx, const mrf_call *call, const mrf_argument *argument,
                               double low, double high, mrf_vector *wholes);
