/* A move's benefit is what its vehicle is worth at the target, less what it is worth where it
 * stands, less the drive. All three are in tenths of a second of driving.
 *
 * There are too many pairs of vehicle and target to try. So one search over the zones finds each
 * target's cheapest vehicle, and those moves are made best first. Targets that are still in need
 * then search for more vehicles themselves. Both searches only propose: each move is priced anew,
 * by its true drive and with the moves before it made. */
#include "lib/policy/rebalance/rebalance.h"

#include "ch/base/heap.h"
#include "ch/base/sort.h"
#include "lib/policy/rebalance/supply.h"

/* No move is this long, and a move's gain fades in proportion: meanwhile the demand changes. */
#define LONGEST_MOVE ((int32_t)(2 * HOUR))

/* A smaller benefit is within the error of the estimate. */
#define LEAST_BENEFIT MINUTE

/* A zone as a target, with the cheapest vehicle that it could get. */
typedef struct target {
    int32_t gain;    /* from one more vehicle, as last estimated */
    int32_t price;   /* that vehicle's worth where it stands, plus its drive */
    int32_t drive;   /* over the graph of zones */
    uint32_t source; /* its zone, or NO_ZONE */
} target;

typedef struct planner {
    const karri_fleet *fleet;
    const zone_map *map;
    ch_query *road;
    uint32_t zone_count;
    int64_t worth; /* of serving one more rider an hour */
    coverage cover;
    supply free;
    target *targets;
    heap wanting; /* targets, by the benefit that they promise */
    move_list *moves;

    /* For the searches over zones: */
    heap queue;
    int32_t *drive_to; /* UNREACHED between searches */
    uint32_t *reached;
    uint32_t reached_count;
} planner;

/* ---- Pricing one move ---- */

static int32_t worth_of(const planner *self, int64_t riders)
{
    return (int32_t)MIN(MIN(riders, UINT32_MAX) * self->worth / ONE_RIDER, UNREACHED / 2);
}

static int32_t gain_at(const planner *self, uint32_t at, int32_t shares)
{
    return worth_of(self, coverage_change(&self->cover, at, shares));
}

static int32_t loss_without(const planner *self, const free_vehicle *taken)
{
    return worth_of(self, -coverage_change(&self->cover, taken->zone, -taken->shares));
}

static int32_t benefit_of(int32_t gain, int32_t drive, int32_t price)
{
    return (int32_t)((int64_t)gain * (LONGEST_MOVE - drive) / LONGEST_MOVE) - price;
}

static bool has_time_for(const planner *self, const free_vehicle *each, int32_t drive)
{
    return drive < LONGEST_MOVE && self->fleet->now + drive + SHORTEST_STAY <= each->free_until;
}

typedef struct move_times {
    int32_t drive;
    int32_t added_drive; /* with the longer way to its next stop, if it must soon go there */
    karri_time stay;     /* until it must leave the target; 0 if it cannot go there */
} move_times;

static move_times time_move(const planner *self, const route *vehicle, const zone *to)
{
    const stop *here = vehicle->stops.items;
    const int32_t drive = ch_distance(self->road, here->vertex, to->center, LONGEST_MOVE);
    const karri_time arrival = reach(vehicle->traffic, self->fleet->now, drive);
    move_times out = {drive, drive, vehicle->end - arrival};
    const bool could_strand =
        !to->on_main_roads &&
        ch_distance(self->road, to->center, here->vertex, UNREACHED) >= UNREACHED;
    if (drive >= UNREACHED || could_strand)
        return (move_times){0};
    if (vehicle->stops.count == 1)
        return out;
    const int32_t onward = ch_distance(self->road, to->center, here[1].vertex, UNREACHED);
    if (onward >= UNREACHED)
        return (move_times){0};
    out.stay = MIN(out.stay, leave(vehicle->traffic, here[1].arrival, onward) - arrival);
    if (out.stay < HOUR)
        out.added_drive += MAX(onward - here->length, 0);
    return out;
}

/* Sends a zone's next vehicle to another if that pays. There is room in `moves`. */
static bool try_move(planner *self, uint32_t from, uint32_t to)
{
    const free_vehicle *taken = supply_next(&self->free, from);
    if (!taken || from == to)
        return false;
    const zone *there = &self->map->zones.items[to];
    const move_times times = time_move(self, fleet_route(self->fleet, taken->slot), there);
    const int32_t shares = shares_of_vehicle(0, times.stay);
    if (shares == 0)
        return false;
    const int32_t price = loss_without(self, taken) + times.added_drive;
    coverage_add(&self->cover, from, -taken->shares);
    const int32_t benefit = benefit_of(gain_at(self, to, shares), times.drive, price);
    if (benefit <= LEAST_BENEFIT) {
        coverage_add(&self->cover, from, taken->shares);
        return false;
    }
    coverage_add(&self->cover, to, shares);
    supply_take(&self->free, from);
    self->moves->items[self->moves->count++] =
        (chosen_move){benefit, taken->slot, taken->number, there->center, times.drive};
    return true;
}

