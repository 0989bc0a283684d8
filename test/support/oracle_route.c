/* The oracle's routes: their stops and times, and where a vehicle is. */
#include "test/support/oracle.h"

#include <string.h>

void oracle_copy_vehicle(oracle_vehicle *copy, const oracle_vehicle *vehicle)
{
    memcpy(copy, vehicle,
           offsetof(oracle_vehicle, stops) + (vehicle->last + 1) * sizeof *vehicle->stops);
    memcpy(copy->rides, vehicle->rides, vehicle->ride_count * sizeof *vehicle->rides);
}

oracle_stop *oracle_open_stop(oracle_vehicle *vehicle, uint32_t at, karri_node node)
{
    for (uint32_t stop = ++vehicle->last; stop > at; stop--)
        vehicle->stops[stop] = vehicle->stops[stop - 1];
    vehicle->stops[at] = (oracle_stop){.plan.node = node};
    for (uint32_t index = 0; index < vehicle->ride_count; index++) {
        karri_ride *ride = &vehicle->rides[index].plan;
        ride->pickup_stop += ride->pickup_stop >= at;
        ride->dropoff_stop += ride->dropoff_stop >= at;
    }
    return &vehicle->stops[at];
}

void oracle_close_stop(oracle_vehicle *vehicle, uint32_t at)
{
    for (uint32_t stop = at; stop < vehicle->last; stop++)
        vehicle->stops[stop] = vehicle->stops[stop + 1];
    vehicle->last--;
    for (uint32_t index = 0; index < vehicle->ride_count; index++) {
        karri_ride *ride = &vehicle->rides[index].plan;
        ride->pickup_stop -= ride->pickup_stop >= at && ride->pickup_stop > 0;
        ride->dropoff_stop -= ride->dropoff_stop >= at;
    }
}

void oracle_forget_ride(oracle_vehicle *vehicle, uint32_t index)
{
    for (vehicle->ride_count--; index < vehicle->ride_count; index++)
        vehicle->rides[index] = vehicle->rides[index + 1];
}

karri_node oracle_heading(const oracle_vehicle *vehicle)
{
    if (vehicle->target != KARRI_NO_NODE || vehicle->last == 0)
        return vehicle->target;
    return vehicle->stops[1].plan.node;
}

uint32_t oracle_status(const oracle_vehicle *vehicle)
{
    const oracle_stop *start = &vehicle->stops[0];
    if (vehicle->dwelling)
        return is_break(start) ? KARRI_VEHICLE_ON_BREAK : KARRI_VEHICLE_DWELLING;
    if (vehicle->target != KARRI_NO_NODE)
        return KARRI_VEHICLE_MOVING;
    if (vehicle->last == 0)
        return KARRI_VEHICLE_IDLE;
    return start->plan.sets_off > start->plan.departure ? KARRI_VEHICLE_HOLDING
                                                        : KARRI_VEHICLE_DRIVING;
}

karri_time oracle_finish(const oracle_vehicle *vehicle)
{
    return vehicle->last > 0 || vehicle->dwelling ? vehicle->stops[vehicle->last].plan.departure
                                                  : 0;
}

karri_time oracle_move_end(const oracle *self, const oracle_vehicle *vehicle)
{
    return oracle_reach(self, vehicle->move_start.time,
                        oracle_drive_time(self, vehicle->move_start.node, vehicle->target));
}

bool oracle_move_fits(const oracle *self, const oracle_vehicle *vehicle)
{
    if (vehicle->target == KARRI_NO_NODE || vehicle->last == 0)
        return true;
    const oracle_stop *next = &vehicle->stops[1];
    karri_waypoint start = vehicle->move_start;
    karri_time straight =
        oracle_reach(self, start.time, oracle_drive_time(self, start.node, next->plan.node));
    karri_time onward = oracle_drive_time(self, vehicle->target, next->plan.node);
    return oracle_reach(self, oracle_move_end(self, vehicle), onward) <=
           later_of(straight, next->opens);
}

