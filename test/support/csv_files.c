/* Writes CSV files for tests, and describes what was read from them. */
#include "test/support/csv_files.h"

#include "lib/base/errors.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void insist(bool condition, const char *what)
{
    if (!condition) {
        fprintf(stderr, "csv_files: %s\n", what);
        abort();
    }
}

void csv_files_write(csv_files *self, csv_name name, const void *bytes, size_t length)
{
    if (name == TRAFFIC_CSV)
        self->options.traffic_path = length > 0 ? self->paths[name] : NULL;
    remove(self->paths[name]); /* some file systems flush a file that is overwritten */
    FILE *file = fopen(self->paths[name], "wb");
    insist(file && fwrite(bytes, 1, length, file) == length && fclose(file) == 0, "cannot write");
}

void csv_files_write_text(csv_files *self, csv_name name, const char *text)
{
    csv_files_write(self, name, text, strlen(text));
}

csv_files *csv_files_new(void)
{
    static const char *const starts[CSV_NAMES][2] = {
        {"nodes.csv", "id,lat,lon,stop\na,52.5,13.4,1\nb,52.501,13.4,1\nc,52.502,13.4,0\n"
                      "d,52.503,13.4,1\npath,52.504,13.4,1\n"},
        {"edges.csv", "from,to,drive,walk\na,b,9,\nb,a,9,\nb,c,9,\nc,b,9,\nc,d,9,\nd,path,,80\n"},
        {"vehicles.csv", "id,node,capacity,start,end\n"},
        {"requests.csv", "id,time,origin,destination\n"},
        {"breaks.csv", "vehicle,node,earliest,latest,duration\n"},
        {"traffic.csv", ""}};
    csv_files *self = calloc(1, sizeof *self);
    insist(self, "out of memory");
    const char *parent = getenv("TMPDIR");
    snprintf(self->folder, sizeof self->folder, "%s/karri-XXXXXX", parent ? parent : "/tmp");
    insist(mkdtemp(self->folder), "cannot make a folder");
    for (csv_name name = 0; name < CSV_NAMES; name++) {
        char path[sizeof self->paths[name]];
        snprintf(path, sizeof path, "%s/%s", self->folder, starts[name][0]);
        memcpy(self->paths[name], path, sizeof path);
        csv_files_write_text(self, name, starts[name][1]);
    }
    failing_allocator_init(&self->memory);
    self->options.size = sizeof self->options;
    self->options.breaks_path = self->paths[BREAKS_CSV];
    self->error.size = sizeof self->error;
    insist(csv_files_read_network(self) == KARRI_OK, self->outcome);
    return self;
}

static void free_handles(csv_files *self)
{
    karri_scenario_free(self->scenario);
    karri_network_free(self->network);
    self->scenario = NULL;
    insist(self->memory.live_blocks == 0, "memory leaked");
}

void csv_files_free(csv_files *self)
{
    free_handles(self);
    for (csv_name name = 0; name < CSV_NAMES; name++)
        remove(self->paths[name]);
    rmdir(self->folder);
    free(self);
}

PRINTF_LIKE(2, 3) static void say(csv_files *self, const char *format, ...)
{
    size_t used = strlen(self->outcome);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(self->outcome + used, sizeof self->outcome - used, format, arguments);
    va_end(arguments);
}

static bool start_outcome(csv_files *self, karri_status status)
{
    size_t folder = strlen(self->folder);
    self->outcome[0] = '\0';
    if (status != KARRI_OK) {
        bool in_folder = strncmp(self->error.message, self->folder, folder) == 0;
        say(self, "%s", self->error.message + (in_folder ? folder + 1 : 0));
    }
    return status == KARRI_OK;
}

static karri_place place_of(const csv_files *self, karri_node node)
{
    karri_place place = {.size = sizeof place, .name = "-"};
    if (node != KARRI_NO_NODE)
        insist(karri_network_get_node(self->network, node, &place, NULL) == KARRI_OK, "bad node");
    return place;
}

static void say_length(csv_files *self, karri_time time)
{
    if (time == KARRI_NEVER)
        say(self, " -");
    else
        say(self, " %" PRId64, time);
}

