/* The table of requests: when and where each party travels, and on which terms of its own. */
#include "ch/base/invariant.h"
#include "ch/base/sort.h"
#include "lib/io/field.h"
#include "lib/io/renaming.h"
#include "lib/io/scenario_reader.h"
#include "lib/io/trip_records.h"

enum { MAX_REQUESTS = 1000000000 };

enum {
    REQUEST_TIME,
    REQUEST_ID,
    REQUEST_DATE,
    REQUEST_RIDERS,
    REQUEST_ORIGIN,
    REQUEST_DESTINATION = REQUEST_ORIGIN + PLACE_COLUMNS,
    /* A request's own terms: */
    REQUEST_EARLIEST = REQUEST_DESTINATION + PLACE_COLUMNS,
    REQUEST_ARRIVE_BY,
    REQUEST_RADIUS,
    REQUEST_MAX_WAIT,
    REQUEST_STOP_TIME,
    REQUEST_MAX_TRIP,
    REQUEST_MAX_RIDE,
    REQUEST_ORIGIN_WALK,
    REQUEST_DESTINATION_WALK,
    REQUEST_HARD_WAIT
};

static const char LOAD_PREFIX[] = "load_";

static karri_status read_header(csv *file, void *context)
{
    scenario_reader *reader = context;
    /* A host that reads no vehicles brings its own, and the requests then name the kinds. */
    bool names_kinds = !reader->source->vehicles_path;
    TRY(loads_find_columns(&reader->loads, file, LOAD_PREFIX, &reader->scenario->load_names,
                           names_kinds));
    return csv_list_unread(file, &reader->scenario->unread[KARRI_FILE_REQUESTS],
                           &reader->unread_fields);
}

/* The columns of loads come after all others, so they are among these. */
static bool has_terms(const csv *file)
{
    for (int column = REQUEST_EARLIEST; column < file->column_count; column++)
        if (csv_has(file, column))
            return true;
    return false;
}

static karri_status read_booking(timeline *times, csv *file, request_terms *kept)
{
    const uint32_t flags[] = {KARRI_REQUEST_EARLIEST, KARRI_REQUEST_ARRIVE_BY};
    karri_time *const stamps[] = {&kept->request.earliest, &kept->request.arrive_by};
    for (int k = 0; k < 2; k++) {
        if (csv_is_blank(file, REQUEST_EARLIEST + k))
            continue;
        TRY(timeline_read(times, file, REQUEST_EARLIEST + k, TIME_BOOKED, stamps[k]));
        kept->request.flags |= flags[k];
        kept->times_of_day |= times->file.last_is_time_of_day ? flags[k] : 0;
    }
    return KARRI_OK;
}

/* Trip records also use the heading "stop time" for when a trip ended. */
static bool is_end_of_trip(const csv *file, int column)
{
    calendar_time time;
    return column == REQUEST_STOP_TIME && calendar_parse(csv_field(file, column), &time) == NULL &&
           time.dated;
}

static karri_status read_durations(csv *file, karri_request *terms)
{
    const struct {
        int column;
        uint32_t flag;
        karri_time most, *value;
    } durations[] = {
        {REQUEST_RADIUS, KARRI_REQUEST_RADIUS, KARRI_MAX_RADIUS, &terms->radius},
        {REQUEST_MAX_WAIT, KARRI_REQUEST_MAX_WAIT, KARRI_MAX_DURATION, &terms->max_wait},
        {REQUEST_STOP_TIME, KARRI_REQUEST_STOP_TIME, KARRI_MAX_RADIUS, &terms->stop_time},
        {REQUEST_MAX_TRIP, KARRI_REQUEST_MAX_TRIP, KARRI_MAX_DURATION, &terms->max_trip},
        {REQUEST_MAX_RIDE, KARRI_REQUEST_MAX_RIDE, KARRI_MAX_DURATION, &terms->max_ride},
        {REQUEST_ORIGIN_WALK, 0, KARRI_MAX_RADIUS, &terms->origin_walk},
        {REQUEST_DESTINATION_WALK, 0, KARRI_MAX_RADIUS, &terms->destination_walk}};
    for (size_t k = 0; k < sizeof durations / sizeof *durations; k++) {
        if (csv_is_blank(file, durations[k].column) || is_end_of_trip(file, durations[k].column))
            continue;
        terms->flags |= durations[k].flag;
        TRY(field_seconds(file, durations[k].column, durations[k].most, durations[k].value));
    }
    return KARRI_OK;
}

