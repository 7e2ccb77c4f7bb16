#include "io/merge.h"

#include "base/number.h"
#include "base/text.h"
#include "io/parts.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    mrf_reader *reader;
    uint64_t first, chains;
    size_t given;           /* its place among the files */
    const mrf_record *next; /* NULL at its end */
    double last_iteration;
} part;

struct mrf_merger {
    mrf_context *cx;
    mrf_header header;
    mrf_notes closing;
    size_t chain_column, iteration_column;
    part *parts; /* by first chain */
    size_t count;
    part *at;         /* whose record was given last; NULL before the first */
    double iteration; /* of that record */
};

static mrf_status find_chains(mrf_context *cx, part *p) {
    const mrf_header *header = mrf_reader_header(p->reader);
    const char *first = mrf_notes_get(&header->notes, "first_chain");
    const char *chains = mrf_notes_get(&header->notes, "chains");
    size_t width = header->column_count;
    if (!mrf_scan_whole(first ? first : "1", UINT32_MAX, &p->first) || !chains ||
        !mrf_scan_whole(chains, UINT32_MAX, &p->chains) || p->chains == 0 ||
        mrf_find_name(header->columns, width, ".chain") == width ||
        mrf_find_name(header->columns, width, ".iteration") == width)
        return MRF_FAIL(cx,
                        "%s: this is not a stream of a fit's chains, and only those are merged; "
                        "convert one file at a time",
                        mrf_reader_name(p->reader));
    return MRF_OK;
}

static int by_first_chain(const void *a, const void *b) {
    const part *left = a, *right = b;
    if (left->first != right->first)
        return left->first > right->first ? 1 : -1;
    return left->given > right->given ? 1 : -1;
}

static mrf_status report_missing(mrf_context *cx, size_t first, size_t last) {
    if (first == last)
        return MRF_FAIL(cx, "chain %zu is missing; add the part that holds it", first);
    return MRF_FAIL(cx, "chains %zu to %zu are missing; add the parts that hold them", first, last);
}

/* Sets `end` one past the highest chain. */
static mrf_status check_cover(const mrf_merger *m, uint64_t first, uint64_t chains, uint64_t *end) {
    *end = first;
    for (const part *p = m->parts; p < m->parts + m->count; p++) {
        const char *name = mrf_reader_name(p->reader);
        if (p->first < first || (chains && p->first + p->chains > first + chains))
            return MRF_FAIL(
                m->cx, "%s: chain %zu is no part of the whole; check {first-chain} and {chains}",
                name, (size_t)(p->first < first ? p->first : p->first + p->chains - 1));
        if (p->first < *end)
            return MRF_FAIL(m->cx,
                            "%s: chain %zu is repeated, as %s holds it too; leave one of them out",
                            name, (size_t)p->first, mrf_reader_name(p[-1].reader));
        if (p->first > *end)
            return report_missing(m->cx, *end, p->first - 1);
        *end = p->first + p->chains;
    }
    return *end < first + chains ? report_missing(m->cx, *end, first + chains - 1) : MRF_OK;
}

static mrf_status make_header(mrf_merger *m, uint64_t first, uint64_t end) {
    mrf_arena *arena = m->cx->arena;
    m->header = *mrf_reader_header(m->parts->reader);
    m->header.notes = (mrf_notes){0};
    for (const part *p = m->parts; p < m->parts + m->count; p++) {
        const mrf_notes *notes = &mrf_reader_header(p->reader)->notes;
        for (size_t i = 0; i < notes->count; i++)
            mrf_notes_set(arena, &m->header.notes, notes->items[i].key, "%s",
                          notes->items[i].value);
    }
    mrf_notes_set(arena, &m->header.notes, "chains", "%zu", (size_t)(end - first));
    mrf_notes_set(arena, &m->header.notes, "first_chain", "%zu", (size_t)first);
    m->chain_column = mrf_find_name(m->header.columns, m->header.column_count, ".chain");
    m->iteration_column = mrf_find_name(m->header.columns, m->header.column_count, ".iteration");
    return mrf_check_memory(m->cx);
}

