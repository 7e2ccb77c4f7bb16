/* A term turns a call in a formula into one or more statistics. */
#pragma once

#include "model/formula.h"
#include "model/model.h"

enum { MRF_MAX_TERM_ARGUMENTS = 7 };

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
    unsigned mode;          /* 1 or 2 if the term is of that mode's nodes; otherwise 0 */
    const mrf_layer *layer; /* all that the term may see of the network; or NULL */
    bool in_total;          /* its statistics are wanted only for a function of them */

    mrf_dyadic dyadics[MRF_MAX_PARAMETERS];
    size_t dyadic_count;
} mrf_builder;

/* The networks that a term is for. Two modes have no direction. */
typedef enum {
    MRF_EITHER_WAY,
    MRF_UNDIRECTED_ONLY,
    MRF_DIRECTED_ONLY,
    MRF_TWO_MODES_ONLY
} mrf_direction;

struct mrf_term {
    const char *name;
    mrf_kind kind;
    mrf_direction direction;
    const char *arguments[MRF_MAX_TERM_ARGUMENTS + 1];
    size_t required;
    mrf_status (*expand)(mrf_builder *builder);
};

/* Makes the term and the call those at hand, and matches their arguments. */
mrf_status mrf_begin_term(mrf_builder *builder, const mrf_term *term, const mrf_call *call);

/* What its name says that the term is of: "i" or "o" for a direction, "b1" or "b2" for a mode, or
 * "". */
const char *mrf_side_of(const mrf_term *term);

/* The nodes of the builder's mode, or all of them. */
mrf_span mrf_nodes_of(const mrf_builder *builder);

/* Adds the part if it is new. One with no layer gets the builder's. */
mrf_status mrf_part_for(mrf_builder *builder, mrf_part wanted, mrf_part **part);

/* The ties that pass both this filter and the builder's layer. */
mrf_status mrf_layer_for(mrf_builder *builder, const char *name, mrf_dyadic filter,
                         const mrf_layer **layer);

/* Each adds one at the end. A statistic has the last parameter, and weights of zero. */
mrf_status mrf_new_parameter(mrf_builder *builder, const char *name);
mrf_status mrf_new_statistic(mrf_builder *builder, const char *name, mrf_part part);

static inline mrf_statistic *mrf_last_statistic(const mrf_builder *builder) {
    return &builder->model->statistics[builder->model->statistic_count - 1];
}

static inline mrf_parameter *mrf_last_parameter(const mrf_builder *builder) {
    return &builder->model->parameters[builder->model->structural - 1];
}

/* Adds a parameter and its statistic, whose weight in each bin is weight(bin, argument). */
mrf_status mrf_add_statistic(mrf_builder *builder, const char *name, mrf_part part,
                             double (*weight)(double bin, double argument), double argument);

/* Likewise, for a statistic that sums a value over the ties. */
mrf_status mrf_add_dyadic(mrf_builder *builder, const char *name, mrf_dyadic dyadic);
