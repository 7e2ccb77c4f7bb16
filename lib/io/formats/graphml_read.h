/* GraphML's reader, which needs expat, stands apart from its writer, which does not. */
#pragma once

#include "io/content/document.h"

mrf_status mrf_graphml_read(mrf_document *doc);
