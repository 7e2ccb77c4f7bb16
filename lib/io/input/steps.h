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
    bool warned;
} mrf_shape;

mrf_status mrf_shape_grid(mrf_shape *shape, const mrf_document *doc);
mrf_status mrf_shape_nodes(mrf_shape *shape, const mrf_document *doc);
mrf_status mrf_shape_modes(mrf_shape *shape, const mrf_document *doc);
mrf_status mrf_shape_dyads(mrf_shape *shape);
