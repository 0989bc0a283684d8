/* The table of vehicles: a depot, a shift and room for each kind of load. */
#include "lib/io/field.h"
#include "lib/io/scenario_reader.h"

enum { ID, CAPACITY, START, END, DEPOT };

static karri_status read_header(csv *file, void *context)
{
    scenario_reader *reader = context;
    TRY(place_check_header(file, DEPOT));
    return loads_find_columns(&reader->loads, file, "capacity_", &reader->scenario->load_names,
                              true);
}

static karri_status read_row(csv *file, void *context)
{
    scenario_reader *reader = context;
    karri_scenario *scenario = reader->scenario;
    if (scenario->vehicles.count == KARRI_MAX_VEHICLES)
        return CSV_FAIL(file, KARRI_ERR_LIMIT, "more than the limit of %d vehicles",
                        KARRI_MAX_VEHICLES);
    vehicle_row row = {.line = file->line};
    TRY(field_add_id(file, ID, &scenario->vehicle_names));
    TRY(place_read_vehicle(&reader->places, file, DEPOT, &row.node));
    TRY(field_count(file, CAPACITY, 1, &row.capacity));
    TRY(loads_read(&reader->loads, file, row.capacities));
    TRY(timeline_read(&reader->times, file, START, false, &row.start));
    TRY(timeline_read(&reader->times, file, END, true, &row.end));
    return ARRAY_PUSH(&scenario->memory, scenario->vehicles, row) ? KARRI_OK
                                                                  : FAIL_NOMEM(file->error);
}

static karri_status end_file(csv *file, void *context)
{
    scenario_reader *reader = context;
    return timeline_end_file(&reader->times, file);
}

karri_status read_vehicles(scenario_reader *reader)
{
    static const csv_table table = {
        .columns = {"id", "capacity", "start", "end", "node", "lat", "lon"},
        .required = 4,
        .read_header = read_header,
        .read_row = read_row,
        .end_file = end_file};
    return csv_read(&table, reader->source->vehicles_path, &reader->scenario->memory, reader,
                    reader->error);
}

karri_status resolve_vehicles(scenario_reader *reader)
{
    for (size_t k = 0; k < reader->scenario->vehicles.count; k++) {
        vehicle_row *row = &reader->scenario->vehicles.items[k];
        row->start = timeline_resolve(&reader->times, row->start);
        row->end = timeline_resolve(&reader->times, row->end);
        if (row->end < row->start)
            return FAIL_AT_LINE(reader, KARRI_ERR_FORMAT, reader->source->vehicles_path, row->line,
                                "end is before start; past midnight, go on counting, as in 26:00");
    }
    return KARRI_OK;
}
