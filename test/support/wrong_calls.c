/* Calls with one malformed argument each. All must be refused, and change nothing. */
#include "test/support/random_host.h"

enum {
    WRONG_REQUESTS = 29,
    WRONG_VEHICLES = 10,
    WRONG_STEERING = 8,
    WRONG_BREAKS = 7,
    NULL_CALLS = 19,
    NULL_SERVICE_CALLS = 17
};
_Static_assert(WRONG_CALL_COUNT == WRONG_REQUESTS + WRONG_VEHICLES + WRONG_STEERING + WRONG_BREAKS +
                                       NULL_CALLS + NULL_SERVICE_CALLS,
               "every wrong call has a number");

enum { UNUSED_ID = 12345 };

/* Its time is after the clock, which a refusal must not move. */
static karri_request sound_request(const twin *self)
{
    return (karri_request){.size = sizeof(karri_request),
                           .id = UNUSED_ID,
                           .time = self->oracle.now + 1000,
                           .destination = 1};
}

/* Spoils one field, and returns the status that this deserves. */
static karri_status spoil_request(const twin *self, karri_request *request, uint32_t which)
{
    const struct {
        uint32_t *field, value;
        karri_status status;
    } narrow[] = {
        {&request->size, 0, KARRI_ERR_INVALID},
        {&request->origin, self->oracle.town->node_count, KARRI_ERR_INVALID},
        {&request->origin, KARRI_NO_NODE, KARRI_ERR_INVALID},
        {&request->destination, self->oracle.town->node_count, KARRI_ERR_INVALID},
        {&request->riders, KARRI_MAX_CAPACITY + 1, KARRI_ERR_LIMIT},
        {&request->riders, UINT32_MAX, KARRI_ERR_LIMIT},
        {&request->flags, 1U << 31, KARRI_ERR_UNSUPPORTED},
        {&request->flags, KARRI_REQUEST_HARD_WAIT | KARRI_REQUEST_SOFT_WAIT, KARRI_ERR_INVALID},
        {&request->flags, KARRI_REQUEST_HARD_TRIP | KARRI_REQUEST_SOFT_TRIP, KARRI_ERR_INVALID},
        {&request->loads[KARRI_LOAD_KINDS - 1], KARRI_MAX_CAPACITY + 1, KARRI_ERR_LIMIT},
        {&request->reserved, 1, KARRI_ERR_UNSUPPORTED},
        {&request->reserved2, 1, KARRI_ERR_UNSUPPORTED}};
    const struct {
        karri_time *field, value;
        karri_status status;
    } wide[] = {{&request->time, self->oracle.now - 1, KARRI_ERR_CLOCK},
                {&request->time, KARRI_MAX_TIME + 1, KARRI_ERR_LIMIT},
                {&request->time, KARRI_NEVER, KARRI_ERR_LIMIT},
                {&request->radius, -1, KARRI_ERR_INVALID},
                {&request->radius, KARRI_MAX_RADIUS + 1, KARRI_ERR_LIMIT},
                {&request->max_wait, -1, KARRI_ERR_INVALID},
                {&request->max_wait, KARRI_MAX_DURATION + 1, KARRI_ERR_LIMIT},
                {&request->earliest, request->time + KARRI_MAX_LEAD + 1, KARRI_ERR_LIMIT},
                {&request->arrive_by, request->time + KARRI_MAX_LEAD + 1, KARRI_ERR_LIMIT},
                {&request->stop_time, -1, KARRI_ERR_INVALID},
                {&request->stop_time, KARRI_MAX_RADIUS + 1, KARRI_ERR_LIMIT},
                {&request->dropoff_stop_time, -1, KARRI_ERR_INVALID},
                {&request->dropoff_stop_time, KARRI_MAX_RADIUS + 1, KARRI_ERR_LIMIT},
                {&request->max_trip, -1, KARRI_ERR_INVALID},
                {&request->max_trip, KARRI_MAX_TIME + 1, KARRI_ERR_LIMIT},
                {&request->max_ride, -1, KARRI_ERR_INVALID},
                {&request->max_ride, KARRI_MAX_TIME + 1, KARRI_ERR_LIMIT}};
    if (which < sizeof narrow / sizeof *narrow) {
        *narrow[which].field = narrow[which].value;
        return narrow[which].status;
    }
    which -= sizeof narrow / sizeof *narrow;
    request->flags = KARRI_REQUEST_RADIUS | KARRI_REQUEST_MAX_WAIT | KARRI_REQUEST_EARLIEST |
                     KARRI_REQUEST_ARRIVE_BY | KARRI_REQUEST_STOP_TIME | KARRI_REQUEST_MAX_TRIP |
                     KARRI_REQUEST_MAX_RIDE | KARRI_REQUEST_DROPOFF_STOP_TIME;
    *wide[which].field = wide[which].value;
    return wide[which].status;
}

