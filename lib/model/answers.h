/* What reporters said, by the patterns of a target in which each listed dyad has its own; and how
 * that stands against a hidden network. */
#pragma once

#include "model/target.h"

/* An answer that is not a plain no. */
typedef struct {
    uint32_t reporter, pattern;
    uint32_t back; /* the pattern of the other direction, where the two were named together */
} mrf_answer_of;

typedef struct {
    mrf_answer_of *items;
    size_t count, capacity;
} mrf_answer_list;

typedef struct {
    const mrf_survey *survey;
    mrf_answer_list named, unseen;
    /* Where a report may be mirrored, those who named both directions stand apart, and `lone`
     * counts the times that one was named and the other was not. */
    mrf_answer_list doubles;
    double lone;
    double *said; /* by reporter: its answers of no and of yes, but for doubles; and its doubles */
    double *spoken; /* by pattern: 1 where reporters who speak of every dyad do so of it */
} mrf_answers;

enum { MRF_SAID = 3 };

mrf_status mrf_gather_answers(mrf_context *cx, const mrf_target *target, const mrf_data *data,
                              bool mirrored, mrf_answers *answers);

/* One reporter's answers against the hidden network. */
typedef struct {
    double dyads[2][2]; /* by whether it is a tie, and whether it was named */
    double doubles[3];  /* by the ties of the pair */
} mrf_confusion;

/* Counts are laid out as potentials are, and may be means. */
void mrf_count_field(const mrf_target *target, const mrf_answers *answers, const mrf_field *field,
                     double *counts);
void mrf_find_confusions(const mrf_target *target, const mrf_answers *answers, const double *counts,
                         mrf_confusion *confusions);
