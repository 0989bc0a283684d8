/* Each output is written as a draft, and the drafts are renamed once all are whole. A hidden ledger
 * has a line with the name and the checksum of each, by which a later run knows them. */
#include "out_folder.h"

#include "fail.h"
#include "files.h"
#include "system.h"

#include <dirent.h>
#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define LEDGER ".karri-sim"
#define DRAFT ".karri-sim-draft-"
#define PAGE_MARK "/* The report's look"

enum { SECONDS_TO_WRITE = 600, BUFFER_BYTES = 1 << 18 };

/* A line of the ledger, from the line end before it. For free(). */
static char *ledger_line(const char *name, const char *path)
{
    return format_text("\n%s %016" PRIx64, name, checksum_file(0, path));
}

static bool has_mark(const char *path, const char *mark)
{
    char start[512] = "";
    FILE *file = fopen(path, "rb");
    bool found = file && fread(start, 1, sizeof start - 1, file) > 0 && strstr(start, mark);
    if (file)
        fclose(file);
    return found;
}

/* Releases up to 1.1.0 kept no ledger. Their files are known by how they start, and all but the
 * pages also by a summary that is not much older. */
static bool is_old_output(const char *folder, const char *name, const char *path)
{
    static const char *const marks[][2] = {
        {"summary.json", "\"rejected_no_pickup\": "},
        {"decisions.csv", ",dropoff_after,diverted_at,cost,"},
        {"trips.csv", ",walk_from_dropoff_s,wait_s,"},
        {"legs.csv", "vehicle,from,to,departure,arrival,riders,purpose"},
        {"vehicles.csv", ",peak_load,empty_s,occupied_s,"},
        {"fleet.csv", ",vehicle_hours,meets_targets"},
        {"routes.geojson", "\"properties\":{\"vehicle\":"}};
    if (strcmp(name, "report.html") == 0 || strcmp(name, "compare.html") == 0)
        return has_mark(path, PAGE_MARK);
    char *summary = path_in(folder, marks[0][0]);
    struct stat own, of_summary;
    bool found = false;
    for (size_t i = 0; i < COUNT_OF(marks); i++)
        found |= strcmp(name, marks[i][0]) == 0 && has_mark(path, marks[i][1]);
    found = found && has_mark(summary, marks[0][1]) && stat(summary, &of_summary) == 0 &&
            stat(path, &own) == 0 && own.st_mtime <= of_summary.st_mtime + SECONDS_TO_WRITE;
    free(summary);
    return found;
}

/* The ledger's line for a file that karri-sim wrote, for free(). NULL for any other. */
static char *recognise(const char *folder, const char *name)
{
    char *ledger = read_text_in(folder, LEDGER), *path = path_in(folder, name);
    char *key = format_text("\n%s ", name), *line = NULL;
    bool is_listed = ledger && strstr(ledger, key);
    if (kind_of_path(path) == PATH_FILE && (is_listed || is_old_output(folder, name, path)))
        line = ledger_line(name, path);
    if (line && is_listed && !strstr(ledger, line)) {
        free(line);
        line = NULL;
    }
    free(key);
    free(path);
    free(ledger);
    return line;
}

static void refuse_foreign_file(const char *folder, const char *name)
{
    char *path = path_in(folder, name);
    if (kind_of_path(path) == PATH_FOLDER)
        fail("%s: is a folder, so this output cannot be written", path);
    if (kind_of_path(path) != PATH_MISSING)
        fail("%s: is not as an earlier run left it, so it stays; move it, or choose another --out",
             path);
    free(path);
}

void refuse_foreign_files(const output_set *set)
{
    for (size_t i = 0; i < set->count; i++) {
        char *line = recognise(set->folder, set->names[i]);
        if (!line)
            refuse_foreign_file(set->folder, set->names[i]);
        free(line);
    }
}

/* What to remove if the program ends early. The last is the ledger's. */
static char *volatile drafts[MAX_OUTPUTS + 1];

