/* Works by descriptor, since a FILE takes memory that is not the host's. */
#define _FILE_OFFSET_BITS 64
#undef _GNU_SOURCE /* it would bring another strerror_r */

#include "lib/base/disk.h"

#include "lib/base/errors.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_TEMPORARIES = 10000, LONGEST_NAME = 400 };

#ifdef _WIN32
#include <io.h>
#include <windows.h>

#define OPEN_FLAGS (O_BINARY | O_NOINHERIT)
#define O_NONBLOCK 0
#define fsync _commit
#define realpath(path, target) NULL
#define strerror_r(cause, words, size) strerror_s(words, size, cause)

static int move_into_place(replacement *self)
{
    const DWORD flags = MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH;
    return MoveFileExA(self->temporary, self->target, flags) ? 0 : EACCES;
}
#else
#define OPEN_FLAGS O_CLOEXEC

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
        (void)fsync(folder);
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
    /* Without O_NONBLOCK, opening a pipe would wait for its other end. */
    *descriptor = open(path, O_RDONLY | O_NONBLOCK | OPEN_FLAGS);
    if (*descriptor < 0 || fstat(*descriptor, &status) != 0)
        return errno;
    *length = (uint64_t)status.st_size;
    return check_is_file(&status);
}

int disk_open_stream(const char *path, int *descriptor)
{
    *descriptor = open(path, O_RDONLY | OPEN_FLAGS);
    return *descriptor < 0 ? errno : 0;
}

int disk_read(int descriptor, void *bytes, size_t count, size_t *done)
{
    *done = 0;
    for (ssize_t step = 1; *done < count && step != 0; *done += step > 0 ? (size_t)step : 0) {
        step = read(descriptor, (char *)bytes + *done, (unsigned)(count - *done));
        if (step < 0 && errno != EINTR)
            return errno;
    }
    return 0;
}

void disk_close(int descriptor)
{
    if (descriptor >= 0)
        (void)close(descriptor);
}

/* The new file is open to no one whom the old one kept out. mkstemp() would not do: it ignores the
 * umask, which a library cannot read without changing it under the host's other threads. */
int disk_create(replacement *out, const char *path)
{
    if (strlen(path) >= sizeof out->target)
        return ENAMETOOLONG;
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    if (exists && check_is_file(&old) != 0)
        return check_is_file(&old);
    /* A symbolic link stays, and the file that it points to is replaced. */
    if (!realpath(path, out->target))
        (void)snprintf(out->target, sizeof out->target, "%s", path);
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
    if (failure == 0 && fsync(self->descriptor) != 0)
        failure = errno;
    if (close(self->descriptor) != 0 && failure == 0)
        failure = errno;
    if (failure == 0)
        failure = move_into_place(self);
    if (failure != 0)
        (void)unlink(self->temporary);
    return failure;
}

const char *disk_short_name(const char *path)
{
    size_t length = strlen(path);
    const char *end = length > LONGEST_NAME ? path + length - LONGEST_NAME : path;
    while (end > path && (*end & 0xc0) == 0x80) /* inside a character of UTF-8 */
        end++;
    return end;
}

karri_status disk_fail(const char *path, const char *action, int cause, karri_error *error)
{
    char reason[128] = "it is a device or a pipe";
    if (cause != NOT_A_FILE)
        (void)strerror_r(cause, reason, sizeof reason);
    return FAIL(error, KARRI_ERR_IO, "%s: cannot %s: %s", disk_short_name(path), action, reason);
}
