/* Where a long run's results go, and how it is saved and carried on. */
#pragma once

#include "base/archive.h"
#include "base/notes.h"
#include "field/field.h"

typedef struct {
    void *context;
    /* Once, before the first row: what the run settled on, and the columns. These stay valid. */
    mrf_status (*begin)(void *context, const mrf_notes *notes, const char *const *columns,
                        size_t count);
    mrf_status (*row)(void *context, const double *row);
    /* A hidden field, with its chain, its iteration and its log weight. */
    mrf_status (*field)(void *context, const double *row, const mrf_field *field);
} mrf_output;

/* Raise it whenever an archive's layout changes, and keep reading the earlier ones. */
enum { MRF_CHECKPOINT_VERSION = 2 };

/* Zeroed, it saves nothing. A run that carries on gives its output every row again. */
typedef struct {
    void *context;
    mrf_status (*save)(void *context, mrf_archive *archive); /* which is set to load */
    double interval;                                         /* seconds */
    mrf_archive *from; /* what an earlier run saved; or NULL */
    unsigned version;  /* of that */
    mrf_spool *spool;  /* for the draws so far; or NULL, to keep them in memory */
    double saved_at;
} mrf_checkpointer;

typedef void mrf_archiver(void *state, mrf_archive *archive);

mrf_status mrf_checkpointer_load(mrf_context *cx, mrf_checkpointer *checkpointer,
                                 mrf_archiver *archiver, void *state);
/* Saves if asked to `now`, if the interval has passed, or if the run was interrupted; and fails in
 * that last case. */
mrf_status mrf_checkpointer_save(mrf_context *cx, mrf_checkpointer *checkpointer, bool now,
                                 mrf_archiver *archiver, void *state);
