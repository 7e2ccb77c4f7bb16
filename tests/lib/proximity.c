#include "../support/check.h"

#include "base/rng.h"
#include "field/proximity.h"

#include <math.h>
#include <stdlib.h>

enum { COUNT = 300, NO_LIMIT = COUNT * COUNT };

typedef enum { FLAT, SOLID, CLUSTERED, REPEATED, KINDS } kind;

static mrf_point_tree scatter(mrf_arena *arena, kind k) {
    mrf_rng rng = mrf_rng_from(mrf_key(1, k));
    mrf_spot *spots = MRF_NEW(arena, mrf_spot, COUNT);
    for (uint32_t i = 0; i < COUNT; i++) {
        spots[i].pixel = i;
        for (int axis = 0; axis < (k == FLAT ? 2 : 3); axis++) {
            double at = mrf_uniform(&rng);
            spots[i].at[axis] = k == CLUSTERED ? i % 3 + at * pow(100, -(double)(i % 3)) : at;
            if (k == REPEATED)
                spots[i].at[axis] = floor(3 * at) / 4;
        }
    }
    return mrf_point_tree_new(arena, spots, COUNT);
}

static double square(const mrf_point_tree *tree, size_t a, size_t b) {
    return mrf_square_between(&tree->spots[a], &tree->spots[b]);
}

static size_t count_nearer(const mrf_point_tree *tree, size_t spot, double than) {
    size_t count = 0;
    for (size_t i = 0; i < tree->count; i++)
        count += i != spot && square(tree, spot, i) < than;
    return count;
}

static bool are_linked(const mrf_point_tree *tree, const mrf_ties *links, size_t a, size_t b) {
    return mrf_ties_has(links, mrf_dyad_of(false, tree->spots[a].pixel, tree->spots[b].pixel));
}

TEST(the_tree_finds_what_a_search_of_all_pairs_does) {
    for (kind k = 0; k < KINDS; k++) {
        mrf_point_tree tree = scatter(cx->arena, k);
        mrf_ties links = {.arena = cx->arena};
        CHECK(mrf_link_within(&tree, 0.3, NO_LIMIT, &links));
        for (size_t a = 0; a < COUNT; a++) {
            mrf_near near[5];
            CHECK(mrf_find_nearest(&tree, a, 5, near) == 5);
            for (size_t rank = 0; rank < 5; rank++) {
                CHECK(near[rank].spot != a &&
                      near[rank].square == square(&tree, a, near[rank].spot));
                CHECK(count_nearer(&tree, a, near[rank].square) <= rank);
            }
            for (size_t b = 0; b < a; b++)
                CHECK(are_linked(&tree, &links, a, b) == (square(&tree, a, b) < 0.3 * 0.3));
        }
        mrf_ties none = {.arena = cx->arena};
        CHECK(!mrf_link_within(&tree, 0.3, links.count - 1, &none) && none.capacity == 0);
    }
}

TEST(either_end_may_choose_a_nearest_neighbour) {
    mrf_point_tree tree = scatter(cx->arena, CLUSTERED);
    mrf_ties links = {.arena = cx->arena};
    size_t tied;
    CHECK(mrf_link_nearest(&tree, 3, NO_LIMIT, &links, &tied) && tied == 0);
    for (size_t a = 0; a < COUNT; a += 7)
        for (size_t b = 0; b < a; b++)
            CHECK(are_linked(&tree, &links, a, b) ==
                  (count_nearer(&tree, a, square(&tree, a, b)) < 3 ||
                   count_nearer(&tree, b, square(&tree, a, b)) < 3));
}

TEST(scattered_points_have_no_ring_and_no_link_is_obstructed) {
    for (kind k = FLAT; k <= CLUSTERED; k++) {
        mrf_point_tree tree = scatter(cx->arena, k);
        mrf_ties links = {.arena = cx->arena};
        CHECK(mrf_ring_reach(cx->arena, &tree, 0) == 0);
        CHECK(mrf_link_unobstructed(&tree, NO_LIMIT, &links) && links.count > 3 * COUNT / 2);
        for (size_t a = 0; a < COUNT; a++)
            for (size_t b = 0; b < a; b++)
                for (size_t c = 0; c < COUNT && are_linked(&tree, &links, a, b); c++)
                    CHECK(square(&tree, a, c) + square(&tree, b, c) >= square(&tree, a, b));
    }
}
