/* An order in which to sum over a grid's free sites. The frontier is the sites that have been taken
 * in and still have a neighbour to come. Each has a slot, which is a digit in the index of a table
 * over their labels, so the cost grows as the labels to the power of the frontier's width. */
#pragma once

#include "model/target.h"

enum { MRF_MAX_FRONTIER = 22 };

typedef struct {
    uint32_t site;
    /* Where the site goes: a new slot at the top, or that of a neighbour which needs it no more. */
    unsigned slot;
    bool replaces;
    uint32_t neighbours; /* a bit for the slot of each other neighbour */
    uint32_t finished;   /* the slots to be summed out next; those above them move down */
} mrf_step;

typedef struct {
    mrf_step *steps; /* one for each free site; NULL if no order is narrow enough */
    size_t largest;  /* the table's greatest size */
    size_t cut;      /* the most links from the frontier to sites yet to come */
    double states;   /* the sum of the table's sizes over the steps */
} mrf_plan;

unsigned mrf_widest_frontier(unsigned labels);
/* The cheapest of three orders: by rows, by columns, and greedy. */
mrf_plan mrf_plan_sum(mrf_arena *arena, const mrf_target *target);
