/* A move's benefit is what its vehicle is worth at the target, less what it is worth where it
 * stands, less the drive. All three are in tenths of a second of driving.
 *
 * There are too many pairs of vehicle and target to try. So one sweep over the zones finds each
 * target's cheapest vehicle, and those moves are made best first. Targets that are still in need
 * then search for more vehicles themselves. Both searches only propose: each move is priced anew,
 * by its true drive and with the moves before it made. */
#include "lib/policy/rebalance/rebalance.h"

#include "ch/base/sort.h"
#include "lib/policy/rebalance/supply.h"

/* No move is this long, and a move's gain fades in proportion: meanwhile the demand changes. */
#define LONGEST_MOVE ((int32_t)(2 * HOUR))

/* A smaller benefit is within the error of the estimate. */
#define LEAST_BENEFIT MINUTE

/* A zone as a target that may get a vehicle. */
typedef struct target {
    int32_t gain;    /* from one more vehicle, as last estimated */
    int32_t price;   /* the cheapest vehicle's worth where it stands, plus its drive */
    int32_t drive;   /* over the graph of zones */
    uint32_t source; /* that vehicle's zone */
    uint32_t zone;
} target;

typedef struct planner {
    const karri_fleet *fleet;
    territory *area;
    const zone_map *map;
    ch_query *road;
    int64_t worth; /* of serving one more rider an hour */
    coverage cover;
    supply free;
    uint64_t *cheapest; /* by zone: a price, above the zone of its vehicle */
    ARRAY(target) targets;
    heap wanting; /* targets, by the benefit that they promise */
    dijkstra search;
    move_list *moves;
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
    int32_t length, drive;
    int32_t added_drive; /* with the longer way to its next stop, if it must soon go there */
    karri_time stay;     /* until it must leave the target; 0 if it cannot go there */
} move_times;

static bool has_way(const planner *self, uint32_t from, uint32_t to)
{
    return to != NO_VERTEX && ch_distance(self->road, from, to, UNREACHED) < UNREACHED;
}

static move_times time_move(const planner *self, const route *vehicle, uint32_t to)
{
    const stop *here = vehicle->stops.items;
    const traffic *speeds = vehicle->traffic;
    const karri_time now = self->fleet->now;
    const int32_t length = ch_distance(self->road, here->vertex, to, UNREACHED);
    if (!is_drivable(speeds, length))
        return (move_times){0};
    const timed_leg way = time_leg(speeds, now, length, 0);
    if (way.drive >= LONGEST_MOVE ||
        !(has_way(self, to, self->map->main_vertex) || has_way(self, to, here->vertex)))
        return (move_times){0};
    move_times out = {length, way.drive, way.drive, vehicle->end - way.arrival};
    if (vehicle->stops.count == 1)
        return out;
    const int32_t onward = ch_distance(self->road, to, here[1].vertex, UNREACHED);
    if (!is_drivable(speeds, onward))
        return (move_times){0};
    const karri_time leaves = leave(speeds, here[1].arrival, onward);
    out.stay = MIN(out.stay, leaves - way.arrival);
    if (out.stay < HOUR)
        out.added_drive += (int32_t)MAX(here[1].arrival - leaves - here->drive, 0);
    return out;
}

/* Sends a zone's next vehicle to another if that pays. There is room in `moves`. */
static bool try_move(planner *self, uint32_t from, uint32_t to)
{
    const free_vehicle *taken = supply_next(&self->free, from);
    if (!taken || from == to)
        return false;
    const uint32_t there = self->map->centers[to];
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
        (chosen_move){benefit, taken->slot, taken->number, there, times.length};
    return true;
}

/* ---- Each target's cheapest vehicle ---- */

/* Each free vehicle starts at its worth where it stands, and its price spreads along the links. */
static void find_cheapest_vehicles(planner *self)
{
    uint64_t *cheapest = self->cheapest;
    for (uint32_t z = 0, count = self->map->count; z < count; z++)
        cheapest[z] = (uint64_t)UNREACHED << 32;
    for (size_t k = 0; k < self->free.vehicles.count; k++) {
        const free_vehicle *each = &self->free.vehicles.items[k];
        if (each == supply_next(&self->free, each->zone))
            cheapest[each->zone] = (uint64_t)loss_without(self, each) << 32 | each->zone;
    }
    const uint64_t pace = (uint64_t)self->area->pace;
    const graph_edge *links = self->map->sweep.items;
    for (size_t k = 0, count = self->map->sweep.count; k < count; k++) {
        const graph_edge *link = &links[k];
        const uint64_t drive = (uint64_t)link->length * pace / FULL_PACE;
        cheapest[link->head] = MIN(cheapest[link->head], cheapest[link->tail] + (drive << 32));
    }
}

static int32_t price_at(const planner *self, uint32_t z)
{
    return (int32_t)(self->cheapest[z] >> 32);
}

/* Lists the zones whose gain is worth the price. False if memory runs out. */
static bool list_targets(planner *self)
{
    const uint8_t *flags = self->fleet->network->flags;
    for (uint32_t z = 0; z < self->map->count; z++) {
        const int32_t gain = worth_of(self, coverage_estimate(&self->cover, z));
        const int32_t price = price_at(self, z);
        if (gain - price <= LEAST_BENEFIT ||
            !(flags[self->map->centers[z]] & KARRI_NODE_MEETING_POINT))
            continue;
        const uint32_t source = (uint32_t)self->cheapest[z];
        const target found = {gain, price, MAX(price - price_at(self, source), 0), source, z};
        if (!ARRAY_PUSH(&self->fleet->memory, self->targets, found))
            return false;
    }
    return true;
}

