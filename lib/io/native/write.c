/* The lines of a stream that the two encodings share, as they are written. */
#include "io/bytes/cell.h"
#include "io/native/native.h"

enum { CELLS_PER_LINE = 32 };

/* A long list runs over several lines, each of which starts with its keyword. */
typedef struct {
    mrf_sink *sink;
    const char *keyword;
    size_t cells;
} list;

static mrf_sink *next_cell(list *l) {
    if (l->cells % CELLS_PER_LINE == 0) {
        mrf_put_text(l->sink, l->cells ? "\n" : "");
        mrf_put_text(l->sink, l->keyword);
    }
    l->cells++;
    mrf_put_char(l->sink, '\t');
    return l->sink;
}

static void end_list(const list *l) {
    mrf_put_text(l->sink, l->cells ? "\n" : "");
}

static void put_texts(mrf_sink *sink, const char *keyword, const char *const *texts, size_t count) {
    list l = {sink, keyword, 0};
    for (size_t i = 0; i < count; i++)
        mrf_put_tsv_cell(next_cell(&l), texts[i]);
    end_list(&l);
}

static void put_pairs(mrf_sink *sink, const char *keyword, const mrf_ties *pairs) {
    list l = {sink, keyword, 0};
    for (size_t i = 0; i < pairs->count; i++) {
        mrf_put_number(next_cell(&l), mrf_from(pairs->dyads[i]) + 1);
        mrf_put_number(next_cell(&l), mrf_to(pairs->dyads[i]) + 1);
    }
    end_list(&l);
}

static void put_numbers(mrf_sink *sink, const char *keyword, const double *numbers, size_t count) {
    list l = {sink, keyword, 0};
    for (size_t i = 0; i < count; i++)
        mrf_put_number(next_cell(&l), numbers[i]);
    end_list(&l);
}

/* Pixels or nodes, from 1. */
static void put_members(mrf_sink *sink, const char *keyword, const uint32_t *members,
                        size_t count) {
    list l = {sink, keyword, 0};
    for (size_t i = 0; i < count; i++)
        mrf_put_number(next_cell(&l), members[i] + 1);
    end_list(&l);
}

static void put_attributes(mrf_sink *sink, const mrf_space *space, size_t members) {
    for (size_t i = 0; i < space->attribute_count; i++) {
        put_texts(sink, "#attribute", &space->attributes[i].name, 1);
        put_texts(sink, "#values", space->attributes[i].text, members);
    }
}

static void put_site_table(mrf_sink *sink, const mrf_site_table *table) {
    mrf_put_format(sink, "#sites\t%u\n", table->count);
    put_members(sink, "#values", table->pixel, table->count);
    if (table->names) {
        put_texts(sink, "#key", &table->key, 1);
        put_texts(sink, "#values", table->names, table->count);
    }
    put_texts(sink, "#axes", table->axis_names, table->axes);
    put_numbers(sink, "#values", table->places, (size_t)table->count * table->axes);
}

static void put_channels(mrf_sink *sink, const mrf_space *space) {
    mrf_put_format(sink, "#channels\t%u\n", space->channels);
    const mrf_space named = {.names = space->channel_names};
    list l = {sink, "#values", 0};
    for (uint32_t i = 0; i < space->channels; i++)
        mrf_put_tsv_cell(next_cell(&l), mrf_node_name(&named, i, &(mrf_numeral){0}));
    end_list(&l);
}

static void put_survey(mrf_sink *sink, const mrf_survey *survey) {
    mrf_put_format(sink, "#survey\t%s", mrf_survey_name(survey->form));
    if (survey->form == MRF_REPORTERS)
        mrf_put_format(sink, "\t%u\t%s", survey->reporters, survey->node ? "own" : "all");
    mrf_put_char(sink, '\n');
    if (survey->form != MRF_REPORTERS)
        return;
    put_texts(sink, "#values", survey->names, survey->reporters);
    put_members(sink, "#asked", survey->node, survey->node ? survey->reporters : 0);
}

