/* What stands beside a network: its covariates, and its barred and missing dyads. */
#include "base/text.h"
#include "field/names.h"
#include "io/bytes/limits.h"
#include "io/input/align.h"
#include "io/input/side.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A matrix must have every node, and with no names it must have no more. */
static mrf_status read_dyads(const mrf_shape *shape, mrf_side_file file, mrf_document *doc,
                             uint32_t **place) {
    const mrf_space *space = shape->space;
    file.kind = MRF_NETWORK;
    file.directed = space->directed;
    file.is_of_dyads = true;
    MRF_TRY(mrf_read_side_field(shape, file, doc));
    if (doc->space->kind != MRF_NETWORK)
        return MRF_BAD_FILE(doc, 0, "it holds a grid, where a matrix or a list of dyads is wanted");
    if (!doc->omits_isolates && doc->space->nodes != space->nodes)
        return MRF_BAD_FILE(doc, 0,
                            "it is %u x %u, and the network has %u nodes; give it a row and a "
                            "column for each, or give the isolates with {nodes}",
                            doc->space->nodes, doc->space->nodes, space->nodes);
    if (!doc->omits_isolates && !doc->space->names && space->names && shape->guessed_order)
        return MRF_BAD_FILE(doc, 0,
                            "it has no names, and an edge list does not fix the order of its "
                            "nodes; label the matrix, or give the order with {nodes FILE}");
    MRF_TRY(mrf_match_nodes(shape->cx, doc->name, doc->space, space, !doc->omits_isolates, place));
    for (uint32_t i = 0; doc->unlabelled && i < space->nodes; i++)
        if ((*place)[i] != i)
            return MRF_BAD_FILE(doc, 0,
                                "it has no names, and its rows may go by the nodes' numbers or by "
                                "their order in {nodes}; label the matrix");
    for (size_t i = 0;
         space->first_mode && (doc->omits_isolates || doc->unlabelled) && i < doc->entry_count;
         i++) {
        uint32_t from = (*place)[mrf_from(doc->entries[i].dyad)],
                 to = (*place)[mrf_to(doc->entries[i].dyad)];
        if (mrf_share_a_mode(space, from, to))
            return MRF_BAD_FILE(doc, 0,
                                "it pairs '%.60s' with '%.60s', which are of one mode; remove that "
                                "pair, or give a matrix a row for each node of mode 1",
                                mrf_node_name(space, from, &(mrf_numeral){0}),
                                mrf_node_name(space, to, &(mrf_numeral){0}));
    }
    return MRF_OK;
}

static mrf_status add_listed(const mrf_shape *shape, const char *role, const char *path,
                             mrf_ties *list) {
    mrf_document doc;
    uint32_t *place;
    MRF_TRY(read_dyads(shape, (mrf_side_file){.role = role, .path = path}, &doc, &place));
    bool directed = shape->space->directed;
    mrf_ties *dyads = &doc.data.ties;
    if (doc.data.missing.count > 0 && dyads->count > 0 && !doc.omits_isolates)
        return MRF_BAD_FILE(&doc, 0,
                            "it holds both ties and NA; mark the dyads with 1, and the rest "
                            "with 0");
    for (size_t i = 0; i < doc.data.missing.count; i++)
        mrf_ties_add(dyads, doc.data.missing.dyads[i]);
    mrf_move_ties(dyads, place, directed, directed && !doc.space->directed);
    for (size_t i = 0; i < list->count; i++)
        mrf_ties_add(dyads, list->dyads[i]);
    mrf_ties_sort(dyads);
    *list = *dyads;
    return mrf_check_memory(shape->cx);
}

static void set_value(double *value, size_t n, const uint32_t *place, mrf_entry entry,
                      bool mirror) {
    size_t from = place[mrf_from(entry.dyad)], to = place[mrf_to(entry.dyad)];
    value[mirror ? to * n + from : from * n + to] = entry.value;
}

