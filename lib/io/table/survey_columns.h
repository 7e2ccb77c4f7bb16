/* The columns that make an edge list a survey: its reporters, or its counts' trials. */
#pragma once

#include "io/content/draft.h"
#include "io/table/naming.h"

typedef struct {
    size_t reporter, count, trials; /* or MRF_NO_COLUMN */
    bool numeric;                   /* the nodes are, so that the reporter 12.0 is 12 */
} mrf_survey_columns;

/* Takes them from those that are left, and tells the draft its form. `ends` names the nodes. */
mrf_status mrf_find_survey_columns(mrf_draft *draft, const mrf_columns *c, const mrf_naming *ends,
                                   mrf_survey_columns *found);
/* Tells the draft whose the row is, or its trials. */
mrf_status mrf_read_survey_cells(mrf_draft *draft, const mrf_sheet *sheet,
                                 const mrf_survey_columns *columns, size_t row);
