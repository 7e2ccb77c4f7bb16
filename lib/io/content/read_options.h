/* How to read a file, and what to lay over it. Zero is always the default: to go by the file. */
#pragma once

#include "io/content/header.h"

typedef enum { MRF_ANY_LAYOUT, MRF_EDGE_LIST, MRF_MATRIX, MRF_LISTS } mrf_layout;
typedef enum { MRF_UNSAID, MRF_YES, MRF_NO } mrf_answer;

/* What belongs to a space, and overrides or adds to what a file says of it. */
typedef struct {
    uint32_t rows, columns; /* which the data must then have */
    mrf_answer periodic;
    unsigned neighbours;
    const char *links_path, *mask_path;

    uint32_t nodes;
    const char *nodes_path, *barred_path;
    mrf_texts covariates; /* each NAME=FILE */
    const char *missing_path;
    const char *absent; /* a file of names, or names between commas */
} mrf_overlay;

typedef struct {
    /* What a file is taken for where its look does not settle that. */
    mrf_content content;
    mrf_kind kind;
    mrf_layout layout;

    mrf_answer header;
    bool indexed;   /* with no header, the first column names the rows all the same */
    char separator; /* a space stands for any run of blanks */
    char decimal;
    const char *encoding;
    const mrf_space *known; /* whose nodes the file may list; or NULL */

    const char *relation; /* a name, a number from 1, or "all" */
    bool first_relation;  /* where none is named, read the first and do not refuse */
    bool valued;          /* values and repeats are expected of a network, and get no warning */
    bool directed, partial, thresholded;
    double threshold;

    mrf_overlay overlay;
} mrf_read_options;

static inline bool mrf_describes_grid(const mrf_read_options *options) {
    const mrf_overlay *o = &options->overlay;
    return o->rows || o->periodic || o->neighbours || o->links_path || o->mask_path;
}

static inline bool mrf_describes_network(const mrf_read_options *options) {
    const mrf_overlay *o = &options->overlay;
    return o->nodes || o->nodes_path || o->barred_path || o->covariates.count || o->missing_path ||
           o->absent || options->directed;
}
