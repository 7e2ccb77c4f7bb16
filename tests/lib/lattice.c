#include "../support/check.h"
#include "../support/fixtures.h"

#include "base/rng.h"
#include "field/lattice.h"

#include <stdlib.h>

static int apart(const mrf_space *space, uint32_t a, uint32_t b, uint32_t side) {
    int distance = abs((int)(a % side) - (int)(b % side));
    return space->periodic && distance > 1 && distance == (int)side - 1 ? 1 : distance;
}

/* From the definition: no coordinate differs by more than 1, and few enough of them differ. */
static bool are_neighbours(const mrf_space *space, uint32_t a, uint32_t b) {
    uint32_t width = space->columns, height = mrf_height(space);
    int x = apart(space, a, b, width), y = apart(space, a / width, b / width, height);
    int z = apart(space, a / width / height, b / width / height, mrf_depth(space));
    int most = space->neighbours <= 6 ? 1 : space->neighbours <= 18 ? 2 : 3;
    bool flat = space->neighbours == 4 || space->neighbours == 8;
    return a != b && x <= 1 && y <= 1 && z <= !flat && x + y + z <= most &&
           !mrf_is_outside(space, a) && !mrf_is_outside(space, b);
}

static void check_lattice(mrf_context *cx, const mrf_space *space, mrf_rng *rng) {
    const mrf_lattice *lattice = mrf_lattice_of_grid(cx->arena, space);
    uint8_t *labels = MRF_NEW(cx->arena, uint8_t, lattice->sites);
    size_t links = 0, agreements = 0, inside = 0;
    for (uint32_t a = 0; a < lattice->sites; a++) {
        labels[a] = mrf_is_outside(space, a) ? 0 : (uint8_t)mrf_below(rng, 3);
        inside += !mrf_is_outside(space, a);
        for (uint32_t b = 0; b < a; b++) {
            links += are_neighbours(space, a, b);
            agreements += are_neighbours(space, a, b) && labels[a] == labels[b];
        }
        for (uint32_t k = lattice->first[a]; k < lattice->first[a + 1]; k++) {
            CHECK(are_neighbours(space, a, lattice->neighbour[k]));
            for (uint32_t before = lattice->first[a]; before < k; before++)
                CHECK(lattice->neighbour[before] != lattice->neighbour[k]);
        }
    }
    CHECK(lattice->first[lattice->sites] == 2 * links && lattice->links == links);
    CHECK(mrf_lattice_agreements(lattice, labels) == agreements);
    CHECK(lattice->inside == inside);
    for (size_t i = 0; i < lattice->span_count; i++)
        for (uint32_t a = lattice->spans[i].first; a < lattice->spans[i].end; a++)
            CHECK(!mrf_is_outside(space, a));
}

TEST(a_regular_lattice_has_the_links_of_its_definition) {
    static const uint32_t shapes[][3] = {{0, 6, 19}, {1, 5, 4}, {2, 2, 2}, {3, 5, 10},
                                         {4, 1, 9},  {5, 6, 1}, {3, 3, 3}};
    static const unsigned neighbours[] = {4, 8, 6, 18, 26};
    mrf_rng rng = mrf_rng_from(1);
    for (size_t i = 0; i < 4 * MRF_COUNT(neighbours) * MRF_COUNT(shapes); i++) {
        const uint32_t *shape = shapes[i / 4 / MRF_COUNT(neighbours)];
        mrf_space *space = fixture_grid(cx, (shape[0] ? shape[0] : 1) * shape[1], shape[2]);
        space->slices = shape[0];
        space->neighbours = neighbours[i / 4 % MRF_COUNT(neighbours)];
        space->periodic = i & 1;
        space->outside = i & 2 ? MRF_NEW(cx->arena, uint8_t, mrf_sites(space)) : NULL;
        for (size_t pixel = 0; space->outside && pixel < mrf_sites(space); pixel++)
            space->outside[pixel] = mrf_below(&rng, 3) == 0;
        check_about("%u x %u x %u with %u neighbours, variant %zu", shape[0], shape[1], shape[2],
                    space->neighbours, i % 4);
        check_lattice(cx, space, &rng);
    }
}