/* A node that is not on the road, or else one that does not exist. */
static karri_node off_the_road(const twin *self)
{
    karri_node node = 0;
    while (node < self->oracle.town->node_count && self->oracle.town->on_road[node])
        node++;
    return node;
}

static karri_status wrong_request(twin *self, uint32_t which, karri_status *expected)
{
    karri_request request = sound_request(self);
    karri_decision decision = {.size = sizeof decision};
    *expected = spoil_request(self, &request, which);
    size_t count = 0;
    switch (self->calls % 4) {
    case 0:
        return karri_insert_request(self->dispatcher, &request, &decision, &self->error);
    case 1:
        return karri_quote_request(self->dispatcher, &request, &decision, &self->error);
    case 2:
        return karri_insert_requests(self->dispatcher, &request, 1, &decision, &count,
                                     &self->error);
    default:
        return karri_quote_options(self->dispatcher, &request, &decision, 1, &count, &self->error);
    }
}

static karri_status wrong_vehicle(twin *self, uint32_t which, karri_status *expected)
{
    static const uint32_t size = sizeof(karri_vehicle);
    const struct {
        karri_vehicle vehicle;
        karri_status status;
    } cases[WRONG_VEHICLES] = {
        {{.size = 0, .capacity = 1}, KARRI_ERR_INVALID},
        {{size, .node = off_the_road(self), .capacity = 1}, KARRI_ERR_INVALID},
        {{size, .capacity = 0}, KARRI_ERR_INVALID},
        {{size, .start = -1, .capacity = 1}, KARRI_ERR_INVALID},
        {{size, .start = 2, .end = 1, .capacity = 1}, KARRI_ERR_INVALID},
        {{size, .capacity = KARRI_MAX_CAPACITY + 1}, KARRI_ERR_LIMIT},
        {{size, .start = KARRI_MAX_TIME + 1, .end = KARRI_NEVER, .capacity = 1}, KARRI_ERR_LIMIT},
        {{size, .capacity = 1, .capacities[2] = KARRI_MAX_CAPACITY + 1}, KARRI_ERR_LIMIT},
        {{size, .capacity = 1, .reserved = 1}, KARRI_ERR_UNSUPPORTED},
        {{size, .capacity = 1, .reserved2 = 1}, KARRI_ERR_UNSUPPORTED}};
    karri_vehicle vehicle = cases[which].vehicle;
    vehicle.id = UNUSED_ID;
    *expected = cases[which].status;
    return karri_fleet_add_vehicle(self->fleet, &vehicle, &self->error);
}

/* A vehicle that may be sent, and so may be steered in any way; or NULL. */
static const oracle_vehicle *free_vehicle(const oracle *model)
{
    for (size_t index = 0; index < model->vehicle_count; index++) {
        const oracle_vehicle *vehicle = &model->vehicles[index];
        if (!vehicle->dwelling && vehicle->last == 0 && !vehicle->retiring)
            return vehicle;
    }
    return NULL;
}

