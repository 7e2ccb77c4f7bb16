/* Where fields live: a grid's geometry, or a network's nodes. A site is a pixel or a dyad. */
#pragma once

#include "field/survey.h"

typedef enum { MRF_ANY_KIND, MRF_GRID, MRF_NETWORK } mrf_kind;

static inline const char *mrf_kind_name(mrf_kind kind) {
    return kind == MRF_GRID ? "grid" : "network";
}

enum {
    MRF_MAX_LABELS = 64,
    MRF_MAX_NODES = 1 << 22,
    MRF_MAX_PIXELS = 1 << 26,
    MRF_MAX_CHANNELS = 64,
    MRF_GEOMETRY = 32, /* numbers */
};

typedef struct {
    const char *name;
    const char **text; /* by node, NULL for NA */
    double *number;    /* by node, NaN for NA; NULL unless every value is a number */
    bool is_code; /* those numbers are spelt as 007 or 1.10 are, so as categories they go by their
                     text */
} mrf_attribute;

typedef struct {
    const char *name;
    double *value; /* nodes x nodes, by rows */
} mrf_dyad_covariate;

/* The rows of a table that had one for each site. */
typedef struct {
    uint32_t count;
    uint32_t *pixel;          /* by row */
    const char *key, **names; /* the heading of their names, and those by row; or NULL */
    unsigned axes;            /* of their coordinates: 0, 2 or 3 */
    const char *axis_names[3];
    double *places; /* count x axes */
} mrf_site_table;

typedef struct {
    mrf_kind kind;

    /* A grid. Pixels are numbered by rows, from 0. */
    uint32_t rows, columns;
    uint32_t slices; /* a volume's rows are so many slices, one under another; otherwise 0 */
    double
        *geometry; /* where a file places a volume, as io/formats/nifti.c lays that out; or NULL */
    bool periodic;
    /* 4 or 8, and in a volume 6, 18 or 26; or 0, and then `links` says which pixels are neighbours.
     */
    unsigned neighbours;
    mrf_ties links;   /* sorted, without direction */
    uint8_t *outside; /* by pixel, 1 where it is no part of the field; or NULL */

    const mrf_site_table *table; /* or NULL */
    unsigned channels;           /* of the data, where it has several; otherwise 0 */
    const char **channel_names;

    /* Either: by node, or by pixel. */
    mrf_attribute *attributes;
    size_t attribute_count;

    /* A network. */
    uint32_t nodes;
    bool directed;
    /* With two modes, the nodes of the first, which stand before the rest; otherwise 0. */
    uint32_t first_mode;
    const char **names; /* by node; NULL where the nodes are called 1, 2, ... */
    mrf_dyad_covariate *covariates;
    size_t covariate_count;
    mrf_ties barred;          /* sorted: dyads that cannot be ties */
    const mrf_survey *survey; /* NULL where the data are a list of ties */
} mrf_space;

typedef struct {
    char text[12];
} mrf_numeral;

/* A node's name, which is written in `room` where nodes have only numbers. */
const char *mrf_node_name(const mrf_space *space, uint32_t node, mrf_numeral *room);

/* NULL if the nodes have none of that name. */
const mrf_attribute *mrf_find_attribute(const mrf_space *space, const char *name);

static inline bool mrf_share_a_mode(const mrf_space *space, uint32_t a, uint32_t b) {
    return space->first_mode && (a < space->first_mode) == (b < space->first_mode);
}

/* Pixels or pairs of nodes, with those that are outside, barred or within a mode. */
static inline size_t mrf_sites(const mrf_space *space) {
    if (space->kind == MRF_GRID)
        return (size_t)space->rows * space->columns;
    return (size_t)space->nodes * (space->nodes - 1) / (space->directed ? 1 : 2);
}

/* The numbers in a grid's data: each channel's pixels, one channel after another. */
static inline size_t mrf_values(const mrf_space *space) {
    return mrf_sites(space) * (space->channels ? space->channels : 1);
}

/* The space of the field itself, without what belongs to its measurement. */
static inline mrf_space mrf_hidden_space(const mrf_space *space) {
    mrf_space hidden = *space;
    hidden.channels = 0;
    hidden.channel_names = NULL;
    hidden.survey = NULL;
    return hidden;
}

static inline bool mrf_is_outside(const mrf_space *space, size_t pixel) {
    return space->outside && space->outside[pixel];
}

/* The pairs in sorted order: for (d = mrf_next_dyad(space, 0); d; d = mrf_next_dyad(space, d)). */
static inline mrf_dyad mrf_next_dyad(const mrf_space *space, mrf_dyad dyad) {
    uint32_t from = mrf_from(dyad), to = mrf_to(dyad) + 1;
    to += to == from;
    if (to >= space->nodes) {
        from++;
        to = space->directed ? 0 : from + 1;
    }
    return from < space->nodes && to < space->nodes ? mrf_dyad_of(true, from, to) : 0;
}
