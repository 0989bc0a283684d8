/* Whole files and their paths. */
#include "files.h"

#include "fail.h"
#include "system.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_slash(char character)
{
    return character == '/' || character == '\\';
}

char *path_in(const char *folder, const char *name)
{
    return format_text("%s%s%s", folder, folder[strlen(folder) - 1] == '/' ? "" : "/", name);
}

char *tail_of(const char *path, size_t parts)
{
    size_t end = strlen(path);
    while (end > 1 && is_slash(path[end - 1]))
        end--;
    size_t start = end;
    while (start > 0 && !(is_slash(path[start - 1]) && --parts == 0))
        start--;
    return format_text("%.*s", (int)(end - start), path + start);
}

char *read_text(const char *path)
{
    struct stat status;
    FILE *file = fopen(path, "rb");
    if (!file || fstat(fileno(file), &status) != 0)
        fail("%s: cannot open: %s", path, strerror(errno));
    char *text = allocate((size_t)status.st_size + 1, 1);
    size_t length = fread(text, 1, (size_t)status.st_size, file);
    if (ferror(file))
        fail("%s: cannot read: %s", path, strerror(errno));
    fclose(file);
    if (strlen(text) != length)
        fail("%s: is not text in UTF-8", path);
    return strncmp(text, "\xef\xbb\xbf", 3) == 0 ? memmove(text, text + 3, length - 2) : text;
}

char *read_text_in(const char *folder, const char *name)
{
    char *path = path_in(folder, name);
    char *text = kind_of_path(path) == PATH_FILE ? read_text(path) : NULL;
    free(path);
    return text;
}

uint64_t checksum(uint64_t sum, const void *bytes, size_t count)
{
    sum += count;
    for (size_t at = 0; at < count; at += sizeof sum) {
        uint64_t word = 0;
        if (count - at >= sizeof word)
            memcpy(&word, (const char *)bytes + at, sizeof word);
        else
            memcpy(&word, (const char *)bytes + at, count - at);
        sum = (sum ^ sum >> 29 ^ word) * UINT64_C(0x9e3779b97f4a7c15);
    }
    return sum;
}

uint64_t checksum_file(uint64_t sum, const char *path)
{
    FILE *file = fopen(path, "rb");
    char block[1 << 16];
    for (size_t count; file && (count = fread(block, 1, sizeof block, file)) > 0;)
        sum = checksum(sum, block, count);
    if (!file || ferror(file))
        fail("%s: cannot read: %s", path, strerror(errno));
    fclose(file);
    return sum;
}

void make_folder(const char *path)
{
    char *parent = format_text("%s/", path);
    int cause = ENOTDIR;
    for (char *at = parent + 1; *at; at++) {
        char slash = *at;
        *at = '\0';
        if (is_slash(slash) && !create_folder(parent) && errno != EEXIST)
            cause = errno;
        *at = slash;
    }
    free(parent);
    if (kind_of_path(path) != PATH_FOLDER || access(path, W_OK) != 0)
        fail("%s: cannot write to this folder: %s", path,
             strerror(kind_of_path(path) == PATH_FOLDER ? errno : cause));
}