static karri_status read_terms(scenario_reader *reader, csv *file, request_terms *kept)
{
    karri_request *terms = &kept->request;
    TRY(read_booking(&reader->times, file, kept));
    TRY(read_durations(file, terms));
    bool hard_wait = false;
    if (!csv_is_blank(file, REQUEST_HARD_WAIT))
        TRY(field_flag(file, REQUEST_HARD_WAIT, &hard_wait));
    terms->flags |= hard_wait ? KARRI_REQUEST_HARD_WAIT : 0;
    TRY(loads_read(&reader->loads, file, terms->loads));
    return CSV_PUSH(file, reader->scenario->terms, *kept);
}

static karri_status read_ends(scenario_reader *reader, csv *file, const karri_request *terms,
                              request_row *row)
{
    karri_time radius =
        terms->flags & KARRI_REQUEST_RADIUS ? terms->radius : reader->source->radius;
    snapped_place from, to;
    TRY(place_read_rider(&reader->places, file, REQUEST_ORIGIN, BACKWARD,
                         MAX(radius - terms->origin_walk, 0), &from));
    TRY(place_read_rider(&reader->places, file, REQUEST_DESTINATION, FORWARD,
                         MAX(radius - terms->destination_walk, 0), &to));
    row->origin = from.node;
    row->destination = to.node;
    row->has_blank_end = from.is_blank || to.is_blank;
    if (!csv_has(file, REQUEST_ORIGIN + 1) && !csv_has(file, REQUEST_DESTINATION + 1))
        return KARRI_OK;
    karri_snap snap = {.origin_meters = from.meters,
                       .destination_meters = to.meters,
                       .origin_latitude = from.where.latitude,
                       .origin_longitude = from.where.longitude,
                       .destination_latitude = to.where.latitude,
                       .destination_longitude = to.where.longitude};
    return CSV_PUSH(file, reader->scenario->snaps, snap);
}

static karri_status keep_unread(const scenario_reader *reader, csv *file)
{
    karri_scenario *scenario = reader->scenario;
    TRY(CSV_PUSH(file, scenario->unread_starts, scenario->unread_values.count));
    for (size_t k = 0; k < reader->unread_fields.count; k++) {
        text value = file->row.fields.items[reader->unread_fields.items[k]];
        size_t start = scenario->unread_values.count;
        if (!ARRAY_EXTEND(file->memory, scenario->unread_values, start + text_length(value) + 1))
            return FAIL_NOMEM(file->error);
        memcpy(scenario->unread_values.items + start, value.at, text_length(value));
    }
    return KARRI_OK;
}

/* Taxi records have 0 passengers where the driver entered none. Our own column may not. */
static karri_status read_riders(csv *file, request_row *row)
{
    uint32_t riders = 1;
    if (!csv_is_blank(file, REQUEST_RIDERS) && !csv_row_is_shifted(file))
        TRY(field_count(file, REQUEST_RIDERS, strcmp(file->names[REQUEST_RIDERS], "riders") == 0,
                        &riders));
    row->riders = (uint16_t)MAX(riders, 1);
    return KARRI_OK;
}

/* A spreadsheet's row of totals has no positions, and would pass for a trip to reject. */
static karri_status check_not_total(const csv *file, const request_row *row)
{
    static const char *const words[] = {"total", "totals", "total:", "grand_total", "subtotal",
                                        "sum",   "summe",  "gesamt", "average",     NULL};
    text label = file->row.fields.items[0];
    if (row->origin != KARRI_NO_NODE || row->destination != KARRI_NO_NODE ||
        !text_is_among(label, words))
        return KARRI_OK;
    csv_quote quoted = csv_quoted(label);
    return CSV_FAIL(file, KARRI_ERR_FORMAT,
                    "the row %s looks like a row of totals, not a trip; remove it", quoted.text);
}

static karri_status read_row(csv *file, void *context)
{
    scenario_reader *reader = context;
    karri_scenario *scenario = reader->scenario;
    if (scenario->requests.count == MAX_REQUESTS)
        return CSV_FAIL(file, KARRI_ERR_LIMIT, "more than the limit of %d requests", MAX_REQUESTS);
    request_row row = {.number = (uint32_t)scenario->requests.count};
    request_terms terms = {.line = file->row.line};
    TRY(field_add_id(file, REQUEST_ID, &scenario->request_names));
    timeline_start_row(&reader->times, file, REQUEST_DATE);
    TRY(timeline_read(&reader->times, file, REQUEST_TIME, TIME_EXACT, &row.time));
    if (has_terms(file))
        TRY(read_terms(reader, file, &terms));
    if (reader->source->keeps_unread && reader->unread_fields.count > 0)
        TRY(keep_unread(reader, file));
    TRY(read_ends(reader, file, &terms.request, &row));
    TRY(check_not_total(file, &row));
    TRY(read_riders(file, &row));
    return CSV_PUSH(file, scenario->requests, row);
}

