/* Reads stations.csv and stop_times.csv. */
#include "lib/io/read_timetable.h"

#include "lib/io/calendar.h"
#include "lib/io/field.h"
#include "lib/io/read_table.h"

enum { USUAL_CHANGE = 120 * KARRI_SECOND };
enum { STATION_ID, STATION_NODE, STATION_CHANGE, STATION_HUB };
enum { CALL_TRIP, CALL_STATION, CALL_ARRIVAL, CALL_DEPARTURE, CALL_BOARD, CALL_ALIGHT };

typedef struct timetable_reader {
    karri_timetable *timetable;
    const karri_network *network;
    karri_error cause; /* of the timetable's refusing a row */
} timetable_reader;

static karri_status blame_row(const timetable_reader *self, csv *file, karri_status status)
{
    if (status == KARRI_OK || status == KARRI_ERR_NOMEM)
        return status == KARRI_OK ? status : FAIL_NOMEM(file->error);
    const karri_status ours = status == KARRI_ERR_LIMIT ? status : KARRI_ERR_FORMAT;
    return CSV_FAIL(file, ours, "%s", self->cause.message);
}

/* Sets `flag` among *flags if the column has this value. A blank sets none. */
static karri_status read_flag(csv *file, int column, bool when, uint32_t flag, uint32_t *flags)
{
    bool value = !when;
    if (!csv_is_blank(file, column))
        TRY(field_flag(file, column, &value));
    *flags |= value == when ? flag : 0;
    return KARRI_OK;
}

static karri_status read_station(csv *file, void *context)
{
    timetable_reader *self = context;
    karri_station row = {.change = USUAL_CHANGE};
    text id;
    TRY(field_id(file, STATION_ID, &id));
    TRY(field_node(file, STATION_NODE, self->network, &row.node));
    if (!csv_is_blank(file, STATION_CHANGE))
        TRY(field_seconds(file, STATION_CHANGE, KARRI_MAX_RADIUS, &row.change));
    TRY(read_flag(file, STATION_HUB, true, KARRI_STATION_HUB, &row.flags));
    row.name = id.at;
    return blame_row(self, file,
                     timetable_push_station(self->timetable, self->network, &row, text_length(id),
                                            &self->cause));
}

/* Seconds, or a time of day such as 25:10:00. A date would need the scenario's clock. */
static karri_status read_time(csv *file, int column, karri_time *time)
{
    decimal number;
    calendar_time clock = {0};
    TRY(field_require(file, column));
    if (decimal_parse(csv_field(file, column), &number))
        return field_parsed_seconds(file, column, number, KARRI_MAX_TIME, time);
    if (calendar_parse(csv_field(file, column), &clock) || clock.dated)
        return CSV_FAIL_FIELD(file, column, KARRI_ERR_FORMAT,
                              "is neither seconds nor a time of day such as 25:10:00");
    *time = clock.since_midnight;
    return KARRI_OK;
}

static karri_status read_call(csv *file, void *context)
{
    timetable_reader *self = context;
    karri_timetable *timetable = self->timetable;
    karri_call row = {.trip = timetable->trip_count};
    text id;
    TRY(field_id(file, CALL_TRIP, &id));
    TRY(field_known_id(file, CALL_STATION, &timetable->station_names, "station", &row.station));
    TRY(read_time(file, CALL_ARRIVAL, &row.arrival));
    TRY(read_time(file, CALL_DEPARTURE, &row.departure));
    TRY(read_flag(file, CALL_BOARD, false, KARRI_CALL_NO_BOARDING, &row.flags));
    TRY(read_flag(file, CALL_ALIGHT, false, KARRI_CALL_NO_ALIGHTING, &row.flags));
    row.trip_name = id.at;
    if (row.trip > 0 && names_find(&timetable->trip_names, id.at, text_length(id)) == row.trip - 1)
        row.trip--;
    return blame_row(self, file,
                     timetable_push_call(timetable, &row, text_length(id), &self->cause));
}

static const csv_table STATIONS = {
    .columns = {"id", "node", "change", "hub"}, .required = 2, .read_row = read_station};
static const csv_table CALLS = {
    .columns = {"trip", "station", "arrival", "departure", "board", "alight"},
    .required = 4,
    .may_be_missing = true,
    .read_row = read_call};

karri_status read_timetable(karri_timetable *timetable, const karri_network *network,
                            const char *folder, karri_error *error)
{
    timetable_reader self = {timetable, network, {.size = sizeof self.cause}};
    TRY(csv_read_in_folder(&STATIONS, folder, "stations.csv", &timetable->memory, &self, error));
    return csv_read_in_folder(&CALLS, folder, "stop_times.csv", &timetable->memory, &self, error);
}
