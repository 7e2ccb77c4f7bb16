#include "io/bytes/replace.h"

#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40, MOST_TRIES = 1000 };

static const char *folder_of(mrf_arena *arena, const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? mrf_format(arena, "%.*s", (int)(slash - path + 1), path) : "./";
}

/* The name at the end of a chain of links; NULL if one of them stands for an open descriptor. */
static const char *follow_links(mrf_arena *arena, const char *path) {
    struct stat link, proc;
    bool has_proc = lstat("/proc/self", &proc) == 0;
    for (int i = 0; i < MOST_LINKS && lstat(path, &link) == 0 && S_ISLNK(link.st_mode); i++) {
        char next[PATH_MAX];
        ssize_t length = readlink(path, next, sizeof next);
        if (length <= 0 || (has_proc && link.st_dev == proc.st_dev))
            return NULL;
        path = mrf_format(arena, "%s%.*s", *next == '/' ? "" : folder_of(arena, path), (int)length,
                          next);
    }
    return path;
}

/* Links the open file to a free name beside the target, or creates one there if none is open. */
static bool take_temporary_name(mrf_arena *arena, mrf_replacement *file) {
    const char *open_file = mrf_format(arena, "/proc/self/fd/%d", file->descriptor);
    bool is_open = file->descriptor >= 0;
    for (int i = 0; i < MOST_TRIES; i++) {
        const char *name = mrf_format(arena, "%s.mrf-%ld-%d", file->folder, (long)getpid(), i);
        if (!is_open)
            file->descriptor = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (is_open ? linkat(AT_FDCWD, open_file, AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0
                    : file->descriptor >= 0) {
            file->temporary = name;
            return true;
        }
        if (errno != EEXIST)
            break;
    }
    return false;
}

/* A file with no name leaves nothing behind a killed process, but not every system has them. */
static bool open_temporary(mrf_arena *arena, mrf_replacement *file) {
#ifdef O_TMPFILE
    if (access("/proc/self/fd", X_OK) == 0)
        file->descriptor = open(file->folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
#endif
    return file->descriptor >= 0 || take_temporary_name(arena, file);
}

/* As far as the user may and the file system can. Another group gets no more than everyone had. */
static void inherit(int descriptor, const struct stat *old) {
    mode_t mode = old->st_mode & 0777;
    if (fchown(descriptor, old->st_uid, old->st_gid) != 0 &&
        fchown(descriptor, (uid_t)-1, old->st_gid) != 0)
        mode &= ~(mode_t)S_IRWXG | (mode & S_IRWXO) << 3;
    fchmod(descriptor, mode);
}

bool mrf_replacement_open(mrf_arena *arena, const char *path, mrf_replacement *file) {
    if (!path || strcmp(path, "/dev/stdout") == 0) {
        *file = (mrf_replacement){.descriptor = STDOUT_FILENO, .borrowed = true};
        return true;
    }
    *file = (mrf_replacement){.descriptor = -1};
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (exists ? access(path, W_OK) != 0 : errno != ENOENT)
        return false;
    if (!exists || S_ISREG(old.st_mode))
        file->target = follow_links(arena, path);
    if (!file->target) {
        file->descriptor = open(path, O_WRONLY | O_APPEND | O_CLOEXEC);
        return file->descriptor >= 0;
    }
    file->folder = folder_of(arena, file->target);
    if (!open_temporary(arena, file))
        return false;
    if (exists)
        inherit(file->descriptor, &old);
    return true;
}

/* Under a name that shows in a listing, with the target's ending, if one is to be had. */
static void keep(mrf_arena *arena, mrf_replacement *file) {
    int cause = errno;
    const char *slash = strrchr(file->target, '/');
    const char *name = mrf_format(arena, "%skept-%ld-%s", file->folder, (long)getpid(),
                                  slash ? slash + 1 : file->target);
    file->kept = file->temporary;
    if (link(file->temporary, name) == 0)
        file->kept = name;
    else
        file->temporary = NULL;
    errno = cause;
}

bool mrf_replacement_commit(mrf_arena *arena, mrf_replacement *file) {
    if (!file->target)
        return true;
    if (fsync(file->descriptor) != 0 && errno != EINVAL)
        return false;
    if (!file->temporary && !take_temporary_name(arena, file))
        return false;
    if (rename(file->temporary, file->target) != 0) {
        keep(arena, file);
        return false;
    }
    file->temporary = NULL;
    int folder = open(file->folder, O_RDONLY | O_CLOEXEC);
    if (folder >= 0) { /* if this fails, a crash brings back the earlier file, whole */
        fsync(folder);
        close(folder);
    }
    return true;
}

void mrf_replacement_close(mrf_replacement *file) {
    if (file->descriptor >= 0 && !file->borrowed)
        close(file->descriptor);
    if (file->temporary)
        unlink(file->temporary);
}
