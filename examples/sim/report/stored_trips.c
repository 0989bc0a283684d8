/* Reads a run's trips.csv and journeys.csv back. Columns are found by name, since each release may
 * add some. */
#include "stored_run.h"

#include "../fail.h"
#include "../files.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Release 1.0.0 lacks those from SETS_OUT on, and 1.1.0 the four COORDINATES. */
enum { TIME, ORIGIN, DESTINATION, OUTCOME, VEHICLE, PICKUP, DROPOFF, WAIT, SETS_OUT, COORDINATES };
enum { COLUMNS = COORDINATES + 4 };
static const char *const column_names[COLUMNS] = {
    "time",        "origin",          "destination",    "outcome",  "vehicle",
    "pickup_time", "dropoff_time",    "wait_s",         "sets_out", "origin_lat",
    "origin_lon",  "destination_lat", "destination_lon"};

typedef struct table {
    const char *path;
    char *at;                   /* what is still to be read */
    char separator;             /* a spreadsheet may have changed it */
    size_t row;                 /* from 1, the header */
    size_t places[COLUMNS];     /* of the columns, from 1; 0 if there is none */
    const char *cells[COLUMNS]; /* of this row */
} table;

typedef struct carried {
    const char *vehicle;
    interval aboard;
} carried;

static bool ends_line(char character)
{
    return character == '\n' || character == '\r';
}

/* Unquotes the next cell where it stands. Gives whether its row has another. */
static bool cut_cell(table *rows, char **cell)
{
    char *at = rows->at, *end = at;
    *cell = at;
    for (bool quoted = false; *at && (quoted || (*at != rows->separator && !ends_line(*at)));
         at++) {
        if (*at == '"' && quoted && at[1] == '"')
            *end++ = *at++;
        else if (*at == '"')
            quoted = !quoted;
        else
            *end++ = *at;
    }
    bool more = *at == rows->separator;
    rows->at = *at ? at + 1 : at;
    *end = '\0';
    return more;
}

/* The columns from `first` to `last` must be there. */
static table read_header(const char *path, char *text, int first, int last)
{
    table rows = {.path = path, .at = text, .separator = ',', .row = 1};
    char separator = text[strcspn(text, ",;\t\r\n")];
    if (separator == ';' || separator == '\t')
        rows.separator = separator;
    bool more = true;
    for (size_t place = 1; more; place++) {
        char *name;
        more = cut_cell(&rows, &name);
        for (int column = 0; column < COLUMNS; column++)
            if (!rows.places[column] && strcmp(name, column_names[column]) == 0)
                rows.places[column] = place;
    }
    for (int column = first; column <= last; column++)
        if (!rows.places[column])
            fail("%s: is not karri-sim's: it has no column \"%s\"", path, column_names[column]);
    return rows;
}

static bool read_row(table *rows)
{
    char *filled = rows->at + strspn(rows->at, ",;\t \r\n");
    if (!*filled)
        return false;
    for (char *at = rows->at; at < filled; at++) /* past the empty rows */
        if (ends_line(*at))
            rows->at = at + 1;
    rows->row++;
    for (int column = 0; column < COLUMNS; column++)
        rows->cells[column] = "";
    bool more = true;
    for (size_t place = 1; more; place++) {
        char *cell;
        more = cut_cell(rows, &cell);
        for (int column = 0; column < COLUMNS; column++)
            if (rows->places[column] == place)
                rows->cells[column] = cell;
    }
    return true;
}

static _Noreturn void refuse_cell(const table *rows, int column, const char *expected)
{
    fail("%s: row %zu: %s is \"%.40s\", and not %s", rows->path, rows->row, column_names[column],
         rows->cells[column], expected);
}

static karri_time time_in(const table *rows, int column)
{
    char *end;
    double time = strtod(rows->cells[column], &end) * KARRI_SECOND;
    /* A ride may end after the last time at which one can be asked for. */
    if (end == rows->cells[column] || *end || !(time >= 0 && time <= 2.0 * KARRI_MAX_TIME))
        refuse_cell(rows, column, "a time in seconds");
    return llround(time);
}

static bool has_outcome(const table *rows, const char *word)
{
    return strcmp(rows->cells[OUTCOME], word) == 0;
}

static fate outcome_in(const table *rows)
{
    if (has_outcome(rows, "ride"))
        return SERVED;
    if (has_outcome(rows, "journey"))
        return *rows->cells[WAIT] ? SERVED : BY_TRANSIT_ALONE;
    if (has_outcome(rows, "walk"))
        return WALKED;
    if (!has_outcome(rows, "rejected"))
        refuse_cell(rows, OUTCOME, "ride, journey, walk or rejected");
    return REJECTED;
}

