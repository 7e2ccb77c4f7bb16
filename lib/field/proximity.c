#include "field/proximity.h"

#include "base/numeric.h"
#include "field/lattice.h"

#include <gsl/gsl_sort_double.h>

enum {
    SAMPLE = 2048,     /* spots, by which the usual distances are judged */
    RANKED = 40,       /* others of each: a cube's 26 neighbours, and the ring beyond */
    MOST_IN_RING = 12, /* as many as can touch a ball */
    CANDIDATES = 16,   /* for an unobstructed link */
};

/* Distances that differ by this share are equal but for rounding. */
static const double ROUNDING = 1e-9;
/* A rectangle's corners are on the ball of its diagonal, and obstruct it even if roughly measured.
 */
static const double WIDER_BALL = 1.02;
/* A gap is a band of distances this wide, as a ratio, that adds less than this share to the pairs
 * within it. Among random points in a plane it adds 21%; a cube's rings are 15% apart or more. */
static const double GAP_WIDTH = 1.1, GAP_SHARE = 0.05;
/* Gaps are sought in such steps, up to so many times the usual distance. */
static const double GAP_STEP = 1.01, FURTHEST_GAP = 2.1;

static mrf_spot spot_of_row(const mrf_site_table *table, size_t row, const double scale[3]) {
    mrf_spot spot = {.pixel = table->pixel[row]};
    for (unsigned k = 0; k < table->axes && k < 3; k++)
        spot.at[k] = scale[k] * table->places[row * table->axes + k];
    return spot;
}

static mrf_spot spot_of_pixel(const mrf_space *space, uint32_t pixel) {
    uint32_t height = mrf_height(space);
    uint32_t row = pixel / space->columns, slice = row / height;
    return (mrf_spot){{pixel % space->columns, row % height, slice}, pixel};
}

mrf_point_tree mrf_tree_of_sites(mrf_arena *arena, const mrf_space *space, const double scale[3]) {
    size_t all = space->table ? space->table->count : mrf_sites(space), count = 0;
    mrf_spot *spots = MRF_NEW(arena, mrf_spot, all);
    for (uint32_t i = 0; spots && i < all; i++) {
        spots[count] = space->table ? spot_of_row(space->table, i, scale) : spot_of_pixel(space, i);
        count += !mrf_is_outside(space, spots[count].pixel);
    }
    return mrf_point_tree_new(arena, spots, count);
}

static void count_one(void *count, mrf_near other) {
    (void)other;
    ++*(size_t *)count;
}

size_t mrf_count_within(const mrf_point_tree *tree, double reach, size_t most) {
    size_t twice = 0;
    for (size_t i = 0; i < tree->count && twice / 2 <= most; i++)
        mrf_visit_within(tree, i, reach, count_one, &twice);
    return twice / 2;
}

typedef struct {
    const mrf_point_tree *tree;
    size_t spot;
    mrf_ties *links;
} linking;

static void add_link(const linking *l, size_t other) {
    mrf_ties_add(l->links,
                 mrf_dyad_of(false, l->tree->spots[l->spot].pixel, l->tree->spots[other].pixel));
}

static void link_later(void *state, mrf_near other) {
    if (other.spot > ((linking *)state)->spot)
        add_link(state, other.spot);
}

bool mrf_link_within(const mrf_point_tree *tree, double reach, size_t most, mrf_ties *links) {
    size_t count = mrf_count_within(tree, reach, most);
    if (count > most)
        return false;
    if (mrf_reserve(links->arena, &links->dyads, &links->capacity, count, sizeof(mrf_dyad)))
        for (linking l = {tree, 0, links}; l.spot < tree->count; l.spot++)
            mrf_visit_within(tree, l.spot, reach, link_later, &l);
    mrf_ties_sort(links);
    return true;
}

bool mrf_link_nearest(const mrf_point_tree *tree, size_t count, size_t most, mrf_ties *links,
                      size_t *tied) {
    *tied = 0;
    count = mrf_min(count, mrf_max(tree->count, 1) - 1);
    if (tree->count * count / 2 > most)
        return false;
    mrf_near *near = MRF_NEW(links->arena, mrf_near, count + 1);
    for (linking l = {tree, 0, links}; near && l.spot < tree->count; l.spot++) {
        if (mrf_find_nearest(tree, l.spot, count + 1, near) > count && count > 0)
            *tied += near[count].square <= near[count - 1].square * (1 + ROUNDING);
        for (size_t k = 0; k < count; k++)
            add_link(&l, near[k].spot);
    }
    mrf_release(near);
    mrf_ties_sort(links);
    return links->count <= most;
}