/* Without direction, a value serves both ways unless the other way has its own. */
static void fill_covariate(const mrf_document *doc, const uint32_t *place, size_t n,
                           double *value) {
    for (int mirror = !doc->space->directed; mirror >= 0; mirror--) {
        for (size_t i = 0; i < doc->entry_count; i++)
            set_value(value, n, place, doc->entries[i], mirror);
        for (size_t i = 0; !doc->entries && i < doc->data.ties.count; i++)
            set_value(value, n, place, (mrf_entry){doc->data.ties.dyads[i], 1}, mirror);
        for (size_t i = 0; !doc->entries && i < doc->data.missing.count; i++)
            set_value(value, n, place, (mrf_entry){doc->data.missing.dyads[i], NAN}, mirror);
    }
}

/* A list gives each dyad one value, however often. A matrix that is not symmetric is left to the
 * term. */
static mrf_status check_repeats(const mrf_document *doc) {
    size_t count = doc->entry_count + doc->zeros.count;
    mrf_entry *all = MRF_NEW(doc->cx->arena, mrf_entry, count);
    if (!all)
        return MRF_NO_MEMORY(doc->cx);
    for (size_t i = 0; i < count; i++) {
        all[i] = i < doc->entry_count ? doc->entries[i]
                                      : (mrf_entry){doc->zeros.dyads[i - doc->entry_count], 0};
        all[i].dyad = mrf_dyad_of(doc->space->directed, mrf_from(all[i].dyad), mrf_to(all[i].dyad));
    }
    qsort(all, count, sizeof *all, mrf_entries_by_dyad);
    for (const mrf_entry *e = all + 1; e < all + count; e++)
        if (e->dyad == e[-1].dyad && !(fabs(e->value - e[-1].value) <= 1e-9 * fabs(e->value)) &&
            !(isnan(e->value) && isnan(e[-1].value)))
            return MRF_BAD_FILE(doc, 0,
                                "the dyad of '%.60s' and '%.60s' is listed twice, with values that "
                                "differ: %g and %g; give it one",
                                mrf_node_name(doc->space, mrf_from(e->dyad), &(mrf_numeral){0}),
                                mrf_node_name(doc->space, mrf_to(e->dyad), &(mrf_numeral){0}),
                                e[-1].value, e->value);
    mrf_release(all);
    return MRF_OK;
}

/* One of a file's several columns is the covariate NAME$COLUMN. */
static mrf_status add_covariate(mrf_shape *shape, mrf_side_file file) {
    mrf_context *cx = shape->cx;
    mrf_space *space = shape->space;
    size_t n = space->nodes, count = space->covariate_count, at = 0;
    if ((count + 1) * n * n > MRF_MAX_COVARIATE_VALUES)
        return MRF_FAIL(cx, "%s: on %zu nodes, the covariates are past the limit of %d values",
                        file.path, n, MRF_MAX_COVARIATE_VALUES);
    mrf_document doc;
    uint32_t *place;
    const char *name =
        file.column ? mrf_format(cx->arena, "%s$%s", file.role, file.column) : file.role;
    MRF_TRY(read_dyads(shape, file, &doc, &place));
    MRF_TRY(check_repeats(&doc));
    mrf_dyad_covariate made = {name, MRF_NEW(cx->arena, double, n *n)};
    mrf_dyad_covariate *all = MRF_NEW(cx->arena, mrf_dyad_covariate, count + 1);
    MRF_TRY(mrf_check_memory(cx));
    fill_covariate(&doc, place, n, made.value);
    mrf_release(doc.entries);
    for (size_t i = 0; i < count; i++)
        if (strcmp(space->covariates[i].name, made.name) != 0)
            all[at++] = space->covariates[i];
    all[at] = made;
    space->covariates = all;
    space->covariate_count = at + 1;
    return MRF_OK;
}

