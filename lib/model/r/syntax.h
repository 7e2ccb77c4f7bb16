/* As much of R's syntax as formulas use. */
#pragma once

#include "base/context.h"

typedef enum { MRF_NUMERAL, MRF_QUOTATION, MRF_SYMBOL, MRF_CALL } mrf_expression_kind;

/* An operator is a call, and so are brackets, whose names are "(" and "[". */
typedef struct mrf_expression {
    mrf_expression_kind kind;
    const char *text; /* the string, the symbol or the function */
    double number;
    struct mrf_expression *arguments;
    size_t count;

    const char *source; /* as it was typed */
    size_t length;
    /* Of an argument: its name, or NULL; and itself, if it is one word with no blank or bracket. */
    const char *name, *word;
} mrf_expression;

/* Reads from `at`, within the text that messages show. Fails with MRF_MISUSE, saying where. */
mrf_status mrf_parse_expression(mrf_context *cx, const char *text, const char *at,
                                mrf_expression *expression);

bool mrf_is_call(const mrf_expression *e, const char *function, size_t arguments);
const char *mrf_source_of(mrf_arena *arena, const mrf_expression *e);
/* As R writes it, with no blanks between tokens; and as ergm names things after it, with none in
 * strings either. */
const char *mrf_deparse(mrf_arena *arena, const mrf_expression *e);
const char *mrf_deparse_bare(mrf_arena *arena, const mrf_expression *e);
