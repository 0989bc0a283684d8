#include "test/support/stored_town.h"

#include "lib/store/bytes.h"
#include "lib/store/checksum.h"
#include "lib/store/container.h"
#include "test/support/sample_graph.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define INSIST(condition) insist(condition, #condition)

static void insist(bool holds, const char *what)
{
    if (!holds) {
        fprintf(stderr, "stored_town: %s\n", what);
        abort();
    }
}

static karri_timetable *new_timetable(const karri_network *network)
{
    const karri_station stations[] = {{sizeof *stations, 4, 300, .flags = KARRI_STATION_HUB},
                                      {sizeof *stations, 24, .change = 300}};
    const karri_call calls[] = {{sizeof *calls, 0, 0, .arrival = 4000, .departure = 4000},
                                {sizeof *calls, 0, 1, .arrival = 4500, .departure = 4500},
                                {sizeof *calls, 1, 0, .arrival = 9000, .departure = 9000},
                                {sizeof *calls, 1, 1, .arrival = 9500, .departure = 9500}};
    karri_timetable *made = NULL;
    INSIST(karri_timetable_new(&made, network, stations, 2, calls, 4, NULL) == KARRI_OK);
    return made;
}

stored_town *stored_town_new(int32_t delay)
{
    stored_town *self = calloc(1, sizeof *self);
    INSIST(self);
    failing_allocator_init(&self->memory);
    self->error.size = sizeof self->error;
    sample_graph streets = {.vertex_count = STORED_NODES};
    for (uint32_t node = 0; node < STORED_ISLAND; node++) {
        if (node % STORED_SIDE > 0)
            sample_add_street(&streets, node, node - 1, 300 + delay);
        if (node >= STORED_SIDE)
            sample_add_street(&streets, node, node - STORED_SIDE, 400 + delay);
    }
    self->network = sample_network(&streets, 8, &self->memory.allocator);
    sample_free(&streets);
    INSIST(karri_ch_build(&self->ch, self->network, NULL, NULL) == KARRI_OK);
    self->timetable = new_timetable(self->network);
    stored_town_reset(self, NULL);
    const char *parent = getenv("TMPDIR");
    snprintf(self->folder, sizeof self->folder, "%s/karri-XXXXXX", parent ? parent : "/tmp");
    INSIST(mkdtemp(self->folder));
    snprintf(self->path, sizeof self->path, "%s/stored", self->folder);
    return self;
}

bool stored_town_free(stored_town *self)
{
    karri_dispatcher_free(self->dispatcher);
    karri_fleet_free(self->fleet);
    karri_timetable_free(self->timetable);
    karri_ch_free(self->ch);
    karri_network_free(self->network);
    remove(self->path);
    bool clean = rmdir(self->folder) == 0 && self->memory.live_blocks == 0;
    free(self);
    return clean;
}

static void free_shared(void)
{
    INSIST(stored_town_free(stored_town_shared()));
}

stored_town *stored_town_shared(void)
{
    static stored_town *shared;
    if (!shared) {
        shared = stored_town_new(0);
        atexit(free_shared);
    }
    return shared;
}

int stored_town_set_up(void **state)
{
    *state = stored_town_new(0);
    return 0;
}

int stored_town_tear_down(void **state)
{
    return stored_town_free(*state) ? 0 : 1;
}

void stored_town_reset(stored_town *self, const karri_options *options)
{
    karri_dispatcher_free(self->dispatcher);
    karri_fleet_free(self->fleet);
    INSIST(karri_fleet_new(&self->fleet, self->network, &self->memory.allocator, NULL) == KARRI_OK);
    INSIST(karri_dispatcher_new(&self->dispatcher, self->ch, self->fleet, options, NULL) ==
           KARRI_OK);
}

static karri_status add_vehicle(stored_town *self, karri_id id, karri_node node, karri_time start)
{
    karri_vehicle vehicle = {.size = sizeof vehicle,
                             .node = node,
                             .id = id,
                             .start = start,
                             .end = KARRI_NEVER,
                             .capacity = 4};
    return karri_fleet_add_vehicle(self->fleet, &vehicle, NULL);
}