karri_status csv_files_read_network(csv_files *self)
{
    free_handles(self);
    karri_status status =
        karri_network_read(&self->network, self->folder, &self->memory.allocator, &self->error);
    if (!start_outcome(self, status))
        return status;
    for (karri_node node = 0; node < karri_network_node_count(self->network); node++) {
        karri_place place = place_of(self, node);
        say(self, "%s %.12g %.12g %" PRIu32 "|", place.name, place.latitude, place.longitude,
            place.flags);
    }
    karri_edge edge = {.size = sizeof edge};
    for (size_t k = 0; karri_network_get_edge(self->network, k, &edge, NULL) == KARRI_OK; k++) {
        say(self, "%s>%s", place_of(self, edge.from).name, place_of(self, edge.to).name);
        say_length(self, edge.drive);
        say_length(self, edge.walk);
        say(self, " %.12g|", edge.meters);
    }
    return status;
}

static void say_loads(csv_files *self, const uint32_t *amounts)
{
    for (size_t kind = 0; kind < KARRI_LOAD_KINDS; kind++) {
        const char *name = karri_scenario_load_name(self->scenario, kind);
        insist(name || amounts[kind] == 0, "a load of no kind");
        if (amounts[kind] > 0)
            say(self, " %s=%" PRIu32, name, amounts[kind]);
    }
}

static void say_vehicle(csv_files *self, size_t index)
{
    const char *name = NULL;
    karri_vehicle van = {.size = sizeof van};
    insist(!karri_scenario_get_vehicle(self->scenario, index, &van, &name, NULL), "bad vehicle");
    say(self, "%s %s %" PRIu32 " %" PRId64 " %" PRId64, name, place_of(self, van.node).name,
        van.capacity, van.start, van.end);
    say_loads(self, van.capacities);
    say(self, "|");
}

static void say_terms(csv_files *self, const karri_request *trip)
{
    const struct {
        uint32_t flag;
        const char *name;
        karri_time value;
    } terms[] = {{KARRI_REQUEST_EARLIEST, "earliest", trip->earliest},
                 {KARRI_REQUEST_ARRIVE_BY, "arrive_by", trip->arrive_by},
                 {KARRI_REQUEST_RADIUS, "radius", trip->radius},
                 {KARRI_REQUEST_MAX_WAIT, "max_wait", trip->max_wait},
                 {KARRI_REQUEST_STOP_TIME, "stop_time", trip->stop_time},
                 {KARRI_REQUEST_MAX_TRIP, "max_trip", trip->max_trip},
                 {KARRI_REQUEST_MAX_RIDE, "max_ride", trip->max_ride}};
    for (size_t k = 0; k < sizeof terms / sizeof *terms; k++)
        if (trip->flags & terms[k].flag)
            say(self, " %s=%" PRId64, terms[k].name, terms[k].value);
    if (trip->flags & KARRI_REQUEST_HARD_WAIT)
        say(self, " hard_wait");
    if (trip->origin_walk > 0 || trip->destination_walk > 0)
        say(self, " walks=%" PRId64 ",%" PRId64, trip->origin_walk, trip->destination_walk);
}

static void say_request(csv_files *self, size_t index)
{
    const char *name = NULL;
    karri_request trip = {.size = sizeof trip};
    karri_snap snap = {.size = sizeof snap};
    insist(!karri_scenario_get_request(self->scenario, index, &trip, &name, NULL) &&
               !karri_scenario_get_snap(self->scenario, index, &snap, NULL),
           "bad request");
    say(self, "%s %" PRId64 " %s>%s %" PRIu32, name, trip.time, place_of(self, trip.origin).name,
        place_of(self, trip.destination).name, trip.riders);
    say_terms(self, &trip);
    say_loads(self, trip.loads);
    say(self, "%s|", snap.flags & KARRI_SNAP_BLANK ? " blank" : "");
}