mrf_status mrf_merger_new(mrf_context *cx, mrf_reader *const *parts, size_t count,
                          uint64_t first_chain, uint64_t chains, mrf_merger **merger) {
    mrf_merger *m = *merger = MRF_NEW(cx->arena, mrf_merger, 1);
    if (!m || !(m->parts = MRF_NEW(cx->arena, part, count)))
        return MRF_NO_MEMORY(cx);
    m->cx = cx;
    m->count = count;
    for (size_t i = 0; i < count; i++) {
        m->parts[i] = (part){.reader = parts[i], .given = i, .last_iteration = -INFINITY};
        MRF_TRY(find_chains(cx, &m->parts[i]));
        MRF_TRY(mrf_check_same_fit(cx, parts[0], parts[i]));
    }
    qsort(m->parts, count, sizeof(part), by_first_chain);
    uint64_t end;
    MRF_TRY(check_cover(m, first_chain, chains, &end));
    return make_header(m, first_chain, end);
}

const mrf_header *mrf_merger_header(const mrf_merger *m) {
    return &m->header;
}

const mrf_notes *mrf_merger_closing(const mrf_merger *m) {
    return &m->closing;
}

static mrf_status advance(const mrf_merger *m, part *p) {
    MRF_TRY(mrf_read(p->reader, &p->next));
    if (!p->next)
        return MRF_OK;
    double chain = p->next->row[m->chain_column], iteration = p->next->row[m->iteration_column];
    if (!(chain >= (double)p->first && chain < (double)(p->first + p->chains)) ||
        !(iteration >= p->last_iteration))
        return MRF_FAIL(m->cx,
                        "%s: chain %g, iteration %g, is out of order or not among its chains; "
                        "give the part as the sampler wrote it",
                        mrf_reader_name(p->reader), chain, iteration);
    p->last_iteration = iteration;
    return MRF_OK;
}

static double next_iteration(const mrf_merger *m, const part *p) {
    return p->next ? p->next->row[m->iteration_column] : NAN;
}

/* A later part with the iteration at hand, or else the first with the lowest; NULL at the end. */
static part *choose(const mrf_merger *m) {
    part *end = m->parts + m->count, *best = NULL;
    for (part *p = m->at; p && p < end; p++)
        if (next_iteration(m, p) == m->iteration)
            return p;
    for (part *p = m->parts; p < end; p++)
        if (p->next && (!best || next_iteration(m, p) < next_iteration(m, best)))
            best = p;
    return best;
}

static mrf_status conclude(mrf_merger *m) {
    const mrf_notes **closings = MRF_NEW(m->cx->arena, const mrf_notes *, m->count);
    if (!closings)
        return MRF_NO_MEMORY(m->cx);
    const part *shortest = m->parts;
    for (size_t i = 0; i < m->count; i++) {
        closings[i] = mrf_reader_closing(m->parts[i].reader);
        if (m->parts[i].last_iteration < shortest->last_iteration)
            shortest = &m->parts[i];
    }
    if (m->at && shortest->last_iteration < m->iteration)
        mrf_warn(m->cx, "%s ends before the other parts; with {draws}, all chains have one length",
                 mrf_reader_name(shortest->reader));
    mrf_join_closings(m->cx->arena, closings, m->count, &m->closing);
    return mrf_check_memory(m->cx);
}

mrf_status mrf_merger_read(mrf_merger *m, const mrf_record **record) {
    *record = NULL;
    for (size_t i = 0; i < (m->at ? 1 : m->count); i++)
        MRF_TRY(advance(m, m->at ? m->at : &m->parts[i]));
    part *p = choose(m);
    if (!p)
        return conclude(m);
    m->at = p;
    m->iteration = next_iteration(m, p);
    *record = p->next;
    return MRF_OK;
}
