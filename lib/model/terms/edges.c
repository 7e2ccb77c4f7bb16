#include "model/term.h"

static double one(const mrf_dyadic *self, const mrf_space *space, uint32_t from, uint32_t to) {
    (void)self, (void)space, (void)from, (void)to;
    return 1;
}

static mrf_status expand(mrf_builder *builder) {
    return mrf_add_dyadic(builder, "edges", (mrf_dyadic){.value = one});
}

const mrf_term mrf_edges_term = {.name = "edges", .kind = MRF_NETWORK, .expand = expand};