static void say_break(csv_files *self, size_t index)
{
    const char *name = NULL;
    karri_break rest = {.size = sizeof rest};
    karri_vehicle van = {.size = sizeof van};
    insist(!karri_scenario_get_break(self->scenario, index, &rest, NULL) && rest.id == index &&
               !karri_scenario_get_vehicle(self->scenario, rest.vehicle, &van, &name, NULL),
           "bad break");
    say(self, "%s %s %" PRId64 " %" PRId64 " %" PRId64 "|", name, place_of(self, rest.node).name,
        rest.earliest, rest.latest, rest.duration);
}

static void say_speeds(csv_files *self)
{
    static karri_speed speeds[KARRI_MAX_SPEEDS] = {{.size = sizeof *speeds}};
    karri_time period = 0;
    size_t count = 0;
    insist(
        !karri_scenario_get_speeds(self->scenario, &period, speeds, KARRI_MAX_SPEEDS, &count, NULL),
        "bad speeds");
    for (size_t k = 0; k < count; k++) {
        insist(speeds[k].time < period && speeds[k].time > (k ? speeds[k - 1].time : -1),
               "bad speed");
        say(self, "%lld %u|", (long long)speeds[k].time, speeds[k].speed);
    }
    if (count > 0)
        say(self, "every %lld", (long long)period);
}

karri_status csv_files_read_scenario(csv_files *self)
{
    karri_scenario_free(self->scenario);
    karri_status status =
        karri_scenario_read(&self->scenario, self->network, self->paths[VEHICLES_CSV],
                            self->paths[REQUESTS_CSV], &self->options, &self->error);
    if (!start_outcome(self, status))
        return status;
    for (size_t k = 0; k < karri_scenario_vehicle_count(self->scenario); k++)
        say_vehicle(self, k);
    for (size_t k = 0; k < karri_scenario_request_count(self->scenario); k++)
        say_request(self, k);
    for (size_t k = 0; k < karri_scenario_break_count(self->scenario); k++)
        say_break(self, k);
    say_speeds(self);
    return status;
}

static karri_status read_again(csv_files *self, csv_name name)
{
    return name <= EDGES_CSV ? csv_files_read_network(self) : csv_files_read_scenario(self);
}

const char *csv_files_try(csv_files *self, csv_name name, const char *text)
{
    csv_files_write_text(self, name, text);
    read_again(self, name);
    return self->outcome;
}

/* Gives `cause` if the file is refused for it, and otherwise the outcome, for cmocka to show. */
const char *csv_files_cause(csv_files *self, csv_name name, const char *text, const char *cause)
{
    csv_files_write_text(self, name, text);
    return read_again(self, name) != KARRI_OK && strstr(self->outcome, cause) ? cause
                                                                              : self->outcome;
}

static csv_files *shared;

static void free_shared(void)
{
    csv_files_free(shared);
}

csv_files *csv_files_shared(void)
{
    if (!shared) {
        shared = csv_files_new();
        insist(atexit(free_shared) == 0, "cannot clean up");
    }
    return shared;
}

bool csv_files_try_parts(csv_files *self, csv_name first, csv_name last, const uint8_t *bytes,
                         size_t length)
{
    for (csv_name name = first; name <= last; name++) {
        const uint8_t *cut = name < last ? memchr(bytes, '\f', length) : NULL;
        size_t part = cut ? (size_t)(cut - bytes) : length, taken = part + (cut != NULL);
        csv_files_write(self, name, bytes, part);
        bytes += taken;
        length -= taken;
    }
    karri_status status = read_again(self, first);
    if (status == KARRI_OK)
        return true;
    if (status == KARRI_ERR_INVALID && strstr(self->outcome, "columns: ") == self->outcome)
        return false;
    const char *colon = strchr(self->outcome, ':');
    insist(status == KARRI_ERR_FORMAT || status == KARRI_ERR_LIMIT, self->outcome);
    insist(colon && colon[1] >= '1' && colon[1] <= '9', self->outcome);
    return false;
}

int csv_files_set_up(void **state)
{
    *state = csv_files_new();
    return 0;
}

int csv_files_tear_down(void **state)
{
    csv_files_free(*state);
    return 0;
}
