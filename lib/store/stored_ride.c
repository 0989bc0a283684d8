/* A ride in a snapshot: its place in the route, its promises as made, and its whole trip. */
#include "lib/store/stored_route.h"

enum {
    STORED_BOOKED = 1,
    STORED_HARD_WAIT = 2,
    STORED_HARD_TRIP = 4,
    STORED_NAMED = 8,
    STORED_SOFT_FILTER = 16,
    STORED_FIRST_RIDE = 32,
    STORED_LAST_RIDE = 64,
    STORED_PRIVATE = 128
};

static void put_point(writer *out, const karri_network *network, meeting_point at)
{
    put_number(out, network->node_of[at.vertex], 4);
    put_number(out, (uint32_t)at.walk, 4);
}

static meeting_point get_point(reader *in, const karri_network *network)
{
    const uint32_t vertex = get_vertex(in, network);
    return (meeting_point){
        vertex, (int32_t)get_between(in, 4, 0, KARRI_MAX_RADIUS, "a walk is out of range")};
}

void put_trip(writer *out, const karri_network *network, const trip *self)
{
    put_number(out, self->id, 8);
    put_load(out, self->load);
    put_number(out,
               (self->booked ? STORED_BOOKED : 0U) | (self->hard_wait ? STORED_HARD_WAIT : 0U) |
                   (self->hard_trip ? STORED_HARD_TRIP : 0U) |
                   (self->filter.is_named ? STORED_NAMED : 0U) |
                   (self->filter.is_soft ? STORED_SOFT_FILTER : 0U) |
                   (load_is_private(self->load) ? STORED_PRIVATE : 0U) |
                   self->part * (unsigned)STORED_FIRST_RIDE,
               1);
    put_number(out, network->node_of[self->origin], 4);
    put_number(out, network->node_of[self->destination], 4);
    put_number(out, (uint32_t)self->direct, 4);
    put_number(out, (uint32_t)self->stop_time, 4);
    put_number(out, (uint32_t)self->max_ride, 4);
    put_time(out, self->counts_from);
    put_time(out, self->wait_limit);
    put_time(out, self->trip_limit);
    put_time(out, self->arrive_by);
    put_number(out, self->filter.all_tags, 8);
    put_number(out, self->filter.any_tags, 8);
    put_number(out, self->filter.vehicle, 8);
    put_number(out, (uint32_t)self->dropoff_stop_time, 4);
}

/* A time that may also be KARRI_NEVER. */
static karri_time get_limit(reader *in)
{
    const karri_time limit = get_time(in, KARRI_NEVER);
    return reader_expect(in, limit == KARRI_NEVER || limit <= LATEST_STORED_TIME,
                         "a time is out of range")
               ? limit
               : 0;
}

void get_trip(reader *in, const karri_fleet *fleet, trip *out)
{
    static const char *const fault = "a ride's terms are out of range";
    out->id = get_number(in, 8);
    out->load = get_load(in);
    reader_expect(in, out->load.of[SEATS] > 0, "a party is empty");
    const uint64_t flags =
        get_between(in, 1, 0, in->version > 2 ? UINT8_MAX : STORED_FIRST_RIDE - 1, fault);
    out->load.of[SEATS] |= flags & STORED_PRIVATE ? PRIVATE_PARTY : 0;
    out->booked = flags & STORED_BOOKED;
    out->hard_wait = flags & STORED_HARD_WAIT;
    out->hard_trip = flags & STORED_HARD_TRIP;
    out->filter.is_named = flags & STORED_NAMED;
    out->filter.is_soft = flags & STORED_SOFT_FILTER;
    out->part = (uint8_t)((flags & (STORED_FIRST_RIDE | STORED_LAST_RIDE)) / STORED_FIRST_RIDE);
    reader_expect(in, out->part <= KARRI_LAST_RIDE, fault);
    out->origin = get_vertex(in, fleet->network);
    out->destination = get_vertex(in, fleet->network);
    out->direct = (int32_t)get_between(in, 4, 0, UNREACHED, fault);
    out->stop_time = (int32_t)get_between(in, 4, 0, KARRI_MAX_RADIUS, fault);
    out->max_ride = (int32_t)get_between(in, 4, 0, NO_RIDE_LIMIT, fault);
    out->counts_from = get_time(in, out->part == KARRI_WHOLE_RIDE ? fleet->now + KARRI_MAX_LEAD
                                                                  : LATEST_STORED_TIME);
    out->wait_limit = get_time(in, LATEST_STORED_TIME);
    out->trip_limit = get_limit(in);
    out->arrive_by = get_limit(in);
    out->filter.all_tags = get_number(in, 8);
    out->filter.any_tags = get_number(in, 8);
    out->filter.vehicle = get_number(in, 8);
    out->dropoff_stop_time =
        in->version > 2 ? (int32_t)get_between(in, 4, 0, KARRI_MAX_RADIUS, fault) : out->stop_time;
}

void put_ride(writer *out, const karri_network *network, const ride *self)
{
    put_number(out, self->aboard, 1);
    put_number(out, self->pickup_stop, 2);
    put_number(out, self->dropoff_stop, 2);
    put_number(out, self->pinned, 1);
    put_point(out, network, self->pickup);
    put_point(out, network, self->dropoff);
    put_time(out, self->ready);
    put_time(out, self->aboard ? self->published.pickup : 0);
    put_time(out, self->promised.pickup);
    put_time(out, self->promised.dropoff);
    put_trip(out, network, &self->trip);
    put_number(out, (uint64_t)(self->untold.pickup + KARRI_MAX_DURATION), 4);
    put_number(out, (uint64_t)(self->untold.dropoff + KARRI_MAX_DURATION), 4);
}

void get_ride_stops(reader *in, const route *vehicle, ride *out)
{
    out->published_slot = NO_SLOT;
    out->aboard = get_between(in, 1, 0, 1, "a ride's status is unknown") != 0;
    out->pickup_stop = (uint16_t)get_number(in, 2);
    out->dropoff_stop = (uint16_t)get_between(in, 2, out->pickup_stop + 1U, last_stop(vehicle),
                                              "a ride's stops are out of order");
}

/* It is stored with an offset, since it may be negative. */
static karri_time get_untold(reader *in)
{
    const uint64_t most = 2 * (uint64_t)KARRI_MAX_DURATION;
    return (karri_time)get_between(in, 4, 0, most, "a time is out of range") - KARRI_MAX_DURATION;
}

void get_ride(reader *in, const karri_fleet *fleet, const route *vehicle, ride *out)
{
    get_ride_stops(in, vehicle, out);
    out->pinned = get_between(in, 1, 0, 1, "a ride's status is unknown") != 0;
    out->pickup = get_point(in, fleet->network);
    out->dropoff = get_point(in, fleet->network);
    out->ready = get_time(in, LATEST_STORED_TIME);
    out->published.pickup = get_time(in, fleet->now);
    out->promised.pickup = get_limit(in);
    out->promised.dropoff = get_limit(in);
    get_trip(in, fleet, &out->trip);
    if (in->version >= 3) {
        out->untold.pickup = get_untold(in);
        out->untold.dropoff = get_untold(in);
    }
    const karri_time sets_out = out->ready - out->pickup.walk;
    reader_expect(in,
                  sets_out >= out->trip.counts_from &&
                      (!out->trip.booked || sets_out == out->trip.counts_from),
                  "a ride's times do not fit each other");
}
