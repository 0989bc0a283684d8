/* Reads a run's folder back, and checks that its files are karri-sim's and belong together. */
#include "stored_run.h"

#include "../fail.h"
#include "../files.h"
#include "../system.h"
#include "json.h"
#include "template.h"

#include <stdlib.h>
#include <string.h>

char *path_of_output(const char *folder, const char *name)
{
    char *path = format_text("%s/%s", folder, name);
    if (kind_of_path(path) != PATH_FILE)
        fail("%s: has no %s; --compare takes the --out folders of finished runs", folder, name);
    return path;
}

static char *read_summary(const char *folder)
{
    static const char *const needed[] = {"requests", "rides",       "walks",        "rejected",
                                         "vehicles", "wait_mean_s", "vehicle_hours"};
    char *path = path_of_output(folder, "summary.json"), *summary = read_text(path);
    const char *end = json_end(summary);
    if (!end || *end)
        fail("%s: is cut short, or is not JSON", path);
    double number;
    for (size_t i = 0; i < COUNT_OF(needed); i++)
        if (!json_number(json_member(summary, needed[i]), &number))
            fail("%s: is not karri-sim's: it has no number \"%s\"", path, needed[i]);
    if (!json_is_text(json_member(summary, "version")))
        fail("%s: is not karri-sim's: it has no \"version\"", path);
    free(path);
    return summary;
}

static void expect_count(const stored_run *loaded, const char *path, fate outcome, const char *name)
{
    size_t rows = 0;
    for (size_t i = 0; i < loaded->asked.count; i++)
        rows += loaded->asked.trips[i].outcome == outcome;
    double stated = 0;
    json_number(json_member(loaded->summary, name), &stated);
    if ((double)rows != stated)
        fail("%s: is cut short, or of another run: \"%s\" is %.0f in summary.json, and %zu here",
             path, name, stated, rows);
}

static void read_trips(stored_run *loaded, const char *folder)
{
    char *path = path_of_output(folder, "trips.csv");
    read_stored_trips(loaded, folder);
    /* Before release 1.2.0 all who were served had one ride. */
    expect_count(loaded, path, SERVED, json_member(loaded->summary, "served") ? "served" : "rides");
    expect_count(loaded, path, WALKED, "walks");
    expect_count(loaded, path, REJECTED, "rejected");
    free(path);
}

/* Only the page records a run's settings. The figures stand without them, so it may be missing. */
static void read_settings(stored_run *loaded, const char *folder)
{
    char *page = read_text_in(folder, "report.html");
    const char *mark = page ? strstr(page, DATA_MARK) : NULL;
    const char *data = mark ? mark + strlen(DATA_MARK) : "";
    bool usable = json_end(data) && json_member(json_member(data, "scenario"), "seats") &&
                  json_member(json_member(data, "model"), "radius");
    if (usable) {
        loaded->scenario = json_copy(json_member(data, "scenario"));
        loaded->model = json_copy(json_member(data, "model"));
    } else {
        notice("%s/report.html: is missing or damaged, so this run's settings are not shown",
               folder);
    }
    free(page);
}

stored_run stored_run_read(const char *folder)
{
    path_kind kind = kind_of_path(folder);
    if (kind != PATH_FOLDER)
        fail("%s: %s; --compare takes the --out folders of finished runs", folder,
             kind == PATH_MISSING ? "no such folder" : "is not a folder");
    stored_run loaded = {.summary = read_summary(folder)};
    read_trips(&loaded, folder);
    read_settings(&loaded, folder);
    return loaded;
}

void stored_run_free(stored_run *loaded)
{
    free(loaded->carrying);
    free(loaded->asked.trips);
    free(loaded->scenario);
    free(loaded->model);
    free(loaded->summary);
}
