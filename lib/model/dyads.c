#include "model/dyads.h"

#include "base/distinct.h"
#include "base/grouping.h"

static double product(const mrf_dyadic *self, const mrf_space *space, uint32_t from, uint32_t to) {
    const mrf_dyadic *a = &self->factors[0], *b = &self->factors[1];
    return a->value(a, space, from, to) * b->value(b, space, from, to);
}

mrf_dyadic mrf_dyadic_product(mrf_arena *arena, uint32_t nodes, mrf_dyadic a, mrf_dyadic b) {
    double *kinds = MRF_NEW(arena, double, nodes);
    mrf_distinct seen = {.arena = mrf_arena_new(arena), .width = 2};
    for (uint32_t i = 0; kinds && i < nodes; i++)
        kinds[i] =
            mrf_distinct_add(&seen, (double[]){a.node ? a.node[i] : 0, b.node ? b.node[i] : 0});
    mrf_arena_free(seen.arena);
    return (mrf_dyadic){product, kinds, a.matrix ? a.matrix : b.matrix,
                        .factors = mrf_duplicate(arena, (mrf_dyadic[]){a, b}, 2, sizeof a),
                        .is_smooth = a.is_smooth || b.is_smooth};
}

typedef struct {
    mrf_context *cx;
    mrf_arena *scratch;
    const mrf_support *support;
    const mrf_dyadic *statistics;
    size_t count;
    mrf_dyad_classes *classes;
    uint32_t cells;
    mrf_cell_pair *pairs; /* as they are met */
    size_t pair_count, capacity;
} classifier;

/* `type` may be NULL. */
static uint32_t type_nodes(mrf_arena *parent, const mrf_space *space, const mrf_dyadic *statistics,
                           size_t count, uint32_t *type) {
    mrf_distinct seen = {.arena = mrf_arena_new(parent), .width = count + 1};
    double *key = MRF_NEW(seen.arena, double, seen.width);
    for (uint32_t i = 0; key && i < space->nodes; i++) {
        for (size_t s = 0; s < count; s++)
            if (statistics[s].matrix)
                key[s] = i;
            else if (statistics[s].node)
                key[s] = statistics[s].node[i];
        key[count] = i < space->first_mode;
        uint32_t own = mrf_distinct_add(&seen, key);
        if (type)
            type[i] = own;
    }
    mrf_arena_free(seen.arena);
    return (uint32_t)seen.count;
}

size_t mrf_count_types(mrf_arena *arena, const mrf_space *space, const mrf_dyadic *statistics,
                       size_t count) {
    return type_nodes(arena, space, statistics, count, NULL);
}

/* The cells of a block are numbered together. */
static void find_cells(classifier *c) {
    const mrf_support *support = c->support;
    uint32_t nodes = support->space->nodes, *cell = MRF_NEW(c->scratch, uint32_t, nodes);
    mrf_distinct seen = {.arena = c->scratch, .width = 2};
    for (uint32_t at = 0; cell && at < nodes; at++) {
        uint32_t node = support->order[at];
        cell[node] =
            mrf_distinct_add(&seen, (double[]){support->block[node].first, c->classes->type[node]});
    }
    c->cells = c->classes->cells = (uint32_t)seen.count;
    c->classes->members = MRF_NEW(c->cx->arena, uint32_t, nodes);
    c->classes->first_member = MRF_NEW(c->cx->arena, uint32_t, seen.count + 1);
    if (!mrf_arena_failed(c->scratch))
        mrf_group(cell, nodes, c->cells, c->classes->first_member, c->classes->members);
}

static uint32_t first_of(const mrf_dyad_classes *classes, uint32_t cell) {
    return classes->members[classes->first_member[cell]];
}

static double size_of(const mrf_dyad_classes *classes, uint32_t cell) {
    return classes->first_member[cell + 1] - classes->first_member[cell];
}

/* Two of their members stand for a pair of cells. */
static void add_pair(classifier *c, mrf_distinct *seen, double *key, mrf_cell_pair pair) {
    mrf_dyad_classes *classes = c->classes;
    uint32_t from = first_of(classes, pair.from),
             to = classes->members[classes->first_member[pair.to + 1] - 1];
    if (!mrf_is_dyad(c->support, from, to) ||
        !mrf_reserve(c->scratch, &c->pairs, &c->capacity, c->pair_count + 1, sizeof pair))
        return;
    for (size_t s = 0; s < c->count; s++)
        key[s] = c->statistics[s].value(&c->statistics[s], c->support->space, from, to);
    classes->class[(size_t)classes->type[from] * classes->types + classes->type[to]] =
        mrf_distinct_add(seen, key);
    c->pairs[c->pair_count++] = pair;
}

