#include "fit/checkpointer.h"

#include "base/clock.h"

mrf_status mrf_checkpointer_load(mrf_context *cx, mrf_checkpointer *checkpointer,
                                 mrf_archiver *archiver, void *state) {
    checkpointer->saved_at = mrf_seconds();
    if (!checkpointer->from)
        return MRF_OK;
    archiver(state, checkpointer->from);
    MRF_TRY(mrf_check_memory(cx));
    if (checkpointer->from->damaged || checkpointer->from->next != checkpointer->from->count)
        return MRF_FAIL(cx, "the checkpoint does not fit this run; remove it to start afresh");
    return MRF_OK;
}

mrf_status mrf_checkpointer_save(mrf_context *cx, mrf_checkpointer *checkpointer, bool now,
                                 mrf_archiver *archiver, void *state) {
    MRF_TRY(mrf_check_memory(cx));
    bool interrupted = cx->interrupted;
    if (checkpointer->save &&
        (now || interrupted || mrf_seconds() - checkpointer->saved_at >= checkpointer->interval)) {
        mrf_archive archive = {.arena = cx->arena, .spool = checkpointer->spool};
        size_t pages = archive.spool ? archive.spool->pages : 0;
        archiver(state, &archive);
        MRF_TRY(mrf_check_memory(cx));
        archive.loading = true;
        MRF_TRY(checkpointer->save(checkpointer->context, &archive));
        mrf_archive_release(&archive);
        if (archive.spool)
            archive.spool->pages = pages;
        checkpointer->saved_at = mrf_seconds();
    }
    return interrupted ? mrf_check_run(cx) : MRF_OK;
}
