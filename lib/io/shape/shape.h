/* Lays the options over what a file holds: geometry, nodes, covariates and gaps. */
#pragma once

#include "io/document.h"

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

/* The document's header has a space, which is left as it is. */
mrf_status mrf_shape_new(const mrf_document *doc, const mrf_read_options *options,
                         mrf_shape *shape);
/* Changes a field of the file into one of the space. */
mrf_status mrf_shape_data(mrf_shape *shape, mrf_data *data);

/* The space that the options describe with no data. */
mrf_status mrf_space_of_options(mrf_context *cx, const mrf_read_options *options, mrf_kind kind,
                                const mrf_space **space);

/* Reports of one field, on one space. */
typedef struct {
    const mrf_space *space;
    mrf_data *data;
    mrf_notes notes; /* of the first, if it is a stream */
} mrf_reports;

/* Grids must have one size. Networks are aligned by the names of their nodes. */
mrf_status mrf_read_reports(mrf_context *cx, const char *const *paths, size_t count,
                            const mrf_read_options *options, mrf_reports *reports);

/* Finds each node of `from` in `to` by name; or by position, where `from` has no names and as many
 * nodes. `what` says which file `from` is, for the message. */
mrf_status mrf_match_nodes(mrf_context *cx, const char *what, const mrf_space *from,
                           const mrf_space *to, bool by_position, uint32_t **place);
/* Renumbers a list, which stays sorted. NULL leaves the numbers as they are. */
void mrf_move_ties(mrf_ties *ties, const uint32_t *place, bool directed, bool both_ways);

/* The steps of mrf_shape_new. */
mrf_status mrf_shape_grid(mrf_shape *shape, const mrf_document *doc);
mrf_status mrf_shape_nodes(mrf_shape *shape, const mrf_document *doc);
mrf_status mrf_shape_dyads(mrf_shape *shape);
/* Moves a space's attributes, covariates and barred dyads onto these nodes, by `place`. What the
 * space already has under the same name stays. */
mrf_status mrf_carry_over(mrf_context *cx, const mrf_space *from, const uint32_t *place,
                          mrf_space *to);
/* The options for a file that stands beside the data. */
mrf_read_options mrf_side_options(const mrf_read_options *options, mrf_kind kind, bool directed);
