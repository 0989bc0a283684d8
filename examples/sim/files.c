/* Whole files and their paths. */
#include "files.h"

#include "fail.h"
#include "system.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_DRAFTS = 32 };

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

static char *volatile drafts[MAX_DRAFTS];
static char *targets[MAX_DRAFTS];
static size_t draft_count;

static void remove_drafts(void)
{
    for (size_t i = 0; i < MAX_DRAFTS; i++)
        if (drafts[i])
            unlink(drafts[i]);
}

static void end_by_signal(int number)
{
    remove_drafts();
    signal(number, SIG_DFL);
    raise(number);
}

static void remove_drafts_on(int number)
{
    if (signal(number, end_by_signal) == SIG_IGN)
        signal(number, SIG_IGN);
}

static void guard_drafts(void)
{
    atexit(remove_drafts);
    remove_drafts_on(SIGINT);
    remove_drafts_on(SIGTERM);
#ifndef _WIN32
    remove_drafts_on(SIGHUP);
    signal(SIGXFSZ, SIG_IGN); /* a limit on file size becomes an error of the write */
#endif
}

FILE *open_draft(const char *path)
{
    if (draft_count == 0)
        guard_drafts();
    char *draft = format_text("%s.draft-XXXXXX", path);
    int descriptor = mkstemp(draft);
    FILE *file = descriptor < 0 ? NULL : fdopen(descriptor, "wb");
    if (!file)
        fail("%s: cannot create: %s", path, strerror(errno));
    drafts[draft_count] = draft;
    targets[draft_count++] = format_text("%s", path);
    set_permissions(descriptor);
    return file;
}

void close_draft(FILE *file, const char *path)
{
    bool failed = ferror(file);
    if (fclose(file) != 0 || failed)
        fail("%s: cannot write: %s", path, strerror(errno));
}

void publish_drafts(void)
{
    for (size_t i = 0; i < draft_count; i++) {
        char *draft = drafts[i];
        if (!replace_file(draft, targets[i]))
            fail("%s: cannot replace: %s", targets[i], strerror(errno));
        drafts[i] = NULL;
        free(draft);
        free(targets[i]);
    }
    draft_count = 0;
}
