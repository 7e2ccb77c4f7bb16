/* The terms with a decay, which is fixed or estimated (Hunter 2007). Their first two arguments are
 * the decay and `fixed`. */
#pragma once

#include "model/terms/term.h"

/* exp(decay) (1 - (1 - exp(-decay))^bin) */
double mrf_weigh_geometrically(double bin, double decay);

/* Gives NaN for a decay that is to be estimated. */
mrf_status mrf_read_decay(mrf_builder *builder, double *decay);

typedef struct {
    const char *name, *stem; /* of the first parameter; and of ergm's counts, which are STEM#1 on */
    mrf_part part;
    size_t last_bin;            /* that any network can fill */
    const mrf_argument *cutoff; /* of those counts; or NULL */
} mrf_curved_term;

/* Each adds the term with its decay estimated: NAME and NAME.decay, or NAME.lambda. */
mrf_status mrf_add_geometric_curve(mrf_builder *builder, mrf_curved_term term);
mrf_status mrf_add_alternating_curve(mrf_builder *builder, mrf_curved_term term);

/* The sum over k from 2 of C(degree, k) (-1 / lambda)^(k - 2) (Snijders and others 2006). */
double mrf_weigh_alternating_stars(double degree, double lambda);