static karri_status ask(stored_town *self, karri_id id, karri_time time, karri_node origin,
                        karri_node destination)
{
    karri_request request = {.size = sizeof request,
                             .riders = 2,
                             .id = id,
                             .time = time,
                             .origin = origin,
                             .destination = destination};
    karri_decision decision = {.size = sizeof decision};
    return karri_insert_request(self->dispatcher, &request, &decision, NULL);
}

void stored_town_play(stored_town *self)
{
    karri_options options = {.size = sizeof options};
    INSIST(karri_options_init(&options, NULL) == KARRI_OK);
    options.flags = KARRI_EVENTS | KARRI_NO_WALK;
    options.radius = 100 * KARRI_SECOND;
    options.alpha = 150;
    stored_town_reset(self, &options);
    INSIST(add_vehicle(self, 11, 0, 0) == KARRI_OK && add_vehicle(self, 12, 24, 0) == KARRI_OK);
    INSIST(ask(self, 101, 0, 1, 20) == KARRI_OK && ask(self, 102, 700, 24, 4) == KARRI_OK);
    INSIST(ask(self, 103, 1000, 15, 22) == KARRI_OK);
    INSIST(add_vehicle(self, 13, 4, 0) == KARRI_OK && add_vehicle(self, 10, 12, 9000) == KARRI_OK);
    INSIST(karri_send_vehicle(self->dispatcher, 13, 0, NULL) == KARRI_OK);
    INSIST(karri_retire_vehicle(self->dispatcher, 12, NULL) == KARRI_OK);
    INSIST(karri_advance(self->dispatcher, 1200, NULL) == KARRI_OK);
}

/* One who boards at once, and one with every term who is booked on vehicle 22. */
static void ask_for_service(stored_town *self)
{
    karri_request requests[] = {{.size = sizeof *requests,
                                 .id = 201,
                                 .origin = 0,
                                 .destination = 4,
                                 .loads[6] = 2,
                                 .any_tags = 1},
                                {.size = sizeof *requests,
                                 .riders = 3,
                                 .id = 202,
                                 .origin = 20,
                                 .destination = 24,
                                 .flags = KARRI_REQUEST_EARLIEST | KARRI_REQUEST_ARRIVE_BY |
                                          KARRI_REQUEST_STOP_TIME | KARRI_REQUEST_MAX_TRIP |
                                          KARRI_REQUEST_MAX_RIDE | KARRI_REQUEST_VEHICLE |
                                          KARRI_REQUEST_HARD_WAIT,
                                 .earliest = 50000,
                                 .arrive_by = 58000,
                                 .stop_time = 1500,
                                 .max_trip = 9000,
                                 .max_ride = 4000,
                                 .vehicle = 22,
                                 .loads[0] = 1}};
    karri_decision decisions[2] = {{.size = sizeof *decisions}};
    size_t decided = 0;
    INSIST(karri_insert_requests(self->dispatcher, requests, 2, decisions, &decided, NULL) ==
           KARRI_OK);
    INSIST(karri_pin_ride(self->dispatcher, 202, 1, NULL) == KARRI_OK);
}

void stored_town_play_service(stored_town *self)
{
    karri_options options = {.size = sizeof options};
    INSIST(karri_options_init(&options, NULL) == KARRI_OK);
    options.flags = KARRI_EVENTS | KARRI_RIDE_EVENTS | KARRI_ROUTE_EVENTS | KARRI_LIMIT_WALK;
    options.radius = 0;
    options.max_walk = 100;
    stored_town_reset(self, &options);
    for (karri_id id = 21; id <= 23; id++) {
        const karri_vehicle vehicle = {.size = sizeof vehicle,
                                       .node = 10 * (id - 21),
                                       .id = id,
                                       .end = 90000,
                                       .capacity = 4,
                                       .tags = id - 20,
                                       .capacities = {1, [6] = 2}};
        const karri_break home = {sizeof home, vehicle.node, 1, id, 90000, 90000, 0};
        INSIST(karri_fleet_add_vehicle(self->fleet, &vehicle, NULL) == KARRI_OK);
        INSIST(karri_add_break(self->dispatcher, &home, NULL) == KARRI_OK);
    }
    const karri_break lunch = {sizeof lunch, 20, 2, 23, 500, 900, 6000};
    INSIST(karri_add_break(self->dispatcher, &lunch, NULL) == KARRI_OK);
    ask_for_service(self);
    INSIST(karri_send_vehicle(self->dispatcher, 22, 14, NULL) == KARRI_OK);
    INSIST(karri_advance(self->dispatcher, 700, NULL) == KARRI_OK);
    INSIST(karri_report_position(self->dispatcher, 21, 1, 9000, NULL) == KARRI_OK);
}

