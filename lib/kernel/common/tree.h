/* A random spanning forest of a pairwise target. Its distribution can be summed and drawn exactly,
 * so hot coupling (Hamze and de Freitas 2005) starts there and adds the other links. */
#pragma once

#include "kernel/common/pairwise.h"

typedef struct {
    mrf_pairwise *pairwise; /* has the forest's links in force */
    uint32_t *order;        /* the sites, each after its parent */
    uint32_t *parent;       /* by site; a root is its own */
    double *belief;  /* sites x labels: the log weight of the subtree below, given the label */
    mrf_dyad *links; /* those that are left out, in random order, and then the forest's */
    size_t left_out;
} mrf_tree;

/* NULL when memory runs out. `left_out` is set, and is the same for every forest. */
mrf_tree *mrf_tree_new(mrf_arena *arena, const mrf_machine *machine, const mrf_target *target);
/* Picks a forest, and returns the log of the sum of the weights of all fields under it. */
double mrf_tree_choose(mrf_tree *tree, const double *eta, mrf_rng *rng);
/* The log weight of a site's label, given its parent's. */
double mrf_tree_potential(const mrf_tree *tree, uint32_t site, unsigned label, unsigned parents);
