#include "field/survey.h"

#include <stdlib.h>

bool mrf_tallies_add(mrf_tallies *tallies, mrf_tally tally) {
    if (!mrf_reserve(tallies->arena, &tallies->items, &tallies->capacity, tallies->count + 1,
                     sizeof tally))
        return false;
    tallies->items[tallies->count++] = tally;
    return true;
}

void mrf_tallies_copy(mrf_tallies *to, const mrf_tallies *from) {
    to->count = 0;
    for (size_t i = 0; i < from->count; i++)
        mrf_tallies_add(to, from->items[i]);
}

static int compare(const void *one, const void *other) {
    const mrf_tally *a = one, *b = other;
    if (a->dyad != b->dyad)
        return a->dyad < b->dyad ? -1 : 1;
    return (a->reporter > b->reporter) - (a->reporter < b->reporter);
}

void mrf_tallies_sort(mrf_tallies *tallies) {
    if (tallies->count > 1)
        qsort(tallies->items, tallies->count, sizeof *tallies->items, compare);
}

size_t mrf_tallies_find(const mrf_tallies *tallies, mrf_dyad dyad, uint32_t reporter) {
    const mrf_tally key = {.dyad = dyad, .reporter = reporter};
    size_t low = 0, high = tallies->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (compare(&tallies->items[middle], &key) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

const mrf_tally *mrf_tally_of(const mrf_tallies *tallies, mrf_dyad dyad, uint32_t reporter) {
    size_t at = mrf_tallies_find(tallies, dyad, reporter);
    bool found = at < tallies->count && tallies->items[at].dyad == dyad &&
                 tallies->items[at].reporter == reporter;
    return found ? tallies->items + at : NULL;
}

void mrf_tallies_unite(const mrf_tallies *tallies, mrf_ties *ties) {
    ties->count = 0;
    for (size_t i = 0; i < tallies->count; i++) {
        mrf_tally tally = tallies->items[i];
        if (tally.count > 0 && !(ties->count && ties->dyads[ties->count - 1] == tally.dyad))
            mrf_ties_add(ties, tally.dyad);
    }
}
