#include "field/modes.h"

#include "base/text.h"
#include "field/names.h"

#include <string.h>

bool mrf_has_modes_apart(const mrf_space *space) {
    bool found = false;
    for (uint32_t i = 0; space->names && i < space->nodes && !found; i++)
        found = strncmp(space->names[i], MRF_SECOND_MODE, strlen(MRF_SECOND_MODE)) == 0;
    return found;
}

mrf_attribute mrf_modes_attribute(mrf_arena *arena, const mrf_space *space, const char *name) {
    mrf_attribute modes = {.name = name, .text = MRF_NEW(arena, const char *, space->nodes)};
    for (uint32_t i = 0; modes.text && i < space->nodes; i++)
        modes.text[i] = i < space->first_mode ? "1" : "2";
    if (modes.text)
        mrf_attribute_count(arena, &modes, space->nodes);
    return modes;
}

/* `words` are the first mode's and the second's by turns. */
static bool read_modes(const mrf_attribute *attribute, uint32_t nodes, const char *words,
                       uint8_t *modes) {
    unsigned met = 0;
    for (uint32_t i = 0; i < nodes; i++) {
        int position = attribute->text[i] ? mrf_word_in(words, attribute->text[i]) : 0;
        if (position < 0)
            return false;
        modes[i] = (uint8_t)(attribute->text[i] ? 1 + position % 2 : 0);
        met |= modes[i];
    }
    return met != 0;
}

const mrf_attribute *mrf_find_modes(const mrf_space *space, uint8_t *modes) {
    static const char *const codings[] = {"1|2|1.0|2.0", "FALSE|TRUE|0|1|F|T|0.0|1.0"};
    static const char *const names[] = {"mode", "type", "bipartite", MRF_LAYOUT_MODES};
    for (size_t k = 0; k < MRF_COUNT(names); k++)
        for (size_t i = 0; i < space->attribute_count * MRF_COUNT(codings); i++) {
            const mrf_attribute *attribute = &space->attributes[i / MRF_COUNT(codings)];
            if (mrf_word_in(names[k], attribute->name) == 0 &&
                read_modes(attribute, space->nodes, codings[i % MRF_COUNT(codings)], modes))
                return attribute;
        }
    return NULL;
}
