/* Whether two tables put the same sites at the same pixels. */
#pragma once

#include "io/content/document.h"

/* Refuses `doc` unless each of its sites is that of `space` at its pixel; with `all`, it must have
 * every one. `other` says what the space is, for the message. Passes where either is no table. */
mrf_status mrf_check_same_sites(const mrf_document *doc, const mrf_space *space, const char *other,
                                bool all);
