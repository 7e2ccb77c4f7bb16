/* What a record's tallies must be, in either encoding. */
#include "io/native/native.h"

#include <math.h>

/* NULL if the tally is sound. */
static const char *fault_of(const mrf_survey *survey, const mrf_data *data, const mrf_tally *t) {
    if (t > data->tallies.items && t->dyad == t[-1].dyad && t->reporter == t[-1].reporter)
        return "is listed twice";
    if (mrf_ties_has(&data->missing, t->dyad))
        return "is listed both with a value and as missing";
    if (!(t->count >= 0 && t->count == floor(t->count)) || isinf(t->count))
        return "has a count that is not a whole number from 0 up";
    if (!(t->trials >= 0) || isinf(t->trials) || (t->count > 0 && t->trials == 0))
        return "needs a number of trials, which is above 0 if its count is";
    uint32_t node = survey->node ? survey->node[t->reporter] : mrf_from(t->dyad);
    if (node != mrf_from(t->dyad) && node != mrf_to(t->dyad))
        return "is not its reporter's own";
    return NULL;
}

mrf_status mrf_native_settle_tallies(mrf_native_reader *in) {
    const mrf_space *space = in->header.space;
    mrf_data *data = &in->data;
    mrf_tallies_sort(&data->tallies);
    for (size_t i = 0; i < data->tallies.count; i++) {
        const mrf_tally *tally = &data->tallies.items[i];
        const char *fault = fault_of(space->survey, data, tally);
        if (fault)
            return MRF_FAIL_AT(
                in->cx, in->source->name, 0,
                "the dyad of '%.60s' and '%.60s' %s; correct it, or make the file again",
                mrf_node_name(space, mrf_from(tally->dyad), &(mrf_numeral){0}),
                mrf_node_name(space, mrf_to(tally->dyad), &(mrf_numeral){0}), fault);
    }
    mrf_tallies_unite(&data->tallies, &data->ties);
    return mrf_check_memory(in->cx);
}