/* ---- Each target's cheapest vehicle ---- */

/* Returns the largest gain. */
static int32_t estimate_gains(planner *self)
{
    const uint8_t *flags = self->fleet->network->flags;
    int32_t most = 0;
    for (uint32_t z = 0; z < self->zone_count; z++) {
        const bool may_stop = flags[self->map->zones.items[z].center] & KARRI_NODE_MEETING_POINT;
        self->targets[z].gain = may_stop ? worth_of(self, coverage_estimate(&self->cover, z)) : 0;
        most = MAX(most, self->targets[z].gain);
    }
    return most;
}

/* A Dijkstra search from all free vehicles at once, each starting at its worth where it stands. */
static void find_cheapest_vehicles(planner *self, int32_t highest_price)
{
    const graph *links = &self->map->neighbors[FORWARD];
    target *targets = self->targets;
    for (uint32_t z = 0; z < self->zone_count; z++) {
        const free_vehicle *own = supply_next(&self->free, z);
        const int32_t price = own ? MIN(loss_without(self, own), highest_price) : highest_price;
        targets[z] = (target){targets[z].gain, price, 0, price < highest_price ? z : NO_ZONE};
        if (price < highest_price)
            heap_set(&self->queue, z, price);
    }
    while (self->queue.count > 0) {
        const uint32_t z = heap_pop(&self->queue);
        const target here = targets[z];
        const free_vehicle *vehicle = supply_next(&self->free, here.source);
        for (uint32_t a = links->first[z]; a < links->first[z + 1]; a++) {
            const arc link = links->arcs[a];
            target *next = &targets[link.head];
            if (here.price + link.length >= next->price ||
                !has_time_for(self, vehicle, here.drive + link.length))
                continue;
            *next = (target){next->gain, here.price + link.length, here.drive + link.length,
                             here.source};
            heap_set(&self->queue, link.head, next->price);
        }
    }
}

static void queue_if_wanting(planner *self, uint32_t z)
{
    const target *each = &self->targets[z];
    const int32_t benefit = benefit_of(each->gain, each->drive, each->price);
    if (each->source != NO_ZONE && benefit > LEAST_BENEFIT)
        heap_set(&self->wanting, z, -benefit);
}

static void queue_wanting_targets(planner *self)
{
    for (uint32_t z = 0; z < self->zone_count; z++)
        queue_if_wanting(self, z);
}

/* Takes the target that promises most, or NO_ZONE. A move lowers the gains around its target, so a
 * gain that is found to have fallen has to queue again. */
static uint32_t next_target_zone(planner *self)
{
    while (self->wanting.count > 0) {
        const uint32_t z = heap_pop(&self->wanting);
        const int32_t before = self->targets[z].gain;
        self->targets[z].gain = gain_at(self, z, WHOLE_VEHICLE);
        if (self->targets[z].gain >= before)
            return z;
        queue_if_wanting(self, z);
    }
    return NO_ZONE;
}

static void send_cheapest_vehicles(planner *self)
{
    queue_wanting_targets(self);
    for (uint32_t z; (z = next_target_zone(self)) != NO_ZONE;)
        if (try_move(self, self->targets[z].source, z))
            queue_if_wanting(self, z);
}

/* ---- More vehicles for one target ---- */

static void visit_zone(planner *self, uint32_t z, int32_t drive)
{
    if (drive >= self->drive_to[z] || drive >= LONGEST_MOVE)
        return;
    if (self->drive_to[z] == UNREACHED)
        self->reached[self->reached_count++] = z;
    self->drive_to[z] = drive;
    heap_set(&self->queue, z, drive);
}

/* A zone's next vehicle queues by its price, with the zones' count added to the zone as its id. */
static void offer_vehicle(planner *self, uint32_t z)
{
    const free_vehicle *next = supply_next(&self->free, z);
    if (next && has_time_for(self, next, self->drive_to[z]))
        heap_set(&self->queue, self->zone_count + z, loss_without(self, next) + self->drive_to[z]);
}

/* A Dijkstra search backwards from the target, which takes vehicles in order of price for as long
 * as one could pay. Returns how many zones it has reached. */