uint32_t oracle_load(const oracle_vehicle *vehicle, uint32_t loads[KARRI_LOAD_KINDS])
{
    uint32_t riders = 0;
    memset(loads, 0, KARRI_LOAD_KINDS * sizeof *loads);
    for (uint32_t index = 0; index < vehicle->ride_count; index++) {
        const oracle_ride *ride = &vehicle->rides[index];
        if (is_waiting(ride))
            continue;
        riders += ride->plan.riders;
        for (int kind = 0; kind < KARRI_LOAD_KINDS; kind++)
            loads[kind] += ride->plan.loads[kind];
    }
    return riders;
}

void oracle_start_from(oracle_vehicle *vehicle, karri_node node, karri_time time)
{
    vehicle->dwelling = false;
    vehicle->stops[0] =
        (oracle_stop){.plan = {.node = node, .arrival = time, .departure = time, .sets_off = time}};
}

void oracle_start_move(oracle_vehicle *vehicle, karri_node target)
{
    const karri_stop *start = &vehicle->stops[0].plan;
    vehicle->target = target;
    vehicle->move_start = (karri_waypoint){.node = start->node, .time = start->departure};
}

/* What the riders of a stop ask of it. */
typedef struct demands {
    karri_time stay, ready;
} demands;

/* Counts who boards and alights at each stop, and leaves the change of load there as its load. */
static void gather_riders(oracle_vehicle *vehicle, demands *asked)
{
    for (uint32_t at = 0; at <= vehicle->last; at++) {
        oracle_stop *stop = &vehicle->stops[at];
        stop->plan.boarding = stop->plan.alighting = stop->plan.load = 0;
        memset(stop->plan.loads, 0, sizeof stop->plan.loads);
        asked[at] = (demands){stop->least_stay, stop->held_until};
    }
    for (uint32_t index = 0; index < vehicle->ride_count; index++) {
        const oracle_ride *ride = &vehicle->rides[index];
        uint32_t on = ride->plan.pickup_stop;
        uint32_t off = ride->plan.dropoff_stop;
        karri_stop *pickup = &vehicle->stops[on].plan;
        karri_stop *dropoff = &vehicle->stops[off].plan;
        if (is_waiting(ride)) {
            pickup->boarding++;
            asked[on].stay = later_of(asked[on].stay, ride->trip->stop_time);
            asked[on].ready = later_of(asked[on].ready, ride->trip->leaves + ride->walk_to_pickup);
        }
        dropoff->alighting++;
        asked[off].stay = later_of(asked[off].stay, ride->trip->dropoff_stop_time);
        pickup->load += ride->plan.riders;
        dropoff->load -= ride->plan.riders;
        for (int kind = 0; kind < KARRI_LOAD_KINDS; kind++) {
            pickup->loads[kind] += ride->plan.loads[kind];
            dropoff->loads[kind] -= ride->plan.loads[kind];
        }
    }
}

/* A host that drives may arrive before a stop opens. The stay then counts from the opening. */
static void stay(oracle_stop *stop, demands asked)
{
    karri_time begins = later_of(stop->plan.arrival, stop->opens);
    stop->plan.sets_off = stop->plan.departure = later_of(begins + asked.stay, asked.ready);
}

bool oracle_drive(const oracle *self, oracle_vehicle *vehicle, karri_time clock)
{
    demands asked[ORACLE_MAX_STOPS];
    oracle_stop *stops = vehicle->stops;
    gather_riders(vehicle, asked);
    asked[0].ready = later_of(asked[0].ready, clock);
    if (vehicle->dwelling) {
        stops[0].least_stay = asked[0].stay; /* a stay that has begun is never cut short */
        stay(&stops[0], asked[0]);
    }
    stops[0].plan.sets_off = stops[0].plan.departure;
    for (uint32_t at = 1; at <= vehicle->last; at++) {
        karri_stop *from = &stops[at - 1].plan;
        karri_stop *to = &stops[at].plan;
        karri_time length = oracle_drive_time(self, from->node, to->node);
        if (length == KARRI_NEVER)
            return false;
        oracle_leg leg = oracle_time_leg(self, from->departure, length, stops[at].opens);
        to->arrival = leg.arrival;
        from->sets_off = leg.sets_off;
        stay(&stops[at], asked[at]);
        to->load += from->load;
        for (int kind = 0; kind < KARRI_LOAD_KINDS; kind++)
            to->loads[kind] += from->loads[kind];
    }
    for (uint32_t index = 0; index < vehicle->ride_count; index++) {
        karri_ride *ride = &vehicle->rides[index].plan;
        ride->vehicle = vehicle->given.id;
        if (ride->status == KARRI_RIDE_WAITING)
            ride->pickup_time = stops[ride->pickup_stop].plan.departure;
        ride->dropoff_time = stops[ride->dropoff_stop].plan.arrival;
    }
    return true;
}

