#include "fixtures.h"

#include "check.h"
#include "model/build/build.h"

#include <string.h>

static mrf_space *keep(mrf_context *cx, mrf_space space) {
    space.links.arena = space.barred.arena = cx->arena;
    mrf_space *kept = mrf_duplicate(cx->arena, &space, 1, sizeof space);
    REQUIRE(kept);
    return kept;
}

mrf_space *fixture_grid(mrf_context *cx, uint32_t rows, uint32_t columns) {
    return keep(cx,
                (mrf_space){.kind = MRF_GRID, .rows = rows, .columns = columns, .neighbours = 4});
}

mrf_space *fixture_network(mrf_context *cx, uint32_t nodes, bool directed) {
    return keep(cx, (mrf_space){.kind = MRF_NETWORK, .nodes = nodes, .directed = directed});
}

mrf_model *fixture_model(mrf_context *cx, const mrf_space *space, const char *formula,
                         const char *noise) {
    mrf_model *model = NULL;
    REQUIRE_OK(
        cx, mrf_model_new(cx, space, (mrf_model_spec){formula, .noise = noise}, NULL, 0, &model));
    return model;
}

mrf_data fixture_data(mrf_context *cx, const mrf_space *space, const char *sites) {
    REQUIRE(strlen(sites) == mrf_sites(space));
    mrf_data data = mrf_data_new(cx->arena, space);
    mrf_dyad dyad = 0;
    for (size_t i = 0; sites[i]; i++) {
        if (data.values) {
            data.values[i] = sites[i] == '?' ? (double)NAN : sites[i] - '0';
            continue;
        }
        dyad = mrf_next_dyad(space, dyad);
        if (sites[i] != '0')
            mrf_ties_add(sites[i] == '?' ? &data.missing : &data.ties, dyad);
    }
    return data;
}