karri_status read_requests(scenario_reader *reader)
{
    static const csv_table table = {
        .columns =
            {"time",       "id",         "date",        "riders",           "origin",
             "origin_lat", "origin_lon", "destination", "destination_lat",  "destination_lon",
             "earliest",   "arrive_by",  "radius",      "max_wait",         "stop_time",
             "max_trip",   "max_ride",   "origin_walk", "destination_walk", "hard_wait"},
        .required = 1,
        .places = {REQUEST_ORIGIN, REQUEST_DESTINATION},
        .aliases = REQUEST_ALIASES,
        .layouts = TRIP_RECORDS,
        .read_header = read_header,
        .read_row = read_row,
        .end_file = scenario_end_file};
    TRY(renaming_check(reader->source->columns, table.columns, LOAD_PREFIX, reader->error));
    return csv_read(&table, reader->source->requests_path, reader->source->columns,
                    &reader->scenario->memory, reader, reader->error);
}

/* A call at 23:30 for 0:30 means the next day, and one at 8:32 for 8:30 means at once. Which it is
 * at 18:00 for 9:00 is a guess, so a time of day may have passed by an hour at most. */
static karri_status check_day(const scenario_reader *reader, const request_terms *kept,
                              karri_time asked)
{
    const karri_request *terms = &kept->request;
    const char *fault = NULL;
    if ((kept->times_of_day & KARRI_REQUEST_EARLIEST) && terms->earliest < asked - HOUR)
        fault = "earliest is over an hour before time";
    else if ((kept->times_of_day & KARRI_REQUEST_ARRIVE_BY) &&
             terms->arrive_by < MAX(asked, terms->earliest) - HOUR)
        fault = "arrive_by is over an hour before time or earliest";
    if (!fault)
        return KARRI_OK;
    return FAIL_AT_LINE(reader, KARRI_ERR_FORMAT, reader->source->requests_path, kept->line,
                        "%s, and may mean the next day; write its date too, or past the first "
                        "midnight go on counting, as in 24:30",
                        fault);
}

/* A time that is not given is 0, which resolves to itself and is never too far ahead. */
static karri_status resolve_booking(const scenario_reader *reader, request_terms *kept,
                                    karri_time asked)
{
    karri_request *terms = &kept->request;
    terms->earliest = timeline_resolve(&reader->times, terms->earliest);
    terms->arrive_by = timeline_resolve(&reader->times, terms->arrive_by);
    karri_time horizon = asked + KARRI_MAX_LEAD;
    if (terms->earliest <= horizon && terms->arrive_by <= horizon)
        return check_day(reader, kept, asked);
    return FAIL_AT_LINE(reader, KARRI_ERR_LIMIT, reader->source->requests_path, kept->line,
                        "%s is further ahead of time than the limit of %d days",
                        terms->earliest > horizon ? "earliest" : "arrive_by",
                        (int)(KARRI_MAX_LEAD / DAY));
}

static bool is_dispatched_before(const request_row *a, const request_row *b)
{
    return a->time != b->time ? a->time < b->time : a->number < b->number;
}

DEFINE_SORT(sort_requests, request_row, is_dispatched_before)

karri_status resolve_requests(scenario_reader *reader)
{
    karri_scenario *scenario = reader->scenario;
    request_row *rows = scenario->requests.items;
    INVARIANT(scenario->terms.count == 0 || scenario->terms.count == scenario->requests.count);
    bool sorted = true;
    for (size_t k = 0; k < scenario->requests.count; k++) {
        rows[k].time = timeline_resolve(&reader->times, rows[k].time);
        if (scenario->terms.count > 0)
            TRY(resolve_booking(reader, &scenario->terms.items[k], rows[k].time));
        if (k > 0 && rows[k].time < rows[k - 1].time)
            sorted = false;
    }
    if (!sorted)
        sort_requests(rows, scenario->requests.count);
    return KARRI_OK;
}
