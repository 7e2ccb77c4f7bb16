#include "io/table/site_values.h"

#include "base/number.h"
#include "io/bytes/limits.h"
#include "io/table/layouts.h"

#include <math.h>
#include <string.h>

static bool is_wanted(const mrf_columns *c, size_t column) {
    const mrf_texts *wanted = &c->doc->options->overlay.wanted_attributes;
    return mrf_find_name(wanted->items, wanted->count, mrf_heading(c, column)) < wanted->count;
}

/* A label is a site's name or its class, and classes repeat. */
static bool holds_names(const mrf_columns *c, size_t column) {
    mrf_run run = mrf_head(mrf_column(c, column));
    if (mrf_heading_is(mrf_heading(c, column), "label"))
        return mrf_names_in(c->doc->scratch, run).count == run.count;
    return mrf_heads_names(mrf_heading(c, column));
}

bool mrf_may_be_values(const mrf_columns *c, size_t column) {
    mrf_run run = mrf_column(c, column);
    mrf_cell_counts counts = mrf_run_cell_counts(run);
    size_t answers = 0;
    for (size_t i = 0; i < run.count && counts.texts > 0; i++)
        answers += mrf_answer_in(mrf_run_cell(run, i)) >= 0;
    if (c->taken[column] || is_wanted(c, column) || mrf_is_serial(c, column) ||
        (c->top && column == 0 && mrf_has_row_names(c->sheet)))
        return false;
    return 2 * (counts.numbers + answers) > run.count - counts.gaps && !holds_names(c, column);
}

static bool is_among(const size_t *columns, size_t count, size_t column) {
    for (size_t k = 0; k < count; k++)
        if (columns[k] == column)
            return true;
    return false;
}

static bool wants_none(const mrf_columns *c) {
    const char *text = c->doc->options->chosen[MRF_VALUES];
    return text && strcmp(text, "none") == 0;
}

/* A fault in the option is reported when the values are found. */
bool mrf_leaves_values(const mrf_columns *c, const size_t *columns, size_t count) {
    mrf_picked picked;
    if (!c->doc->options->chosen[MRF_VALUES]) {
        for (size_t column = 0; column < c->sheet->width; column++)
            if (!is_among(columns, count, column) && mrf_may_be_values(c, column))
                return true;
        return false;
    }
    if (wants_none(c) || mrf_pick_columns(c->doc, c->sheet, MRF_VALUES, 1, SIZE_MAX, &picked))
        return true;
    for (size_t k = 0; k < count; k++)
        if (is_among(picked.items, picked.count, columns[k]))
            return false;
    return true;
}

static mrf_status find_covariate(const mrf_columns *c, const char *name, size_t *found) {
    *found = MRF_NO_COLUMN;
    for (size_t column = 0; column < c->sheet->width; column++) {
        if (strcmp(mrf_heading(c, column), name) != 0)
            continue;
        if (*found != MRF_NO_COLUMN)
            return MRF_BAD_ROW(c->sheet, 0, "the heading '%.60s' comes twice; give each its own",
                               name);
        *found = column;
    }
    return *found == MRF_NO_COLUMN ? mrf_refuse_column(c->doc, c->sheet, "the model", name)
                                   : MRF_OK;
}

/* As a summary of fields is written. */
static bool is_map(const mrf_columns *c, size_t column) {
    return strcmp(mrf_heading(c, column), "label") == 0 &&
           strcmp(mrf_heading(c, column + 1), "probability") == 0;
}

/* A covariate that is misspelt would leave its column for a rival. */
static mrf_status find_only_values(const mrf_columns *c, mrf_picked *values) {
    const mrf_texts *wanted = &c->doc->options->overlay.wanted_attributes;
    for (size_t k = 0; k < wanted->count; k++)
        MRF_TRY(find_covariate(c, wanted->items[k], &(size_t){0}));
    if (!(values->items = MRF_NEW(c->doc->scratch, size_t, 1)))
        return MRF_NO_MEMORY(c->doc->cx);
    for (size_t column = 0; column < c->sheet->width; column++) {
        if (!mrf_may_be_values(c, column))
            continue;
        if (values->count > 0 && is_map(c, values->items[0]))
            break;
        if (values->count > 0)
            return mrf_refuse_two_values(c, values->items[0], column);
        values->items[values->count++] = column;
    }
    if (values->count > 0)
        return MRF_OK;
    return MRF_BAD_FILE(c->doc, 0,
                        "no column holds the sites' values; write them as numbers or as yes and "
                        "no, or name their column with {values}");
}

