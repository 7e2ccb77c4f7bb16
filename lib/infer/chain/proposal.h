/* Proposals of theta. One of three moves is picked at random, and each has its own Hastings ratio:
 * an independent draw, which can cross between modes; a random walk; and fresh draws of some
 * parameters from their priors. */
#pragma once

#include "infer/chain/mixture.h"
#include "infer/chain/transform.h"

typedef struct {
    const mrf_transform *transform;
    double variance;     /* if positive, the only move is a random walk on theta itself */
    mrf_mixture mixture; /* on the unbounded scale */
    /* The axes that are drawn. Where they are not all, the mixture is one normal, and the rest
     * follow them by its regression. */
    size_t drawn;
    double walk, refresh; /* shares of the moves */
    double wide, prior;   /* shares of the independent draws that come from those instead */
} mrf_proposal;

/* Returns the log of p(proposed) q(theta | proposed) / p(theta) q(proposed | theta), with p the
 * prior: -infinity for a proposal outside it. */
double mrf_propose(const mrf_proposal *proposal, const double *theta, mrf_rng *rng,
                   double *proposed);

/* The independent draw, which leaves the fixed parameters alone and needs every axis drawn, and the
 * log of the prior's density over the draw's. */
void mrf_propose_independently(const mrf_proposal *proposal, mrf_rng *rng, double *theta);
double mrf_proposal_log_weight(const mrf_proposal *proposal, const double *theta);
/* How much wider the wide draws are. */
double mrf_proposal_widening(const mrf_proposal *proposal);

void mrf_proposal_archive(mrf_proposal *proposal, mrf_archive *archive);
