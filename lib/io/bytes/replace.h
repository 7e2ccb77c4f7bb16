/* A file that appears whole or not at all. What cannot be replaced, such as a device, a FIFO or an
 * open descriptor, is written in place. A symbolic link stays, and its target is replaced. */
#pragma once

#include "base/context.h"

typedef struct {
    int descriptor;
    bool borrowed;               /* standard output, which stays open */
    const char *target, *folder; /* NULL where it is written in place */
    const char *temporary;       /* NULL while the file has no name */
    const char *kept; /* where the whole file is, if it could not take the target's name */
} mrf_replacement;

/* Each returns false and sets errno on failure. A NULL path is standard output. */
bool mrf_replacement_open(mrf_arena *arena, const char *path, mrf_replacement *file);
/* Syncs the file to its disk, and then gives it its name. */
bool mrf_replacement_commit(mrf_arena *arena, mrf_replacement *file);
/* Removes the file, unless it was committed or kept. */
void mrf_replacement_close(mrf_replacement *file);
