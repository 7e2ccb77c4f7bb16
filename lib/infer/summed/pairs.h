/* The pairs of nodes of a network in which they are independent, gathered so that a sum over them
 * costs what the reports do. */
#pragma once

#include "model/target.h"

/* Stands for the class of a dyad that cannot be a tie, such as the second of a pair with no
 * direction. */
#define MRF_NO_CLASS UINT32_MAX

/* The pairs with one node in each of two cells. Each array has the way out, and then the way in. */
typedef struct {
    uint32_t cells[2], classes[2];
    double all, listed;
    double barred; /* of those that are listed */
} mrf_cell_pairs;

/* Listed pairs that have the same weights. Where nodes have potentials, that is one pair. */
typedef struct {
    uint32_t nodes[2], classes[2], patterns[2];
    uint32_t among; /* the position of its cells' pairs */
    bool barred;    /* one way at least, which its cells' pairs are not */
    double count;
} mrf_pair_kind;

typedef struct {
    const mrf_target *target;
    bool by_node; /* nodes have potentials */
    uint32_t *cell;
    mrf_cell_pairs *cell_pairs;
    mrf_pair_kind *kinds;
    size_t cell_pair_count, kind_count;
    mrf_ties listed; /* sorted, without direction */
    uint32_t *kind;  /* of each of those */
} mrf_pairs;

/* NULL when memory runs out. */
const mrf_pairs *mrf_pairs_new(mrf_arena *arena, const mrf_target *conditional);

static inline uint32_t mrf_open_class(const mrf_model *model, uint32_t from, uint32_t to) {
    uint32_t class = mrf_dyad_class(&model->dyads, from, to);
    return mrf_is_closed(&model->dyads, class) ? MRF_NO_CLASS : class;
}
