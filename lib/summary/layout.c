/* Stress is lowered by stochastic gradient descent (Zheng, Pawar and Goodman 2019). */
#include "summary/layout.h"

#include "base/numeric.h"
#include "base/rng.h"
#include "summary/order.h"
#include "summary/structure.h"

#include <gsl/gsl_randist.h>
#include <string.h>

enum { ROUNDS = 30, MOST_SPRINGS = 1 << 20, LEAST_PIVOTS = 16, TRIAL_SPRINGS = 1 << 14 };

typedef struct {
    uint32_t node, other;
    float length;
    float stands_for; /* 0 between two nodes that both move; else the nodes that a pivot replaces */
} spring;

typedef struct {
    const uint32_t *nodes;
    size_t count;
    mrf_point low, size;
} component;

typedef struct {
    mrf_arena *arena;
    const mrf_graph *graph;
    mrf_point *points, *trial;
    uint32_t *distance, *reached;
    spring *springs;
    size_t spring_count, spring_capacity;
    mrf_rng rng;
} drawing;

static void add_spring(drawing *d, uint32_t node, uint32_t other, uint32_t length, float share) {
    if (mrf_reserve(d->arena, &d->springs, &d->spring_capacity, d->spring_count + 1,
                    sizeof(spring)))
        d->springs[d->spring_count++] = (spring){node, other, (float)length, share};
}

/* Every pair has a spring. Where those are too many, each node has one to a few pivots instead,
 * and to its neighbours. */
static void string_up(drawing *d, const component *c) {
    bool all = c->count * c->count / 2 <= MOST_SPRINGS;
    size_t pivots = all ? c->count : mrf_max(MOST_SPRINGS / c->count, LEAST_PIVOTS);
    d->spring_count = 0;
    for (size_t p = 0; p < pivots; p++) {
        uint32_t pivot = c->nodes[p * c->count / pivots];
        mrf_search(d->graph, pivot, d->distance, d->reached);
        for (size_t k = 0; k < c->count; k++) {
            uint32_t node = c->nodes[k];
            if (all ? node < pivot : node != pivot)
                add_spring(d, node, pivot, d->distance[node],
                           all ? 0 : (float)c->count / (float)pivots);
            d->distance[node] = MRF_UNREACHED;
        }
    }
    for (size_t k = 0; !all && k < c->count; k++)
        for (size_t j = 0; j < d->graph->out[c->nodes[k]].count; j++)
            add_spring(d, c->nodes[k], d->graph->out[c->nodes[k]].nodes[j], 1, 0);
}

/* Moves the ends towards the spring's length, and returns its stress before the move. */
static double pull(const spring *s, double step, mrf_point *points) {
    mrf_point *a = &points[s->node], *b = &points[s->other];
    double dx = a->x - b->x, dy = a->y - b->y, now = sqrt(dx * dx + dy * dy) + 1e-9;
    double stiffness = fmaxf(s->stands_for, 1) / (s->length * s->length);
    double move = fmin(step * stiffness, 1) * (now - s->length) / (2 * now);
    *a = (mrf_point){a->x - move * dx, a->y - move * dy};
    if (s->stands_for == 0)
        *b = (mrf_point){b->x + move * dx, b->y + move * dy};
    return stiffness * (now - s->length) * (now - s->length);
}

/* One descent from a random start. Returns the stress. */
static double descend(drawing *d, const component *c) {
    gsl_rng shuffler = mrf_as_gsl(&d->rng);
    double longest = 1, stress = 0;
    for (size_t k = 0; k < c->count; k++) {
        d->trial[c->nodes[k]].x = mrf_uniform(&d->rng);
        d->trial[c->nodes[k]].y = mrf_uniform(&d->rng);
    }
    for (size_t i = 0; i < d->spring_count; i++)
        longest = fmax(longest, d->springs[i].length);
    for (int round = 0; round < ROUNDS; round++) {
        double step = longest * longest * pow(0.02 / (longest * longest), round / (ROUNDS - 1.0));
        if (round == 0 || d->spring_count < TRIAL_SPRINGS)
            gsl_ran_shuffle(&shuffler, d->springs, d->spring_count, sizeof(spring));
        stress = 0;
        for (size_t i = 0; i < d->spring_count; i++)
            stress += pull(&d->springs[i], step, d->trial);
    }
    return stress;
}

/* Small components can afford the best of several starts. */
static void arrange(drawing *d, const component *c) {
    string_up(d, c);
    double least = INFINITY;
    for (size_t t = 0; d->spring_count && t <= mrf_min(TRIAL_SPRINGS / d->spring_count, 7); t++) {
        double stress = descend(d, c);
        for (size_t k = 0; stress < least && k < c->count; k++)
            d->points[c->nodes[k]] = d->trial[c->nodes[k]];
        least = fmin(least, stress);
    }
}

