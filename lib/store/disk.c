/* Works by descriptor, since a FILE takes memory that is not the host's. */
#define _FILE_OFFSET_BITS 64

#include "lib/store/disk.h"

#include "lib/base/errors.h"
#include "lib/io/text_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_TEMPORARIES = 10000 };

#ifdef _WIN32
#include <io.h>
#include <windows.h>

#define OPEN_FLAGS (O_BINARY | O_NOINHERIT)

static void name_target(replacement *self, const char *path)
{
    (void)snprintf(self->target, sizeof self->target, "%s", path);
}

static int flush_to_disk(int descriptor)
{
    return _commit(descriptor) == 0 ? 0 : errno;
}

static int move_into_place(replacement *self)
{
    const DWORD flags = MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH;
    return MoveFileExA(self->temporary, self->target, flags) ? 0 : EACCES;
}
#else
/* Without O_NONBLOCK, opening a pipe would wait for its other end. */
#define OPEN_FLAGS (O_CLOEXEC | O_NONBLOCK)

/* A symbolic link stays, and the file that it points to is replaced. */
static void name_target(replacement *self, const char *path)
{
    if (!realpath(path, self->target))
        (void)snprintf(self->target, sizeof self->target, "%s", path);
}

static int flush_to_disk(int descriptor)
{
    return fsync(descriptor) == 0 ? 0 : errno;
}

/* Not every folder can be flushed. That risks the new file in a power cut, never the old one. */
static int move_into_place(replacement *self)
{
    if (rename(self->temporary, self->target) != 0)
        return errno;
    char *slash = strrchr(self->target, '/');
    if (slash)
        slash[1] = '\0';
    int folder = open(slash ? self->target : ".", O_RDONLY | OPEN_FLAGS);
    if (folder >= 0) {
        (void)flush_to_disk(folder);
        disk_close(folder);
    }
    return 0;
}
#endif

static int check_is_file(const struct stat *status)
{
    if (S_ISREG(status->st_mode))
        return 0;
    return S_ISDIR(status->st_mode) ? EISDIR : NOT_A_FILE;
}

int disk_open(const char *path, int *descriptor, uint64_t *length)
{
    struct stat status;
    *descriptor = open(path, O_RDONLY | OPEN_FLAGS);
    if (*descriptor < 0 || fstat(*descriptor, &status) != 0)
        return errno;
    *length = (uint64_t)status.st_size;
    return check_is_file(&status);
}

int disk_read(int descriptor, void *bytes, size_t count)
{
    for (size_t done = 0; done < count;) {
        ssize_t step = read(descriptor, (char *)bytes + done, (unsigned)(count - done));
        if (step == 0 || (step < 0 && errno != EINTR))
            return step == 0 ? EIO : errno;
        done += step > 0 ? (size_t)step : 0;
    }
    return 0;
}

void disk_close(int descriptor)
{
    if (descriptor >= 0)
        (void)close(descriptor);
}

/* The new file is open to no one whom the old one kept out. */
int disk_create(replacement *out, const char *path)
{
    if (strlen(path) >= sizeof out->target)
        return ENAMETOOLONG;
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    if (exists && check_is_file(&old) != 0)
        return check_is_file(&old);
    name_target(out, path);
    for (int attempt = 0; attempt < MOST_TEMPORARIES; attempt++) {
        (void)snprintf(out->temporary, sizeof out->temporary, "%s.%d-%d.tmp", out->target,
                       (int)getpid(), attempt);
        out->descriptor = open(out->temporary, O_WRONLY | O_CREAT | O_EXCL | OPEN_FLAGS,
                               exists ? old.st_mode & 0666 : 0666);
        if (out->descriptor >= 0 || errno != EEXIST)
            break;
    }
    return out->descriptor >= 0 ? 0 : errno;
}

int disk_write(int descriptor, const void *bytes, size_t count)
{
    for (size_t done = 0; done < count;) {
        ssize_t step = write(descriptor, (const char *)bytes + done, (unsigned)(count - done));
        if (step < 0 && errno != EINTR)
            return errno;
        done += step > 0 ? (size_t)step : 0;
    }
    return 0;
}

int disk_commit(replacement *self, int failure)
{
    if (failure == 0)
        failure = flush_to_disk(self->descriptor);
    if (close(self->descriptor) != 0 && failure == 0)
        failure = errno;
    if (failure == 0)
        failure = move_into_place(self);
    if (failure != 0)
        (void)unlink(self->temporary);
    return failure;
}

karri_status disk_fail(const char *path, const char *action, int cause, karri_error *error)
{
    const char *reason = cause == NOT_A_FILE ? "it is a device or a pipe" : errno_text(cause);
    if (reason)
        return FAIL(error, KARRI_ERR_IO, "cannot %s %s: %s", action, text_file_name(path), reason);
    return FAIL(error, KARRI_ERR_IO, "cannot %s %s: errno %d", action, text_file_name(path), cause);
}
