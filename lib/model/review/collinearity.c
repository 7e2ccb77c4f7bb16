/* A combination of statistics is constant if no tie ever changes it. This tries a tie of each class
 * in the empty network, and then grows networks of several shapes. Each stops as soon as no
 * combination is left, which for a sound model is nearly at once. */
#include "model/review/checks.h"

#include "base/numeric.h"
#include "model/review/combinations.h"
#include "model/theta.h"

enum {
    CLIQUE = 24,                     /* nodes of a network that grows until it is complete */
    SPOKES = MRF_MAX_STATISTICS + 8, /* more than a model can have bins in a row */
    MOST_WARNINGS = 3,
};

typedef struct {
    const mrf_model *model;
    mrf_graph *graph;
    mrf_combinations constant;
    mrf_rng rng;
    uint32_t nodes[SPOKES], count; /* chosen at random */
} probe;

static void add_tie(probe *p, uint32_t from, uint32_t to) {
    const mrf_space *space = p->model->space;
    if (!p->constant.count || !mrf_is_open(p->model, from, to) ||
        mrf_graph_has(p->graph, from, to) ||
        mrf_ties_has(&space->barred, mrf_dyad_of(space->directed, from, to)))
        return;
    double change[MRF_MAX_PARAMETERS];
    mrf_tie_change(p->model, p->graph, from, to, change);
    mrf_combinations_show(&p->constant, change);
    mrf_graph_toggle(p->graph, from, to);
}

static void try_classes(probe *p, const double *dyads) {
    double change[MRF_MAX_PARAMETERS];
    mrf_dyad first = mrf_following(&p->model->support, 0);
    mrf_tie_change(p->model, p->graph, mrf_from(first), mrf_to(first), change);
    for (size_t class = 0; class < p->model->dyads.count && p->constant.count; class ++) {
        mrf_class_values(p->model, class, change);
        if (dyads[class] > 0)
            mrf_combinations_show(&p->constant, change);
    }
}

/* Empties the graph, and chooses nodes of one block by reservoir sampling. */
static void start_afresh(probe *p, uint32_t wanted) {
    mrf_graph_load(p->graph, &(mrf_ties){0});
    const mrf_support *support = &p->model->support;
    mrf_span block = support->block[mrf_below(&p->rng, p->graph->nodes)];
    p->count = (uint32_t)mrf_min(wanted, block.end - block.first);
    for (uint32_t node = 0; node < block.end - block.first; node++) {
        size_t place = mrf_below(&p->rng, node + 1);
        if (node < p->count)
            p->nodes[node] = p->nodes[place];
        if (place < p->count)
            p->nodes[place] = support->order[block.first + node];
    }
}

static void grow_clique(probe *p, uint32_t size) {
    start_afresh(p, size);
    for (uint32_t i = 0; i < 4 * p->count * p->count; i++) {
        uint32_t from = p->nodes[mrf_below(&p->rng, p->count)];
        add_tie(p, from, p->nodes[mrf_below(&p->rng, p->count)]);
    }
}

/* Two hubs reach every degree, and every number of shared partners, with a tie between or none. */
static void grow_hubs(probe *p, bool tied) {
    start_afresh(p, SPOKES);
    for (uint32_t spoke = tied ? 1 : 2; spoke < p->count; spoke++)
        for (size_t hub = 0; hub < 2; hub++) {
            add_tie(p, p->nodes[hub], p->nodes[spoke]);
            add_tie(p, p->nodes[spoke], p->nodes[hub]);
        }
}

static void grow_all(probe *p, const mrf_ties *data, uint32_t clique) {
    for (size_t i = 0; i < data->count; i++)
        add_tie(p, mrf_from(data->dyads[i]), mrf_to(data->dyads[i]));
    for (int round = 0; round < 12 && p->constant.count; round++) {
        if (round < 2)
            grow_hubs(p, round);
        else
            grow_clique(p, clique);
    }
}

/* On a large network the probes may fail to move a statistic that can move. */
static bool is_certain(const mrf_model *model, const mrf_statistic *statistic) {
    if (statistic->part == model->parts || model->space->nodes <= CLIQUE / 2)
        return true;
    /* Two modes have no triangle, and no cycle of odd length. */
    const mrf_binning *binning = statistic->part->binning;
    if (model->space->first_mode &&
        (binning == &mrf_tie_partner_bins || binning == &mrf_cycle_bins))
        return true;
    size_t bin = 0;
    while (bin < statistic->part->bins && statistic->weights[bin] == 0)
        bin++;
    return bin == statistic->part->bins;
}

static void warn_constant(const mrf_case *c, const char *name) {
    mrf_warn(c->cx,
             "%s is the same in every field, so the data say nothing of its parameter; remove it",
             name);
}

static void report(const mrf_case *c, const mrf_combinations *constant) {
    for (size_t i = 0, said = 0, first = 0; i < constant->count && said < MOST_WARNINGS; i++) {
        size_t size = mrf_combination_size(constant, i, &first);
        if (size == 1 && !is_certain(c->model, &c->model->statistics[first]))
            continue;
        const char *text = mrf_combination_text(c->arena, constant, i);
        if (size == 1)
            warn_constant(c, text);
        else
            mrf_warn(c->cx,
                     "the terms are collinear: %s is the same in every network, so only the prior "
                     "tells their parameters apart; remove one of them",
                     text);
        said++;
    }
}

void mrf_review_collinearity(const mrf_case *c) {
    const mrf_model *model = c->model;
    if (model->space->kind == MRF_GRID) {
        for (size_t s = 0; s < model->statistic_count && !model->lattice->links; s++)
            if (!model->statistics[s].part->binning->independent &&
                !mrf_is_fixed(mrf_parameter_of(model, s)))
                warn_constant(c, model->statistics[s].name);
        return;
    }
    probe p = {.model = model,
               .graph = mrf_model_graph(c->arena, model),
               .constant = mrf_combinations_new(c->arena, model, false),
               .rng = mrf_rng_from(0)};
    if (!p.graph)
        return;
    try_classes(&p, c->dyads);
    if (model->part_count > 1) /* long cycles are slow to count in a clique */
        grow_all(&p, &c->target->guess.ties,
                 mrf_model_part(model, &mrf_cycle_bins) ? CLIQUE / 2 : CLIQUE);
    report(c, &p.constant);
}
