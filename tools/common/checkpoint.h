/* The file that --checkpoint names. It is a binary stream, so it is checksummed and is replaced
 * whole. Its notes say which run it belongs to, and its rows hold that run's archive. */
#pragma once

#include "files.h"
#include "fit/checkpointer.h"

typedef struct {
    tool *t;
    const mrf_target *target;
    const char *path;
    mrf_header header;
    mrf_archive saved;
    mrf_spool spool;
    mrf_checkpointer checkpointer;
} checkpoint;

/* `run` holds the notes that must match, "seed" among them. Without --seed, `seed` becomes the
 * saved one. From here on, SIGINT and SIGTERM interrupt the run. Without --checkpoint the
 * checkpointer is left zeroed. */
mrf_status checkpoint_open(tool *t, const mrf_target *target, const mrf_notes *run, uint64_t *seed,
                           checkpoint *c);
/* Says, in the message of a run that was interrupted, how to carry on. */
mrf_status checkpoint_close(checkpoint *c, mrf_status status);
