#include "model/review.h"

#include "model/review/checks.h"

/* From the numbers of nodes of each type, so as not to visit the dyads. */
static void count_classes(mrf_case *c) {
    const mrf_space *space = c->model->space;
    const mrf_dyad_classes *classes = &c->model->dyads;
    double *members = MRF_NEW(c->arena, double, classes->types);
    c->dyads = MRF_NEW(c->arena, double, classes->count);
    if (!members || !c->dyads)
        return;
    for (uint32_t i = 0; i < space->nodes; i++)
        members[classes->type[i]]++;
    for (size_t a = 0; a < classes->types; a++)
        for (size_t b = 0; b < classes->types; b++)
            c->dyads[classes->class[a * classes->types + b]] +=
                members[a] * (members[b] - (a == b)) / (space->directed ? 1 : 2);
    for (size_t i = 0; i < space->barred.count; i++)
        c->dyads[mrf_dyad_class(classes, mrf_from(space->barred.dyads[i]),
                                mrf_to(space->barred.dyads[i]))]--;
}

mrf_status mrf_review(mrf_context *cx, const mrf_target *target) {
    mrf_case c = {cx, mrf_arena_new(cx->arena), target, target->model, NULL};
    if (c.model->space->kind == MRF_NETWORK)
        count_classes(&c);
    if (!mrf_arena_failed(c.arena))
        mrf_review_collinearity(&c);
    if (!mrf_arena_failed(c.arena))
        (target->features ? mrf_review_noise : mrf_review_bounds)(&c);
    if (!mrf_arena_failed(c.arena))
        mrf_review_scales(&c);
    mrf_arena_free(c.arena);
    return mrf_check_memory(cx);
}