static void remove_drafts(void)
{
    for (size_t i = 0; i < COUNT_OF(drafts); i++)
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

static FILE *open_draft(size_t slot, const char *folder, const char *name)
{
    char *draft = path_in(folder, DRAFT "XXXXXX");
    int descriptor = mkstemp(draft);
    FILE *file = descriptor < 0 ? NULL : fdopen(descriptor, "wb");
    if (!file)
        fail("%s/%s: cannot create: %s", folder, name, strerror(errno));
    drafts[slot] = draft;
    return file;
}

/* Gives the errno of any write that failed, or 0. */
static int close_draft(FILE *file)
{
    bool failed = ferror(file);
    return fclose(file) == 0 && !failed ? 0 : errno ? errno : EIO;
}

static void check_written(int error, const char *folder, const char *name)
{
    if (error)
        fail("%s/%s: cannot write: %s", folder, name, strerror(error));
}

static void publish_draft(size_t slot, const char *folder, const char *name)
{
    char *draft = drafts[slot], *path = path_in(folder, name);
    if (!take_permissions(draft, path) || !replace_file(draft, path))
        fail("%s: cannot replace: %s", path, strerror(errno));
    drafts[slot] = NULL;
    free(draft);
    free(path);
}

static bool is_in_set(const output_set *set, const char *name)
{
    for (size_t i = 0; i < set->count; i++)
        if (strcmp(set->names[i], name) == 0)
            return true;
    return false;
}

/* Keeps the earlier outputs in the ledger, so that a run killed between two renamings leaves no
 * file that the next takes for the user's. */
static void copy_earlier_lines(FILE *ledger, const output_set *set)
{
    DIR *listing = opendir(set->folder);
    for (const struct dirent *entry; listing && (entry = readdir(listing));) {
        char *line = recognise(set->folder, entry->d_name);
        if (!line && is_in_set(set, entry->d_name)) /* it came while the day ran */
            refuse_foreign_file(set->folder, entry->d_name);
        fputs(line ? line : "", ledger);
        free(line);
    }
    if (listing)
        closedir(listing);
}

/* Removes the other outputs of earlier runs, and the drafts of one that was killed. */
static void remove_stale_files(const output_set *set)
{
    DIR *listing = opendir(set->folder);
    for (const struct dirent *entry; listing && (entry = readdir(listing));) {
        const char *name = entry->d_name;
        char *line = is_in_set(set, name) ? NULL : recognise(set->folder, name);
        char *path = path_in(set->folder, name);
        bool is_stale =
            line ? !set->stays(path, set->context) : strncmp(name, DRAFT, strlen(DRAFT)) == 0;
        if (is_stale && unlink(path) != 0)
            fail("%s: is an earlier run's, and cannot be removed: %s", path, strerror(errno));
        free(path);
        free(line);
    }
    if (listing)
        closedir(listing);
}

typedef struct drafting {
    const output_set *set;
    FILE *files[MAX_OUTPUTS];
    int errors[MAX_OUTPUTS];
    char *lines[MAX_OUTPUTS]; /* for the ledger */
} drafting;

static void write_draft(void *context, size_t index)
{
    drafting *work = context;
    if (!work->files[index])
        return;
    const char *name = work->set->names[index];
    char *buffer = allocate(BUFFER_BYTES, 1);
    setvbuf(work->files[index], buffer, _IOFBF, BUFFER_BYTES);
    work->set->write(work->files[index], name, work->set->context);
    work->errors[index] = close_draft(work->files[index]);
    work->files[index] = NULL;
    work->lines[index] = ledger_line(name, drafts[index]);
    free(buffer);
}

static void write_drafts(FILE *ledger, const output_set *set)
{
    drafting work = {.set = set};
    for (size_t i = 0; i < set->count; i++)
        work.files[i] = open_draft(i, set->folder, set->names[i]);
    if (set->first_has_threads)
        write_draft(&work, 0);
    do_jobs(write_draft, &work, set->count, set->threads);
    for (size_t i = 0; i < set->count; i++) {
        check_written(work.errors[i], set->folder, set->names[i]);
        fputs(work.lines[i], ledger);
        free(work.lines[i]);
    }
}

void write_output_set(const output_set *set)
{
    guard_drafts();
    FILE *ledger = open_draft(MAX_OUTPUTS, set->folder, LEDGER);
    fputs("The files that karri-sim wrote here, and may replace or remove:", ledger);
    write_drafts(ledger, set);
    copy_earlier_lines(ledger, set);
    check_written(close_draft(ledger), set->folder, LEDGER);

    publish_draft(MAX_OUTPUTS, set->folder, LEDGER);
    for (size_t i = 0; i < set->count; i++)
        publish_draft(i, set->folder, set->names[i]);
    if (set->stays)
        remove_stale_files(set);
}