mrf_status mrf_find_site_values(mrf_columns *c, mrf_picked *values) {
    const char *labels[MRF_MAX_CHANNELS];
    *values = (mrf_picked){0};
    if (!mrf_heed(c->doc, MRF_VALUES))
        MRF_TRY(find_only_values(c, values));
    else if (!wants_none(c))
        MRF_TRY(mrf_pick_columns(c->doc, c->sheet, MRF_VALUES, 1, MRF_MAX_CHANNELS, values));
    c->top |= values->by_heading;
    for (size_t k = 0; k < values->count; k++) {
        labels[k] = mrf_column_label(c, values->items[k]);
        if (c->taken[values->items[k]])
            return MRF_BAD_FILE(c->doc, 0,
                                "the column '%s' cannot be both a coordinate and the values; check "
                                "{coordinates} and {values}",
                                labels[k]);
        if (mrf_find_name(labels, k, labels[k]) < k)
            return MRF_BAD_ROW(c->sheet, 0, "the heading '%s' comes twice; give each its own",
                               labels[k]);
        c->taken[values->items[k]] = true;
    }
    if (values->count == 1)
        mrf_document_fact(c->doc, "values", labels[0]);
    return MRF_OK;
}

/* By pixel, with NaN where there is no site. */
static mrf_status read_column(const mrf_columns *c, size_t column, double *values) {
    const mrf_space *space = c->doc->space;
    for (size_t i = 0; i < mrf_sites(space); i++)
        values[i] = NAN;
    for (uint32_t i = 0; i < space->table->count; i++)
        MRF_TRY(
            mrf_read_pixel(c->sheet, c->top + i, column, true, &values[space->table->pixel[i]]));
    return MRF_OK;
}

static mrf_status make_channels(const mrf_columns *c, const mrf_picked *values) {
    mrf_document *doc = c->doc;
    mrf_space *space = doc->space;
    if (mrf_sites(space) > MRF_MAX_PIXELS / values->count)
        return MRF_BAD_FILE(doc, 0, "%zu channels of %zu pixels are past the limit of %d values",
                            values->count, mrf_sites(space), MRF_MAX_PIXELS);
    space->channels = (unsigned)values->count;
    space->channel_names = MRF_NEW(doc->cx->arena, const char *, values->count);
    for (size_t k = 0; space->channel_names && k < values->count; k++)
        space->channel_names[k] =
            mrf_format(doc->cx->arena, "%s", mrf_column_label(c, values->items[k]));
    mrf_release(doc->data.values);
    doc->data = mrf_data_new(doc->cx->arena, space);
    return mrf_check_memory(doc->cx);
}

mrf_status mrf_read_site_values(const mrf_columns *c, const mrf_picked *values) {
    size_t sites = mrf_sites(c->doc->space);
    if (values->count > 1)
        MRF_TRY(make_channels(c, values));
    for (size_t i = 0; values->count == 0 && i < sites; i++)
        c->doc->data.values[i] = NAN;
    for (size_t k = 0; k < values->count; k++)
        MRF_TRY(read_column(c, values->items[k], c->doc->data.values + k * sites));
    return MRF_OK;
}

static mrf_status read_covariate(const mrf_columns *c, const char *name, mrf_attribute *attribute) {
    mrf_strings strings = {.arena = c->doc->cx->arena};
    size_t column, sites = mrf_sites(c->doc->space);
    MRF_TRY(find_covariate(c, name, &column));
    c->taken[column] = true;
    *attribute = (mrf_attribute){.name = mrf_keep(&strings, name),
                                 .text = MRF_NEW(strings.arena, const char *, sites),
                                 .number = MRF_NEW(strings.arena, double, sites)};
    MRF_TRY(mrf_check_memory(c->doc->cx));
    MRF_TRY(read_column(c, column, attribute->number));
    mrf_warn_of_code(mrf_column(c, column), name);
    for (size_t i = 0; i < sites; i++) {
        char room[MRF_NUMBER_SIZE];
        if (isnan(attribute->number[i]))
            continue;
        mrf_spell_number(room, attribute->number[i]);
        attribute->text[i] = mrf_keep(&strings, room);
    }
    return mrf_check_memory(c->doc->cx);
}

mrf_status mrf_read_site_covariates(const mrf_columns *c) {
    const mrf_texts *wanted = &c->doc->options->overlay.wanted_attributes;
    mrf_space *space = c->doc->space;
    if (wanted->count == 0)
        return MRF_OK;
    if (wanted->count * mrf_sites(space) > MRF_MAX_ATTRIBUTE_VALUES)
        return MRF_BAD_FILE(c->doc, 0, "its covariates are past the limit of %d values",
                            MRF_MAX_ATTRIBUTE_VALUES);
    if (!(space->attributes = MRF_NEW(c->doc->cx->arena, mrf_attribute, wanted->count)))
        return MRF_NO_MEMORY(c->doc->cx);
    for (size_t k = 0; k < wanted->count; k++)
        if (!mrf_find_attribute(space, wanted->items[k]))
            MRF_TRY(
                read_covariate(c, wanted->items[k], &space->attributes[space->attribute_count++]));
    return MRF_OK;
}
