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

mrf_dyad mrf_skip_dyads(const mrf_space *space, mrf_dyad dyad, double log_passed, mrf_rng *rng) {
    uint64_t nodes = space->nodes;
    double pair = (double)(mrf_from(dyad) * nodes + mrf_to(dyad));
    while (log_passed < 0) {
        pair += 1 + floor(log(mrf_uniform(rng)) / log_passed);
        if (pair >= (double)(nodes * nodes))
            break;
        uint32_t from = (uint32_t)((uint64_t)pair / nodes), to = (uint32_t)((uint64_t)pair % nodes);
        if (space->directed ? from != to : from < to)
            return mrf_dyad_of(true, from, to);
    }
    return 0;
}
