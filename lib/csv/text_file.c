/* Reads a text file in chunks. */
#include "lib/csv/text_file.h"

#include "ch/base/invariant.h"
#include "lib/base/errors.h"

#include <errno.h>

/* On Windows and macOS iconv is a library of its own, and we link only libc. */
#if defined(_WIN32) || defined(__APPLE__)
#define iconv_open(to, from) NO_CONVERTER
#define iconv(converter, from, count, to, room) ((void)(from), (void)(room), SIZE_MAX)
#define iconv_close(converter) 0
#else
#include <iconv.h>
#endif

#define NO_CONVERTER ((void *)-1) /* NOLINT(performance-no-int-to-ptr): iconv's own value */

enum { CHUNK = 1 << 16 };

static const char BYTE_ORDER_MARK[] = "\xef\xbb\xbf";

/* Fills `raw`. */
static karri_status read_chunk(text_file *file, karri_error *error)
{
    size_t done = 0;
    int cause =
        disk_read(file->descriptor, file->raw + file->raw_count, CHUNK - file->raw_count, &done);
    file->raw_count += done;
    file->ended = file->raw_count < CHUNK;
    return cause == 0 ? KARRI_OK : disk_fail(file->name, "read", cause, error);
}

/* Moves `raw` into the window, but for half a character of UTF-16. A broken character ends the text
 * with a zero byte, for which its row is refused. */
static karri_status append_chunk(text_file *file, karri_error *error)
{
    size_t room = 2 * (size_t)CHUNK;
    if (!ARRAY_RESERVE(file->memory, file->window, file->window.count + room))
        return FAIL_NOMEM(error);
    char *from = file->raw, *end = file->window.items + file->window.count;
    if (file->converter == NO_CONVERTER) {
        end = (char *)memcpy(end, from, file->raw_count) + file->raw_count;
        file->raw_count = 0;
    } else if (iconv(file->converter, &from, &file->raw_count, &end, &room) == SIZE_MAX &&
               (errno != EINVAL || file->ended)) {
        *end++ = '\0';
        file->ended = true;
    }
    memmove(file->raw, from, file->raw_count);
    *end = '\0';
    file->window.count = (size_t)(end - file->window.items);
    return KARRI_OK;
}

static bool starts_with(const text_file *file, const char *bytes, size_t length)
{
    return file->raw_count >= length && memcmp(file->raw, bytes, length) == 0;
}

/* Names the kinds of file that people mistake for CSV, and sets up the converter for UTF-16. */
static karri_status check_kind(text_file *file, karri_error *error)
{
    static const char save[] = "save it as plain CSV in UTF-8";
    static const char import[] = "save it as plain CSV, or convert trips with karri-import trips";
    static const struct {
        const char *magic;
        size_t length;
        const char *kind, *advice;
    } kinds[] = {{"PAR1\x15", 5, "in Parquet", import},
                 {"\x1f\x8b", 2, "compressed with gzip", import},
                 {"BZh91AY", 7, "compressed with bzip2", import},
                 {"\3757zXZ", 5, "compressed with xz", import},
                 {"\x28\xb5\x2f\xfd", 4, "compressed with zstd", import},
                 {"PK\3\4", 4, "a workbook or a ZIP archive", import},
                 {"\xd0\xcf\x11\xe0", 4, "an Excel workbook", save},
                 {"\xff\xfe\0\0", 4, "in UTF-32", save},
                 {"\0\0\xfe\xff", 4, "in UTF-32", save}};
    for (size_t k = 0; k < sizeof kinds / sizeof *kinds; k++)
        if (starts_with(file, kinds[k].magic, kinds[k].length))
            return FAIL(error, KARRI_ERR_FORMAT, "%s:1: the file is %s; %s", file->name,
                        kinds[k].kind, kinds[k].advice);
    if (!starts_with(file, "\xff\xfe", 2) && !starts_with(file, "\xfe\xff", 2))
        return KARRI_OK;
    file->converter = iconv_open("UTF-8", "UTF-16");
    if (file->converter == NO_CONVERTER)
        return FAIL(error, KARRI_ERR_FORMAT,
                    "%s:1: the file is in UTF-16, and this system has no iconv for that; %s",
                    file->name, save);
    return KARRI_OK;
}

karri_status text_file_open(text_file *file, const char *path, const karri_allocator *memory,
                            karri_error *error)
{
    *file = (text_file){.memory = memory, .name = disk_short_name(path), .converter = NO_CONVERTER};
    int cause = disk_open_stream(path, &file->descriptor);
    if (cause != 0)
        return disk_fail(path, "read", cause, error);
    file->raw = memory_allocate(memory, CHUNK, 1);
    if (!file->raw)
        return FAIL_NOMEM(error);
    TRY(read_chunk(file, error));
    TRY(check_kind(file, error));
    TRY(append_chunk(file, error));
    const size_t mark = sizeof BYTE_ORDER_MARK - 1;
    while (strncmp(file->window.items + file->start, BYTE_ORDER_MARK, mark) == 0)
        file->start += mark;
    return KARRI_OK;
}

void text_file_close(text_file *file)
{
    disk_close(file->descriptor);
    if (file->converter != NO_CONVERTER)
        (void)iconv_close(file->converter);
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
