/* The public calls that read a scenario from CSV files and hand out its rows. */
#include "lib/io/scenario.h"

#include "lib/api/boundary.h"
#include "lib/network/snap.h"

#include <string.h>

enum { DEFAULT_MAX_SNAP = 500, DEFAULT_RADIUS = 300 * KARRI_SECOND, MAX_WALK_SPEED = 100 };
#define DEFAULT_WALK_SPEED 1.25

static karri_status read_options(const karri_scenario_options *options, scenario_source *source,
                                 karri_error *error)
{
    karri_scenario_options given = {0};
    if (options)
        TRY(struct_read(&given, sizeof given, options, 0, "options", error));
    if (!(given.max_snap >= 0))
        return FAIL(error, KARRI_ERR_INVALID, "options.max_snap must be 0 or more meters");
    source->max_snap = given.max_snap > 0 ? given.max_snap : DEFAULT_MAX_SNAP;
    source->breaks_path = given.breaks_path;
    source->traffic_path = given.traffic_path;
    source->edge_times_path = given.edge_times_path;
    source->columns = given.columns;
    if (!(given.walk_speed >= 0 && given.walk_speed <= MAX_WALK_SPEED))
        return FAIL(error, KARRI_ERR_INVALID,
                    "options.walk_speed must be from 0 to %d meters a second", MAX_WALK_SPEED);
    source->walk_speed = given.walk_speed > 0 ? given.walk_speed : DEFAULT_WALK_SPEED;
    TRY(check_range(given.radius, 0, KARRI_MAX_RADIUS, "options.radius", error));
    if (!(given.flags & KARRI_SCENARIO_SNAP_TO_STOPS))
        source->radius = given.radius > 0 ? given.radius : DEFAULT_RADIUS;
    source->keeps_unread = given.flags & KARRI_SCENARIO_KEEP_UNREAD;
    TRY(check_flags(given.flags, KARRI_SCENARIO_SNAP_TO_STOPS | KARRI_SCENARIO_KEEP_UNREAD,
                    "options.flags", error));
    return check_flags(given.reserved | given.reserved2, 0, "options.reserved", error);
}

karri_status karri_scenario_read(karri_scenario **out, const karri_network *network,
                                 const char *vehicles_path, const char *requests_path,
                                 const karri_scenario_options *options, karri_error *error)
{
    REQUIRE(out, error);
    *out = NULL;
    TRY(network_check_finished(network, error));
    scenario_source source = {.vehicles_path = vehicles_path, .requests_path = requests_path};
    TRY(read_options(options, &source, error));
    return scenario_read(out, network, &source, error);
}

void karri_scenario_free(karri_scenario *scenario)
{
    if (scenario)
        scenario_free(scenario);
}

size_t karri_scenario_vehicle_count(const karri_scenario *scenario)
{
    return scenario ? scenario->vehicles.count : 0;
}

size_t karri_scenario_request_count(const karri_scenario *scenario)
{
    return scenario ? scenario->requests.count : 0;
}

size_t karri_scenario_break_count(const karri_scenario *scenario)
{
    return scenario ? scenario->breaks.count : 0;
}

size_t karri_scenario_period_count(const karri_scenario *scenario)
{
    return scenario ? scenario->periods.count : 0;
}

const char *karri_scenario_load_name(const karri_scenario *scenario, size_t kind)
{
    return scenario ? names_at(&scenario->load_names, kind) : NULL;
}

const char *karri_scenario_unread_column(const karri_scenario *scenario, uint32_t file,
                                         size_t index)
{
    return scenario && file <= KARRI_FILE_EDGE_TIMES ? names_at(&scenario->unread[file], index)
                                                     : NULL;
}

const char *karri_scenario_unread_value(const karri_scenario *scenario, size_t request,
                                        size_t index)
{
    if (!karri_scenario_unread_column(scenario, KARRI_FILE_REQUESTS, index) ||
        request >= scenario->unread_starts.count)
        return NULL;
    const char *value = scenario->unread_values.items +
                        scenario->unread_starts.items[scenario->requests.items[request].number];
    while (index-- > 0)
        value += strlen(value) + 1;
    return value;
}

static karri_status check_index(size_t index, size_t count, const char *rows, karri_error *error)
{
    if (index >= count)
        return FAIL(error, KARRI_ERR_INVALID, "`index` is %zu, but the scenario has %zu %s", index,
                    count, rows);
    return KARRI_OK;
}

karri_status karri_scenario_get_vehicle(const karri_scenario *scenario, size_t index,
                                        karri_vehicle *vehicle, const char **name,
                                        karri_error *error)
{
    REQUIRE(scenario, error);
    TRY(struct_check(vehicle, 0, "vehicle", error));
    TRY(check_index(index, scenario->vehicles.count, "vehicles", error));
    struct_write(vehicle, &scenario->vehicles.items[index].vehicle, sizeof *vehicle);
    if (name)
        *name = scenario->vehicle_names.text.items[index];
    return KARRI_OK;
}

/* The flags whose fields lie within a request of this size. A host built for an earlier version
 * must never be given a flag for a field that it cannot pass on. */
