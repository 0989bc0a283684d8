/* The table of breaks. Whether a vehicle can drive to each in time is for the dispatcher to say;
 * what shows without a route is refused here, where the message can name the line. */
#include "ch/base/sort.h"
#include "lib/io/field.h"
#include "lib/io/scenario_reader.h"
#include "simd/basics.h"

enum { VEHICLE, EARLIEST, LATEST, DURATION, DATE, PLACE };

static karri_status read_header(csv *file, void *context)
{
    const scenario_reader *reader = context;
    if (reader->source->vehicles_path && !reader->vehicles_have_ids)
        return CSV_FAIL(file, KARRI_ERR_FORMAT,
                        "breaks name their vehicles, but those have no column \"id\"");
    return csv_list_unread(file, &reader->scenario->unread[KARRI_FILE_BREAKS], NULL);
}

static karri_status read_row(csv *file, void *context)
{
    scenario_reader *reader = context;
    karri_scenario *scenario = reader->scenario;
    karri_break row = {.id = file->row.line};
    uint32_t vehicle = 0;
    TRY(field_known_id(file, VEHICLE, &scenario->vehicle_names, "vehicle", &vehicle));
    if (++scenario->vehicles.items[vehicle].break_count > KARRI_MAX_BREAKS)
        return CSV_FAIL_FIELD(file, VEHICLE, KARRI_ERR_LIMIT,
                              "has more than the limit of %d breaks", KARRI_MAX_BREAKS);
    row.vehicle = vehicle;
    TRY(place_read_vehicle(&reader->places, file, PLACE, &row.node));
    timeline_start_row(&reader->times, file, DATE);
    /* A return to the depot opens at the end of the shift, which may stand for "never". */
    TRY(timeline_read(&reader->times, file, EARLIEST, TIME_OPENS | TIME_CLOSES, &row.earliest));
    TRY(timeline_read(&reader->times, file, LATEST, TIME_CLOSES, &row.latest));
    TRY(field_seconds(file, DURATION, KARRI_MAX_DURATION, &row.duration));
    return CSV_PUSH(file, scenario->breaks, row);
}

karri_status read_breaks(scenario_reader *reader)
{
    static const csv_table table = {
        .columns = {"vehicle", "earliest", "latest", "duration", "date", "node", "lat", "lon"},
        .required = 4,
        .places = {PLACE},
        .read_header = read_header,
        .read_row = read_row,
        .end_file = scenario_end_file};
    return csv_read(&table, reader->source->breaks_path, NULL, &reader->scenario->memory, reader,
                    reader->error);
}

static karri_status check_window(const scenario_reader *reader, const karri_break *row)
{
    const char *path = reader->source->breaks_path;
    if (row->latest < row->earliest)
        return FAIL_AT_LINE(
            reader, KARRI_ERR_FORMAT, path, (size_t)row->id,
            "latest is before earliest; past midnight, go on counting, as in 26:00");
    const karri_vehicle *shift = &reader->scenario->vehicles.items[row->vehicle].vehicle;
    const char *fault = NULL;
    if (row->latest < shift->start)
        fault = "latest is before the start of its shift";
    else if (MAX(row->earliest, shift->start) + row->duration > shift->end)
        fault = "it would last past the end of its shift";
    if (!fault)
        return KARRI_OK;
    csv_quote id = csv_quoted(text_of(reader->scenario->vehicle_names.text.items[row->vehicle]));
    return FAIL_AT_LINE(reader, KARRI_ERR_FORMAT, path, (size_t)row->id,
                        "vehicle %s cannot take this break: %s", id.text, fault);
}

static bool opens_before(const karri_break *a, const karri_break *b)
{
    return a->earliest != b->earliest ? a->earliest < b->earliest : a->id < b->id;
}

DEFINE_SORT(sort_breaks, karri_break, opens_before)

karri_status resolve_breaks(scenario_reader *reader)
{
    karri_scenario *scenario = reader->scenario;
    for (size_t k = 0; k < scenario->breaks.count; k++) {
        karri_break *row = &scenario->breaks.items[k];
        row->earliest = timeline_resolve(&reader->times, row->earliest);
        row->latest = timeline_resolve(&reader->times, row->latest);
        TRY(check_window(reader, row));
    }
    sort_breaks(scenario->breaks.items, scenario->breaks.count);
    return KARRI_OK;
}
