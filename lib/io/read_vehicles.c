/* The table of vehicles: a depot, a shift and room for each kind of load. */
#include "lib/io/field.h"
#include "lib/io/scenario_reader.h"

enum { CAPACITY, START, END, ID, DATE, DEPOT };

static karri_status read_header(csv *file, void *context)
{
    scenario_reader *reader = context;
    reader->vehicles_have_ids = csv_has(file, ID);
    TRY(loads_find_columns(&reader->loads, file, "capacity_", &reader->scenario->load_names, true));
    return csv_list_unread(file, &reader->scenario->unread[KARRI_FILE_VEHICLES], NULL);
}

static karri_status read_row(csv *file, void *context)
{
    scenario_reader *reader = context;
    karri_scenario *scenario = reader->scenario;
    if (scenario->vehicles.count == KARRI_MAX_VEHICLES)
        return CSV_FAIL(file, KARRI_ERR_LIMIT, "more than the limit of %d vehicles",
                        KARRI_MAX_VEHICLES);
    vehicle_row row = {.vehicle.id = scenario->vehicles.count, .line = file->row.line};
    karri_vehicle *van = &row.vehicle;
    TRY(field_add_id(file, ID, &scenario->vehicle_names));
    TRY(place_read_vehicle(&reader->places, file, DEPOT, &van->node));
    TRY(field_count(file, CAPACITY, 1, &van->capacity));
    TRY(loads_read(&reader->loads, file, van->capacities));
    timeline_start_row(&reader->times, file, DATE);
    TRY(timeline_read(&reader->times, file, START, TIME_OPENS, &van->start));
    TRY(timeline_read(&reader->times, file, END, TIME_CLOSES, &van->end));
    return CSV_PUSH(file, scenario->vehicles, row);
}

karri_status read_vehicles(scenario_reader *reader)
{
    static const csv_table table = {
        .columns = {"capacity", "start", "end", "id", "date", "node", "lat", "lon"},
        .required = 3,
        .places = {DEPOT},
        .read_header = read_header,
        .read_row = read_row,
        .end_file = scenario_end_file};
    return csv_read(&table, reader->source->vehicles_path, NULL, &reader->scenario->memory, reader,
                    reader->error);
}

karri_status resolve_vehicles(scenario_reader *reader)
{
    for (size_t k = 0; k < reader->scenario->vehicles.count; k++) {
        vehicle_row *row = &reader->scenario->vehicles.items[k];
        row->vehicle.start = timeline_resolve(&reader->times, row->vehicle.start);
        row->vehicle.end = timeline_resolve(&reader->times, row->vehicle.end);
        if (row->vehicle.end < row->vehicle.start)
            return FAIL_AT_LINE(reader, KARRI_ERR_FORMAT, reader->source->vehicles_path, row->line,
                                "end is before start; past midnight, go on counting, as in 26:00");
    }
    return KARRI_OK;
}
