/* What a column's heading says, whatever its case and punctuation. */
#pragma once

#include "io/table/look.h"

#define MRF_NAME_COLUMNS "name|names|id|node|nodeid|nodename|vertex|vertexnames|actor|label"
#define MRF_TIME_WORDS "date|time|timestamp|datetime|year|month|week|day|period|onset|terminus"

/* Lists are as for mrf_word_in. "From node" is fromnode, and it mentions from and node. */
bool mrf_heading_is(const char *heading, const char *list);
bool mrf_heading_mentions(const char *heading, const char *list);
/* The first column whose cell in the row is in the list; or MRF_NO_COLUMN. */
size_t mrf_find_column(const mrf_sheet *sheet, size_t row, const char *list);
/* True of such as pupil, user_id and "Node no.". */
bool mrf_heads_names(const char *heading);

typedef struct {
    char text[48];
} mrf_plain_heading;

/* Without its number: friend, of "Friend 2" and of "second friend". */
mrf_plain_heading mrf_heading_stem(const char *heading);

/* How surely two headings name the ends of a tie. */
typedef enum {
    MRF_NO_PAIR,
    MRF_TWINS,       /* age1 and age2; from_port and to_port */
    MRF_NAME_TWINS,  /* i and j; node1 and node2 */
    MRF_KIN,         /* student and friend */
    MRF_PLAINLY_ENDS /* from and to; sender_id and receiver_id */
} mrf_pairing;

typedef struct {
    size_t from, to;
    mrf_pairing pairing;
} mrf_pair;

enum { MRF_MOST_PAIRS = 32 };

/* Finds the pairs of the row that are at least so sure, and returns their count. */
size_t mrf_heading_pairs(const mrf_sheet *sheet, size_t row, mrf_pairing least,
                         mrf_pair pairs[MRF_MOST_PAIRS]);
/* True if the row has a pair that no row of names would have by chance. */
bool mrf_names_ends(const mrf_sheet *sheet, size_t row);
