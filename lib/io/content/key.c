#include "io/content/key.h"

#include "field/names.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#define DIGITS "0123456789"

typedef struct {
    mrf_names numbers; /* of the nodes, in order; fewer if one has none or shares it */
    bool bare, alike;
} numbering;

/* The last run of digits, or an empty one. */
static const char *last_number(const char *name, size_t *length) {
    const char *end = name + strlen(name), *start;
    while (end > name && !isdigit((unsigned char)end[-1]))
        end--;
    for (start = end; start > name && isdigit((unsigned char)start[-1]);)
        start--;
    *length = (size_t)(end - start);
    return start;
}

static numbering number_nodes(mrf_arena *arena, const mrf_space *space) {
    numbering n = {mrf_names_new(arena), true, true};
    mrf_numeral room, first_room;
    size_t length, first_length;
    const char *first = space->nodes ? mrf_node_name(space, 0, &first_room) : "";
    const char *first_digits = last_number(first, &first_length);
    for (uint32_t i = 0; i < space->nodes && n.numbers.count == i; i++) {
        const char *name = mrf_node_name(space, i, &room), *digits = last_number(name, &length);
        char number[MRF_NUMBER_SIZE];
        if (length == 0 || length >= sizeof number)
            break;
        n.bare &= !name[strspn(name, DIGITS)];
        n.alike &= digits - name == first_digits - first &&
                   strncmp(name, first, (size_t)(digits - name)) == 0 &&
                   strcmp(digits + length, first_digits + first_length) == 0;
        for (; length > 1 && *digits == '0'; length--)
            digits++;
        snprintf(number, sizeof number, "%.*s", (int)length, digits);
        mrf_names_add(&n.numbers, number);
    }
    return n;
}

/* A name that comes twice keeps its first place. */
static mrf_match match_as_spelt(mrf_arena *arena, const mrf_space *from, const mrf_space *to) {
    mrf_arena *scratch = mrf_arena_new(arena);
    mrf_match match = {.place = MRF_NEW(arena, uint32_t, from->nodes)};
    mrf_names names = mrf_names_new(scratch);
    uint32_t *node_of = MRF_NEW(scratch, uint32_t, to->nodes);
    mrf_numeral room;
    for (uint32_t i = 0; i < to->nodes && node_of; i++) {
        size_t count = names.count;
        if (mrf_names_add(&names, mrf_node_name(to, i, &room)) == count)
            node_of[count] = i;
    }
    for (uint32_t i = 0; i < from->nodes && match.place; i++) {
        uint32_t at = mrf_names_find(&names, mrf_node_name(from, i, &room));
        match.place[i] = at == MRF_NO_NAME ? at : node_of[at];
        match.found += at != MRF_NO_NAME;
    }
    mrf_arena_free(scratch);
    return match;
}

mrf_match mrf_match_names(mrf_arena *arena, const mrf_space *from, const mrf_space *to) {
    mrf_match match = match_as_spelt(arena, from, to);
    if (match.found == from->nodes)
        return match;
    mrf_arena *scratch = mrf_arena_new(arena);
    numbering a = number_nodes(scratch, from), b = number_nodes(scratch, to);
    if (a.numbers.count == from->nodes && b.numbers.count == to->nodes && (a.bare || b.bare)) {
        mrf_match other =
            match_as_spelt(arena, &(mrf_space){.nodes = from->nodes, .names = a.numbers.items},
                           &(mrf_space){.nodes = to->nodes, .names = b.numbers.items});
        other.likeness = a.alike && b.alike ? MRF_BY_NUMBER : MRF_BY_LAST_NUMBER;
        if (other.likeness == MRF_BY_NUMBER ? other.found > match.found
                                            : other.found == from->nodes)
            match = other;
    }
    mrf_arena_free(scratch);
    return match;
}

typedef struct {
    const mrf_key_column *key;
    mrf_match match;
    mrf_key_look look;
    bool holds;
} candidate;

static bool are_numbers(const mrf_space *space) {
    for (uint32_t i = 0; space->names && i < space->nodes; i++)
        if (space->names[i][strspn(space->names[i], DIGITS)])
            return false;
    return true;
}

