#include "model/dyads.h"

#include "base/distinct.h"

/* Two members of each type, or the same one twice where it has no other. */
typedef uint32_t examples[2];

static uint32_t type_nodes(mrf_arena *scratch, const mrf_space *space, const mrf_dyadic *statistics,
                           size_t count, uint32_t *type) {
    mrf_distinct seen = {.arena = scratch, .width = count};
    double *key = MRF_NEW(scratch, double, count);
    for (uint32_t i = 0; key && i < space->nodes; i++) {
        for (size_t s = 0; s < count; s++)
            if (statistics[s].matrix)
                key[s] = i;
            else if (statistics[s].node)
                key[s] = statistics[s].node[i];
        type[i] = mrf_distinct_add(&seen, key);
    }
    return (uint32_t)seen.count;
}

static mrf_status classify(mrf_context *cx, mrf_arena *scratch, const mrf_space *space,
                           const mrf_dyadic *statistics, size_t count, mrf_dyad_classes *classes) {
    classes->type = MRF_NEW(cx->arena, uint32_t, space->nodes);
    MRF_TRY(mrf_check_memory(cx));
    uint32_t types = classes->types = type_nodes(scratch, space, statistics, count, classes->type);
    if (types > MRF_MAX_NODE_TYPES)
        return MRF_FAIL(cx,
                        "the model's attributes tell %u kinds of node apart, and the limit is "
                        "%d; round the numeric ones",
                        types, MRF_MAX_NODE_TYPES);
    classes->class = MRF_NEW(cx->arena, uint32_t, (size_t)types * types);
    examples *member = MRF_NEW(scratch, examples, types);
    double *key = MRF_NEW(scratch, double, count);
    MRF_TRY(mrf_check_memory(cx));
    for (uint32_t i = 0; i < space->nodes; i++) {
        member[classes->type[i]][1] = i;
        member[classes->type[space->nodes - 1 - i]][0] = space->nodes - 1 - i;
    }
    mrf_distinct seen = {.arena = cx->arena, .width = count};
    for (uint32_t a = 0; a < types; a++)
        for (uint32_t b = 0; b < types; b++) {
            if (member[a][0] == member[b][1]) /* no dyad is of this kind */
                continue;
            for (size_t s = 0; s < count; s++)
                key[s] = statistics[s].value(&statistics[s], space, member[a][0], member[b][1]);
            classes->class[(size_t)a * types + b] = mrf_distinct_add(&seen, key);
        }
    classes->count = seen.count;
    classes->values = seen.vectors;
    mrf_release(seen.slots);
    return mrf_check_memory(cx);
}

mrf_status mrf_classify_dyads(mrf_context *cx, const mrf_space *space, const mrf_dyadic *statistics,
                              size_t count, mrf_dyad_classes *classes) {
    mrf_arena *scratch = mrf_arena_new(cx->arena);
    mrf_status status = classify(cx, scratch, space, statistics, count, classes);
    mrf_arena_free(scratch);
    return status;
}

double *mrf_count_dyads(mrf_arena *arena, const mrf_space *space, const mrf_dyad_classes *classes,
                        const mrf_ties *left_out) {
    double *members = MRF_NEW(arena, double, classes->types);
    double *counts = MRF_NEW(arena, double, classes->count);
    if (!members || !counts)
        return NULL;
    for (uint32_t i = 0; i < space->nodes; i++)
        members[classes->type[i]]++;
    for (size_t a = 0; a < classes->types; a++)
        for (size_t b = 0; b < classes->types; b++)
            counts[classes->class[a * classes->types + b]] +=
                members[a] * (members[b] - (a == b)) / (space->directed ? 1 : 2);
    for (size_t i = 0; i < left_out->count; i++)
        counts[mrf_class_of(classes, left_out->dyads[i])]--;
    mrf_release(members);
    return counts;
}