/* A journey by vehicle 31, since no ride is short enough, and a private ride on vehicle 32. */
static void ask_for_journey_and_privacy(stored_town *self)
{
    karri_request requests[] = {{.size = sizeof *requests,
                                 .id = 301,
                                 .origin = 0,
                                 .destination = 24,
                                 .flags = KARRI_REQUEST_MAX_RIDE,
                                 .max_ride = 2000},
                                {.size = sizeof *requests,
                                 .id = 302,
                                 .origin = 21,
                                 .destination = 23,
                                 .flags = KARRI_REQUEST_PRIVATE | KARRI_REQUEST_DROPOFF_STOP_TIME,
                                 .dropoff_stop_time = 70}};
    karri_decision decisions[2] = {{.size = sizeof *decisions}};
    size_t decided = 0;
    INSIST(karri_insert_requests(self->dispatcher, requests, 2, decisions, &decided, NULL) ==
           KARRI_OK);
}

void stored_town_play_live(stored_town *self)
{
    karri_options options = {.size = sizeof options};
    INSIST(karri_options_init(&options, NULL) == KARRI_OK);
    options.flags = KARRI_EVENTS | KARRI_RIDE_EVENTS | KARRI_HOST_DRIVES | KARRI_NO_WALK;
    options.radius = 0;
    options.beta = 6000;
    options.replan_threshold = 500;
    stored_town_reset(self, &options);
    karri_dispatcher *dispatcher = self->dispatcher;
    const karri_journey_options changes = {sizeof changes, KARRI_JOURNEY_TRANSFERS, 100, 50};
    const karri_speed speeds[] = {{sizeof *speeds, 100, 0}, {sizeof *speeds, 50, 20000}};
    INSIST(karri_set_timetable(dispatcher, self->timetable, &changes, NULL) == KARRI_OK);
    INSIST(karri_set_traffic(dispatcher, speeds, 2, KARRI_DAY, NULL) == KARRI_OK);
    INSIST(add_vehicle(self, 31, 0, 0) == KARRI_OK && add_vehicle(self, 32, 20, 0) == KARRI_OK);
    INSIST(add_vehicle(self, 33, 12, 0) == KARRI_OK);
    INSIST(karri_pause_vehicle(dispatcher, 33, 1, NULL) == KARRI_OK);
    INSIST(karri_report_trip(dispatcher, 0, 200, NULL) == KARRI_OK);
    ask_for_journey_and_privacy(self);
    INSIST(karri_advance(dispatcher, 600, NULL) == KARRI_OK);
}

static bool is_excusable(karri_status status)
{
    return status != KARRI_ERR_NOMEM && status != KARRI_ERR_INVALID;
}

static void exercise_vehicle(stored_town *self, karri_id id)
{
    karri_vehicle_state state = {.size = sizeof state};
    karri_waypoint path[STORED_NODES] = {{.size = sizeof *path}};
    size_t count = 0;
    INSIST(karri_get_vehicle(self->dispatcher, id, &state, NULL) == KARRI_OK);
    INSIST(is_excusable(karri_get_leg(self->dispatcher, id, 0, path, STORED_NODES, &count, NULL)));
    if (id % 2 == 0)
        INSIST(is_excusable(karri_report_arrival(self->dispatcher, id, NULL)));
    else if (id % 3 == 0)
        INSIST(is_excusable(karri_report_departure(self->dispatcher, id, NULL)));
    else
        INSIST(is_excusable(karri_send_vehicle(self->dispatcher, id, 7, NULL)));
}