static uint32_t flags_within(size_t size)
{
    static const struct {
        uint32_t flag;
        size_t offset;
    } fields[] = {{KARRI_REQUEST_RADIUS, offsetof(karri_request, radius)},
                  {KARRI_REQUEST_MAX_WAIT, offsetof(karri_request, max_wait)},
                  {KARRI_REQUEST_EARLIEST, offsetof(karri_request, earliest)},
                  {KARRI_REQUEST_ARRIVE_BY, offsetof(karri_request, arrive_by)},
                  {KARRI_REQUEST_STOP_TIME, offsetof(karri_request, stop_time)},
                  {KARRI_REQUEST_MAX_TRIP, offsetof(karri_request, max_trip)},
                  {KARRI_REQUEST_MAX_RIDE, offsetof(karri_request, max_ride)}};
    uint32_t flags = KARRI_REQUEST_HARD_WAIT;
    for (size_t k = 0; k < sizeof fields / sizeof *fields; k++)
        if (fields[k].offset + sizeof(karri_time) <= size)
            flags |= fields[k].flag;
    return flags;
}

static void add_snap(karri_time *walk, double meters, double speed)
{
    *walk = MIN(*walk + walk_of_meters(meters, speed), KARRI_MAX_RADIUS);
}

karri_status karri_scenario_get_request(const karri_scenario *scenario, size_t index,
                                        karri_request *request, const char **name,
                                        karri_error *error)
{
    REQUIRE(scenario, error);
    TRY(struct_check(request, 0, "request", error));
    TRY(check_index(index, scenario->requests.count, "requests", error));
    const request_row *row = &scenario->requests.items[index];
    karri_request found = {0};
    if (scenario->terms.count > 0)
        found = scenario->terms.items[row->number].request;
    found.flags &= flags_within(request->size);
    found.id = index;
    found.time = row->time;
    found.riders = row->riders;
    found.origin = row->origin;
    found.destination = row->destination;
    if (scenario->snaps.count > 0) {
        const karri_snap *snap = &scenario->snaps.items[row->number];
        add_snap(&found.origin_walk, snap->origin_meters, scenario->walk_speed);
        add_snap(&found.destination_walk, snap->destination_meters, scenario->walk_speed);
    }
    struct_write(request, &found, sizeof found);
    if (name)
        *name = scenario->request_names.text.items[row->number];
    return KARRI_OK;
}

karri_status karri_scenario_get_snap(const karri_scenario *scenario, size_t request,
                                     karri_snap *snap, karri_error *error)
{
    REQUIRE(scenario, error);
    TRY(struct_check(snap, 0, "snap", error));
    TRY(check_index(request, scenario->requests.count, "requests", error));
    const request_row *row = &scenario->requests.items[request];
    karri_snap found = {.origin_latitude = NAN,
                        .origin_longitude = NAN,
                        .destination_latitude = NAN,
                        .destination_longitude = NAN};
    if (scenario->snaps.count > 0)
        found = scenario->snaps.items[row->number];
    found.flags = row->has_blank_end ? KARRI_SNAP_BLANK : 0;
    struct_write(snap, &found, sizeof found);
    return KARRI_OK;
}

karri_status karri_scenario_get_break(const karri_scenario *scenario, size_t index,
                                      karri_break *found, karri_error *error)
{
    REQUIRE(scenario, error);
    TRY(struct_check(found, 0, "found", error));
    TRY(check_index(index, scenario->breaks.count, "breaks", error));
    karri_break stored = scenario->breaks.items[index];
    stored.id = index;
    struct_write(found, &stored, sizeof stored);
    return KARRI_OK;
}

karri_status karri_scenario_get_speeds(const karri_scenario *scenario, karri_time *period,
                                       karri_speed *speeds, size_t capacity, size_t *count,
                                       karri_error *error)
{
    REQUIRE(scenario, error);
    REQUIRE(period, error);
    TRY(list_check(speeds, capacity, count, error));
    TRY(list_report(scenario->speeds.count, capacity, count, error));
    *period = scenario->period;
    for (size_t k = 0; capacity > 0 && k < scenario->speeds.count; k++)
        list_write(speeds, k, &scenario->speeds.items[k], sizeof *speeds);
    return KARRI_OK;
}

karri_status karri_scenario_get_edge_times(const karri_scenario *scenario, size_t period,
                                           karri_time *start, uint32_t *edges, karri_time *drives,
                                           size_t capacity, size_t *count, karri_error *error)
{
    REQUIRE(scenario, error);
    REQUIRE(start, error);
    REQUIRE(count, error);
    if (capacity > 0) {
        REQUIRE(edges, error);
        REQUIRE(drives, error);
    }
    if (period >= scenario->periods.count)
        return FAIL(error, KARRI_ERR_INVALID, "`period` is %zu, but the scenario has %zu periods",
                    period, scenario->periods.count);
    const period_row *row = &scenario->periods.items[period];
    const size_t end =
        period + 1 < scenario->periods.count ? row[1].first : scenario->edge_times.count;
    TRY(list_report(end - row->first, capacity, count, error));
    *start = row->time;
    for (size_t k = 0; capacity > 0 && k < *count; k++) {
        const edge_time change = scenario->edge_times.items[row->first + k];
        edges[k] = change.edge;
        drives[k] = change.length == CLOSED ? KARRI_NEVER : change.length;
    }
    return KARRI_OK;
}