/* Lays the component's longest axis across the page, and measures it with its margin. */
static void orient(mrf_point *points, component *c, double least_width) {
    double n = (double)c->count, x = 0, y = 0, spread = 0, lean = 0;
    for (size_t k = 0; k < c->count; k++) {
        mrf_point p = points[c->nodes[k]];
        x += p.x;
        y += p.y;
        spread += p.x * p.x - p.y * p.y;
        lean += p.x * p.y;
    }
    double angle = atan2(2 * (lean - x * y / n), spread - (x * x - y * y) / n) / 2;
    mrf_point low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY};
    for (size_t k = 0; k < c->count; k++) {
        mrf_point *p = &points[c->nodes[k]];
        *p = (mrf_point){p->x * cos(angle) + p->y * sin(angle),
                         p->y * cos(angle) - p->x * sin(angle)};
        low = (mrf_point){fmin(low.x, p->x), fmin(low.y, p->y)};
        high = (mrf_point){fmax(high.x, p->x), fmax(high.y, p->y)};
    }
    c->size = (mrf_point){fmax(high.x - low.x + 0.8, least_width), high.y - low.y + 0.8};
    c->low = (mrf_point){(low.x + high.x - c->size.x) / 2, (low.y + high.y - c->size.y) / 2};
}

/* Shelves from the top down, each of them centred. */
static void pack(mrf_point *points, const component *parts, const mrf_ordered *order,
                 size_t count) {
    double area = 0, width = 0, top = 0;
    for (size_t i = 0; i < count; i++) {
        area += parts[i].size.x * parts[i].size.y;
        width = fmax(width, parts[i].size.x);
    }
    width = fmax(width, 1.15 * sqrt(area));
    for (size_t first = 0, end = 0; first < count; first = end) {
        double used = 0, height = parts[order[first].at].size.y;
        while (end < count && (end == first || used + parts[order[end].at].size.x <= width))
            used += parts[order[end++].at].size.x;
        double left = -used / 2;
        for (size_t i = first; i < end; i++) {
            const component *c = &parts[order[i].at];
            for (size_t k = 0; k < c->count; k++) {
                points[c->nodes[k]].x += left - c->low.x;
                points[c->nodes[k]].y += top - (height + c->size.y) / 2 - c->low.y;
            }
            left += c->size.x;
        }
        top -= height;
    }
}

static size_t find_components(drawing *d, uint32_t *members, component *parts) {
    size_t count = 0, bytes = d->graph->nodes * sizeof *d->distance;
    memset(d->distance, 0xff, bytes);
    for (uint32_t node = 0; node < d->graph->nodes; node++)
        if (d->distance[node] == MRF_UNREACHED) {
            parts[count].nodes = members;
            parts[count].count = mrf_search(d->graph, node, d->distance, members);
            members += parts[count++].count;
        }
    memset(d->distance, 0xff, bytes);
    return count;
}

static void draw(drawing *d, double least_width) {
    uint32_t nodes = d->graph->nodes, *members = MRF_NEW(d->arena, uint32_t, nodes);
    component *parts = MRF_NEW(d->arena, component, nodes);
    double *depths = MRF_NEW(d->arena, double, nodes);
    if (mrf_arena_failed(d->arena))
        return;
    size_t count = find_components(d, members, parts);
    for (size_t i = 0; i < count; i++) {
        arrange(d, &parts[i]);
        orient(d->points, &parts[i], least_width);
        depths[i] = -parts[i].size.y - (parts[i].count > 1 ? 1e-3 : 0);
    }
    const mrf_ordered *order = mrf_order(d->arena, depths, count);
    if (order)
        pack(d->points, parts, order, count);
}

mrf_point *mrf_place_nodes(mrf_arena *arena, uint32_t nodes, const mrf_ties *ties,
                           double least_width) {
    mrf_arena *scratch = mrf_arena_new(arena);
    mrf_graph *graph = mrf_graph_new(scratch, &(mrf_space){.nodes = nodes}, false);
    for (size_t i = 0; graph && i < ties->count; i++)
        if (!mrf_graph_has(graph, mrf_from(ties->dyads[i]), mrf_to(ties->dyads[i])))
            mrf_graph_toggle(graph, mrf_from(ties->dyads[i]), mrf_to(ties->dyads[i]));
    drawing d = {.arena = scratch,
                 .graph = graph,
                 .points = MRF_NEW(arena, mrf_point, nodes),
                 .trial = MRF_NEW(scratch, mrf_point, nodes),
                 .distance = MRF_NEW(scratch, uint32_t, nodes),
                 .reached = MRF_NEW(scratch, uint32_t, nodes),
                 .rng = mrf_rng_from(0)};
    if (graph)
        draw(&d, least_width);
    mrf_arena_free(scratch);
    return mrf_arena_failed(arena) ? NULL : d.points;
}
