/* Reads a text file in chunks. It goes by descriptor, since a FILE takes memory that is not the
 * host's. */
#include "lib/io/text_file.h"

#include "ch/base/invariant.h"
#include "lib/base/errors.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#ifdef _WIN32
#define OPEN_FLAGS (O_RDONLY | O_BINARY | O_NOINHERIT)
#else
#define OPEN_FLAGS (O_RDONLY | O_CLOEXEC)
#endif

enum { CHUNK = 1 << 16, LONGEST_NAME = 400 };

static const char BYTE_ORDER_MARK[] = "\xef\xbb\xbf";

static karri_status fail_to_read(const text_file *file, int cause, karri_error *error)
{
    if (errno_text(cause))
        return FAIL(error, KARRI_ERR_IO, "%s: %s", file->name, errno_text(cause));
    return FAIL(error, KARRI_ERR_IO, "%s: cannot be read (errno %d)", file->name, cause);
}

/* Fills `raw`. A pipe may give less than was asked for without being at its end. */
static karri_status read_chunk(text_file *file, karri_error *error)
{
    while (file->raw_count < CHUNK && !file->ended) {
        ssize_t count = read(file->descriptor, file->raw + file->raw_count,
                             (unsigned)(CHUNK - file->raw_count));
        if (count < 0 && errno != EINTR)
            return fail_to_read(file, errno, error);
        file->raw_count += count > 0 ? (size_t)count : 0;
        file->ended = count == 0;
    }
    return KARRI_OK;
}

/* Moves `raw` into the window, but for half a character of UTF-16. */
static karri_status append_chunk(text_file *file, karri_error *error)
{
    size_t growth = file->encoding == ENCODING_BYTES ? 1 : MAX_UTF8_GROWTH;
    size_t count = file->raw_count;
    if (!ARRAY_RESERVE(file->memory, file->window, file->window.count + growth * count + 1))
        return FAIL_NOMEM(error);
    char *end = file->window.items + file->window.count;
    if (file->encoding == ENCODING_BYTES) {
        end = (char *)memcpy(end, file->raw, count) + count;
        file->raw_count = 0;
    } else {
        end = utf8_from_utf16(end, file->raw, &file->raw_count, file->encoding, file->ended);
        memmove(file->raw, file->raw + count - file->raw_count, file->raw_count);
    }
    INVARIANT(end < file->window.items + file->window.capacity);
    *end = '\0';
    file->window.count = (size_t)(end - file->window.items);
    return KARRI_OK;
}

const char *text_file_name(const char *path)
{
    size_t length = strlen(path);
    const char *end = length > LONGEST_NAME ? path + length - LONGEST_NAME : path;
    while (end > path && utf8_is_continuation(*end))
        end++;
    return end;
}

karri_status text_file_open(text_file *file, const char *path, const karri_allocator *memory,
                            karri_error *error)
{
    *file = (text_file){.memory = memory, .name = text_file_name(path)};
    file->descriptor = open(path, OPEN_FLAGS);
    if (file->descriptor < 0)
        return fail_to_read(file, errno, error);
    file->raw = memory_allocate(memory, CHUNK, 1);
    if (!file->raw)
        return FAIL_NOMEM(error);
    TRY(read_chunk(file, error));
    const char *foreign = encoding_foreign_kind(file->raw, file->raw_count);
    if (foreign)
        return FAIL(error, KARRI_ERR_FORMAT, "%s:1: the file is %s; save it as plain CSV in UTF-8",
                    file->name, foreign);
    file->encoding = encoding_detect(file->raw, file->raw_count);
    TRY(append_chunk(file, error));
    const size_t mark = sizeof BYTE_ORDER_MARK - 1;
    while (strncmp(file->window.items + file->start, BYTE_ORDER_MARK, mark) == 0)
        file->start += mark;
    return KARRI_OK;
}

void text_file_close(text_file *file)
{
    if (file->descriptor >= 0)
        (void)close(file->descriptor);
    memory_release(file->memory, file->raw);
    memory_release(file->memory, file->window.items);
}

karri_status text_file_extend(text_file *file, karri_error *error)
{
    INVARIANT(!file->ended && file->start <= file->window.count);
    file->window.count -= file->start;
    memmove(file->window.items, file->window.items + file->start, file->window.count);
    file->start = 0;
    TRY(read_chunk(file, error));
    return append_chunk(file, error);
}
