/* The formats that there are, besides our streams. */
#pragma once

#include "io/content/document.h"

/* Ends in NULL. What none recognises is a plain table. */
extern const mrf_file_format *const mrf_file_formats[];
/* Refuses, by name, the well-known formats that are not among those. */
mrf_status mrf_refuse_foreign(const mrf_document *doc, const char *bytes, size_t size);