/* The file is read for each column that the model names; and whole, unless it is wanted only so. */
static mrf_status add_covariates(mrf_shape *shape, const char *text) {
    const mrf_texts *wanted = &shape->options->overlay.wanted_covariates;
    const char *equals = strchr(text, '=');
    if (!equals || equals == text || !equals[1])
        return MRF_REFUSE(shape->cx, "{covariate} cannot be '%s'; use NAME=FILE", text);
    size_t length = (size_t)(equals - text);
    mrf_side_file file = {mrf_format(shape->cx->arena, "%.*s", (int)length, text), equals + 1,
                          .is_covariate = true};
    bool read = false;
    for (size_t i = 0; i < wanted->count; i++) {
        const char *name = wanted->items[i];
        if (strncmp(name, text, length) != 0 || (name[length] && name[length] != '$') ||
            mrf_find_name(wanted->items, i, name) < i)
            continue;
        file.column = name[length] ? name + length + 1 : NULL;
        MRF_TRY(add_covariate(shape, file));
        read = true;
    }
    return read ? MRF_OK : add_covariate(shape, file);
}

mrf_status mrf_read_absent(const mrf_shape *shape, const char *text, const mrf_space **absent) {
    mrf_context *cx = shape->cx;
    bool named;
    if (access(text, F_OK) == 0) {
        MRF_TRY(mrf_read_side_nodes(shape, (mrf_side_file){"absent", text, .kind = MRF_NETWORK},
                                    shape->space, false, absent, &named));
        return named ? MRF_OK
                     : MRF_FAIL(cx, "%s: no column holds names of nodes; head one 'name'", text);
    }
    mrf_names names = mrf_names_new(cx->arena);
    for (const char *name = text; *(name += strspn(name, ", ")); name += strcspn(name, ","))
        mrf_names_add(&names, mrf_format(cx->arena, "%.*s", (int)strcspn(name, ","), name));
    mrf_space list = {.nodes = (uint32_t)names.count, .names = names.items};
    *absent = mrf_duplicate(cx->arena, &list, 1, sizeof list);
    return mrf_check_memory(cx);
}

static mrf_status add_absent(mrf_shape *shape, const char *text) {
    const mrf_space *space = shape->space, *absent;
    uint32_t *place;
    MRF_TRY(mrf_read_absent(shape, text, &absent));
    MRF_TRY(
        mrf_match_nodes(shape->cx, mrf_spell(shape->cx, "{absent}"), absent, space, false, &place));
    if ((size_t)absent->nodes * space->nodes > MRF_MAX_TIES)
        return MRF_FAIL(shape->cx, "{absent}: more than the limit of %d missing dyads",
                        MRF_MAX_TIES);
    for (uint32_t i = 0; i < absent->nodes; i++)
        for (uint32_t other = 0; other < space->nodes; other++)
            if (other != place[i])
                mrf_ties_add(&shape->missing, mrf_dyad_of(space->directed, place[i], other));
    mrf_ties_sort(&shape->missing);
    return mrf_check_memory(shape->cx);
}

mrf_status mrf_shape_dyads(mrf_shape *shape) {
    const mrf_overlay *o = &shape->options->overlay;
    for (size_t i = 0; i < o->covariates.count; i++)
        MRF_TRY(add_covariates(shape, o->covariates.items[i]));
    for (size_t i = 0; i < o->barred_paths.count; i++)
        MRF_TRY(add_listed(shape, "barred", o->barred_paths.items[i], &shape->space->barred));
    for (size_t i = 0; i < o->missing_paths.count; i++)
        MRF_TRY(add_listed(shape, "missing", o->missing_paths.items[i], &shape->missing));
    bool reported = shape->space->survey && shape->space->survey->form == MRF_REPORTERS;
    for (size_t i = 0; i < o->absent.count && !reported; i++)
        MRF_TRY(add_absent(shape, o->absent.items[i]));
    return MRF_OK;
}
