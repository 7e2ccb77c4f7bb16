#include "io/parts.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

static bool same_bytes(const void *a, const void *b, size_t size) {
    return size == 0 || (a && b ? memcmp(a, b, size) == 0 : a == b);
}

static bool same_text(const char *a, const char *b) {
    return a && b ? strcmp(a, b) == 0 : a == b;
}

static bool same_texts(const char *const *a, const char *const *b, size_t count) {
    for (size_t i = 0; a && b && i < count; i++)
        if (!same_text(a[i], b[i]))
            return false;
    return count == 0 || !a == !b;
}

bool mrf_same_ties(const mrf_ties *a, const mrf_ties *b) {
    return a->count == b->count && same_bytes(a->dyads, b->dyads, a->count * sizeof(mrf_dyad));
}

static bool same_attributes(const mrf_space *a, const mrf_space *b, size_t members) {
    bool same = a->attribute_count == b->attribute_count;
    for (size_t i = 0; same && i < a->attribute_count; i++)
        same = same_text(a->attributes[i].name, b->attributes[i].name) &&
               same_texts(a->attributes[i].text, b->attributes[i].text, members);
    return same;
}

static bool same_survey(const mrf_survey *a, const mrf_survey *b) {
    if (!a || !b)
        return a == b;
    return a->form == b->form && a->reporters == b->reporters &&
           same_texts(a->names, b->names, a->reporters) &&
           same_bytes(a->node, b->node, a->reporters * sizeof *a->node);
}

static bool same_table(const mrf_site_table *a, const mrf_site_table *b) {
    if (!a || !b)
        return a == b;
    return a->count == b->count && same_bytes(a->pixel, b->pixel, a->count * sizeof *a->pixel) &&
           same_texts(a->names, b->names, a->count) && (!a->names || same_text(a->key, b->key)) &&
           a->axes == b->axes && same_texts(a->axis_names, b->axis_names, a->axes) &&
           same_bytes(a->places, b->places, (size_t)a->count * a->axes * sizeof *a->places);
}

static bool same_network(const mrf_space *a, const mrf_space *b) {
    size_t n = a->nodes;
    bool same = n == b->nodes && a->directed == b->directed && a->first_mode == b->first_mode &&
                same_texts(a->names, b->names, n) && same_attributes(a, b, n) &&
                same_survey(a->survey, b->survey) && a->covariate_count == b->covariate_count &&
                mrf_same_ties(&a->barred, &b->barred);
    for (size_t i = 0; same && i < a->covariate_count; i++)
        same = same_text(a->covariates[i].name, b->covariates[i].name) &&
               same_bytes(a->covariates[i].value, b->covariates[i].value, n * n * sizeof(double));
    return same;
}

bool mrf_same_space(const mrf_space *a, const mrf_space *b) {
    if (!a || !b || a->kind != b->kind)
        return a == b;
    if (a->kind == MRF_NETWORK)
        return same_network(a, b);
    return a->rows == b->rows && a->columns == b->columns && a->periodic == b->periodic &&
           a->neighbours == b->neighbours && mrf_same_ties(&a->links, &b->links) &&
           same_bytes(a->outside, b->outside, mrf_sites(a)) && a->slices == b->slices &&
           same_bytes(a->geometry, b->geometry, MRF_GEOMETRY * sizeof *a->geometry) &&
           a->channels == b->channels &&
           same_texts(a->channel_names, b->channel_names, a->channels) &&
           same_table(a->table, b->table) && same_attributes(a, b, mrf_sites(a));
}

/* The first key of `a` that `b` lacks or has another value for; or NULL. */
static const char *differing_key(const mrf_notes *a, const mrf_notes *b) {
    for (size_t i = 0; i < a->count; i++) {
        const char *key = a->items[i].key;
        if (strcmp(key, "chains") != 0 && strcmp(key, "first_chain") != 0 &&
            strncmp(key, "chain.", 6) != 0 && !same_text(a->items[i].value, mrf_notes_get(b, key)))
            return key;
    }
    return NULL;
}

static const char *value_or_unset(const mrf_notes *notes, const char *key) {
    const char *value = mrf_notes_get(notes, key);
    return value ? value : "unset";
}

mrf_status mrf_check_same_fit(mrf_context *cx, const mrf_reader *first, const mrf_reader *other) {
    const mrf_header *a = mrf_reader_header(first), *b = mrf_reader_header(other);
    const char *key = differing_key(&a->notes, &b->notes), *cause = NULL;
    if (key || (key = differing_key(&b->notes, &a->notes)))
        cause = mrf_format(cx->arena, "its %.60s is %.100s, not %.100s", key,
                           value_or_unset(&b->notes, key), value_or_unset(&a->notes, key));
    else if (a->content != b->content || a->column_count != b->column_count ||
             !same_texts(a->columns, b->columns, a->column_count))
        cause = "its columns differ";
    else if (!mrf_same_space(a->space, b->space))
        cause = "its geometry, nodes, attributes or reporters differ";
    if (!cause)
        return MRF_OK;
    return MRF_FAIL(cx,
                    "%s is of a different fit from %s: %s; run each part with the same data, "
                    "options and {seed}",
                    mrf_reader_name(other), mrf_reader_name(first), cause);
}

/* The values that the parts give one key. */
typedef struct {
    const char *first, *failure;
    bool alike, numeric;
    double count, sum, greatest;
} sums;

static sums tally_key(const mrf_notes *const *closings, size_t count, const char *key) {
    sums t = {.alike = true, .numeric = true, .greatest = -INFINITY};
    for (size_t i = 0; i < count; i++) {
        const char *value = mrf_notes_get(closings[i], key);
        double number = 0;
        if (!value)
            continue;
        if (!t.first)
            t.first = value;
        if (!t.failure && strncmp(value, "failed", 6) == 0)
            t.failure = value;
        t.alike &= strcmp(value, t.first) == 0;
        t.numeric &= mrf_parse_number(value, &number);
        t.count++;
        t.sum += number;
        t.greatest = fmax(t.greatest, number);
    }
    return t;
}

static const char *join_key(mrf_arena *arena, const mrf_notes *const *closings, size_t count,
                            const char *key) {
    sums t = tally_key(closings, count, key);
    if (t.alike || !t.numeric)
        return t.failure ? t.failure : t.first;
    if (strcmp(key, "log_evidence") == 0)
        return mrf_format(arena, "%.6f", t.sum / t.count);
    return mrf_number_text(arena, t.greatest);
}

void mrf_join_closings(mrf_arena *arena, const mrf_notes *const *closings, size_t count,
                       mrf_notes *joined) {
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; k < closings[i]->count; k++) {
            const char *key = closings[i]->items[k].key;
            if (!mrf_notes_get(joined, key))
                mrf_notes_set(arena, joined, key, "%s", join_key(arena, closings, count, key));
        }
}
