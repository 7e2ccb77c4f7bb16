/* Terms that leave dyads independent. Nodes that those terms cannot tell apart have one type, and
 * pairs of types that give each such statistic the same value have one class. A model of a few
 * categorical attributes has a handful of classes, however many nodes there are. */
#pragma once

#include "base/context.h"
#include "field/support.h"

/* A model with no more than the first is never rounded to fewer: see build/strata.h. */
enum { MRF_EXACT_TYPES = 128, MRF_MAX_NODE_TYPES = 4096 };

/* What one tie adds to a statistic. Without direction it must not depend on the nodes' order. */
typedef struct mrf_dyadic {
    double (*value)(const struct mrf_dyadic *self, const mrf_space *space, uint32_t from,
                    uint32_t to);
    const double *node;   /* by node, all that `value` knows of it; or NULL */
    const double *matrix; /* by pair, where the value is not a function of `node`; or NULL */
    const struct mrf_dyadic *factors; /* the two of a product; or NULL */
    double a, b;                      /* the term's to use */
    bool is_smooth; /* near values of `node` or `matrix` give near values; of a product, of a
                       factor's */
} mrf_dyadic;

/* Running out of memory marks the arena. */
mrf_dyadic mrf_dyadic_product(mrf_arena *arena, uint32_t nodes, mrf_dyadic a, mrf_dyadic b);

/* The ordered pairs of the nodes of one cell and of another. A cell is the nodes of one block and
 * one type. */
typedef struct {
    uint32_t from, to;
} mrf_cell_pair;

typedef struct {
    uint32_t types, cells;
    size_t count;
    uint32_t *type;  /* by node */
    uint32_t *class; /* types x types */
    double *values;  /* count x statistics */
    double *sizes;   /* by class: its dyads */
    bool *closed;    /* by class: its dyads never change; or NULL */

    /* Cell c is members[first_member[c]] up to members[first_member[c + 1]]. The pairs of cells lie
     * by class in the same way. */
    uint32_t *members, *first_member, *first_pair;
    mrf_cell_pair *pairs;
    double *pairs_to; /* by pair of cells: the pairs of nodes in its class, up to and with it */
} mrf_dyad_classes;

/* Running out of memory marks the arena. */
size_t mrf_count_types(mrf_arena *arena, const mrf_space *space, const mrf_dyadic *statistics,
                       size_t count);

mrf_status mrf_classify_dyads(mrf_context *cx, const mrf_support *support,
                              const mrf_dyadic *statistics, size_t count,
                              mrf_dyad_classes *classes);

/* The dyads of each class that is not closed, less those left out. */
double *mrf_count_dyads(mrf_arena *arena, const mrf_support *support,
                        const mrf_dyad_classes *classes, const mrf_ties *left_out);

static inline bool mrf_is_closed(const mrf_dyad_classes *classes, size_t class) {
    return classes->closed && classes->closed[class];
}

static inline uint32_t mrf_dyad_class(const mrf_dyad_classes *classes, uint32_t from, uint32_t to) {
    return classes->class[(size_t)classes->type[from] * classes->types + classes->type[to]];
}

static inline uint32_t mrf_class_of(const mrf_dyad_classes *classes, mrf_dyad dyad) {
    return mrf_dyad_class(classes, mrf_from(dyad), mrf_to(dyad));
}
