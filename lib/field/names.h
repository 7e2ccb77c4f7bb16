/* Many short strings: where they are kept, and a set that numbers them as they first appear. */
#pragma once

#include "field/space.h"

/* Start each with the arena set and the rest zero. Running out of memory marks the arena. */
typedef struct {
    mrf_arena *arena;
    char *next;
    size_t room;
} mrf_strings;

/* A copy; NULL of NULL, and "" when memory runs out. */
const char *mrf_keep(mrf_strings *strings, const char *text);

typedef struct {
    uint32_t hash, number; /* the number is counted from 1, and 0 marks a free slot */
} mrf_name_slot;

typedef struct {
    mrf_strings strings;
    const char **items;
    size_t count, capacity;
    mrf_name_slot *slots; /* a hash table */
    size_t slot_count;
} mrf_names;

#define MRF_NO_NAME UINT32_MAX

static inline mrf_names mrf_names_new(mrf_arena *arena) {
    return (mrf_names){.strings.arena = arena};
}

uint64_t mrf_hash_name(const char *name);
/* The name's number, or MRF_NO_NAME. */
uint32_t mrf_names_find(const mrf_names *names, const char *name);
/* Adds a copy if the name is new. MRF_NO_NAME when memory runs out. */
uint32_t mrf_names_add(mrf_names *names, const char *name);
enum { MRF_EXPECTED_ROWS = 32 };
/* Brings into the cache what it will take to find the words of about that many rows of a text.
 * Control characters and `border` stand between them. It changes no result. */
void mrf_names_expect(const mrf_names *names, const char *text, const char *end, char border);
/* Adds the stem with a number after it, from `first` up, until there are `count` names. */
bool mrf_names_pad(mrf_names *names, const char *stem, uint32_t first, size_t count);
/* The nodes' names, or their numbers from 1 where they have none. */
mrf_names mrf_names_of_nodes(mrf_arena *arena, const mrf_space *space);

/* Sets an attribute's numbers from its text, if every value is one. */
void mrf_attribute_count(mrf_arena *arena, mrf_attribute *attribute, uint32_t nodes);
