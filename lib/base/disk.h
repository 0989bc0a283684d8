/* Reading a file, and replacing one atomically. A call that fails returns an errno value. */
#ifndef LIB_BASE_DISK_H
#define LIB_BASE_DISK_H

#include "ch/base/memory.h"

/* Both this and disk_create refuse a pipe or a device with this value. */
#define NOT_A_FILE (-1)

int disk_open(const char *path, int *descriptor, uint64_t *length);
int disk_open_stream(const char *path, int *descriptor); /* which may be a pipe */

/* Reads `count` bytes, or fewer only at the end of the file, and says in *done how many. */
int disk_read(int descriptor, void *bytes, size_t count, size_t *done);
void disk_close(int descriptor);

enum { LONGEST_PATH = 4096 };

/* A new file beside the one that it is to replace. */
typedef struct replacement {
    int descriptor;
    char target[LONGEST_PATH], temporary[LONGEST_PATH + 32];
} replacement;

int disk_create(replacement *out, const char *path);
int disk_write(int descriptor, const void *bytes, size_t count);

/* Puts the file in its place, or removes it if `failure` is set or that fails. */
int disk_commit(replacement *self, int failure);

/* The path, or its end if it is so long that a message would have no room left for the cause. */
const char *disk_short_name(const char *path);

/* Fails with KARRI_ERR_IO; `action` is "read" or "write". */
karri_status disk_fail(const char *path, const char *action, int cause, karri_error *error);

#endif
