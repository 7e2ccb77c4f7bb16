/* A file in another format than ours, read whole; and what a format is. */
#pragma once

#include "io/bytes/sink.h"
#include "io/content/key.h"
#include "io/content/read_options.h"

typedef struct {
    mrf_dyad dyad; /* as it was listed, whether or not the network has direction */
    double value;  /* not zero; NaN where it is missing */
} mrf_entry;

/* For qsort. */
int mrf_entries_by_dyad(const void *a, const void *b);

/* A reader is given the first part and fills the rest, from the context's arena. */
typedef struct {
    mrf_context *cx;
    mrf_arena *scratch; /* freed once the file is read */
    const char *name;
    const mrf_read_options *options;
    char *bytes; /* with a zero after them, and free to be changed */
    size_t size;

    mrf_notes facts;
    mrf_header header;
    mrf_space *space;
    mrf_data data;
    double *rows; /* of a table */
    size_t row_count;

    mrf_entry *entries; /* a network's values */
    size_t entry_count;
    bool omits_isolates;  /* a network that lists only the nodes that have ties */
    mrf_ties zeros;       /* the dyads that were listed with the value 0 */
    const char *stand_in; /* a word such as NA that was taken for no name, and may be one */
    bool unlabelled;      /* a matrix with no names at all */
    mrf_keys keys; /* the columns that may name the pixels of a grid with one row or column */
    /* Of reporters who are known only by their rows, as a stream's are not; otherwise 0. Their
     * survey has no nodes until the options are laid over it. */
    mrf_report_scope scope;
    const char *scope_reason; /* why it was guessed so; or NULL */
    bool heeded[MRF_CHOICES];
} mrf_document;

/* Each makes the document one field, after checking the limits. Pixels start at zero. */
mrf_status mrf_document_grid(mrf_document *doc, size_t rows, size_t columns);
mrf_status mrf_document_network(mrf_document *doc, size_t nodes, bool directed);
void mrf_document_fact(mrf_document *doc, const char *key, const char *value);
/* Names what was not used, as a warning and as a fact. */
void mrf_document_ignore(mrf_document *doc, const char *what, const char *list);

/* The option's text, or NULL. One that was given, and that no reader asked for, is an error. */
const char *mrf_heed(mrf_document *doc, mrf_choice option);
mrf_status mrf_check_heeded(const mrf_document *doc);
/* As the caller spells it. */
const char *mrf_choice_name(mrf_context *cx, mrf_choice option);

#define MRF_BAD_FILE(doc, line, ...) MRF_FAIL_AT((doc)->cx, (doc)->name, line, __VA_ARGS__)

typedef struct {
    const char *name;
    const char *endings; /* of the files that are written in it, as "net|paj" */
    mrf_kind kind;       /* that it can hold */
    bool is_binary;      /* otherwise it is read as UTF-8 with line feeds */
    bool holds_gaps, holds_attributes;
    bool (*recognise)(const char *bytes, size_t size);
    mrf_status (*read)(mrf_document *doc);
    /* In place of that, for a format that holds a table: makes the bytes its rows, with tabs. */
    mrf_status (*unpack)(mrf_document *doc);
    mrf_status (*write)(mrf_context *cx, mrf_sink *sink, const mrf_space *space,
                        const mrf_data *data);
} mrf_file_format;
