#include "field/space.h"

#include <math.h>
#include <string.h>

const char *mrf_node_name(const mrf_space *space, uint32_t node, mrf_numeral *room) {
    if (space->names)
        return space->names[node];
    char *digit = room->text + sizeof room->text - 1;
    *digit = '\0';
    for (uint32_t rest = node + 1; rest; rest /= 10)
        *--digit = (char)('0' + rest % 10);
    return digit;
}

const mrf_attribute *mrf_find_attribute(const mrf_space *space, const char *name) {
    for (size_t i = 0; i < space->attribute_count; i++)
        if (strcmp(space->attributes[i].name, name) == 0)
            return &space->attributes[i];
    return NULL;
}