static void queue_if_wanting(planner *self, const target *each)
{
    const int32_t benefit = benefit_of(each->gain, each->drive, each->price);
    if (benefit > LEAST_BENEFIT)
        heap_set(&self->wanting, (uint32_t)(each - self->targets.items), -benefit);
}

static void queue_wanting_targets(planner *self)
{
    for (size_t k = 0; k < self->targets.count; k++)
        queue_if_wanting(self, &self->targets.items[k]);
}

/* Takes the target that promises most, or NULL. A move lowers the gains around its target, so a
 * gain that is found to have fallen has to queue again. */
static target *take_target(planner *self)
{
    while (self->wanting.count > 0) {
        target *each = &self->targets.items[heap_pop(&self->wanting)];
        const int32_t before = each->gain;
        each->gain = gain_at(self, each->zone, WHOLE_VEHICLE);
        if (each->gain >= before)
            return each;
        queue_if_wanting(self, each);
    }
    return NULL;
}

static void send_cheapest_vehicles(planner *self)
{
    queue_wanting_targets(self);
    for (const target *each; (each = take_target(self));)
        if (try_move(self, each->source, each->zone))
            queue_if_wanting(self, each);
}

/* ---- More vehicles for one target ---- */

/* A zone's next vehicle queues by its price, with the zones' count added to the zone as its id. */
static void offer_vehicle(planner *self, uint32_t z)
{
    const free_vehicle *next = supply_next(&self->free, z);
    const int32_t drive = self->search.distance[z];
    if (next && has_time_for(self, next, drive))
        heap_set(&self->search.queue, self->map->count + z, loss_without(self, next) + drive);
}

static void visit_neighbors(planner *self, uint32_t z)
{
    const graph *links = &self->map->neighbors[BACKWARD];
    for (uint32_t a = links->first[z]; a < links->first[z + 1]; a++) {
        const int32_t drive =
            self->search.distance[z] + time_of_link(self->area, links->arcs[a].length);
        if (drive < LONGEST_MOVE)
            dijkstra_relax(&self->search, links->arcs[a].head, drive);
    }
}

/* A Dijkstra search backwards from the target, which takes vehicles in order of price for as long
 * as one could pay. Returns how many zones it has reached. */
static uint32_t draw_vehicles(planner *self, target *needy)
{
    heap *queue = &self->search.queue;
    const uint32_t to = needy->zone;
    dijkstra_clear(&self->search);
    dijkstra_relax(&self->search, to, 0);
    while (queue->count > 0 && needy->gain - heap_min_key(queue) > LEAST_BENEFIT) {
        const uint32_t id = heap_pop(queue), z = id % self->map->count;
        if (id < self->map->count) {
            offer_vehicle(self, z);
            visit_neighbors(self, z);
        } else if (try_move(self, z, to)) {
            needy->gain = gain_at(self, to, WHOLE_VEHICLE);
            offer_vehicle(self, z);
        }
    }
    return self->search.reached_count;
}

/* Where vehicles are scarce most searches find none, so their work is limited. */
static void draw_more_vehicles(planner *self)
{
    int64_t zones_left = 2 * (int64_t)MAX(self->free.vehicles.count, 1000);
    queue_wanting_targets(self);
    for (target *each; zones_left > 0 && (each = take_target(self));)
        zones_left -= draw_vehicles(self, each);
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
    if (worth_of(self, coverage_best_estimate(&self->cover)) <= LEAST_BENEFIT)
        return true;
    find_cheapest_vehicles(self);
    if (!list_targets(self) ||
        !heap_init(&self->wanting, &fleet->memory, (uint32_t)self->targets.count))
        return false;
    send_cheapest_vehicles(self);
    draw_more_vehicles(self);
    sort_moves(self->moves->items, self->moves->count);
    return true;
}

static bool allocate_planner(planner *self)
{
    const karri_allocator *memory = &self->fleet->memory;
    const uint32_t count = self->map->count;
    self->cheapest = memory_allocate(memory, count, sizeof *self->cheapest);
    return coverage_init(&self->cover, self->area) && self->cheapest &&
           dijkstra_init(&self->search, memory, count, 2 * count);
}

static void free_planner(planner *self)
{
    const karri_allocator *memory = &self->fleet->memory;
    coverage_free(&self->cover);
    supply_free(&self->free, memory);
    heap_free(&self->wanting, memory);
    dijkstra_free(&self->search, memory);
    memory_release(memory, self->cheapest);
    memory_release(memory, self->targets.items);
}

bool rebalance_choose(engine *self, const rebalance_terms *terms, move_list *out)
{
    const karri_fleet *fleet = self->fleet;
    if (!territory_update(&self->territory, fleet, &self->index->rules))
        return false;
    planner work = {.fleet = fleet,
                    .area = self->territory,
                    .map = &self->territory->map,
                    .road = self->search->queries[KARRI_DRIVE],
                    .moves = out};
    const bool done = allocate_planner(&work) && plan(&work, terms) && !work.area->out_of_memory;
    free_planner(&work);
    return done;
}