static void exercise_service(stored_town *self)
{
    karri_dispatcher *dispatcher = self->dispatcher;
    const karri_time soon = karri_now(dispatcher) + 3000;
    const karri_break tea = {sizeof tea, 7, 3, 22, soon, soon + 3000, 600};
    const karri_improve_options budget = {.size = sizeof budget, .trials = 3};
    karri_decision rides[16] = {{.size = sizeof *rides}};
    size_t count = 0;
    INSIST(is_excusable(karri_add_break(dispatcher, &tea, NULL)));
    INSIST(is_excusable(karri_remove_break(dispatcher, 23, 2, NULL)));
    INSIST(is_excusable(karri_set_shift_end(dispatcher, 23, KARRI_NEVER, NULL)));
    INSIST(is_excusable(karri_improve(dispatcher, &budget, NULL, NULL)));
    INSIST(is_excusable(karri_rebalance(dispatcher, NULL, NULL, 0, &count, NULL)));
    INSIST(is_excusable(karri_remove_vehicle(dispatcher, 21, rides, 16, &count, NULL)));
    INSIST(is_excusable(karri_report_no_show(dispatcher, 201, NULL)));
}

void stored_town_exercise(stored_town *self)
{
    const karri_time now = karri_now(self->dispatcher);
    karri_id ids[64];
    size_t count = 0;
    if (karri_fleet_vehicles(self->fleet, ids, 64, &count, NULL) == KARRI_OK)
        for (size_t k = 0; k < count; k++)
            exercise_vehicle(self, ids[k]);
    INSIST(is_excusable(karri_cancel_request(self->dispatcher, 103, NULL)));
    INSIST(is_excusable(add_vehicle(self, 14, 3, 0)));
    for (uint32_t k = 0; k < 6; k++)
        INSIST(is_excusable(ask(self, k, now + 170 * k, k * 7 % STORED_NODES, 24 - 3 * k)));
    exercise_service(self);
    INSIST(is_excusable(karri_advance(self->dispatcher, now + 100000, NULL)));
}

blob blob_copy(const void *bytes, size_t length)
{
    blob copy = {calloc(MAX(length, 1), 1), length};
    INSIST(copy.bytes);
    if (bytes)
        memcpy(copy.bytes, bytes, length);
    return copy;
}

blob blob_read(const char *path)
{
    FILE *file = fopen(path, "rb");
    INSIST(file && fseek(file, 0, SEEK_END) == 0);
    blob content = blob_copy(NULL, (size_t)ftell(file));
    rewind(file);
    INSIST(fread(content.bytes, 1, content.length, file) == content.length && fclose(file) == 0);
    return content;
}

blob blob_snapshot(const karri_dispatcher *dispatcher)
{
    size_t length = 0;
    INSIST(karri_snapshot(dispatcher, NULL, 0, &length, NULL) == KARRI_OK);
    blob taken = blob_copy(NULL, length);
    INSIST(karri_snapshot(dispatcher, taken.bytes, length, &taken.length, NULL) == KARRI_OK);
    return taken;
}

void blob_write(blob self, const char *path)
{
    remove(path); /* some file systems flush a file that is overwritten */
    FILE *file = fopen(path, "wb");
    INSIST(file && fwrite(self.bytes, 1, self.length, file) == self.length && fclose(file) == 0);
}

size_t blob_find_section(blob self, const char *tag)
{
    size_t at = HEADER_SIZE;
    while (memcmp(self.bytes + at, tag, TAG_SIZE) != 0) {
        at += TAG_SIZE + 8 + load_number(self.bytes + at + TAG_SIZE, 8);
        INSIST(at + TRAILER_SIZE < self.length);
    }
    return at + TAG_SIZE + 8;
}

void blob_seal(blob self)
{
    if (self.length < HEADER_SIZE + TRAILER_SIZE)
        return;
    const size_t trailer = self.length - TRAILER_SIZE;
    store_number(self.bytes + HEADER_LENGTH, self.length, 8);
    store_number(self.bytes + HEADER_CHECKSUM, checksum_of(self.bytes, HEADER_CHECKSUM), 8);
    store_number(self.bytes + trailer, checksum_of(self.bytes, trailer), 8);
}
