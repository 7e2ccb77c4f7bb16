#include "io/describe.h"

#include "base/distinct.h"
#include "base/text.h"
#include "field/lattice.h"
#include "io/native/native.h"

#include <math.h>
#include <string.h>

enum { MOST_LEVELS = 1 << 16, MOST_NAMES = 50 };

typedef struct {
    mrf_arena *arena;
    mrf_notes *notes;
} account;

static void say(account a, const char *key, const char *text) {
    mrf_notes_set(a.arena, a.notes, key, "%s", text);
}

static void say_number(account a, const char *key, double number) {
    say(a, key, mrf_number_text(a.arena, number));
}

static void say_if_any(account a, const char *key, size_t count) {
    if (count > 0)
        say_number(a, key, (double)count);
}

/* The items of an array start with their names. */
static void say_names(account a, const char *key, const void *items, size_t count, size_t size) {
    const char *names[MOST_NAMES];
    for (size_t i = 0; i < count && i < MOST_NAMES; i++)
        memcpy((void *)&names[i], (const char *)items + i * size, sizeof *names);
    if (count > 0)
        say(a, key, mrf_join(a.arena, names, count, MOST_NAMES));
}

static void describe_size(account a, const mrf_space *space) {
    say_number(a, "rows", mrf_height(space));
    say_number(a, "columns", space->columns);
    say_if_any(a, "slices", space->slices);
    say_if_any(a, "sites", space->table ? space->table->count : 0);
    say_names(a, "channels", (const void *)space->channel_names, space->channels, sizeof(char *));
    say_names(a, "attributes", space->attributes, space->attribute_count, sizeof(mrf_attribute));
}

static void describe_links(account a, const mrf_space *space) {
    const mrf_lattice *lattice = mrf_lattice_of_grid(a.arena, space);
    if (!lattice)
        return;
    size_t isolates = 0;
    for (uint32_t i = 0; i < lattice->sites; i++)
        isolates += lattice->first[i] == lattice->first[i + 1] && !mrf_is_outside(space, i);
    say_number(a, "links", (double)lattice->links);
    say_number(a, "isolates", (double)isolates);
}

static void describe_grid(account a, const mrf_space *space, const double *values) {
    mrf_distinct levels = {.arena = a.arena, .width = 1};
    size_t gaps = 0, outside = 0;
    double least = NAN, most = NAN;
    describe_size(a, space);
    for (size_t i = 0, pixel = 0; values && i < mrf_values(space); i++) {
        outside += i == pixel && mrf_is_outside(space, pixel);
        gaps += isnan(values[i]) && !mrf_is_outside(space, pixel);
        pixel = pixel + 1 < mrf_sites(space) ? pixel + 1 : 0;
        if (isnan(values[i]) || (i > 0 && values[i] == values[i - 1]))
            continue;
        least = fmin(least, values[i]);
        most = fmax(most, values[i]);
        if (levels.count <= MOST_LEVELS)
            mrf_distinct_add(&levels, &values[i]);
    }
    if (values) {
        mrf_notes_set(a.arena, a.notes, "levels", "%s%zu",
                      levels.count > MOST_LEVELS ? "over " : "",
                      levels.count - (levels.count > MOST_LEVELS));
        say_number(a, "least", least);
        say_number(a, "greatest", most);
        say_number(a, "missing", (double)gaps);
    }
    say_if_any(a, "outside", outside);
    say(a, "boundary", space->periodic ? "periodic" : "free");
    say_if_any(a, "neighbours", space->neighbours);
    if (space->table || !space->neighbours)
        describe_links(a, space);
}

static size_t count_isolates(mrf_arena *arena, const mrf_space *space, const mrf_ties *ties) {
    bool *tied = MRF_NEW(arena, bool, space->nodes);
    size_t isolates = 0;
    for (size_t i = 0; tied && i < ties->count; i++)
        tied[mrf_from(ties->dyads[i])] = tied[mrf_to(ties->dyads[i])] = true;
    for (size_t i = 0; tied && i < space->nodes; i++)
        isolates += !tied[i];
    return isolates;
}

static void describe_survey(account a, const mrf_survey *survey, const mrf_data *data) {
    say(a, "survey", mrf_survey_name(survey->form));
    say_if_any(a, "reporters", survey->reporters);
    if (survey->reporters)
        say(a, "scope", survey->node ? "own" : "all");
    if (data)
        say_number(a, "tallies", (double)data->tallies.count);
}

static void describe_network(account a, const mrf_space *space, const mrf_data *data) {
    say_number(a, "nodes", space->nodes);
    if (data)
        say_number(a, "edges", (double)data->ties.count);
    say(a, "directed", space->directed ? "yes" : "no");
    say_if_any(a, "mode_1", space->first_mode);
    say_if_any(a, "mode_2", space->first_mode ? space->nodes - space->first_mode : 0);
    if (data) {
        say_number(a, "isolates", (double)count_isolates(a.arena, space, &data->ties));
        say_number(a, "missing", (double)data->missing.count);
    }
    say_if_any(a, "barred", space->barred.count);
    say_names(a, "attributes", space->attributes, space->attribute_count, sizeof(mrf_attribute));
    say_names(a, "covariates", space->covariates, space->covariate_count,
              sizeof(mrf_dyad_covariate));
    if (space->survey)
        describe_survey(a, space->survey, data);
}

static void describe_field(account a, const mrf_space *space, const mrf_data *data) {
    say(a, "kind", mrf_kind_name(space->kind));
    if (space->kind == MRF_GRID)
        describe_grid(a, space, data ? data->values : NULL);
    else
        describe_network(a, space, data);
}

static mrf_status describe_records(account a, mrf_reader *reader) {
    const mrf_header *header = mrf_reader_header(reader);
    size_t chain = mrf_find_name(header->columns, header->column_count, ".chain"), count = 0;
    mrf_distinct chains = {.arena = a.arena, .width = 1};
    bool fields = header->content == MRF_FIELDS;
    for (const mrf_record *record;; count++) {
        MRF_TRY(mrf_read(reader, &record));
        if (fields && count == 0)
            describe_field(a, header->space, record ? record->data : NULL);
        if (!record)
            break;
        if (chain < header->column_count && chains.count <= MOST_LEVELS)
            mrf_distinct_add(&chains, &record->row[chain]);
    }
    say_number(a, fields ? "fields" : "rows", (double)count);
    if (!fields)
        say_number(a, "columns", (double)header->column_count);
    say_names(a, "variables", (const void *)header->columns, header->column_count, sizeof(char *));
    say_if_any(a, "chains", chains.count);
    return MRF_OK;
}

mrf_status mrf_describe(mrf_context *cx, mrf_reader *reader, mrf_notes *facts) {
    const mrf_header *header = mrf_reader_header(reader);
    const mrf_notes *own = mrf_reader_facts(reader);
    account a = {cx->arena, facts};
    *facts = (mrf_notes){0};
    say(a, "format", mrf_notes_get(own, "format"));
    say(a, "content", mrf_content_name(header->content));
    MRF_TRY(describe_records(a, reader));
    for (size_t i = 0; i < own->count; i++)
        say(a, own->items[i].key, own->items[i].value);
    for (size_t i = 0; i < header->notes.count; i++)
        say(a, mrf_format(cx->arena, "note.%s", header->notes.items[i].key),
            header->notes.items[i].value);
    return mrf_check_memory(cx);
}
