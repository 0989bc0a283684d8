/* Which files a run writes. */
#include "outputs.h"

#include "fail.h"
#include "files.h"
#include "out_folder.h"
#include "system.h"

#include <string.h>

static const struct {
    const char *name;
    study_writer *write;
} outputs[] = {
    /* The slowest first, so that the threads end together. */
    {"routes.geojson", write_geojson},  {REPORT_NAME, write_report},
    {"trips.csv", write_trips},         {"legs.csv", write_legs},
    {"decisions.csv", write_decisions}, {"journeys.csv", write_journeys},
    {"boardings.csv", write_boardings}, {"hexagons.geojson", write_hexagons},
    {"vehicles.csv", write_vehicles},   {"stations.csv", write_hubs},
    {"fleet.csv", write_curve},         {"summary.json", write_summary_json},
};

static bool is_wanted(const settings *chosen, size_t index)
{
    if (outputs[index].write == write_geojson)
        return chosen->geojson;
    if (outputs[index].write == write_journeys)
        return chosen->timetable || chosen->hubs > 0;
    if (outputs[index].write == write_hubs)
        return chosen->hubs > 0;
    return outputs[index].write != write_curve || chosen->sizes_fleet;
}

static void write_output(FILE *file, const char *name, const void *day)
{
    for (size_t i = 0; i < COUNT_OF(outputs); i++)
        if (strcmp(outputs[i].name, name) == 0)
            outputs[i].write(file, day);
}

static output_set wanted_outputs(const settings *chosen)
{
    output_set set = {.folder = chosen->out, .write = write_output};
    for (size_t i = 0; i < COUNT_OF(outputs); i++)
        if (is_wanted(chosen, i))
            set.names[set.count++] = outputs[i].name;
    return set;
}

static void refuse_input(const settings *chosen, const char *path, const char *flag_name)
{
    char *input = find_input(chosen, path);
    if (input)
        fail("%s: would overwrite the input %s; choose another %s", path, input, flag_name);
}

/* Such as the stations.csv of a run with --hubs, which the next takes for its --timetable. */
static bool is_input(const char *path, const void *day)
{
    char *input = find_input(((const study *)day)->chosen, path);
    bool is_found = input != NULL;
    free(input);
    return is_found;
}

void outputs_check_paths(const settings *chosen)
{
    if (chosen->cache)
        refuse_input(chosen, chosen->cache, "--cache");
    output_set set = wanted_outputs(chosen);
    for (size_t i = 0; i < set.count; i++) {
        char *path = path_in(chosen->out, set.names[i]);
        refuse_input(chosen, path, "--out");
        if (chosen->cache && same_file(path, chosen->cache))
            fail("%s: is both an output and the cache; choose another --cache", path);
        free(path);
    }
}

void outputs_check(const settings *chosen)
{
    outputs_check_paths(chosen);
    output_set set = wanted_outputs(chosen);
    refuse_foreign_files(&set);
}

void outputs_write(const study *day)
{
    output_set set = wanted_outputs(day->chosen);
    set.context = day;
    set.stays = is_input;
    set.threads = day->chosen->options.threads;
    set.first_has_threads = day->chosen->geojson;
    write_output_set(&set);
}
