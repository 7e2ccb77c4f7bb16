/* The order in which R sorts strings under en_US, whatever the user's locale. */
#pragma once

/* Symbols, then digits, then letters. Accents only break ties, and then case, with small letters
 * first. */
int mrf_collate(const char *a, const char *b);
