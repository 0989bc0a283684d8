/* The files in --out. Each is written as a draft, and the drafts are renamed once all are whole. */
#include "outputs.h"

#include "fail.h"
#include "system.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const struct {
    const char *name;
    study_writer *write;
} outputs[] = {
    {"decisions.csv", write_decisions},
    {"trips.csv", write_trips},
    {"legs.csv", write_legs},
    {"vehicles.csv", write_vehicles},
    {"summary.json", write_summary_json},
    {REPORT_NAME, write_report},
    {"routes.geojson", write_geojson},
    {"fleet.csv", write_curve},
};

/* What to remove if the program ends early. */
static char *volatile drafts[COUNT_OF(outputs)];

static bool is_wanted(const settings *chosen, size_t index)
{
    if (outputs[index].write == write_geojson)
        return chosen->geojson;
    return outputs[index].write != write_curve || chosen->sizes_fleet;
}

char *output_path(const settings *chosen, const char *name)
{
    bool has_slash = chosen->out[strlen(chosen->out) - 1] == '/';
    return format_text("%s%s%s", chosen->out, has_slash ? "" : "/", name);
}

void outputs_check(const settings *chosen)
{
    if (chosen->cache)
        refuse_input(chosen, chosen->cache, "--cache");
    for (size_t i = 0; i < COUNT_OF(outputs); i++) {
        if (!is_wanted(chosen, i))
            continue;
        char *path = output_path(chosen, outputs[i].name);
        refuse_input(chosen, path, "--out");
        if (chosen->cache && same_file(path, chosen->cache))
            fail("%s: is both an output and the cache; choose another --cache", path);
        if (kind_of_path(path) == PATH_FOLDER)
            fail("%s: is a folder, so this output cannot be written", path);
        free(path);
    }
}

void outputs_make_folder(const settings *chosen)
{
    if (!make_writable_folder(chosen->out))
        fail("%s: cannot write to this folder: %s", chosen->out, strerror(errno));
}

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

static void write_draft(const study *day, size_t index)
{
    char *path = output_path(day->chosen, outputs[index].name);
    /* Process ids recur, above all in containers, and a killed run leaves its drafts. */
    char *draft =
        format_text("%s.%ld-%lld.tmp", path, (long)getpid(), (long long)nanoseconds_now());
    FILE *file = create_file(draft);
    if (!file)
        fail("%s: cannot create: %s", draft, strerror(errno));
    drafts[index] = draft;
    outputs[index].write(file, day);
    bool failed = ferror(file);
    if (fclose(file) != 0 || failed)
        fail("%s: cannot write: %s", path, strerror(errno));
    free(path);
}

static void publish_draft(const settings *chosen, size_t index)
{
    char *path = output_path(chosen, outputs[index].name), *draft = drafts[index];
    if (!replace_file(draft, path))
        fail("%s: cannot replace: %s", path, strerror(errno));
    drafts[index] = NULL;
    free(draft);
    free(path);
}

void outputs_write(const study *day)
{
    guard_drafts();
    for (size_t i = 0; i < COUNT_OF(outputs); i++)
        if (is_wanted(day->chosen, i))
            write_draft(day, i);
    for (size_t i = 0; i < COUNT_OF(outputs); i++)
        if (is_wanted(day->chosen, i))
            publish_draft(day->chosen, i);
}
