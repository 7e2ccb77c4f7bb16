/* The steps of laying the options over a space. */
#pragma once

#include "io/content/document.h"

/* The way from a file's space to the one that the options describe. */
typedef struct {
    mrf_context *cx;
    const char *name;
    const mrf_read_options *options;
    mrf_space *space;

    uint32_t *place;    /* each of the file's nodes in the space; NULL where it is the same */
    bool both_ways;     /* the file has no direction, and the space has */
    mrf_ties missing;   /* whatever the file says of them */
    bool guessed_order; /* of the nodes, which is only that in which an edge list met them */
    /* Under a survey: the file's own, and each of its reporters in the space's, or MRF_NO_NAME. */
    const mrf_survey *listed;
    uint32_t *reporter_place;
    const char *scope_reason; /* why the scope was guessed so; or NULL */
    bool warned, warned_of_survey;
} mrf_shape;

mrf_status mrf_shape_grid(mrf_shape *shape, const mrf_document *doc);
mrf_status mrf_shape_nodes(mrf_shape *shape, const mrf_document *doc);
mrf_status mrf_shape_modes(mrf_shape *shape, const mrf_document *doc);
mrf_status mrf_shape_dyads(mrf_shape *shape);
mrf_status mrf_shape_survey(mrf_shape *shape, const mrf_document *doc);
/* The names that one {absent} gives, as nodes. */
mrf_status mrf_read_absent(const mrf_shape *shape, const char *text, const mrf_space **absent);

/* Brings a file's tallies onto the space; before the dyads are hidden, and then after. */
mrf_status mrf_move_survey(mrf_shape *shape, mrf_data *data);
mrf_status mrf_check_survey(mrf_shape *shape, mrf_data *data);