static karri_status wrong_steering(twin *self, uint32_t which, karri_status *expected)
{
    karri_dispatcher *dispatcher = self->dispatcher;
    karri_error *error = &self->error;
    karri_time now = self->oracle.now;
    const oracle_vehicle *vehicle = free_vehicle(&self->oracle);
    karri_id id = vehicle ? vehicle->given.id : UNUSED_ID;
    switch (vehicle ? which : which % 2) {
    case 0:
        *expected = KARRI_ERR_CLOCK;
        return karri_advance(dispatcher, now - 1, error);
    case 1:
        *expected = KARRI_ERR_LIMIT;
        return karri_advance(dispatcher, KARRI_MAX_TIME + 1, error);
    case 2:
        *expected = KARRI_ERR_CLOCK;
        return karri_report_position(dispatcher, id, 0, now - 1, error);
    case 3:
        *expected = KARRI_ERR_LIMIT;
        return karri_report_position(dispatcher, id, 0, KARRI_MAX_TIME + 1, error);
    case 4:
        return karri_report_position(dispatcher, id, off_the_road(self), now, error);
    case 5:
        return karri_set_shift_end(dispatcher, id, -1, error);
    case 6:
        *expected = KARRI_ERR_LIMIT;
        return karri_set_shift_end(dispatcher, id, KARRI_MAX_TIME + 1, error);
    default:
        return karri_send_vehicle(dispatcher, id, off_the_road(self), error);
    }
}

static karri_status wrong_break(twin *self, uint32_t which, karri_status *expected)
{
    static const uint32_t size = sizeof(karri_break);
    const struct {
        karri_break added;
        karri_status status;
    } cases[WRONG_BREAKS] = {
        {{.size = 0}, KARRI_ERR_INVALID},
        {{size, .node = off_the_road(self)}, KARRI_ERR_INVALID},
        {{size, .earliest = -1}, KARRI_ERR_INVALID},
        {{size, .earliest = 2, .latest = 1}, KARRI_ERR_INVALID},
        {{size, .duration = -1}, KARRI_ERR_INVALID},
        {{size, .duration = KARRI_MAX_DURATION + 1}, KARRI_ERR_LIMIT},
        {{size, .earliest = KARRI_MAX_TIME + 1, .latest = KARRI_MAX_TIME + 1}, KARRI_ERR_LIMIT}};
    const oracle_vehicle *vehicle = free_vehicle(&self->oracle);
    if (!vehicle)
        return karri_add_break(self->dispatcher, NULL, &self->error);
    karri_break added = cases[which].added;
    added.id = UNUSED_ID;
    added.vehicle = vehicle->given.id;
    *expected = cases[which].status;
    return karri_add_break(self->dispatcher, &added, &self->error);
}

static karri_status null_call(twin *self, uint32_t which)
{
    karri_dispatcher *dispatcher = self->dispatcher;
    karri_error *error = &self->error;
    karri_request request = sound_request(self);
    karri_decision decision = {.size = sizeof decision};
    karri_vehicle vehicle = {.size = sizeof vehicle, .id = UNUSED_ID, .capacity = 1};
    switch (which) {
    case 0:
        return karri_insert_request(NULL, &request, &decision, error);
    case 1:
        return karri_insert_request(dispatcher, NULL, &decision, error);
    case 2:
        return karri_insert_request(dispatcher, &request, NULL, error);
    case 3:
        return karri_quote_request(NULL, &request, &decision, error);
    case 4:
        return karri_quote_request(dispatcher, &request, NULL, error);
    case 5:
        return karri_commit_quote(NULL, &request, &decision, error);
    case 6:
        return karri_commit_quote(dispatcher, NULL, &decision, error);
    case 7:
        return karri_commit_quote(dispatcher, &request, NULL, error);
    case 8:
        return karri_cancel_request(NULL, 0, error);
    case 9:
        return karri_advance(NULL, request.time, error);
    case 10:
        return karri_retire_vehicle(NULL, 0, error);
    case 11:
        return karri_send_vehicle(NULL, 0, 0, error);
    case 12:
        return karri_report_position(NULL, 0, 0, request.time, error);
    case 13:
        return karri_report_arrival(NULL, 0, error);
    case 14:
        return karri_report_departure(NULL, 0, error);
    case 15:
        return karri_switch_ch(NULL, self->oracle.town->ch, error);
    case 16:
        return karri_switch_ch(dispatcher, NULL, error);
    case 17:
        return karri_fleet_add_vehicle(NULL, &vehicle, error);
    default:
        return karri_fleet_add_vehicle(self->fleet, NULL, error);
    }
}

