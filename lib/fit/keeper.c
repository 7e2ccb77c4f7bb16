#include "fit/keeper.h"

#include "base/clock.h"

mrf_status mrf_keeper_load(mrf_context *cx, mrf_keeper *keeper, mrf_archiver *archiver,
                           void *state) {
    keeper->saved_at = mrf_seconds();
    if (!keeper->from)
        return MRF_OK;
    archiver(state, keeper->from);
    MRF_TRY(mrf_check_memory(cx));
    if (keeper->from->damaged || keeper->from->next != keeper->from->count)
        return MRF_FAIL(cx, "the checkpoint does not fit this run; remove it to start afresh");
    return MRF_OK;
}

mrf_status mrf_keeper_save(mrf_context *cx, mrf_keeper *keeper, bool now, mrf_archiver *archiver,
                           void *state) {
    MRF_TRY(mrf_check_memory(cx));
    bool interrupted = cx->interrupted;
    if (keeper->save &&
        (now || interrupted || mrf_seconds() - keeper->saved_at >= keeper->interval)) {
        mrf_archive archive = {.arena = cx->arena};
        archiver(state, &archive);
        MRF_TRY(mrf_check_memory(cx));
        MRF_TRY(keeper->save(keeper->context, &archive));
        mrf_release(archive.words);
        keeper->saved_at = mrf_seconds();
    }
    return interrupted ? mrf_check_run(cx) : MRF_OK;
}