static void put_grid(mrf_sink *sink, const mrf_space *space) {
    mrf_put_format(sink, "#grid\t%u\t%u\t%s\t%u\n", space->rows, space->columns,
                   space->periodic ? "periodic" : "free", space->neighbours);
    if (space->slices)
        mrf_put_format(sink, "#slices\t%u\n", space->slices);
    put_numbers(sink, "#geometry", space->geometry, space->geometry ? MRF_GEOMETRY : 0);
    put_pairs(sink, "#links", &space->links);
    list l = {sink, "#outside", 0};
    for (size_t i = 0, sites = mrf_sites(space); space->outside && i < sites; i++) {
        if (space->outside[i] && (i == 0 || !space->outside[i - 1]))
            mrf_put_number(next_cell(&l), (double)i + 1);
        if (space->outside[i] && (i + 1 == sites || !space->outside[i + 1]))
            mrf_put_number(next_cell(&l), (double)i + 1);
    }
    end_list(&l);
    if (space->channels)
        put_channels(sink, space);
    if (space->table)
        put_site_table(sink, space->table);
    put_attributes(sink, space, mrf_sites(space));
}

static void put_network(mrf_sink *sink, const mrf_space *space) {
    if (space->first_mode)
        mrf_put_format(sink, "#network\t%u\ttwo-mode\t%u\n", space->nodes, space->first_mode);
    else
        mrf_put_format(sink, "#network\t%u\t%s\n", space->nodes,
                       space->directed ? "directed" : "undirected");
    put_texts(sink, "#names", space->names, space->names ? space->nodes : 0);
    put_attributes(sink, space, space->nodes);
    for (size_t i = 0; i < space->covariate_count; i++) {
        put_texts(sink, "#covariate", &space->covariates[i].name, 1);
        put_numbers(sink, "#values", space->covariates[i].value,
                    (size_t)space->nodes * space->nodes);
    }
    put_pairs(sink, "#barred", &space->barred);
    if (space->survey)
        put_survey(sink, space->survey);
}

static void put_notes(mrf_sink *sink, const mrf_notes *notes) {
    for (size_t i = 0; notes && i < notes->count; i++)
        put_texts(sink, "#note", (const char *[]){notes->items[i].key, notes->items[i].value}, 2);
}

/* The least that holds it, so that older releases read all that they can. */
static int version_for(const mrf_space *space) {
    if (space && space->kind == MRF_GRID)
        return space->slices || space->geometry || space->channels || space->table ||
                       space->attribute_count
                   ? 2
                   : 1;
    return space && space->survey ? 2 : 1;
}

void mrf_native_begin(mrf_native_writer *out) {
    const mrf_header *header = &out->header;
    mrf_put_format(out->sink, MRF_STREAM_MARK "\t%d\t%s\n", version_for(header->space),
                   mrf_content_name(header->content));
    put_notes(out->sink, &header->notes);
    if (header->space && header->space->kind == MRF_GRID)
        put_grid(out->sink, header->space);
    else if (header->space)
        put_network(out->sink, header->space);
    bool marked = out->binary || header->content == MRF_FIELDS || header->column_count == 0;
    mrf_put_text(out->sink, marked ? "#columns" : "");
    for (size_t i = 0; i < header->column_count; i++) {
        mrf_put_text(out->sink, marked || i ? "\t" : "");
        mrf_put_tsv_cell(out->sink, header->columns[i]);
    }
    mrf_put_char(out->sink, '\n');
}

void mrf_native_write(mrf_native_writer *out, const double *row, const mrf_data *data) {
    out->records++;
    if (out->binary)
        mrf_binary_write(out, row, data);
    else
        mrf_tsv_write(out, row, data);
}

void mrf_native_end(mrf_native_writer *out, const mrf_notes *closing) {
    if (!out->binary)
        mrf_tsv_end(out);
    put_notes(out->sink, closing);
    mrf_put_text(out->sink, "#end\n");
}
