#include "field/ties.h"

#include <stdlib.h>
#include <string.h>

bool mrf_ties_add(mrf_ties *ties, mrf_dyad dyad) {
    if (ties->count == ties->capacity &&
        !mrf_reserve(ties->arena, &ties->dyads, &ties->capacity, ties->count + 1, sizeof dyad))
        return false;
    ties->dyads[ties->count++] = dyad;
    return true;
}

void mrf_ties_copy(mrf_ties *to, const mrf_ties *from) {
    if (!mrf_reserve(to->arena, &to->dyads, &to->capacity, from->count, sizeof(mrf_dyad)))
        return;
    to->count = from->count;
    if (from->count)
        memcpy(to->dyads, from->dyads, from->count * sizeof(mrf_dyad));
}

static int compare(const void *a, const void *b) {
    mrf_dyad left = *(const mrf_dyad *)a, right = *(const mrf_dyad *)b;
    return (left > right) - (left < right);
}

size_t mrf_ties_sort(mrf_ties *ties) {
    if (ties->count < 2)
        return 0;
    size_t sorted = 1;
    while (sorted < ties->count && ties->dyads[sorted - 1] <= ties->dyads[sorted])
        sorted++;
    if (sorted < ties->count)
        qsort(ties->dyads, ties->count, sizeof(mrf_dyad), compare);
    size_t kept = 1, before = ties->count;
    for (size_t i = 1; i < before; i++)
        if (ties->dyads[i] != ties->dyads[kept - 1])
            ties->dyads[kept++] = ties->dyads[i];
    ties->count = kept;
    return before - kept;
}

size_t mrf_ties_find(const mrf_ties *ties, mrf_dyad dyad) {
    const mrf_dyad *found =
        ties->count ? bsearch(&dyad, ties->dyads, ties->count, sizeof dyad, compare) : NULL;
    return found ? (size_t)(found - ties->dyads) : ties->count;
}
