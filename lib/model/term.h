/* A term turns a call in a formula into one or more statistics. */
#pragma once

#include "model/formula.h"
#include "model/model.h"

enum { MRF_MAX_TERM_ARGUMENTS = 6 };

/* A model while its terms are being added. */
typedef struct {
    mrf_context *cx;
    mrf_model *model;
    const mrf_call *call;
    const mrf_argument *arguments[MRF_MAX_TERM_ARGUMENTS]; /* as the term lists them, or NULL */
    mrf_dyadic dyadics[MRF_MAX_PARAMETERS];
    size_t dyadic_count;
} mrf_builder;

typedef enum { MRF_EITHER_WAY, MRF_UNDIRECTED_ONLY, MRF_DIRECTED_ONLY } mrf_direction;

typedef struct {
    const char *name;
    mrf_kind kind;
    mrf_direction direction;
    const char *arguments[MRF_MAX_TERM_ARGUMENTS + 1];
    size_t required;
    mrf_status (*expand)(mrf_builder *builder);
} mrf_term;

/* Families of terms. The list ends in NULL, and each family in a term with no name. */
extern const mrf_term *const mrf_terms[];
/* Refuses an unknown name, and says what to use in its place. */
mrf_status mrf_find_term(mrf_context *cx, const char *name, const mrf_term **term);

/* Adds a statistic whose weight in each bin of the census is weight(bin, argument). */
mrf_status mrf_add_statistic(mrf_builder *builder, const char *name, const mrf_census *census,
                             double (*weight)(double bin, double argument), double argument);
/* Adds a statistic that sums a value over the ties. */
mrf_status mrf_add_dyadic(mrf_builder *builder, const char *name, mrf_dyadic dyadic);
