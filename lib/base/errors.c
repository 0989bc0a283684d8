#include "lib/base/errors.h"

#include "simd/basics.h"

#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

void error_set(karri_error *error, karri_status status, const char *format, ...)
{
    const size_t header = offsetof(karri_error, message);
    if (!error || error->size < header || error->size > LARGEST_STRUCT)
        return;
    error->status = status;
    size_t room = MIN(error->size - header, sizeof error->message);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error->message, room, format, arguments);
    va_end(arguments);
    for (size_t k = 0; k < room && error->message[k]; k++)
        if ((unsigned char)error->message[k] < ' ' || error->message[k] == '\x7f')
            error->message[k] = '?';
}

const char *errno_text(int cause)
{
    static const struct {
        int cause;
        const char *text;
    } reasons[] = {{ENOENT, "no such file"},
                   {ENOTDIR, "no such file"},
                   {EACCES, "permission denied"},
                   {EROFS, "the disk is read-only"},
                   {EISDIR, "this is a folder, not a file"},
                   {ENAMETOOLONG, "the name is too long"},
                   {ENOSPC, "the disk is full"},
                   {EFBIG, "the file would be too large"}};
    for (size_t k = 0; k < sizeof reasons / sizeof *reasons; k++)
        if (reasons[k].cause == cause)
            return reasons[k].text;
    return NULL;
}

karri_status check_range(int64_t value, int64_t least, int64_t most, const char *name,
                         karri_error *error)
{
    if (value < least)
        return FAIL(error, KARRI_ERR_INVALID, "%s is %" PRId64 ", and must be at least %" PRId64,
                    name, value, least);
    if (value > most)
        return FAIL(error, KARRI_ERR_LIMIT, "%s is %" PRId64 ", above the limit of %" PRId64, name,
                    value, most);
    return KARRI_OK;
}
