#include "model/review/review.h"

#include "model/review/checks.h"

mrf_status mrf_review(mrf_context *cx, const mrf_target *target) {
    mrf_case c = {cx, mrf_arena_new(cx->arena), target, target->model, NULL};
    if (c.model->space->kind == MRF_NETWORK)
        c.dyads =
            mrf_count_dyads(c.arena, &c.model->support, &c.model->dyads, &c.model->space->barred);
    if (!mrf_arena_failed(c.arena))
        mrf_review_collinearity(&c);
    if (c.dyads)
        mrf_review_network(&c);
    if (!mrf_arena_failed(c.arena) && target->features)
        mrf_review_noise(&c);
    if (!mrf_arena_failed(c.arena) && c.model->noise->continuous && target->reported)
        mrf_review_flat(&c);
    if (!mrf_arena_failed(c.arena) && !mrf_is_noisy(c.model->noise))
        mrf_review_bounds(&c);
    if (!mrf_arena_failed(c.arena))
        mrf_review_scales(&c);
    mrf_arena_free(c.arena);
    return mrf_check_memory(cx);
}
