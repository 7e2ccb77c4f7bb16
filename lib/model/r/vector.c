#include "model/r/vector.h"

#include "base/numeric.h"
#include "model/r/collate.h"

#include <math.h>
#include <stdlib.h>

mrf_status mrf_vector_new(mrf_context *cx, mrf_type type, size_t count, mrf_vector *v) {
    *v = (mrf_vector){
        .type = type, .count = count, .numbers = MRF_NEW(cx->arena, double, count + 1)};
    if (type == MRF_CHARACTER)
        v->texts = MRF_NEW(cx->arena, const char *, count + 1);
    MRF_TRY(mrf_check_memory(cx));
    for (size_t i = 0; i < count && type == MRF_CHARACTER; i++)
        v->numbers[i] = NAN;
    return MRF_OK;
}

const char *mrf_vector_text(mrf_arena *arena, const mrf_vector *v, size_t i) {
    double number = v->numbers[i % v->count];
    if (v->texts)
        return v->texts[i % v->count];
    if (v->type == MRF_LOGICAL && !isnan(number))
        return number != 0 ? "TRUE" : "FALSE";
    return isfinite(number) ? mrf_format(arena, "%.15g", number) : mrf_number_text(arena, number);
}

void mrf_vector_set(mrf_arena *arena, mrf_vector *to, size_t place, const mrf_vector *from,
                    size_t i) {
    if (to->type == MRF_CHARACTER)
        to->texts[place] = mrf_vector_text(arena, from, i);
    else
        to->numbers[place] = from->numbers[i % from->count];
}

int mrf_vector_compare(mrf_arena *arena, const mrf_vector *a, size_t i, const mrf_vector *b,
                       size_t k) {
    if (a->type == MRF_CHARACTER || b->type == MRF_CHARACTER || (a->texts && b->texts))
        return mrf_collate(mrf_vector_text(arena, a, i), mrf_vector_text(arena, b, k));
    double x = a->numbers[i % a->count], y = b->numbers[k % b->count];
    return (x > y) - (x < y);
}

static int compare_items(const void *left, const void *right, void *vector) {
    return mrf_vector_compare(NULL, vector, *(const size_t *)left, vector, *(const size_t *)right);
}

mrf_status mrf_vector_levels(mrf_context *cx, const mrf_vector *v, mrf_vector *levels,
                             double **codes) {
    size_t *order = MRF_NEW(cx->arena, size_t, v->count);
    *codes = MRF_NEW(cx->arena, double, v->count);
    MRF_TRY(mrf_vector_new(cx, v->texts ? MRF_CHARACTER : v->type, v->count, levels));
    for (size_t i = 0; i < v->count; i++)
        order[i] = i;
    qsort_r(order, v->count, sizeof *order, compare_items, (void *)v);
    levels->count = 0;
    for (size_t i = 0; i < v->count; i++) {
        if (i == 0 || compare_items(&order[i - 1], &order[i], (void *)v) != 0)
            mrf_vector_set(cx->arena, levels, levels->count++, v, order[i]);
        (*codes)[order[i]] = (double)(levels->count - 1);
    }
    mrf_release(order);
    return MRF_OK;
}

/* Negative positions, and a mask, become one that says what is kept. */
static mrf_status mark_dropped(mrf_context *cx, const mrf_vector *index, size_t count,
                               const char *what, bool *dropped) {
    for (size_t i = 0; i < mrf_max(index->count, count) && index->type == MRF_LOGICAL; i++) {
        bool kept = index->count > 0 && index->numbers[i % index->count] != 0;
        if (kept && i >= count)
            return MRF_REFUSE(cx,
                              "%s has only %zu, and TRUE stands for number %zu; shorten the mask",
                              what, count, i + 1);
        dropped[mrf_min(i, count)] = !kept;
    }
    for (size_t i = 0; i < index->count && index->type == MRF_NUMERIC; i++) {
        double position = -index->numbers[i];
        if (position < 0)
            return MRF_REFUSE(
                cx, "%s has positions to keep and positions to leave out; give one sort", what);
        if (position > (double)count)
            mrf_warn(cx,
                     "%s has only %zu, so -%.0f leaves nothing out; these numbers are positions",
                     what, count, position);
        else if (position > 0)
            dropped[(size_t)position - 1] = true;
    }
    return MRF_OK;
}

mrf_status mrf_vector_index(mrf_context *cx, const mrf_vector *index, size_t count,
                            const char *what, mrf_positions *positions) {
    bool *dropped = MRF_NEW(cx->arena, bool, count + 1), drops = index->type == MRF_LOGICAL;
    *positions = (mrf_positions){MRF_NEW(cx->arena, size_t, mrf_max(count, index->count)), 0};
    MRF_TRY(mrf_check_memory(cx));
    for (size_t i = 0; i < index->count; i++) {
        double position = index->numbers[i];
        if (position != floor(position) || (position > (double)count && index->type == MRF_NUMERIC))
            return MRF_REFUSE(cx, "%s has none at %.60s; give positions from 1 to %zu", what,
                              mrf_vector_text(cx->arena, index, i), count);
        drops |= position < 0;
    }
    if (drops)
        MRF_TRY(mark_dropped(cx, index, count, what, dropped));
    for (size_t i = 0; i < (drops ? count : index->count); i++)
        if (drops ? !dropped[i] : index->numbers[i] > 0)
            positions->items[positions->count++] = drops ? i : (size_t)index->numbers[i] - 1;
    mrf_release(dropped);
    return MRF_OK;
}
