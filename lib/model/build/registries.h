/* The terms and the noises that there are. */
#pragma once

#include "model/terms/term.h"

/* Families of terms. The list ends in NULL, and each family in a term with no name. */
extern const mrf_term *const mrf_terms[];
/* Whether its arguments are terms. */
bool mrf_is_operator(const mrf_term *term);

/* NULL for an unknown name. */
const mrf_term *mrf_term_called(const char *name);
/* Refuses an unknown name, and says what to use in its place. */
mrf_status mrf_find_term(mrf_context *cx, const char *name, const mrf_term **term);

/* Ends in NULL. */
extern const mrf_noise *const mrf_noises[];
/* NULL if there is none. */
const mrf_noise *mrf_noise_called(const char *name);
