#include "infer/chain/bridging.h"

#include "base/numeric.h"

/* With n steps the variance is about friction / (n + friction / direct). The first term of the
 * count keeps that down, and the second grows with what a rejection would waste. */
double mrf_bridges_wanted(const mrf_bridging *b, const mrf_route *route) {
    if (!(route->direct > 0))
        return 0;
    double friction =
        fmax(route->direct, route->direct + (route->friction - route->direct) / (double)b->sweeps);
    double steps = friction / b->variance + cbrt(0.16 * friction * b->overhead * b->overhead);
    return fmax(0, floor(steps - friction / route->direct + 0.5));
}

size_t mrf_plan_bridges(const mrf_bridging *b, const double *from, const double *to,
                        mrf_route *route) {
    bool measured = b->most > 0 && !(b->fixed && b->even);
    mrf_route_plan(route, b->target, measured ? b->atlas : NULL, b->even, from, to);
    if (b->fixed)
        return b->most;
    route->sweeps = b->sweeps;
    /* Scattered anchors can misjudge a route, and a chain would stick where they always did. */
    double least = b->atlas->count > 1 ? (double)b->most / 8 : 0;
    return (size_t)mrf_clamp(mrf_bridges_wanted(b, route), least, (double)b->most);
}
