/* The shape of a survey's findings, by which the fit of its noise is judged. */
#pragma once

#include "field/survey.h"

/* Under reporters. `named` has a place for each, for the ties that it named; `namers` one more, for
 * the dyads by how many named them. Each is added to. */
void mrf_count_reports(const mrf_tallies *tallies, double *named, double *namers);

typedef struct {
    double total;
    double both_directions; /* pairs that one reporter named both ways */
    double by_an_end;       /* reports whose reporter is an end of the dyad */
    double both_ends;       /* dyads that both their ends named */
} mrf_agreement;

/* `nodes` has each reporter's node, or UINT32_MAX. */
mrf_agreement mrf_measure_agreement(const mrf_tallies *tallies, const uint32_t *nodes);

/* Adds the dyads that have a count to bins so wide, of which bin 1 starts at 1. The last takes all
 * beyond it. */
void mrf_bin_counts(const mrf_tallies *tallies, double width, size_t size, double *bins);

enum { MRF_COUNT_FIGURES = 3 };
extern const char *const mrf_count_figure_names[MRF_COUNT_FIGURES];
void mrf_measure_counts(const mrf_tallies *tallies, double *figures);
