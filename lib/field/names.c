#include "field/names.h"

#include "base/numeric.h"
#include "base/rng.h"
#include "base/text.h"

#include <stdio.h>
#include <string.h>

enum { CHUNK = 1 << 14, CACHED_SLOTS = 1 << 14, MOST_EXPECTED = 4 * MRF_EXPECTED_ROWS };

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

static uint64_t hash_on(uint64_t hash, char next) {
    return (hash + (unsigned char)next) * 0x9e3779b97f4a7c15;
}

uint64_t mrf_hash_name(const char *name) {
    uint64_t hash = 0;
    for (const char *c = name; *c; c++)
        hash = hash_on(hash, *c);
    return mrf_mix(hash);
}

/* The name's slot, or the free one where it would go. NULL finds a free one. */
static mrf_name_slot *find_slot(const mrf_names *names, const char *name, uint32_t hash) {
    for (size_t at = hash;; at++) {
        mrf_name_slot *slot = &names->slots[at & (names->slot_count - 1)];
        if (!slot->number ||
            (name && slot->hash == hash && strcmp(names->items[slot->number - 1], name) == 0))
            return slot;
    }
}

static bool make_room(mrf_names *names) {
    mrf_arena *arena = names->strings.arena;
    if (!mrf_reserve(arena, &names->items, &names->capacity, names->count + 1, sizeof(char *)))
        return false;
    if (8 * names->count < 5 * names->slot_count)
        return true;
    mrf_names larger = {.slot_count = names->slot_count ? 2 * names->slot_count : 16};
    if (!(larger.slots = MRF_NEW(arena, mrf_name_slot, larger.slot_count)))
        return false;
    for (size_t i = 0; i < names->slot_count; i++)
        if (names->slots[i].number)
            *find_slot(&larger, NULL, names->slots[i].hash) = names->slots[i];
    mrf_release(names->slots);
    names->slots = larger.slots;
    names->slot_count = larger.slot_count;
    return true;
}

uint32_t mrf_names_find(const mrf_names *names, const char *name) {
    return names->slots ? find_slot(names, name, (uint32_t)mrf_hash_name(name))->number - 1
                        : MRF_NO_NAME;
}

uint32_t mrf_names_add(mrf_names *names, const char *name) {
    if (!make_room(names))
        return MRF_NO_NAME;
    uint32_t hash = (uint32_t)mrf_hash_name(name);
    mrf_name_slot *slot = find_slot(names, name, hash);
    if (!slot->number) {
        names->items[names->count] = mrf_keep(&names->strings, name);
        *slot = (mrf_name_slot){hash, (uint32_t)++names->count};
    }
    return slot->number - 1;
}

static size_t hash_words(const char *text, const char *end, char border, uint32_t *hashes) {
    size_t count = 0;
    for (; text < end && count < MOST_EXPECTED; text++) {
        uint64_t hash = 0;
        for (; text < end && (unsigned char)*text >= ' ' && *text != border; text++)
            hash = hash_on(hash, *text);
        hashes[count] = (uint32_t)mrf_mix(hash);
        count += hash != 0;
    }
    return count;
}

/* Finding a name waits for memory three times: for its slot, its item and its text. */
void mrf_names_expect(const mrf_names *names, const char *text, const char *end, char border) {
    if (names->slot_count <= CACHED_SLOTS)
        return;
    uint32_t found[MOST_EXPECTED];
    size_t count = hash_words(text, end, border, found), last = names->slot_count - 1, known = 0;
    for (size_t i = 0; i < count; i++)
        __builtin_prefetch(&names->slots[found[i] & last]);
    for (size_t i = 0; i < count; i++) {
        size_t at = found[i] & last;
        while (names->slots[at].number && names->slots[at].hash != found[i])
            at = (at + 1) & last;
        if (names->slots[at].number) {
            found[known] = names->slots[at].number - 1;
            __builtin_prefetch(&names->items[found[known++]]);
        }
    }
    for (size_t i = 0; i < known; i++)
        __builtin_prefetch(names->items[found[i]]);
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

/* With a zero that no program prints in a number. */
static bool is_padded(const char *text, double number) {
    size_t length = strlen(text);
    if (text[strspn(text, "0123456789.")])
        return false;
    return (text[0] == '0' && length > 1 && text[1] != '.') ||
           (text[length - 1] == '0' && number != floor(number));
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
    attribute->is_code = false;
    for (uint32_t i = 0; i < nodes && attribute->number; i++)
        attribute->is_code |=
            attribute->text[i] && is_padded(attribute->text[i], attribute->number[i]);
}