static void find_classes(classifier *c) {
    mrf_dyad_classes *classes = c->classes;
    mrf_distinct seen = {.arena = c->cx->arena, .width = c->count ? c->count : 1};
    double *key = MRF_NEW(c->scratch, double, seen.width);
    for (uint32_t first = 0, end = 0; key && first < c->cells; first = end) {
        while (end < c->cells &&
               classes->first_member[end] < c->support->block[first_of(classes, first)].end)
            end++;
        for (uint32_t a = first; a < end; a++)
            for (uint32_t b = first; b < end; b++)
                add_pair(c, &seen, key, (mrf_cell_pair){a, b});
    }
    classes->count = seen.count;
    classes->values = seen.vectors;
    mrf_release(seen.slots);
}

static void sort_pairs(classifier *c) {
    mrf_dyad_classes *classes = c->classes;
    uint32_t *keys = MRF_NEW(c->scratch, uint32_t, c->pair_count),
             *order = MRF_NEW(c->scratch, uint32_t, c->pair_count);
    classes->pairs = MRF_NEW(c->cx->arena, mrf_cell_pair, c->pair_count);
    classes->pairs_to = MRF_NEW(c->cx->arena, double, c->pair_count);
    classes->first_pair = MRF_NEW(c->cx->arena, uint32_t, classes->count + 1);
    classes->sizes = MRF_NEW(c->cx->arena, double, classes->count);
    if (mrf_arena_failed(c->scratch))
        return;
    for (size_t i = 0; i < c->pair_count; i++)
        keys[i] = mrf_dyad_class(classes, first_of(classes, c->pairs[i].from),
                                 first_of(classes, c->pairs[i].to));
    mrf_group(keys, c->pair_count, classes->count, classes->first_pair, order);
    for (size_t i = 0; i < c->pair_count; i++) {
        uint32_t class = keys[order[i]];
        mrf_cell_pair pair = classes->pairs[i] = c->pairs[order[i]];
        double from = size_of(classes, pair.from), to = size_of(classes, pair.to);
        classes->pairs_to[i] =
            from * to + (i > classes->first_pair[class] ? classes->pairs_to[i - 1] : 0);
        classes->sizes[class] +=
            from * (to - (pair.from == pair.to)) / (c->support->space->directed ? 1 : 2);
    }
}

static mrf_status classify(classifier *c) {
    mrf_context *cx = c->cx;
    mrf_dyad_classes *classes = c->classes;
    classes->type = MRF_NEW(cx->arena, uint32_t, c->support->space->nodes);
    MRF_TRY(mrf_check_memory(cx));
    classes->types =
        type_nodes(c->scratch, c->support->space, c->statistics, c->count, classes->type);
    if (classes->types > MRF_MAX_NODE_TYPES)
        return MRF_FAIL(
            cx,
            "the model's attributes tell %u kinds of node apart, and the limit is "
            "%d; merge some levels, or use blockdiag() for groups with no ties between them",
            classes->types, MRF_MAX_NODE_TYPES);
    classes->class = MRF_NEW(cx->arena, uint32_t, (size_t)classes->types * classes->types);
    find_cells(c);
    MRF_TRY(mrf_check_memory(cx));
    find_classes(c);
    MRF_TRY(mrf_check_memory(cx));
    sort_pairs(c);
    return mrf_check_memory(cx);
}

mrf_status mrf_classify_dyads(mrf_context *cx, const mrf_support *support,
                              const mrf_dyadic *statistics, size_t count,
                              mrf_dyad_classes *classes) {
    classifier c = {cx, mrf_arena_new(cx->arena), support, statistics, count, .classes = classes};
    mrf_status status = classify(&c);
    mrf_arena_free(c.scratch);
    return status;
}

double *mrf_count_dyads(mrf_arena *arena, const mrf_support *support,
                        const mrf_dyad_classes *classes, const mrf_ties *left_out) {
    double *counts = mrf_duplicate(arena, classes->sizes, classes->count, sizeof(double));
    if (!counts)
        return NULL;
    for (const mrf_dyad *d = left_out->dyads;
         left_out->count && d < left_out->dyads + left_out->count; d++)
        counts[mrf_class_of(classes, *d)] -= mrf_is_dyad(support, mrf_from(*d), mrf_to(*d));
    for (size_t class = 0; class < classes->count; class ++)
        counts[class] *= !mrf_is_closed(classes, class);
    return counts;
}