static uint32_t draw_vehicles(planner *self, uint32_t to)
{
    const graph *links = &self->map->neighbors[BACKWARD];
    int32_t *gain = &self->targets[to].gain;
    self->reached_count = 0;
    visit_zone(self, to, 0);
    while (self->queue.count > 0 && *gain - heap_min_key(&self->queue) > LEAST_BENEFIT) {
        const uint32_t id = heap_pop(&self->queue), z = id % self->zone_count;
        if (id < self->zone_count) {
            offer_vehicle(self, z);
            for (uint32_t a = links->first[z]; a < links->first[z + 1]; a++)
                visit_zone(self, links->arcs[a].head, self->drive_to[z] + links->arcs[a].length);
        } else if (try_move(self, z, to)) {
            *gain = gain_at(self, to, WHOLE_VEHICLE);
            offer_vehicle(self, z);
        }
    }
    heap_clear(&self->queue);
    for (uint32_t k = 0; k < self->reached_count; k++)
        self->drive_to[self->reached[k]] = UNREACHED;
    return self->reached_count;
}

/* Where vehicles are scarce most searches find none, so their work is limited. */
static void draw_more_vehicles(planner *self)
{
    int64_t zones_left = 2 * (int64_t)MAX(self->zone_count, 1000);
    for (uint32_t z = 0; z < self->zone_count; z++)
        self->drive_to[z] = UNREACHED;
    queue_wanting_targets(self);
    for (uint32_t z; zones_left > 0 && (z = next_target_zone(self)) != NO_ZONE;)
        zones_left -= draw_vehicles(self, z);
}

/* ---- The whole call ---- */

static bool is_better(const chosen_move *a, const chosen_move *b)
{
    return a->benefit != b->benefit ? a->benefit > b->benefit : a->number < b->number;
}
DEFINE_SORT(sort_moves, chosen_move, is_better)

/* The driving that it is worth to serve one more rider an hour. It rises with the square of the
 * share that is out of reach: a fleet that fails many tries harder than one that fails few. */
static int64_t worth_of_a_rider(const coverage *cover, uint32_t effort)
{
    const int64_t least = 5 * MINUTE, rise = 150 * MINUTE;
    const int64_t lost = cover->lost_share;
    return (least + rise * lost / EVERYONE * lost / EVERYONE) * effort / 100;
}

static bool plan(planner *self, const rebalance_terms *terms)
{
    const karri_fleet *fleet = self->fleet;
    if (terms->forecast)
        expect_forecast(&self->cover, fleet, terms->forecast, terms->forecast_count);
    else if (!expect_recent_demand(&self->cover, fleet))
        return false;
    if (!supply_init(&self->free, fleet, &self->cover) || !coverage_prepare(&self->cover) ||
        !ARRAY_RESERVE(&fleet->memory, *self->moves, self->free.vehicles.count))
        return false;
    self->worth = worth_of_a_rider(&self->cover, terms->effort);
    find_cheapest_vehicles(self, estimate_gains(self));
    send_cheapest_vehicles(self);
    draw_more_vehicles(self);
    sort_moves(self->moves->items, self->moves->count);
    return true;
}

static bool allocate_planner(planner *self)
{
    const karri_allocator *memory = &self->fleet->memory;
    const uint32_t count = self->zone_count;
    self->targets = memory_allocate(memory, count, sizeof *self->targets);
    self->drive_to = memory_allocate(memory, count, sizeof *self->drive_to);
    self->reached = memory_allocate(memory, count, sizeof *self->reached);
    return coverage_init(&self->cover, self->map) && self->targets && self->drive_to &&
           self->reached && heap_init(&self->wanting, memory, count) &&
           heap_init(&self->queue, memory, 2 * count);
}

static void free_planner(planner *self)
{
    const karri_allocator *memory = &self->fleet->memory;
    coverage_free(&self->cover);
    supply_free(&self->free, memory);
    heap_free(&self->wanting, memory);
    heap_free(&self->queue, memory);
    memory_release(memory, self->targets);
    memory_release(memory, self->drive_to);
    memory_release(memory, self->reached);
}

/* The longest drive to a rider that keeps the limit on the wait. Beyond a few minutes the limit on
 * the trip binds first, and a rider would gladly wait less. */
static int32_t longest_approach(const model_rules *rules)
{
    return (int32_t)MIN(MAX(rules->max_wait - rules->stop_time, 2 * MINUTE), 5 * MINUTE);
}

bool rebalance_choose(engine *self, const rebalance_terms *terms, move_list *out)
{
    const karri_fleet *fleet = self->fleet;
    ch_query *road = self->search->queries[KARRI_DRIVE];
    if (!self->zones)
        self->zones = zone_map_new(&fleet->memory, fleet->network, road,
                                   longest_approach(&self->index->rules));
    if (!self->zones)
        return false;
    planner work = {.fleet = fleet,
                    .map = self->zones,
                    .road = road,
                    .zone_count = (uint32_t)self->zones->zones.count,
                    .moves = out};
    const bool done = allocate_planner(&work) && plan(&work, terms);
    free_planner(&work);
    return done;
}
