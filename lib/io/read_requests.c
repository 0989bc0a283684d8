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
    return loads_find_columns(&reader->loads, file, LOAD_PREFIX, &reader->scenario->load_names,
                              names_kinds);
}

/* The columns of loads come after all others, so they are among these. */
static bool has_terms(const csv *file)
{
    for (int column = REQUEST_EARLIEST; column < file->column_count; column++)
        if (csv_has(file, column))
            return true;
    return false;
}

static karri_status read_booking(timeline *times, csv *file, karri_request *terms)
{
    if (!csv_is_blank(file, REQUEST_EARLIEST)) {
        terms->flags |= KARRI_REQUEST_EARLIEST;
        TRY(timeline_read(times, file, REQUEST_EARLIEST, TIME_BOOKED, &terms->earliest));
    }
    if (!csv_is_blank(file, REQUEST_ARRIVE_BY)) {
        terms->flags |= KARRI_REQUEST_ARRIVE_BY;
        TRY(timeline_read(times, file, REQUEST_ARRIVE_BY, TIME_BOOKED, &terms->arrive_by));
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

static karri_status read_terms(scenario_reader *reader, csv *file, karri_request *terms)
{
    TRY(read_booking(&reader->times, file, terms));
    TRY(read_durations(file, terms));
    bool hard_wait = false;
    if (!csv_is_blank(file, REQUEST_HARD_WAIT))
        TRY(field_flag(file, REQUEST_HARD_WAIT, &hard_wait));
    terms->flags |= hard_wait ? KARRI_REQUEST_HARD_WAIT : 0;
    TRY(loads_read(&reader->loads, file, terms->loads));
    request_terms kept = {*terms, file->row.line};
    return CSV_PUSH(file, reader->scenario->terms, kept);
}

static karri_status read_ends(place_finder *places, csv *file, bool to_stops, request_row *row)
{
    snapped_place origin, destination;
    TRY(place_read_rider(places, file, REQUEST_ORIGIN, to_stops, &origin));
    TRY(place_read_rider(places, file, REQUEST_DESTINATION, to_stops, &destination));
    row->origin = origin.node;
    row->origin_meters = origin.meters;
    row->destination = destination.node;
    row->destination_meters = destination.meters;
    row->has_blank_end = origin.is_blank || destination.is_blank;
    return KARRI_OK;
}

/* Taxi records have 0 passengers where the driver entered none. */
static karri_status read_riders(csv *file, request_row *row)
{
    uint32_t riders = 1;
    if (!csv_is_blank(file, REQUEST_RIDERS) && !csv_row_is_shifted(file))
        TRY(field_count(file, REQUEST_RIDERS, file->layout ? 0 : 1, &riders));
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
    karri_request terms = {0};
    TRY(field_add_id(file, REQUEST_ID, &scenario->request_names));
    timeline_start_row(&reader->times, file, REQUEST_DATE);
    TRY(timeline_read(&reader->times, file, REQUEST_TIME, TIME_EXACT, &row.time));
    if (has_terms(file))
        TRY(read_terms(reader, file, &terms));
    bool walks = terms.flags & KARRI_REQUEST_RADIUS ? terms.radius > 0 : !reader->source->to_stops;
    TRY(read_ends(&reader->places, file, !walks, &row));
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

/* A time that is not given is 0, which resolves to itself and is never too far ahead. */
static karri_status resolve_booking(const scenario_reader *reader, request_terms *kept,
                                    karri_time asked)
{
    karri_request *terms = &kept->request;
    terms->earliest = timeline_resolve(&reader->times, terms->earliest);
    terms->arrive_by = timeline_resolve(&reader->times, terms->arrive_by);
    karri_time horizon = asked + KARRI_MAX_LEAD;
    if (terms->earliest <= horizon && terms->arrive_by <= horizon)
        return KARRI_OK;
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
