/* The cells of a header's lines, as they are read. */
#pragma once

#include "io/native/native.h"

typedef struct {
    mrf_native_reader *in;
    uint32_t version;
    mrf_space *space;
    mrf_site_table *table; /* the space's, while it is filled */
    mrf_strings strings;
    size_t bytes;
    char *rest; /* the cells of the line that are still to be read */
} mrf_parser;

/* The next line, which a header cannot do without. */
mrf_status mrf_parser_peek(mrf_parser *p);
const char *mrf_parser_word(mrf_parser *p);
mrf_status mrf_parser_whole(mrf_parser *p, const char *what, size_t least, size_t most,
                            uint32_t *value);
mrf_status mrf_parser_either(mrf_parser *p, const char *choices, bool *second);
/* Moves to the list's next line when this one is used up; `rest` is NULL where the list ends. */
mrf_status mrf_parser_continue(mrf_parser *p, const char *keyword);
/* Exactly `count` cells, into `texts` or else into `numbers`. */
mrf_status mrf_parser_list(mrf_parser *p, const char *keyword, size_t count, const char **texts,
                           double *numbers);
