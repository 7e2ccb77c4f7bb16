#include "io/names.h"

#include "base/numeric.h"
#include "base/rng.h"
#include "base/text.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { CHUNK = 1 << 14 };

const char *mrf_keep(mrf_strings *strings, const char *text) {
    if (!text)
        return NULL;
    size_t size = strlen(text) + 1;
    if (size > strings->room) {
        strings->next = MRF_NEW(strings->arena, char, mrf_max(size, CHUNK));
        strings->room = strings->next ? mrf_max(size, CHUNK) : 0;
    }
    if (!strings->next)
        return "";
    const char *kept = memcpy(strings->next, text, size);
    strings->next += size;
    strings->room -= size;
    return kept;
}

static uint32_t *find_slot(const mrf_names *names, const char *name) {
    uint64_t hash = 0;
    for (const char *c = name; *c; c++)
        hash = (hash + (unsigned char)*c) * 0x9e3779b97f4a7c15;
    for (hash = mrf_mix(hash);; hash++) {
        uint32_t *slot = &names->slots[hash & (names->slot_count - 1)];
        if (!*slot || strcmp(names->items[*slot - 1], name) == 0)
            return slot;
    }
}

static bool make_room(mrf_names *names) {
    mrf_arena *arena = names->strings.arena;
    if (!mrf_reserve(arena, &names->items, &names->capacity, names->count + 1, sizeof(char *)))
        return false;
    if (2 * names->count < names->slot_count)
        return true;
    size_t larger = names->slot_count ? 4 * names->slot_count : 16;
    uint32_t *slots = MRF_NEW(arena, uint32_t, larger);
    if (!slots)
        return false;
    mrf_release(names->slots);
    names->slots = slots;
    names->slot_count = larger;
    for (size_t i = 0; i < names->count; i++)
        *find_slot(names, names->items[i]) = (uint32_t)i + 1;
    return true;
}

uint32_t mrf_names_find(const mrf_names *names, const char *name) {
    return names->slots ? *find_slot(names, name) - 1 : MRF_NO_NAME;
}

uint32_t mrf_names_add(mrf_names *names, const char *name) {
    if (!make_room(names))
        return MRF_NO_NAME;
    uint32_t *slot = find_slot(names, name);
    if (!*slot) {
        names->items[names->count] = mrf_keep(&names->strings, name);
        *slot = (uint32_t)++names->count;
    }
    return *slot - 1;
}

bool mrf_names_pad(mrf_names *names, const char *stem, uint32_t first, size_t count) {
    for (uint32_t i = first; names->count < count; i++) {
        char name[32];
        snprintf(name, sizeof name, "%s%u", stem, i);
        if (mrf_names_add(names, name) == MRF_NO_NAME)
            return false;
    }
    return true;
}

mrf_names mrf_names_of_nodes(mrf_arena *arena, const mrf_space *space) {
    mrf_names names = mrf_names_new(arena);
    mrf_numeral room;
    for (uint32_t i = 0; i < space->nodes; i++)
        mrf_names_add(&names, mrf_node_name(space, i, &room));
    return names;
}

int mrf_word_in(const char *list, const char *word) {
    size_t wanted = strlen(word);
    for (int position = 0;; position++) {
        size_t length = strcspn(list, "|");
        if (length == wanted && strncasecmp(list, word, length) == 0)
            return position;
        if (!list[length])
            return -1;
        list += length + 1;
    }
}

void mrf_attribute_count(mrf_arena *arena, mrf_attribute *attribute, uint32_t nodes) {
    attribute->number = MRF_NEW(arena, double, nodes);
    for (uint32_t i = 0; i < nodes && attribute->number; i++) {
        attribute->number[i] = NAN;
        if (attribute->text[i] && !mrf_parse_number(attribute->text[i], &attribute->number[i])) {
            mrf_release(attribute->number);
            attribute->number = NULL;
        }
    }
}
