/* The files in --out. Each is written as a draft, and the drafts are renamed once all are whole. */
#include "outputs.h"

#include "fail.h"
#include "files.h"
#include "system.h"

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

static bool is_wanted(const settings *chosen, size_t index)
{
    if (outputs[index].write == write_geojson)
        return chosen->geojson;
    return outputs[index].write != write_curve || chosen->sizes_fleet;
}

void outputs_check(const settings *chosen)
{
    if (chosen->cache)
        refuse_input(chosen, chosen->cache, "--cache");
    for (size_t i = 0; i < COUNT_OF(outputs); i++) {
        if (!is_wanted(chosen, i))
            continue;
        char *path = path_in(chosen->out, outputs[i].name);
        refuse_input(chosen, path, "--out");
        if (chosen->cache && same_file(path, chosen->cache))
            fail("%s: is both an output and the cache; choose another --cache", path);
        if (kind_of_path(path) == PATH_FOLDER)
            fail("%s: is a folder, so this output cannot be written", path);
        free(path);
    }
}

void outputs_write(const study *day)
{
    for (size_t i = 0; i < COUNT_OF(outputs); i++) {
        if (!is_wanted(day->chosen, i))
            continue;
        char *path = path_in(day->chosen->out, outputs[i].name);
        FILE *file = open_draft(path);
        outputs[i].write(file, day);
        close_draft(file, path);
        free(path);
    }
    publish_drafts();
}