static size_t oracle_path(oracle *self, karri_node from, karri_node to)
{
    karri_error error = {.size = sizeof error};
    size_t count = 0;
    must_succeed(karri_query_path(self->query, KARRI_DRIVE, from, to, NULL, 0, &count, &error),
                 &error);
    self->path = must_resize(self->path, count, sizeof *self->path);
    self->path[0] = (karri_waypoint){.size = sizeof *self->path};
    must_succeed(
        karri_query_path(self->query, KARRI_DRIVE, from, to, self->path, count, &count, &error),
        &error);
    self->saw_wrong_path |= !town_is_shortest_path(self->town, from, to, self->path, count);
    return count;
}

size_t oracle_timed_path(oracle *self, karri_waypoint start, karri_node to, karri_time arrival)
{
    size_t count = oracle_path(self, start.node, to);
    for (size_t at = 0; at < count; at++)
        self->path[at].time = oracle_reach(self, start.time, self->path[at].time);
    self->path[count - 1].time = later_of(self->path[count - 1].time, arrival);
    return count;
}

karri_waypoint oracle_position(oracle *self, const oracle_vehicle *vehicle)
{
    const karri_stop *stop = &vehicle->stops[0].plan;
    karri_waypoint start = {.node = stop->node, .time = stop->departure};
    if (vehicle->target != KARRI_NO_NODE)
        start = vehicle->move_start;
    if (!vehicle->under_way || start.time >= self->now)
        return (karri_waypoint){.node = start.node, .time = later_of(start.time, self->now)};
    size_t count =
        oracle_timed_path(self, start, oracle_heading(vehicle),
                          vehicle->target == KARRI_NO_NODE ? vehicle->stops[1].plan.arrival : 0);
    size_t next = 0;
    while (next + 1 < count && self->path[next].time < self->now)
        next++;
    return (karri_waypoint){.node = self->path[next].node,
                            .time = later_of(self->path[next].time, self->now)};
}

/* When the first leg of the plan as it stands begins, counted from a position. For a vehicle on a
 * move that is as long before its next stop as the drive from there would take. */
static karri_time first_leg_from(const oracle *self, const oracle_vehicle *vehicle,
                                 karri_waypoint position)
{
    const oracle_stop *next = &vehicle->stops[1];
    if (vehicle->last == 0)
        return position.time;
    if (vehicle->target == KARRI_NO_NODE)
        return later_of(vehicle->stops[0].plan.sets_off, position.time);
    oracle_leg leg = oracle_time_leg(
        self, position.time, oracle_drive_time(self, position.node, next->plan.node), next->opens);
    return next->plan.arrival - (leg.arrival - leg.sets_off);
}

void oracle_catch_up(oracle *self, oracle_vehicle *vehicle)
{
    if (vehicle->dwelling)
        return;
    karri_waypoint position = oracle_position(self, vehicle);
    karri_time sets_off = first_leg_from(self, vehicle, position);
    oracle_start_from(vehicle, position.node, position.time);
    vehicle->stops[0].plan.sets_off = sets_off;
}

void oracle_restart(oracle *self, oracle_vehicle *vehicle)
{
    oracle_catch_up(self, vehicle);
    vehicle->diverted |= vehicle->under_way;
    vehicle->target = KARRI_NO_NODE;
}
