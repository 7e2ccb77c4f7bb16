/* How to read a file, and what to lay over it. Zero is always the default: to go by the file. */
#pragma once

#include "io/content/header.h"

typedef enum { MRF_ANY_LAYOUT, MRF_EDGE_LIST, MRF_MATRIX, MRF_LISTS } mrf_layout;
typedef enum { MRF_ANY_SCOPE, MRF_SCOPE_ALL, MRF_SCOPE_OWN } mrf_report_scope;
typedef enum { MRF_UNSAID, MRF_YES, MRF_NO } mrf_answer;

/* What belongs to a space, and overrides or adds to what a file says of it. */
typedef struct {
    uint32_t rows, columns, slices; /* which the data must then have; as a space counts them */
    mrf_answer periodic;
    unsigned neighbours;
    double within;    /* or the neighbours are the sites within this distance, */
    unsigned nearest; /* or so many of the nearest */
    const char *links_path, *mask_path;
    mrf_texts wanted_attributes; /* the columns of a table of sites that the model names */

    uint32_t nodes;
    mrf_texts nodes_paths, barred_paths;
    mrf_texts covariates;        /* each NAME=FILE */
    mrf_texts wanted_covariates; /* each NAME, or NAME$COLUMN for one of a file's several */
    const mrf_space
        *modes_of; /* a network whose nodes of the same names have their modes; or NULL */
    mrf_texts missing_paths;
    mrf_texts absent; /* each a file of names, or names between commas */
} mrf_overlay;

/* The options that choose a part of a file. */
typedef enum { MRF_ENDS, MRF_VALUES, MRF_KEY, MRF_COORDINATES, MRF_SHEET, MRF_CHOICES } mrf_choice;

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
    const char *chosen[MRF_CHOICES];
    const mrf_space *known; /* whose nodes the file may list; or NULL */
    bool known_by_place;    /* their numbers are only places, as in a matrix with no labels */
    const char *measure;    /* the name of the covariate that the file holds; or NULL */

    const char *relation;   /* a name, a number from 1, or "all" */
    bool first_relation;    /* where none is named, read the first and do not refuse */
    mrf_survey_form survey; /* that the noise needs; or 0 */
    mrf_report_scope scope;
    bool valued; /* values and repeats are expected of a network, and get no warning */
    bool directed, two_modes, partial, thresholded;
    double threshold;
    mrf_answer modes_apart; /* whether the second mode's names take MRF_SECOND_MODE before them */

    mrf_overlay overlay;
    const struct mrf_side *sides;
    size_t side_count;
} mrf_read_options;

/* The options that {read} may give to such a file. */
#define MRF_SIDE_SETTINGS                                                                          \
    "ends|values|key|sheet|coordinates|header|separator|decimal|encoding|layout|relation|"         \
    "threshold"

/* How to read one of the overlay's files. Its role is the option that named it, or a covariate's
 * name. */
typedef struct mrf_side {
    const char *role, *path;
    mrf_read_options options;
} mrf_side;

static inline bool mrf_describes_grid(const mrf_read_options *options) {
    const mrf_overlay *o = &options->overlay;
    return o->rows || o->periodic || o->neighbours || o->within > 0 || o->nearest ||
           o->links_path || o->mask_path;
}

static inline bool mrf_describes_network(const mrf_read_options *options) {
    const mrf_overlay *o = &options->overlay;
    return o->nodes || o->nodes_paths.count || o->barred_paths.count || o->covariates.count ||
           o->missing_paths.count || o->absent.count || options->directed || options->two_modes;
}