static trip trip_in(const table *rows)
{
    karri_time asked = time_in(rows, TIME);
    trip made = {.sets_out = *rows->cells[SETS_OUT] ? time_in(rows, SETS_OUT) : asked,
                 .outcome = outcome_in(rows)};
    made.booked = made.sets_out > asked;
    made.wait = made.outcome == SERVED ? time_in(rows, WAIT) : 0;
    return made;
}

static carried ride_in(const table *rows)
{
    carried taken = {rows->cells[VEHICLE], {time_in(rows, PICKUP), time_in(rows, DROPOFF)}};
    if (taken.aboard.to < taken.aboard.from)
        refuse_cell(rows, DROPOFF, "after the pickup");
    return taken;
}

/* FNV-1a of when and where a request goes. These are summed, so the rows' order does not matter. */
static uint64_t checksum_of(const table *rows, int first, int last)
{
    const uint64_t prime = 0x100000001b3;
    uint64_t sum = (UINT64_C(0xcbf29ce484222325) ^ (uint64_t)time_in(rows, TIME)) * prime;
    for (int column = first; column <= last; column++, sum *= prime)
        for (const char *at = rows->cells[column]; *at; at++)
            sum = (sum ^ (unsigned char)*at) * prime;
    return sum;
}

static int by_vehicle_and_time(const void *one, const void *other)
{
    const carried *a = one, *b = other;
    int order = strcmp(a->vehicle, b->vehicle);
    return order ? order : (a->aboard.from > b->aboard.from) - (a->aboard.from < b->aboard.from);
}

/* Joins the rides that overlap in one vehicle, so that it counts once. */
static void join_rides(stored_run *loaded, carried *rides, size_t count)
{
    qsort(rides, count, sizeof *rides, by_vehicle_and_time);
    loaded->carrying = allocate(count, sizeof *loaded->carrying);
    for (size_t i = 0; i < count;) {
        carried joined = rides[i++];
        while (i < count && rides[i].aboard.from <= joined.aboard.to &&
               strcmp(rides[i].vehicle, joined.vehicle) == 0)
            joined.aboard = hull_of(joined.aboard, rides[i++].aboard);
        loaded->carrying[loaded->carrying_count++] = joined.aboard;
    }
}

/* The rides of both files. Their vehicles' names lie in the files' texts. */
typedef struct ride_list {
    carried *rides;
    size_t count, capacity;
} ride_list;

static void add_ride(ride_list *list, const table *rows)
{
    list->rides = with_room(list->rides, list->count, &list->capacity, sizeof *list->rides);
    list->rides[list->count++] = ride_in(rows);
}

/* Gives whether any journey has a ride. */
static bool read_requests(stored_run *loaded, ride_list *list, table rows)
{
    bool has_more_rides = false;
    loaded->asked.trips = allocate(0, sizeof(trip));
    for (size_t capacity = 0; read_row(&rows);) {
        trip made = trip_in(&rows);
        loaded->asked.trips =
            with_room(loaded->asked.trips, loaded->asked.count, &capacity, sizeof made);
        loaded->asked.trips[loaded->asked.count++] = made;
        loaded->by_nodes += checksum_of(&rows, ORIGIN, DESTINATION);
        loaded->by_coordinates += rows.places[COORDINATES]
                                      ? checksum_of(&rows, COORDINATES, COLUMNS - 1)
                                      : checksum_of(&rows, ORIGIN, DESTINATION);
        if (has_outcome(&rows, "ride"))
            add_ride(list, &rows);
        else
            has_more_rides |= made.outcome == SERVED;
    }
    sort_demand(&loaded->asked);
    return has_more_rides;
}

void read_stored_trips(stored_run *loaded, const char *folder)
{
    ride_list list = {.rides = allocate(0, sizeof *list.rides)};
    char *path = path_of_output(folder, "trips.csv"), *trips = read_text(path), *journeys = NULL;
    if (read_requests(loaded, &list, read_header(path, trips, TIME, WAIT))) {
        free(path);
        path = path_of_output(folder, "journeys.csv");
        journeys = read_text(path);
        for (table rows = read_header(path, journeys, VEHICLE, DROPOFF); read_row(&rows);)
            if (*rows.cells[VEHICLE])
                add_ride(&list, &rows);
    }
    join_rides(loaded, list.rides, list.count);
    free(list.rides);
    free(journeys);
    free(trips);
    free(path);
}
