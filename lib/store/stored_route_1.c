/* Reading a route of snapshot format 1. Its rides did not keep their requests, so each gets the
 * trip that asks for just what it was promised: from its pickup to its dropoff, with no walk. */
#include "lib/store/stored_route.h"

enum { STORED_STOP_SIZE = 4, STORED_RIDE_SIZE = 51 };

static trip trip_of_promises(const karri_fleet *fleet, const model_rules *rules,
                             const ride *promised)
{
    return (trip){.stop_time = (int32_t)rules->stop_time,
                  .dropoff_stop_time = (int32_t)rules->stop_time,
                  .max_ride = NO_RIDE_LIMIT,
                  .counts_from = MIN(promised->ready, fleet->now),
                  .wait_limit = MIN(promised->promised.pickup, LATEST_STORED_TIME),
                  .trip_limit = promised->promised.dropoff,
                  .arrive_by = KARRI_NEVER,
                  .origin = promised->pickup.vertex,
                  .destination = promised->dropoff.vertex,
                  .direct = UNREACHED,
                  .hard_wait = rules->hard_wait,
                  .hard_trip = rules->hard_trip};
}

static karri_time get_promise(reader *in)
{
    const karri_time promise = get_time(in, KARRI_NEVER);
    return promise > LATEST_STORED_TIME ? KARRI_NEVER : promise;
}

static void get_ride_1(reader *in, const karri_fleet *fleet, const model_rules *rules,
                       const route *vehicle, ride *out)
{
    const karri_id id = get_number(in, 8);
    const uint16_t riders =
        (uint16_t)get_between(in, 2, 1, vehicle->capacity.of[SEATS], "a party does not fit");
    get_ride_stops(in, vehicle, out);
    out->pickup.vertex = get_vertex(in, fleet->network);
    out->ready = get_time(in, fleet->now + KARRI_MAX_RADIUS);
    out->published.pickup = get_time(in, fleet->now);
    out->promised.pickup = get_promise(in);
    out->promised.dropoff = get_promise(in);
    if (in->status == KARRI_OK)
        out->dropoff.vertex = vehicle->stops.items[out->dropoff_stop].vertex;
    out->trip = trip_of_promises(fleet, rules, out);
    out->trip.id = id;
    out->trip.load.of[SEATS] = riders;
}

/* A move was stored with its start, and with stop 0 at the node that the vehicle had got to. */
static bool get_stops_1(reader *in, const karri_fleet *fleet, const model_rules *rules, route *self)
{
    anchor start = {.time =
                        get_time(in, self->phase == DWELLING ? fleet->now : LATEST_STORED_TIME)};
    const karri_time held_until = get_time(in, KARRI_MAX_TIME);
    if (self->moving) {
        start.time = get_time(in, start.time);
        start.vertex = get_vertex(in, fleet->network);
        self->move.target = get_vertex(in, fleet->network);
    }
    if (!get_stop_count(in, self, STORED_STOP_SIZE))
        return false;
    stop *stops = self->stops.items;
    for (size_t k = 0; k < self->stops.count; k++)
        stops[k].vertex = get_vertex(in, fleet->network);
    route_set_start(self, (anchor){start.time, self->moving ? start.vertex : stops[0].vertex});
    if (self->phase == DWELLING) {
        stops[0].kind = STOP_RIDERS;
        stops[0].stay = (int32_t)rules->stop_time;
        stops[0].held_until = held_until;
    }
    return true;
}

bool get_route_1(reader *in, const karri_fleet *fleet, const model_rules *rules, route *self)
{
    self->id = get_number(in, 8);
    self->capacity.of[SEATS] =
        (uint16_t)get_between(in, 2, 1, KARRI_MAX_CAPACITY, "a capacity is out of range");
    get_shift_and_phase(in, self, STORED_MOVING);
    if (!get_stops_1(in, fleet, rules, self) || !get_ride_count(in, self, STORED_RIDE_SIZE))
        return false;
    for (size_t r = 0; r < self->rides.count; r++)
        get_ride_1(in, fleet, rules, self, &self->rides.items[r]);
    return in->status == KARRI_OK;
}
