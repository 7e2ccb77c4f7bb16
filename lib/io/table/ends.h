/* Which rows of an edge list are ties, and which columns hold their ends. */
#pragma once

#include "io/table/columns.h"

/* Opens the account, and takes those two columns. Refuses where the table could be read two ways.
 */
mrf_status mrf_find_ends(mrf_document *doc, const mrf_sheet *sheet, mrf_columns *c, mrf_pair *ends);
