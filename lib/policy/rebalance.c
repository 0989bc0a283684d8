#include "lib/policy/rebalance.h"

#include "ch/base/heap.h"
#include "ch/base/sort.h"

#define MINUTE (60 * KARRI_SECOND)
#define SOON (20 * MINUTE)
#define LONG_ENOUGH (40 * MINUTE)
#define TOO_SHORT (10 * MINUTE)
#define LONGEST_MOVE (60 * MINUTE)
#define NOBODY UINT32_MAX

typedef struct free_vehicle {
    karri_time free_until;
    uint32_t slot, number, zone;
    int32_t shares;
    bool settled;
} free_vehicle;

typedef struct zone_offer {
    int32_t gain;
    int32_t price;
    int32_t drive;
    uint32_t first;  /* vehicle in this zone */
    uint32_t source; /* zone */
} zone_offer;

typedef struct planner {
    const karri_fleet *fleet;
    const karri_allocator *memory;
    const zone_map *map;
    ch_query *road;
    int64_t worth;
    coverage cover;
    ARRAY(free_vehicle) vehicles;
    zone_offer *offers;
    heap queue;
    move_list *moves;
} planner;

static int32_t shares_for(karri_time wait, karri_time stay)
{
    if (wait >= SOON || stay <= 0)
        return 0;
    return (int32_t)(WHOLE_VEHICLE * (SOON - wait) * MIN(stay, LONG_ENOUGH) / (SOON * LONG_ENOUGH));
}

static karri_time free_until(const route *vehicle, uint32_t k)
{
    if (k == last_stop(vehicle))
        return vehicle->end;
    const stop *from = &vehicle->stops.items[k];
    return k == 0 && vehicle->moving ? from[1].arrival - vehicle->move.onward : sets_off(from);
}

static bool count_vehicle(planner *self, uint32_t slot)
{
    const route *vehicle = fleet_route(self->fleet, slot);
    const karri_time now = self->fleet->now;
    const stop *stops = vehicle->stops.items;
    for (uint32_t k = 0; k < vehicle->stops.count; k++) {
        if (stops[k].leg == LEG_IN_TOUR)
            continue;
        const bool on_move = k == 0 && vehicle->moving;
        const karri_time from = MAX(on_move ? vehicle->move.arrival : stops[k].departure, now);
        const karri_time until = free_until(vehicle, k);
        if (until - from < TOO_SHORT)
            continue;
        const free_vehicle found = {
            .free_until = until,
            .slot = slot,
            .number = vehicle->number,
            .zone = self->map->zone_of[on_move ? vehicle->move.target : stops[k].vertex],
            .shares = shares_for(on_move ? 0 : from - now, until - from)};
        self->offers[found.zone].gain += found.shares;
        const bool can_go = k == 0 && !on_move && from == now && may_be_sent(vehicle, now);
        return !can_go || ARRAY_PUSH(self->memory, self->vehicles, found);
    }
    return true;
}

static bool vehicle_less(const free_vehicle *a, const free_vehicle *b)
{
    if (a->zone != b->zone)
        return a->zone < b->zone;
    return a->free_until != b->free_until ? a->free_until > b->free_until : a->number < b->number;
}
DEFINE_SORT(sort_vehicles, free_vehicle, vehicle_less)

static bool move_less(const chosen_move *a, const chosen_move *b)
{
    return a->benefit != b->benefit ? a->benefit > b->benefit : a->number < b->number;
}
DEFINE_SORT(sort_moves, chosen_move, move_less)

static int32_t value_of(const planner *self, uint32_t at, int32_t shares)
{
    const int64_t value = coverage_change(&self->cover, at, shares) * self->worth / ONE_RIDER;
    return (int32_t)MAX(MIN(value, UNREACHED), -UNREACHED);
}

static free_vehicle *next_in(planner *self, uint32_t z)
{
    uint32_t k = self->offers[z].first;
    return k < self->vehicles.count && self->vehicles.items[k].zone == z ? &self->vehicles.items[k]
                                                                         : NULL;
}

static int32_t fade(int32_t gain, int32_t drive)
{
    return (int32_t)(gain * (int64_t)(60 * MINUTE - drive) / (60 * MINUTE));
}

static void find_offers(planner *self, int32_t most)
{
    const graph *links = &self->map->neighbors;
    zone_offer *offers = self->offers;
    for (uint32_t z = 0; z < links->vertex_count; z++) {
        const free_vehicle *vehicle = next_in(self, z);
        offers[z].price = vehicle ? -value_of(self, z, -vehicle->shares) : most;
        offers[z].source = NOBODY;
        offers[z].drive = 0;
        if (offers[z].price < most) {
            offers[z].source = z;
            heap_set(&self->queue, z, offers[z].price);
        } else
            offers[z].price = most;
    }
    while (self->queue.count > 0) {
        const uint32_t z = heap_pop(&self->queue);
        const zone_offer here = offers[z];
        const karri_time spare =
            next_in(self, here.source)->free_until - self->fleet->now - TOO_SHORT;
        for (uint32_t a = links->first[z]; a < links->first[z + 1]; a++) {
            const arc link = links->arcs[a];
            zone_offer *there = &offers[link.head];
            const int32_t length = link.length - link.length / 4;
            if (here.price + length >= there->price ||
                here.drive + length > MIN(spare, LONGEST_MOVE))
                continue;
            there->price = here.price + length;
            there->drive = here.drive + length;
            there->source = here.source;
            heap_set(&self->queue, link.head, there->price);
        }
    }
}

