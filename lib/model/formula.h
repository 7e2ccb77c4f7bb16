/* The syntax that formulas and priors share: calls such as nodematch("Office", diff=TRUE), joined
 * by plus signs. */
#pragma once

#include "base/context.h"

/* A number, a word or a quoted string; or several, from a:b or c(...). TRUE and FALSE are words. */
typedef struct {
    const char *name; /* NULL where it is given by position */
    const char **texts;
    double *numbers; /* NaN for what is not a number */
    size_t count;
} mrf_argument;

typedef struct {
    const char *name;
    mrf_argument *arguments;
    size_t count;
} mrf_call;

/* A leading "y ~", as in R, is passed over. Fails with MRF_MISUSE, saying where. */
mrf_status mrf_parse_calls(mrf_context *cx, const char *text, mrf_call **calls, size_t *count);

/* Matches a call's arguments to `names`, a list that ends in NULL: first by name, then by position.
 * `matched` gets an entry for each name, NULL where it was not given. The first `required` must be.
 */
mrf_status mrf_match_arguments(mrf_context *cx, const mrf_call *call, const char *const *names,
                               size_t required, const mrf_argument **matched);

/* Each leaves `value` alone for a NULL argument, and refuses one of the wrong sort. */
mrf_status mrf_argument_number(mrf_context *cx, const mrf_call *call, const mrf_argument *argument,
                               double *value);
mrf_status mrf_argument_flag(mrf_context *cx, const mrf_call *call, const mrf_argument *argument,
                             bool *value);
/* Refuses unless every number is whole, and from `low` to `high`. */
mrf_status mrf_argument_whole(mrf_context *cx, const mrf_call *call, const mrf_argument *argument,
                              double low, double high);
