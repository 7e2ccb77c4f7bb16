/* Text in any encoding becomes UTF-8. */
#pragma once

#include "io/bytes/source.h"

/* Recodes UTF-16 and UTF-32, and passes over a byte-order mark. `found` says if there was either.
 */
mrf_status mrf_source_unicode(mrf_source **source, bool *found);
/* Makes a slurped source UTF-8, unless it is so already, with every line ending in a line feed.
 * With no encoding it is taken for Windows-1252, and a warning says so. Refuses what is not text.
 */
mrf_status mrf_source_as_text(mrf_source **source, const char *encoding);
/* True if iconv knows it. */
bool mrf_is_encoding(const char *name);
