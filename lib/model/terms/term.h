/* A term turns a call in a formula into one or more statistics. */
#pragma once

#include "model/formula.h"
#include "model/model.h"

enum { MRF_MAX_TERM_ARGUMENTS = 6 };

typedef struct mrf_term mrf_term;

/* A model while its terms are being added. */
typedef struct mrf_builder {
    mrf_context *cx;
    mrf_model *model;
    /* Adds a call's statistics, for the terms whose arguments are terms. */
    mrf_status (*add_term)(struct mrf_builder *builder, const mrf_call *call);
    const mrf_term *term; /* which the call may name by a synonym */
    const mrf_call *call;
    const mrf_argument *arguments[MRF_MAX_TERM_ARGUMENTS]; /* as the term lists them, or NULL */
    mrf_dyadic dyadics[MRF_MAX_PARAMETERS];
    size_t dyadic_count;
} mrf_builder;

typedef enum { MRF_EITHER_WAY, MRF_UNDIRECTED_ONLY, MRF_DIRECTED_ONLY } mrf_direction;

struct mrf_term {
    const char *name;
    mrf_kind kind;
    mrf_direction direction;
    const char *arguments[MRF_MAX_TERM_ARGUMENTS + 1];
    size_t required;
    mrf_status (*expand)(mrf_builder *builder);
};

/* Adds the binning if it is new. Its bins are counted once every term is in. */
mrf_part *mrf_part_for(mrf_model *model, const mrf_binning *binning);

/* Adds a statistic whose weight in each bin of the binning is weight(bin, argument). */
mrf_status mrf_add_statistic(mrf_builder *builder, const char *name, const mrf_binning *binning,
                             double (*weight)(double bin, double argument), double argument);
/* Adds a statistic that sums a value over the ties. */
mrf_status mrf_add_dyadic(mrf_builder *builder, const char *name, mrf_dyadic dyadic);
