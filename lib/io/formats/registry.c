#include "io/document.h"

const mrf_file_format *const mrf_file_formats[] = {NULL};
