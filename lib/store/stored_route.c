#include "lib/store/stored_route.h"

enum { SHORTEST_STORED_STOP = 25, SHORTEST_STORED_RIDE = 100 };

void put_load(writer *out, load amount)
{
    const load carried = without_privacy(amount);
    put_array(out, carried.of, LOAD_LANES, sizeof *carried.of);
}

load get_load(reader *in)
{
    load amount;
    for (int kind = 0; kind < LOAD_LANES; kind++)
        amount.of[kind] =
            (uint16_t)get_between(in, 2, 0, KARRI_MAX_CAPACITY, "a load is out of range");
    return amount;
}

/* The stay of a riders' stop follows from its rides, but for stop 0, where some have alighted. */
static void put_stop(writer *out, const karri_network *network, const stop *at)
{
    put_number(out, at->kind, 1);
    put_number(out, network->node_of[at->vertex], 4);
    put_time(out, at->opens);
    put_time(out, at->held_until);
    put_number(out, (uint32_t)at->stay, 4);
    if (at->kind == STOP_BREAK) {
        put_number(out, at->break_id, 8);
        put_time(out, at->latest_arrival);
    }
}

void put_route(writer *out, const karri_network *network, const route *self)
{
    put_number(out, self->id, 8);
    put_load(out, self->capacity);
    put_number(out, self->tags, 8);
    put_time(out, self->start);
    put_time(out, self->end);
    put_number(out, self->phase, 1);
    put_number(out,
               (self->retiring ? STORED_RETIRING : 0U) | (self->moving ? STORED_MOVING : 0U) |
                   (self->told_holding ? STORED_HOLDING : 0U) | (self->paused ? STORED_PAUSED : 0U),
               1);
    put_time(out, self->stops.items[0].arrival);
    if (self->moving)
        put_number(out, network->node_of[self->move.target], 4);
    put_number(out, self->stops.count, 2);
    for (size_t k = 0; k < self->stops.count; k++)
        put_stop(out, network, &self->stops.items[k]);
    put_number(out, self->rides.count, 2);
    for (size_t r = 0; r < self->rides.count; r++)
        put_ride(out, network, &self->rides.items[r]);
    put_number(out, network->node_of[self->last_seen], 4);
    put_time(out, self->overdue_since);
}

/* It need not be on the road: a change of travel times can close the roads around a vehicle. */
uint32_t get_vertex(reader *in, const karri_network *network)
{
    const uint64_t node = get_number(in, 4);
    return reader_expect(in, node < network->node_count, "a node is out of range")
               ? network->vertex_of[node]
               : 0;
}

void get_shift_and_phase(reader *in, route *self, uint64_t last_flag)
{
    self->start = get_time(in, KARRI_MAX_TIME);
    self->end = get_time(in, KARRI_NEVER);
    reader_expect(
        in, self->end == KARRI_NEVER || (self->start <= self->end && self->end <= KARRI_MAX_TIME),
        "a shift's end is out of range");
    self->phase = (uint8_t)get_between(in, 1, PARKED, UNDER_WAY, "a vehicle's phase is unknown");
    const uint64_t flags =
        get_between(in, 1, 0, 2 * last_flag - 1, "a vehicle's flags are unknown");
    self->retiring = flags & STORED_RETIRING;
    self->moving = flags & STORED_MOVING;
    self->told_holding = flags & STORED_HOLDING;
    self->paused = flags & STORED_PAUSED;
}

bool get_stop_count(reader *in, route *self, size_t size)
{
    const size_t count = (size_t)get_between(in, 2, 1, 2 * KARRI_MAX_RIDES + KARRI_MAX_BREAKS + 1,
                                             "a route's length is out of range");
    if (!reader_has(in, count, size) ||
        !reader_allocated(in, ARRAY_EXTEND(in->memory, self->stops, count)))
        return false;
    for (size_t k = 0; k < count; k++)
        self->stops.items[k].length = UNMEASURED;
    return true;
}

bool get_ride_count(reader *in, route *self, size_t size)
{
    const size_t count =
        (size_t)get_between(in, 2, 0, KARRI_MAX_RIDES, "a route has too many rides");
    return reader_has(in, count, size) &&
           reader_allocated(in, ARRAY_EXTEND(in->memory, self->rides, count));
}

static void get_stop(reader *in, const karri_network *network, route *vehicle, stop *at)
{
    at->kind = (uint8_t)get_between(in, 1, STOP_RIDERS, STOP_PLACE, "a stop's kind is unknown");
    at->vertex = get_vertex(in, network);
    at->opens = get_time(in, LATEST_STORED_TIME);
    at->held_until = get_time(in, LATEST_STORED_TIME);
    at->stay = (int32_t)get_between(in, 4, 0, KARRI_MAX_DURATION, "a stay is out of range");
    if (at->kind != STOP_BREAK)
        return;
    at->break_id = get_number(in, 8);
    at->latest_arrival = get_time(in, KARRI_MAX_TIME);
    reader_expect(in, ++vehicle->breaks <= KARRI_MAX_BREAKS, "a route has too many breaks");
}

static bool get_plan(reader *in, const karri_fleet *fleet, route *self)
{
    self->id = get_number(in, 8);
    self->capacity = get_load(in);
    reader_expect(in, self->capacity.of[SEATS] > 0, "a capacity is out of range");
    self->tags = get_number(in, 8);
    get_shift_and_phase(in, self, in->version >= 3 ? STORED_PAUSED : STORED_HOLDING);
    const karri_time time = get_time(in, self->phase == DWELLING ? fleet->now : LATEST_STORED_TIME);
    if (self->moving)
        self->move.target = get_vertex(in, fleet->network);
    if (!get_stop_count(in, self, SHORTEST_STORED_STOP))
        return false;
    for (size_t k = 0; k < self->stops.count; k++)
        get_stop(in, fleet->network, self, &self->stops.items[k]);
    self->stops.items[0].arrival = self->stops.items[0].departure = time;
    if (!get_ride_count(in, self, SHORTEST_STORED_RIDE))
        return false;
    for (size_t r = 0; r < self->rides.count; r++)
        get_ride(in, fleet, self, &self->rides.items[r]);
    return in->status == KARRI_OK;
}

bool get_route(reader *in, const karri_fleet *fleet, const model_rules *rules, route *self)
{
    if (!(in->version == 1 ? get_route_1(in, fleet, rules, self) : get_plan(in, fleet, self)))
        return false;
    self->last_seen = self->stops.items[0].vertex;
    if (in->version >= 3) {
        self->last_seen = get_vertex(in, fleet->network);
        self->overdue_since = get_time(in, fleet->host_drives ? fleet->now : 0);
    }
    return in->status == KARRI_OK;
}
