/* The most that a file may hold, beside the limits of a space. mrf-formats(5) states them. */
#pragma once

enum {
    MRF_MAX_FILE_BYTES = 1 << 28, /* unpacked, of a file that is read whole or a stream's header */
    MRF_MAX_LINE_BYTES = 1 << 26,
    MRF_MAX_LINES = 1 << 24, /* of a file that is read whole */
    MRF_MAX_CELLS = 1 << 26, /* of a plain table */
    MRF_MAX_COLUMNS = 1 << 20,
    MRF_MAX_IMAGE_WIDTH = 1 << 20, /* of a PNG */
    MRF_MAX_TIES = 1 << 24,
    MRF_MAX_ATTRIBUTES = 1024,
    MRF_MAX_ATTRIBUTE_VALUES = 1 << 25, /* nodes x attributes */
    MRF_MAX_COVARIATE_VALUES = 1 << 26, /* nodes x nodes x covariates */
    MRF_MAX_RELATIONS = 1024,
    MRF_MAX_NOTES = 4096,
    MRF_MAX_NESTING = 64,
};
