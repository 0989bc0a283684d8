#include "lib/base/errors.h"

#include "simd/basics.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

/* Whether the host gave an error with room for at least `bytes` of a message. */
static bool has_room(const karri_error *error, size_t bytes)
{
    return error && error->size >= offsetof(karri_error, message) + bytes &&
           error->size <= LARGEST_STRUCT;
}

void error_set(karri_error *error, karri_status status, const char *format, ...)
{
    if (!has_room(error, 0))
        return;
    error->status = status;
    size_t room = MIN(error->size - offsetof(karri_error, message), sizeof error->message);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error->message, room, format, arguments);
    va_end(arguments);
    for (size_t k = 0; k < room && error->message[k]; k++)
        if ((unsigned char)error->message[k] < ' ' || error->message[k] == '\x7f')
            error->message[k] = '?';
}

void error_locate(karri_error *error, const char *file, size_t line, const char *subject)
{
    char cause[sizeof error->message];
    if (!has_room(error, 1))
        return;
    (void)snprintf(cause, sizeof cause, "%s", error->message);
    error_set(error, error->status, "%s:%zu: %s%s", file, line, subject, cause);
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