/* Whatever is in the ball is nearer than its far end, and so is ranked before it. */
static bool is_obstructed(const mrf_spot *spots, const mrf_near *near, size_t end) {
    double span = near[end].square;
    for (size_t k = 0; k < end; k++) {
        double rest = mrf_square_between(&spots[near[k].spot], &spots[near[end].spot]);
        if (mrf_greater(near[k].square, rest) < span && near[k].square + rest <= WIDER_BALL * span)
            return true;
    }
    return false;
}

bool mrf_link_unobstructed(const mrf_point_tree *tree, size_t most, mrf_ties *links) {
    mrf_near near[CANDIDATES];
    for (linking l = {tree, 0, links}; l.spot < tree->count; l.spot++) {
        size_t count = mrf_find_nearest(tree, l.spot, CANDIDATES, near);
        if (links->count / 2 > most)
            return false;
        for (size_t k = 0; k < count; k++)
            if (!is_obstructed(tree->spots, near, k))
                add_link(&l, near[k].spot);
    }
    mrf_ties_sort(links);
    return links->count <= most;
}

/* For each rank, the distances of a sample of the spots to their others of that rank, rising. */
typedef struct {
    double (*by_rank)[SAMPLE];
    size_t spots, ranks;
} distances;

static distances sample_distances(mrf_arena *arena, const mrf_point_tree *tree) {
    distances d = {mrf_alloc(arena, RANKED, sizeof *d.by_rank), mrf_min(tree->count, SAMPLE), 0};
    mrf_near near[RANKED];
    for (size_t i = 0; d.by_rank && i < d.spots; i++) {
        d.ranks = mrf_find_nearest(tree, i * tree->count / d.spots, RANKED, near);
        for (size_t k = 0; k < d.ranks; k++)
            d.by_rank[k][i] = sqrt(near[k].square);
    }
    for (size_t k = 0; k < d.ranks; k++)
        gsl_sort(d.by_rank[k], 1, d.spots);
    return d;
}

static double median_nearest(const distances *d) {
    return d->ranks ? d->by_rank[0][(d->spots - 1) / 2] : 0;
}

double mrf_usual_distance(mrf_arena *arena, const mrf_point_tree *tree) {
    distances d = sample_distances(arena, tree);
    double usual = median_nearest(&d);
    mrf_release(d.by_rank);
    return usual;
}

/* The spots that have more than `rank` others within the reach. */
static size_t having_more(const distances *d, size_t rank, double reach) {
    if (rank >= d->ranks)
        return 0;
    size_t at = mrf_search_sums(d->by_rank[rank], d->spots, reach);
    return at + (d->by_rank[rank][at] <= reach);
}

static double pairs_within(const distances *d, double reach) {
    size_t pairs = 0;
    for (size_t k = 0; k < d->ranks; k++)
        pairs += having_more(d, k, reach);
    return (double)pairs;
}

static bool starts_gap(const distances *d, double reach) {
    return pairs_within(d, reach * GAP_WIDTH) <= (1 + GAP_SHARE) * pairs_within(d, reach);
}

/* Two neighbours to a site make lines and not a lattice, and a crowd is a cluster. */
static bool encloses(const distances *d, double reach, unsigned neighbours) {
    if (neighbours == 0)
        return pairs_within(d, reach) > 2 * (double)d->spots &&
               !having_more(d, MOST_IN_RING, reach);
    return having_more(d, neighbours - 1, reach) > 2 * having_more(d, neighbours, reach) &&
           !having_more(d, RANKED - 1, reach);
}

static double find_ring(const distances *d, unsigned neighbours) {
    double usual = median_nearest(d), start = 0, furthest = FURTHEST_GAP * usual;
    for (double reach = usual; usual > 0;) {
        bool in_gap = reach < furthest && starts_gap(d, reach);
        if (in_gap && start == 0)
            start = reach;
        if (!in_gap && start > 0) {
            double middle = sqrt(start * reach * GAP_WIDTH / GAP_STEP);
            if (encloses(d, middle, neighbours))
                return middle;
            if (neighbours == 0)
                break;
            start = 0;
        }
        if (reach >= furthest)
            break;
        reach *= GAP_STEP;
    }
    return 0;
}

double mrf_ring_reach(mrf_arena *arena, const mrf_point_tree *tree, unsigned neighbours) {
    distances d = sample_distances(arena, tree);
    double reach = find_ring(&d, neighbours);
    mrf_release(d.by_rank);
    return reach;
}
