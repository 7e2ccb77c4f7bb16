/* One worksheet of a workbook, as rows of cells between tabs. */
#pragma once

#include "field/names.h"
#include "io/content/document.h"

/* Each takes a part of the archive. Only in a build with expat. */
mrf_status mrf_xlsx_strings(mrf_document *doc, const char *bytes, size_t size, mrf_texts *strings);
/* The text is NULL if no cell holds anything. Its lines are the sheet's rows. */
mrf_status mrf_xlsx_sheet(mrf_document *doc, const char *bytes, size_t size,
                          const mrf_texts *strings, char **text);
