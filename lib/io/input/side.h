/* Reads the files that stand beside the data, each with the options that were given for its role.
 */
#pragma once

#include "io/input/steps.h"

typedef struct {
    const char *role, *path;
    mrf_kind kind;
    bool directed, is_of_dyads;
    bool is_covariate;  /* and the role is its name */
    const char *column; /* of its values; or NULL */
} mrf_side_file;

mrf_status mrf_read_side_field(const mrf_shape *shape, mrf_side_file file, mrf_document *doc);
/* A table of nodes, as mrf_table_nodes reads it, or the nodes of a network. `by_place` is as for
 * mrf_choose_key. */
mrf_status mrf_read_side_nodes(const mrf_shape *shape, mrf_side_file file, const mrf_space *known,
                               bool by_place, const mrf_space **nodes, bool *named);
