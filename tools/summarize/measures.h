/* The figures by which fields are compared with data. Whatever is unseen in the data, or in the
 * first simulation, is left out of every field alike: such a dyad is no tie, and such a pixel is
 * outside the grid. */
#pragma once

#include "../common/files.h"

/* A family of figures: a list of named ones, or else a histogram whose bins count from 0. */
typedef struct {
    const char *name;
    const char *const *names;
    size_t size;
    void (*count_mode)(const mrf_graph *, mrf_span,
                       double *); /* in its place, for one mode of two */
    mrf_span mode;
    bool has_unreached; /* bin 0 is for the dyads that no path joins */
    double step;        /* if not 0: there is no bin 0, and bin 1 starts at 1 and is so wide */
    void (*count)(const mrf_graph *graph, double *counts);
    double *figures; /* of the last field that was measured */
} measure;

enum { MOST_MEASURES = 9 };

typedef struct {
    mrf_context *cx;
    mrf_space space;
    mrf_ties missing;
    measure measures[MOST_MEASURES];
    size_t count;

    /* Under a survey its own measures come first, and the rest are of the union. */
    const mrf_survey *survey;
    const mrf_tallies *observed;
    uint32_t *reporter_nodes;

    unsigned channels; /* at least 1 */
    mrf_model *model;  /* NULL where there is none, or the grids hold grey levels */
    mrf_meter meter;
    mrf_field field;
    mrf_data seen;
    mrf_graph *graph;
    const mrf_lattice *lattice;
} measures;

/* For fields under that header. The model is --model's, or else the header's. */
mrf_status measures_open(tool *t, const mrf_header *header, const mrf_data *data,
                         const mrf_data *first, measures *g);
mrf_status measures_read(measures *g, const mrf_data *field);
