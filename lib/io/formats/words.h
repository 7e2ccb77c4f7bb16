/* Lines and words, cut in place, for the formats that are made of them. */
#pragma once

#include "base/text.h"
#include "io/content/draft.h"

typedef struct {
    char *at;
    size_t line; /* of the last that was taken */
} mrf_lines;

/* The next line that is neither blank nor starts with a character of `comments`; or NULL. */
char *mrf_next_line(mrf_lines *lines, const char *comments);
/* The same for a text that must stay as it is; "" at its end. */
const char *mrf_first_line(const char *text, const char *comments);
/* The next word, without its quotes, or NULL. Blanks and `separators` stand between words. */
char *mrf_next_word(char **rest, const char *separators);
/* True if the text starts with a word of the list, as for mrf_word_in. Letters make a word. */
bool mrf_starts_with_word(const char *text, const char *list);
/* Replaces &quot;, &#34; and the like, in place. */
char *mrf_decode_entities(char *text);

/* A number with a fraction, in its one spelling; any other text as it is. */
const char *mrf_respell_number(const char *text, char room[MRF_NUMBER_SIZE]);

/* Each takes a NULL word too, and refuses it at the draft's line. Nodes are numbered from 1. */
mrf_status mrf_word_node(const mrf_draft *draft, const char *word, size_t nodes, uint32_t *node);
mrf_status mrf_word_count(const mrf_draft *draft, const char *word, uint64_t *count);
/* NA is NaN. */
mrf_status mrf_word_value(const mrf_draft *draft, const char *word, double *value);
/* Refuses a matrix whose words, less its labels and its diagonal, are surely too many ties. */
mrf_status mrf_expect_matrix(const mrf_draft *draft, const char *text, size_t nodes);
