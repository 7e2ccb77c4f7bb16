/* Numbers to and from text, at the pace of a sampler. */
#pragma once

#include "base/text.h"

#include <stdint.h>

/* As mrf_print_number, with the fewest digits that will do, from 15 to 17. */
size_t mrf_spell_number(char text[MRF_NUMBER_SIZE], double value);
/* Reads what that writes, NA and Inf included. */
bool mrf_scan_number(const char *text, double *value);
/* True if the text is nothing but digits, and at most `most`. */
bool mrf_scan_whole(const char *text, uint64_t most, uint64_t *value);
