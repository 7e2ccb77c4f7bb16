#include "infer/exact/plan.h"

#include "base/numeric.h"

typedef enum { BY_ROWS, BY_COLUMNS, GREEDY, ORDERS } order;

typedef struct {
    const mrf_lattice *lattice;
    const mrf_space *space;
    bool *to_come;     /* by site: free, and not yet taken in */
    uint32_t *waiting; /* by site: its neighbours that are to come */
    uint32_t frontier[MRF_MAX_FRONTIER + 1];
    unsigned width;
    uint32_t cursor; /* no site before it, in the order, is to come */
} planner;

unsigned mrf_widest_frontier(unsigned labels) {
    return (unsigned)(MRF_MAX_FRONTIER / log2(labels) + 1e-9);
}

/* A bit for each slot that holds a neighbour of the site. */
static uint32_t neighbouring_slots(const planner *p, uint32_t site) {
    uint32_t slots = 0;
    for (uint32_t k = p->lattice->first[site]; k < p->lattice->first[site + 1]; k++)
        for (unsigned slot = 0; slot < p->width; slot++)
            slots |= (uint32_t)(p->frontier[slot] == p->lattice->neighbour[k]) << slot;
    return slots;
}

/* By how much the site would widen the frontier, and then by the links that it would leave open. */
static double burden(const planner *p, uint32_t site) {
    uint32_t slots = neighbouring_slots(p, site);
    int widening = p->waiting[site] > 0;
    for (unsigned slot = 0; slot < p->width; slot++)
        widening -= slots >> slot & 1 && p->waiting[p->frontier[slot]] == 1;
    return widening * 1e9 + p->waiting[site] - __builtin_popcount(slots);
}

static uint32_t least_burden(const planner *p) {
    uint32_t best = 0;
    double least = INFINITY;
    for (unsigned slot = 0; slot < p->width; slot++) {
        const uint32_t *first = p->lattice->first + p->frontier[slot];
        for (uint32_t k = first[0], tried = 0; k < first[1] && tried < 64; k++) {
            uint32_t site = p->lattice->neighbour[k];
            tried += p->to_come[site];
            double own = p->to_come[site] ? burden(p, site) : INFINITY;
            if (own < least)
                least = own, best = site;
        }
    }
    return best;
}

static uint32_t next_site(planner *p, order way) {
    if (way == GREEDY && p->width > 0)
        return least_burden(p);
    for (uint32_t rows = p->space->rows;; p->cursor++) {
        uint32_t site =
            way == BY_COLUMNS ? p->cursor % rows * p->space->columns + p->cursor / rows : p->cursor;
        if (p->to_come[site])
            return site;
    }
}

static mrf_step take_in(planner *p, uint32_t site) {
    mrf_step step = {.site = site, .slot = p->width, .neighbours = neighbouring_slots(p, site)};
    p->to_come[site] = false;
    for (uint32_t k = p->lattice->first[site]; k < p->lattice->first[site + 1]; k++)
        p->waiting[p->lattice->neighbour[k]]--;
    for (unsigned slot = 0; slot < p->width; slot++)
        if (!p->waiting[p->frontier[slot]])
            step.slot = slot;
    step.replaces = step.slot < p->width;
    step.neighbours &= ~(1U << step.slot);
    p->width += !step.replaces;
    p->frontier[step.slot] = site;
    return step;
}

/* Returns the links that stay open. */
static size_t close_slots(planner *p, mrf_step *step) {
    size_t open = 0;
    unsigned kept = 0;
    for (unsigned slot = 0; slot < p->width; slot++) {
        open += p->waiting[p->frontier[slot]];
        if (p->waiting[p->frontier[slot]])
            p->frontier[kept++] = p->frontier[slot];
        else
            step->finished |= 1U << slot;
    }
    p->width = kept;
    return open;
}

static void begin(planner *p, const mrf_target *target) {
    const mrf_lattice *lattice = p->lattice;
    p->width = p->cursor = 0;
    for (uint32_t site = 0; site < lattice->sites; site++)
        p->to_come[site] = mrf_is_free_pixel(target, site);
    for (uint32_t site = 0; site < lattice->sites; site++) {
        p->waiting[site] = 0;
        for (uint32_t k = lattice->first[site]; k < lattice->first[site + 1]; k++)
            p->waiting[site] += p->to_come[lattice->neighbour[k]];
    }
}

/* False as soon as the frontier is too wide. */
static bool follow(planner *p, const mrf_target *target, order way, mrf_plan *plan) {
    unsigned labels = target->model->labels, widest = mrf_widest_frontier(labels);
    begin(p, target);
    for (size_t i = 0; i < target->free_sites; i++) {
        plan->steps[i] = take_in(p, next_site(p, way));
        if (p->width > widest)
            return false;
        double size = round(pow(labels, p->width));
        plan->states += size;
        plan->largest = mrf_max(plan->largest, (size_t)size);
        plan->cut = mrf_max(plan->cut, close_slots(p, &plan->steps[i]));
    }
    return true;
}

mrf_plan mrf_plan_sum(mrf_arena *arena, const mrf_target *target) {
    const mrf_lattice *lattice = target->model->lattice;
    planner p = {.lattice = lattice,
                 .space = target->model->space,
                 .to_come = MRF_NEW(arena, bool, lattice->sites),
                 .waiting = MRF_NEW(arena, uint32_t, lattice->sites)};
    mrf_plan best = {.states = INFINITY};
    for (order way = BY_ROWS; way < ORDERS && !mrf_arena_failed(arena); way++) {
        mrf_plan plan = {.steps = MRF_NEW(arena, mrf_step, target->free_sites), .largest = 1};
        /* Rows and columns keep to a pattern that is quicker to run. */
        bool better = plan.steps && follow(&p, target, way, &plan) &&
                      plan.states * (way == GREEDY ? 1.5 : 1) < best.states;
        mrf_release(better ? best.steps : plan.steps);
        if (better)
            best = plan;
    }
    mrf_release(p.to_come);
    mrf_release(p.waiting);
    return best;
}
