/* A field as a model sees it, and data as a file holds it. */
#pragma once

#include "base/archive.h"
#include "field/space.h"

/* Complete, with labels from 0. */
typedef struct {
    uint8_t *labels; /* a grid's, by pixel; 0 outside */
    mrf_ties ties;   /* a network's, in any order */
    /* Of a hidden field whose noise has nuisance parameters: their values. See model/noise.h. */
    double *nuisance;
    size_t nuisance_count;
} mrf_field;

/* Any numbers, and perhaps gaps. */
typedef struct {
    double *values;         /* a grid's, by channel and pixel; NaN where unseen or outside */
    bool are_greys;         /* they came from an image, and go back into one as they are */
    mrf_ties ties, missing; /* a network's, each sorted */
    /* Sorted, under a survey. The ties are then the dyads with any count, and no tally is of a
     * missing dyad. */
    mrf_tallies tallies;
} mrf_data;

/* Each starts with every site at zero. Running out of memory marks the arena. */
mrf_field mrf_field_new(mrf_arena *arena, const mrf_space *space);
mrf_data mrf_data_new(mrf_arena *arena, const mrf_space *space);

void mrf_field_copy(const mrf_space *space, mrf_field *to, const mrf_field *from);
void mrf_set_nuisance(mrf_field *field, const double *values, size_t count);
void mrf_data_copy(const mrf_space *space, mrf_data *to, const mrf_data *from);

/* The order of the ties is kept. A label or a node out of range counts as damage. */
void mrf_field_archive(const mrf_space *space, unsigned labels, mrf_field *field,
                       mrf_archive *archive);
