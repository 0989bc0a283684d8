/* Messages, and calls that end the program when they fail. */
#include "fail.h"

#include "progress.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>

_Thread_local karri_error last_error = {.size = sizeof last_error};

/* Control characters in a path or an id must not break the line or steer a terminal. */
void notice(const char *format, ...)
{
    char line[8192];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    for (char *at = line; *at; at++)
        if (iscntrl((unsigned char)*at))
            *at = '?';
    progress_clear();
    fprintf(stderr, "karri-sim: %s\n", line);
}

void check(karri_status status)
{
    if (status != KARRI_OK)
        fail("%s", last_error.message);
}

void *allocate(size_t count, size_t size)
{
    void *block = calloc(count ? count : 1, size);
    if (!block)
        fail("out of memory");
    return block;
}

void *reallocate(void *block, size_t count, size_t size)
{
    void *moved = count <= SIZE_MAX / size ? realloc(block, count * size) : NULL;
    if (!moved)
        fail("out of memory");
    return moved;
}

void *with_room(void *list, size_t count, size_t *capacity, size_t size)
{
    if (count < *capacity)
        return list;
    *capacity = 2 * count + 64;
    return reallocate(list, *capacity, size);
}

char *format_text(const char *format, ...)
{
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    if (length < 0)
        fail("out of memory");
    return text;
}