static karri_status null_service_call(twin *self, uint32_t which)
{
    karri_dispatcher *dispatcher = self->dispatcher;
    karri_error *error = &self->error;
    karri_request request = sound_request(self);
    karri_decision decision = {.size = sizeof decision};
    size_t count = 0;
    switch (which) {
    case 0:
        return karri_insert_requests(NULL, &request, 1, &decision, &count, error);
    case 1:
        return karri_insert_requests(dispatcher, NULL, 1, &decision, &count, error);
    case 2:
        return karri_insert_requests(dispatcher, &request, 1, NULL, &count, error);
    case 3:
        return karri_quote_options(NULL, &request, &decision, 1, &count, error);
    case 4:
        return karri_quote_options(dispatcher, &request, NULL, 1, &count, error);
    case 5:
        return karri_quote_options(dispatcher, &request, &decision, 1, NULL, error);
    case 6:
        return karri_commit_offer(NULL, &request, &decision, NULL, error);
    case 7:
        return karri_commit_offer(dispatcher, NULL, &decision, NULL, error);
    case 8:
        return karri_commit_offer(dispatcher, &request, NULL, NULL, error);
    case 9:
        return karri_report_no_show(NULL, 0, error);
    case 10:
        return karri_remove_vehicle(NULL, 0, &decision, 1, &count, error);
    case 11:
        return karri_set_shift_end(NULL, 0, KARRI_NEVER, error);
    case 12:
        return karri_add_break(NULL, &(karri_break){.size = sizeof(karri_break)}, error);
    case 13:
        return karri_remove_break(NULL, 0, 0, error);
    case 14:
        return karri_set_routes(NULL, NULL, 0, NULL, error);
    case 15:
        return karri_set_routes(dispatcher, NULL, 1, NULL, error);
    default:
        return karri_pin_ride(NULL, 0, 1, error);
    }
}

static karri_status wrong_call(twin *self, uint32_t which, karri_status *expected)
{
    if (which < WRONG_REQUESTS)
        return wrong_request(self, which, expected);
    which -= WRONG_REQUESTS;
    if (which < WRONG_VEHICLES)
        return wrong_vehicle(self, which, expected);
    which -= WRONG_VEHICLES;
    if (which < WRONG_STEERING)
        return wrong_steering(self, which, expected);
    which -= WRONG_STEERING;
    if (which < WRONG_BREAKS)
        return wrong_break(self, which, expected);
    which -= WRONG_BREAKS;
    return which < NULL_CALLS ? null_call(self, which)
                              : null_service_call(self, which - NULL_CALLS);
}

void twin_make_wrong_call(twin *self, uint32_t which)
{
    twin_note(self, "wrong call %u", which);
    karri_status expected = KARRI_ERR_INVALID;
    karri_status status = KARRI_OK;
    do
        status = wrong_call(self, which, &expected);
    while (twin_ran_out(self, status));
    /* A time of -1 is both before the clock and no time at all. */
    if (expected == KARRI_ERR_CLOCK && self->oracle.now == 0 && status == KARRI_ERR_INVALID)
        expected = status;
    twin_agree(self, status, expected);
}