static bool try_move(planner *self, uint32_t target, int32_t least, bool *made)
{
    zone_offer *offer = &self->offers[target];
    free_vehicle *chosen = next_in(self, offer->source);
    *made = false;
    if (!chosen)
        return true;
    const route *vehicle = fleet_route(self->fleet, chosen->slot);
    const stop *here = vehicle->stops.items;
    const zone *to = &self->map->zones.items[target];
    const int32_t loss = -value_of(self, chosen->zone, -chosen->shares);
    coverage_add(&self->cover, chosen->zone, -chosen->shares);
    int32_t gain = value_of(self, target, WHOLE_VEHICLE);
    if (fade(gain, offer->drive) - loss - offer->drive > least) {
        const int32_t drive = ch_distance(self->road, here->vertex, to->center, LONGEST_MOVE);
        karri_time until = vehicle->end;
        int64_t extra = drive;
        if (vehicle->stops.count > 1) {
            const int32_t onward = ch_distance(self->road, to->center, here[1].vertex, UNREACHED);
            until = onward < UNREACHED ? MIN(until, here[1].arrival - onward) : 0;
        }
        const karri_time stay = until - self->fleet->now - drive;
        if (drive < UNREACHED && stay >= TOO_SHORT &&
            (to->on_main_roads ||
             ch_distance(self->road, to->center, here->vertex, UNREACHED) < UNREACHED)) {
            const int32_t shares = shares_for(0, stay);
            if (shares != WHOLE_VEHICLE)
                gain = value_of(self, target, shares);
            const int64_t benefit = fade(gain, drive) - loss - extra;
            if (benefit > least) {
                *made = true;
                coverage_add(&self->cover, target, shares);
                self->offers[offer->source].first++;
                return ARRAY_PUSH(
                    self->memory, *self->moves,
                    (chosen_move){benefit, chosen->slot, chosen->number, to->center, drive});
            }
        }
    }
    coverage_add(&self->cover, chosen->zone, chosen->shares);
    return true;
}

static bool run_round(planner *self)
{
    const uint32_t count = (uint32_t)self->map->zones.count;
    const uint8_t *flags = self->fleet->network->flags;
    zone_offer *offers = self->offers;
    int32_t most = 0;
    for (uint32_t z = 0; z < count; z++) {
        offers[z].gain = flags[self->map->zones.items[z].center] & KARRI_NODE_MEETING_POINT
                             ? value_of(self, z, WHOLE_VEHICLE)
                             : 0;
        most = MAX(most, offers[z].gain);
    }
    find_offers(self, most);
    const int32_t least = (int32_t)(60 * 10);
    for (uint32_t z = 0; z < count; z++) {
        const int32_t net = fade(offers[z].gain, offers[z].drive) + offers[z].drive -
                            offers[z].price - offers[z].drive;
        if (offers[z].source != NOBODY && offers[z].source != z && net > least)
            heap_set(&self->queue, z, -net);
    }
    while (self->queue.count > 0) {
        const uint32_t z = heap_pop(&self->queue);
        if (!next_in(self, offers[z].source))
            continue;
        const int32_t gain = value_of(self, z, WHOLE_VEHICLE);
        const int32_t net = fade(gain, offers[z].drive) - offers[z].price;
        bool again = gain < offers[z].gain;
        offers[z].gain = gain;
        if (!again && !try_move(self, z, least, &again))
            return false;
        if (again && net > least)
            heap_set(&self->queue, z, -net);
    }
    return true;
}

static bool plan(planner *self, const rebalance_terms *terms)
{
    const karri_fleet *fleet = self->fleet;
    if (terms->forecast)
        expect_forecast(&self->cover, fleet, terms->forecast, terms->forecast_count);
    else
        expect_recent_demand(&self->cover, fleet);
    if (!coverage_prepare(&self->cover))
        return false;
    for (uint32_t slot = 0; slot < fleet->vehicles.count; slot++)
        if (!fleet_route(fleet, slot)->closed && !count_vehicle(self, slot))
            return false;
    for (uint32_t z = 0; z < self->map->zones.count; z++) {
        if (self->offers[z].gain)
            coverage_add(&self->cover, z, self->offers[z].gain);
        self->offers[z].first = NOBODY;
    }
    sort_vehicles(self->vehicles.items, self->vehicles.count);
    for (uint32_t k = (uint32_t)self->vehicles.count; k-- > 0;)
        self->offers[self->vehicles.items[k].zone].first = k;
    for (int round = 0; round < 3; round++) {
        const size_t before = self->moves->count;
        if (!run_round(self))
            return false;
        if (self->moves->count == before)
            break;
    }
    sort_moves(self->moves->items, self->moves->count);
    return true;
}

bool rebalance_choose(engine *self, const rebalance_terms *terms, move_list *out)
{
    const karri_fleet *fleet = self->fleet;
    const model_rules *rules = &self->index->rules;
    ch_query *road = self->search->queries[KARRI_DRIVE];
    const int32_t reach =
        (int32_t)MIN(MAX(rules->max_wait - rules->stop_time, 2 * MINUTE), 6 * MINUTE);
    if (!self->zones)
        self->zones = zone_map_new(&fleet->memory, fleet->network, road, reach);
    if (!self->zones)
        return false;
    const uint32_t count = (uint32_t)self->zones->zones.count;
    planner work = {.fleet = fleet,
                    .memory = &fleet->memory,
                    .map = self->zones,
                    .road = road,
                    .worth = 20 * MINUTE * terms->effort / 100,
                    .moves = out};
    work.offers = memory_zeroed(work.memory, count, sizeof *work.offers);
    const bool done = coverage_init(&work.cover, work.map) && work.offers &&
                      heap_init(&work.queue, work.memory, count) && plan(&work, terms);
    coverage_free(&work.cover);
    heap_free(&work.queue, work.memory);
    memory_release(work.memory, work.offers);
    memory_release(work.memory, work.vehicles.items);
    return done;
}
