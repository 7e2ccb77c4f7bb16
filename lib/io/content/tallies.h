/* From rows, which may repeat, to a document's survey and its tallies. */
#pragma once

#include "field/names.h"
#include "io/content/document.h"

/* Sorts, and makes one of those with the same dyad and reporter: their sum, or else the greatest.
 * Returns how many fewer there are. */
size_t mrf_join_tallies(mrf_tallies *tallies, bool add);

/* Gives the document a survey of these reporters, by which its tallies are numbered, and puts them
 * in natural order. Its ties and missing dyads are brought into line. Other forms have no names. */
mrf_status mrf_document_survey(mrf_document *doc, mrf_survey_form form, const mrf_names *names);
