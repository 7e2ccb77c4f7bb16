/* Joining by name: which column holds the names, and which name is which. */
#pragma once

#include "base/context.h"
#include "field/space.h"

/* How one list of names was found in another. */
typedef enum {
    MRF_AS_SPELT,
    MRF_BY_NUMBER,      /* 4 is 004 or P4, where all are dressed alike */
    MRF_BY_LAST_NUMBER, /* 4 is "Ann (4)" */
} mrf_likeness;

typedef struct {
    uint32_t *place; /* by node; MRF_NO_NAME where it was not found */
    size_t found;
    mrf_likeness likeness;
} mrf_match;

/* Finds the nodes of `from` among those of `to`. Numbers within names count only where the names of
 * one side are bare numbers, none comes twice, and more are found that way. Running out of memory
 * marks the arena. */
mrf_match mrf_match_names(mrf_arena *arena, const mrf_space *from, const mrf_space *to);

/* How much a column looks like the names, before any is compared. */
typedef enum { MRF_ROW_NUMBERS, MRF_ANY_COLUMN, MRF_FIRST_COLUMN, MRF_HEADED_COLUMN } mrf_key_look;

typedef struct {
    const char *label;
    size_t column;
    const char **names; /* by row */
    mrf_key_look look;
    bool words;
} mrf_key_column;

typedef struct {
    mrf_key_column *items;
    size_t count, rows;
    const mrf_key_column *usual; /* which names the rows where nothing is known; or NULL */
    bool settled;                /* the user chose that one, or none */
} mrf_keys;

/* Chooses the column that holds the known names, or else the usual one. Refuses where two would do
 * and differ. `by_place` says that the known nodes have no names of their own, but only places. */
mrf_status mrf_choose_key(mrf_context *cx, const char *file, const mrf_keys *keys,
                          const mrf_space *known, bool by_place, const mrf_key_column **chosen);