/* A word that matches is no accident. An attribute may have some of the nodes' numbers by chance,
 * but hardly more than three in four. */
static candidate weigh(mrf_arena *arena, const mrf_keys *keys, const mrf_key_column *key,
                       const mrf_space *known, bool by_place) {
    mrf_space rows = {.nodes = (uint32_t)keys->rows, .names = key->names};
    candidate c = {key, mrf_match_names(arena, known, &rows), key->look, false};
    bool numbers = are_numbers(known), spelt = c.match.likeness == MRF_AS_SPELT;
    if (c.match.likeness == MRF_BY_LAST_NUMBER)
        c.look = MRF_ANY_COLUMN;
    if (by_place) /* where the rows count from 0, so may the places */
        c.holds = c.match.found == known->nodes &&
                  mrf_find_name(key->names, keys->rows, "0") == keys->rows &&
                  !(c.look == MRF_ANY_COLUMN && keys->usual);
    else if ((!numbers && spelt) || c.look == MRF_HEADED_COLUMN ||
             (c.look == MRF_FIRST_COLUMN && key->words))
        c.holds = c.match.found > 0;
    else
        c.holds = numbers && 4 * c.match.found > 3 * (size_t)known->nodes;
    return c;
}

static int compare(const candidate *a, const candidate *b) {
    if (a->match.found != b->match.found)
        return a->match.found > b->match.found ? 1 : -1;
    return (int)a->look - (int)b->look;
}

/* True if each node is in the row of its own number, counted from 0 or from 1. */
static bool goes_by_row(const candidate *c, const mrf_space *known) {
    uint64_t number, first = 1;
    mrf_numeral room;
    for (uint32_t i = 0; i < known->nodes; i++)
        first &= strcmp(mrf_node_name(known, i, &room), "0") != 0;
    for (uint32_t i = 0; i < known->nodes; i++)
        if (!mrf_parse_whole(mrf_node_name(known, i, &room), &number) ||
            number - first != c->match.place[i])
            return false;
    return true;
}

static mrf_status choose(mrf_context *cx, mrf_arena *arena, const char *file, const mrf_keys *keys,
                         const mrf_space *known, bool by_place, const mrf_key_column **chosen) {
    candidate best = {0};
    const mrf_key_column *rival = NULL;
    for (const mrf_key_column *key = keys->items; key < keys->items + keys->count; key++) {
        candidate c = weigh(arena, keys, key, known, by_place);
        MRF_TRY(mrf_check_memory(cx));
        int order = best.key ? compare(&c, &best) : 1;
        if (c.holds && order > 0) {
            best = c;
            rival = NULL;
        } else if (c.holds && order == 0 &&
                   memcmp(c.match.place, best.match.place, known->nodes * sizeof(uint32_t)) != 0) {
            rival = key;
        }
    }
    if (!best.key)
        return MRF_OK;
    if (rival)
        return MRF_FAIL(cx,
                        "%s: the columns '%s' and '%s' both hold the names of the nodes, in "
                        "different orders; give {key %s} or {key %s}",
                        file, best.key->label, rival->label, best.key->label, rival->label);
    if (best.look != MRF_ANY_COLUMN || !are_numbers(known))
        *chosen = best.key;
    else if (!goes_by_row(&best, known))
        return MRF_FAIL(cx,
                        "%s: the nodes' numbers may match the column '%s', or the rows by "
                        "position; give {key %s} or {key none}",
                        file, best.key->label, best.key->label);
    return MRF_OK;
}

mrf_status mrf_choose_key(mrf_context *cx, const char *file, const mrf_keys *keys,
                          const mrf_space *known, bool by_place, const mrf_key_column **chosen) {
    *chosen = keys->usual;
    if (keys->settled || keys->count == 0 || !known || known->nodes == 0)
        return MRF_OK;
    mrf_arena *arena = mrf_arena_new(cx->arena);
    mrf_status status = choose(cx, arena, file, keys, known, by_place, chosen);
    mrf_arena_free(arena);
    return status;
}
