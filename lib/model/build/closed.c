/* The classes whose dyads never change, and the ties that are held in them. */
#include "model/build/constraints.h"

#include <math.h>

enum { SHOWN = 6 };

/* What must be so of a dyad. */
typedef enum { OPEN, AS_OBSERVED, EMPTY, TIED } fate;

typedef struct {
    const mrf_constrainer *c;
    mrf_context *cx;
    mrf_model *model;
    fate *fates;         /* by class */
    const char **causes; /* the offset that empties or fills it */
} closer;

static mrf_status find_fate(closer *k, size_t class) {
    const mrf_model *model = k->model;
    size_t width = k->c->builder->dyadic_count;
    for (size_t column = k->c->first_closer; column < width; column++)
        if (model->dyads.values[class * width + column] != 0)
            k->fates[class] = AS_OBSERVED;
    for (size_t s = 0; s < model->statistic_count; s++) {
        const mrf_statistic *statistic = &model->statistics[s];
        double offset = mrf_parameter_of(model, s)->prior.a;
        if (statistic->part != model->parts || !isinf(offset) || statistic->weights[class] == 0)
            continue;
        fate own = offset * statistic->weights[class] > 0 ? TIED : EMPTY;
        if (k->fates[class] >= EMPTY && k->fates[class] != own)
            return MRF_REFUSE(
                k->cx,
                "%s and %s are infinite, and one forbids a tie that the other demands; change one",
                k->causes[class], statistic->name);
        k->fates[class] = own;
        k->causes[class] = statistic->name;
    }
    return MRF_OK;
}

typedef struct {
    const char *pairs[SHOWN], *cause;
    size_t count;
} faults;

static void blame(const closer *k, faults *f, mrf_dyad dyad, const char *cause) {
    const mrf_space *space = k->model->space;
    if (f->count && f->cause != cause)
        return;
    f->cause = cause;
    if (f->count++ < SHOWN)
        f->pairs[f->count - 1] = mrf_format(k->cx->arena, "'%.40s' %s '%.40s'",
                                            mrf_node_name(space, mrf_from(dyad), &(mrf_numeral){0}),
                                            space->directed ? "to" : "with",
                                            mrf_node_name(space, mrf_to(dyad), &(mrf_numeral){0}));
}

static mrf_status check_ties(closer *k, const mrf_ties *ties) {
    mrf_model *model = k->model;
    faults forbidden = {0}, uncertain = {0};
    for (size_t i = 0; i < ties->count; i++) {
        mrf_dyad tie = ties->dyads[i];
        size_t class = mrf_class_of(&model->dyads, tie);
        if (!mrf_is_dyad(&model->support, mrf_from(tie), mrf_to(tie)))
            blame(k, &forbidden, tie, "the constraint blockdiag");
        else if (k->fates[class] == EMPTY)
            blame(k, &forbidden, tie, k->causes[class]);
        else if (k->fates[class] == AS_OBSERVED && mrf_is_noisy(model->noise))
            blame(k, &uncertain, tie, "");
        else if (k->fates[class] == AS_OBSERVED)
            mrf_ties_add(&model->held, tie);
    }
    if (forbidden.count)
        return MRF_FAIL(k->cx, "the data have ties that %s forbids: %s; remove them, or it",
                        forbidden.cause,
                        mrf_join(k->cx->arena, forbidden.pairs, forbidden.count, SHOWN));
    if (uncertain.count)
        return MRF_FAIL(k->cx,
                        "a constraint holds dyads as they are in the data, and under a noise these "
                        "may or may not be ties: %s; remove them, or it",
                        mrf_join(k->cx->arena, uncertain.pairs, uncertain.count, SHOWN));
    return MRF_OK;
}

static mrf_status hold_demanded(closer *k) {
    mrf_model *model = k->model;
    const mrf_data *data = k->c->data;
    faults absent = {0};
    for (mrf_dyad dyad = 0; (dyad = mrf_following(&model->support, dyad));) {
        size_t class = mrf_class_of(&model->dyads, dyad);
        if (k->fates[class] != TIED || mrf_ties_has(&model->space->barred, dyad))
            continue;
        mrf_ties_add(&model->held, dyad);
        for (size_t i = 0; i < k->c->data_count; i++)
            if (!mrf_ties_has(&data[i].ties, dyad) && !mrf_ties_has(&data[i].missing, dyad))
                blame(k, &absent, dyad, k->causes[class]);
    }
    if (absent.count)
        return MRF_FAIL(k->cx, "the data lack ties that %s demands: %s; add them, or remove it",
                        absent.cause, mrf_join(k->cx->arena, absent.pairs, absent.count, SHOWN));
    return MRF_OK;
}

mrf_status mrf_close_classes(mrf_constrainer *c) {
    mrf_context *cx = c->builder->cx;
    mrf_model *model = c->builder->model;
    size_t classes = model->dyads.count;
    closer k = {c, cx, model, MRF_NEW(cx->arena, fate, classes),
                MRF_NEW(cx->arena, const char *, classes)};
    bool *closed = MRF_NEW(cx->arena, bool, classes), demands = false;
    MRF_TRY(mrf_check_memory(cx));
    for (size_t class = 0; class < classes; class ++) {
        MRF_TRY(find_fate(&k, class));
        closed[class] = k.fates[class] != OPEN;
        demands |= k.fates[class] == TIED;
        if (closed[class])
            model->dyads.closed = closed;
    }
    model->is_restricted |= model->dyads.closed != NULL;
    for (size_t i = 0; i < c->data_count; i++)
        MRF_TRY(check_ties(&k, &c->data[i].ties));
    if (demands)
        MRF_TRY(hold_demanded(&k));
    mrf_ties_sort(&model->held);
    mrf_release(k.fates);
    mrf_release((void *)k.causes);
    return mrf_check_memory(cx);
}
