#include "infer/chain/bridging.h"

#include "base/numeric.h"

/* With n steps the variance is about friction / (n + friction / direct). The first term of the
 * count keeps that down, and the second grows with what a rejection would waste. */
double mrf_bridges_wanted(const mrf_bridging *b, const mrf_path *path) {
    if (!(path->direct > 0))
        return 0;
    double friction =
        fmax(path->direct, path->direct + (path->friction - path->direct) / (double)b->sweeps);
    double steps = friction / b->variance + cbrt(0.16 * friction * b->overhead * b->overhead);
    return fmax(0, floor(steps - friction / path->direct + 0.5));
}

size_t mrf_plan_bridges(const mrf_bridging *b, const double *from, const double *to,
                        mrf_path *path) {
    bool measured = b->most > 0 && !(b->fixed && b->even);
    mrf_path_plan(path, b->target, measured ? b->pilot : NULL, b->even, from, to);
    if (b->fixed)
        return b->most;
    path->sweeps = b->sweeps;
    /* Scattered pilot points can misjudge a path, and a chain would stick where they always did. */
    double least = b->pilot->count > 1 ? (double)b->most / 8 : 0;
    return (size_t)mrf_clamp(mrf_bridges_wanted(b, path), least, (double)b->most);
}
