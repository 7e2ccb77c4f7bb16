#include "field/point_tree.h"

#include "base/numeric.h"

enum { LEAF = 16, DEEPEST = 64 };

typedef struct mrf_bounds {
    double low[3], high[3];
} bounds;

typedef struct {
    size_t number, begin, end;
} branch;

static branch half_of(branch b, bool upper) {
    size_t middle = b.begin + (b.end - b.begin) / 2;
    return upper ? (branch){2 * b.number + 1, middle, b.end}
                 : (branch){2 * b.number, b.begin, middle};
}

/* Hoare's selection. The pivots are scrambled, so that no usual order of rows is slow. */
static void split_at(mrf_spot *spots, branch b, size_t middle, unsigned axis) {
    ptrdiff_t low = (ptrdiff_t)b.begin, high = (ptrdiff_t)b.end - 1;
    for (uint64_t state = b.number; low < high;) {
        state = state * 6364136223846793005U + 1442695040888963407U;
        double pivot = spots[low + (ptrdiff_t)(state >> 33) % (high - low + 1)].at[axis];
        ptrdiff_t i = low, k = high;
        while (i <= k) {
            while (spots[i].at[axis] < pivot)
                i++;
            while (spots[k].at[axis] > pivot)
                k--;
            if (i > k)
                break;
            mrf_spot moved = spots[i];
            spots[i++] = spots[k];
            spots[k--] = moved;
        }
        if (k < (ptrdiff_t)middle)
            low = i;
        if ((ptrdiff_t)middle < i)
            high = k;
    }
}

/* Returns their longest side. */
static unsigned find_bounds(const mrf_spot *spots, branch b, bounds *box) {
    unsigned longest = 0;
    *box = (bounds){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
    for (size_t i = b.begin; i < b.end; i++)
        for (unsigned k = 0; k < 3; k++) {
            box->low[k] = mrf_lesser(box->low[k], spots[i].at[k]);
            box->high[k] = mrf_greater(box->high[k], spots[i].at[k]);
        }
    for (unsigned k = 1; k < 3; k++)
        if (box->high[k] - box->low[k] > box->high[longest] - box->low[longest])
            longest = k;
    return longest;
}

mrf_point_tree mrf_point_tree_new(mrf_arena *arena, mrf_spot *spots, size_t count) {
    size_t leaves = 1, depth = 0;
    while (leaves * LEAF < count)
        leaves *= 2;
    mrf_point_tree tree = {spots, count, MRF_NEW(arena, bounds, 2 * leaves)};
    branch waiting[DEEPEST];
    if (spots && tree.bounds)
        waiting[depth++] = (branch){1, 0, count};
    while (depth > 0) {
        branch b = waiting[--depth];
        unsigned axis = find_bounds(spots, b, &tree.bounds[b.number]);
        if (b.end - b.begin <= LEAF)
            continue;
        split_at(spots, b, half_of(b, true).begin, axis);
        waiting[depth++] = half_of(b, true);
        waiting[depth++] = half_of(b, false);
    }
    return tree;
}

static double square_to(const bounds *box, const mrf_spot *spot) {
    double square = 0;
    for (unsigned k = 0; k < 3; k++) {
        double gap = mrf_clamp(spot->at[k], box->low[k], box->high[k]) - spot->at[k];
        square += gap * gap;
    }
    return square;
}

/* Visits the spots whose square is below the limit, which a visit may lower. */
static inline void search(const mrf_point_tree *tree, size_t spot, const double *limit,
                          void (*visit)(void *, mrf_near), void *state) {
    const mrf_spot *centre = &tree->spots[spot];
    branch waiting[DEEPEST];
    waiting[0] = (branch){1, 0, tree->count};
    for (size_t depth = 1; depth > 0;) {
        branch b = waiting[--depth];
        bool own = b.begin <= spot && spot < b.end;
        if (!own && square_to(&tree->bounds[b.number], centre) >= *limit)
            continue;
        if (b.end - b.begin > LEAF) {
            const bounds *halves = &tree->bounds[2 * b.number];
            bool upper = own ? spot >= half_of(b, true).begin
                             : square_to(&halves[1], centre) < square_to(&halves[0], centre);
            waiting[depth++] = half_of(b, !upper);
            waiting[depth++] = half_of(b, upper);
            continue;
        }
        for (size_t i = b.begin; i < b.end; i++) {
            double square = mrf_square_between(centre, &tree->spots[i]);
            if (square < *limit && i != spot)
                visit(state, (mrf_near){i, square});
        }
    }
}

typedef struct {
    mrf_near *found;
    size_t count, most;
    double limit;
} ranking;

static void rank(void *state, mrf_near other) {
    ranking *r = state;
    r->count += r->count < r->most;
    size_t at = r->count - 1;
    for (; at > 0 && r->found[at - 1].square > other.square; at--)
        r->found[at] = r->found[at - 1];
    r->found[at] = other;
    if (r->count == r->most)
        r->limit = r->found[r->count - 1].square;
}

size_t mrf_find_nearest(const mrf_point_tree *tree, size_t spot, size_t most, mrf_near *found) {
    ranking r = {found, 0, most, INFINITY};
    search(tree, spot, &r.limit, rank, &r);
    return r.count;
}

void mrf_visit_within(const mrf_point_tree *tree, size_t spot, double reach,
                      void (*visit)(void *state, mrf_near other), void *state) {
    search(tree, spot, &(double){reach * reach}, visit, state);
}
