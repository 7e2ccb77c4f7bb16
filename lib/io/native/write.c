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

static void put_grid(mrf_sink *sink, const mrf_space *space) {
    mrf_put_format(sink, "#grid\t%u\t%u\t%s\t%u\n", space->rows, space->columns,
                   space->periodic ? "periodic" : "free", space->neighbours);
    put_pairs(sink, "#links", &space->links);
    list l = {sink, "#outside", 0};
    for (size_t i = 0, sites = mrf_sites(space); space->outside && i < sites; i++) {
        if (space->outside[i] && (i == 0 || !space->outside[i - 1]))
            mrf_put_number(next_cell(&l), (double)i + 1);
        if (space->outside[i] && (i + 1 == sites || !space->outside[i + 1]))
            mrf_put_number(next_cell(&l), (double)i + 1);
    }
    end_list(&l);
}

static void put_network(mrf_sink *sink, const mrf_space *space) {
    if (space->first_mode)
        mrf_put_format(sink, "#network\t%u\ttwo-mode\t%u\n", space->nodes, space->first_mode);
    else
        mrf_put_format(sink, "#network\t%u\t%s\n", space->nodes,
                       space->directed ? "directed" : "undirected");
    put_texts(sink, "#names", space->names, space->names ? space->nodes : 0);
    for (size_t i = 0; i < space->attribute_count; i++) {
        put_texts(sink, "#attribute", &space->attributes[i].name, 1);
        put_texts(sink, "#values", space->attributes[i].text, space->nodes);
    }
    for (size_t i = 0; i < space->covariate_count; i++) {
        put_texts(sink, "#covariate", &space->covariates[i].name, 1);
        list l = {sink, "#values", 0};
        for (size_t k = 0; k < (size_t)space->nodes * space->nodes; k++)
            mrf_put_number(next_cell(&l), space->covariates[i].value[k]);
        end_list(&l);
    }
    put_pairs(sink, "#barred", &space->barred);
}

static void put_notes(mrf_sink *sink, const mrf_notes *notes) {
    for (size_t i = 0; notes && i < notes->count; i++)
        put_texts(sink, "#note", (const char *[]){notes->items[i].key, notes->items[i].value}, 2);
}

void mrf_native_begin(mrf_native_writer *out) {
    const mrf_header *header = &out->header;
    mrf_put_format(out->sink, MRF_STREAM_MARK "\t%d\t%s\n", MRF_STREAM_VERSION,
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
