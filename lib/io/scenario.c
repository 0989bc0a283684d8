/* Reads the files of a scenario in turn, and frees it. */
#include "lib/io/scenario_reader.h"

karri_status scenario_end_file(csv *file, void *reader)
{
    scenario_reader *self = reader;
    TRY(place_end_file(&self->places, file));
    return timeline_end_file(&self->times, file);
}

static karri_status read_files(scenario_reader *reader)
{
    if (reader->source->vehicles_path)
        TRY(read_vehicles(reader));
    if (reader->source->requests_path)
        TRY(read_requests(reader));
    if (reader->source->breaks_path)
        TRY(read_breaks(reader));
    if (reader->source->edge_times_path)
        TRY(read_edge_times(reader));
    if (reader->source->traffic_path)
        TRY(read_traffic(reader));
    TRY(resolve_vehicles(reader));
    TRY(resolve_requests(reader));
    TRY(resolve_edge_times(reader));
    return resolve_breaks(reader);
}

karri_status scenario_read(karri_scenario **out, const karri_network *network,
                           const scenario_source *source, karri_error *error)
{
    karri_scenario *scenario = memory_allocate(&network->memory, 1, sizeof *scenario);
    if (!scenario)
        return FAIL_NOMEM(error);
    *scenario = (karri_scenario){
        .memory = network->memory, .period = KARRI_DAY, .walk_speed = source->walk_speed};
    scenario_reader reader = {.scenario = scenario,
                              .source = source,
                              .error = error,
                              .places = {.network = network,
                                         .max_snap = source->max_snap,
                                         .walk_speed = source->walk_speed}};
    karri_status status = read_files(&reader);
    timeline_free(&reader.times, &scenario->memory);
    place_finder_free(&reader.places);
    memory_release(&scenario->memory, reader.unread_fields.items);
    if (status == KARRI_OK)
        *out = scenario;
    else
        scenario_free(scenario);
    return status;
}

void scenario_free(karri_scenario *scenario)
{
    const karri_allocator memory = scenario->memory;
    names_free(&scenario->vehicle_names, &memory);
    names_free(&scenario->request_names, &memory);
    names_free(&scenario->load_names, &memory);
    for (int file = 0; file <= KARRI_FILE_EDGE_TIMES; file++)
        names_free(&scenario->unread[file], &memory);
    memory_release(&memory, scenario->unread_values.items);
    memory_release(&memory, scenario->unread_starts.items);
    memory_release(&memory, scenario->snaps.items);
    memory_release(&memory, scenario->vehicles.items);
    memory_release(&memory, scenario->requests.items);
    memory_release(&memory, scenario->terms.items);
    memory_release(&memory, scenario->breaks.items);
    memory_release(&memory, scenario->speeds.items);
    memory_release(&memory, scenario->edge_times.items);
    memory_release(&memory, scenario->periods.items);
    memory_release(&memory, scenario);
}
