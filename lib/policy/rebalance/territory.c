#include "lib/policy/rebalance/territory.h"

/* In percent of the approach: the bounds of a zone's radius; the longest drive to its center at
 * which it is served in full; and the drive at which it is not served at all. */
enum { FINE_RADIUS = 30, WIDEST_RADIUS = 60, FULLY_SERVED = 70, NOT_SERVED = 108 };

_Static_assert(KARRI_MAX_NODES <= 1 << 26, "a zone must fit a served_zone");

void territory_free(territory *self)
{
    if (!self)
        return;
    const karri_allocator *memory = self->map.memory;
    zone_map_free(&self->map);
    dijkstra_free(&self->search, memory);
    memory_release(memory, self->lists);
    memory_release(memory, self->served.items);
    memory_release(memory, self);
}

/* The longest drive to a rider that keeps the limit on the wait. Beyond a few minutes the limit on
 * the trip binds first, and a rider would gladly wait less. */
static int32_t approach_of(const model_rules *rules)
{
    return (int32_t)clamp(rules->max_wait - rules->stop_time, 2 * MINUTE, 5 * MINUTE);
}

/* The work of a call falls steeply with the size of the zones, and so does its aim. So zones are
 * large only as far as riders can wait for longer than the approach, or walk to a vehicle. */
static int32_t widest_radius(const model_rules *rules)
{
    const karri_time approach = approach_of(rules);
    const karri_time leeway = MAX(rules->max_wait - rules->stop_time, approach) + rules->radius / 3;
    return (int32_t)MIN(leeway / 3, approach * WIDEST_RADIUS / 100);
}

static territory *territory_new(const karri_fleet *fleet, int32_t longest_approach, int32_t radius)
{
    const karri_allocator *memory = &fleet->memory;
    const karri_network *streets = network_streets(fleet->network);
    territory *self = memory_zeroed(memory, 1, sizeof *self);
    if (!self)
        return NULL;
    self->longest_approach = longest_approach;
    self->radius = radius;
    if (zone_map_init(&self->map, memory, streets, longest_approach * FINE_RADIUS / 100, radius) &&
        dijkstra_init(&self->search, memory, streets->node_count, streets->node_count))
        self->lists = memory_zeroed(memory, self->map.count, sizeof *self->lists);
    if (self->lists)
        return self;
    territory_free(self);
    return NULL;
}

static int32_t farthest_served(int32_t approach)
{
    return approach * NOT_SERVED / 100;
}

void territory_list_served(territory *self, uint32_t from)
{
    const zone_map *map = &self->map;
    dijkstra *search = &self->search;
    const int32_t limit = farthest_served(self->longest_approach);
    for (dijkstra_relax(search, map->centers[from], 0); search->queue.count > 0;)
        dijkstra_expand(search, &map->streets->graphs[KARRI_DRIVE][FORWARD],
                        heap_pop(&search->queue), limit);
    const size_t first = self->served.count;
    if (ARRAY_RESERVE(map->memory, self->served, first + search->reached_count)) {
        for (uint32_t k = 0; k < search->reached_count; k++) {
            const uint32_t vertex = search->reached[k], inside = map->zone_of[vertex];
            const uint32_t step = (uint32_t)(search->distance[vertex] * DISTANCE_STEPS / limit);
            self->served.items[self->served.count] = (served_zone){inside & 0x3ffffff, step & 63};
            self->served.count += map->centers[inside] == vertex;
        }
        self->lists[from] = (served_list){first, self->served.count};
    } else {
        self->out_of_memory = true;
    }
    dijkstra_clear(search);
}

/* ---- The present speeds ---- */

/* The mean over the edges that are open in both, by their lengths. A street that is all but closed
 * is driven round, and must not slow the whole town. */
static int64_t speed_of_network(const karri_network *network)
{
    const network_edge *usual = network_streets(network)->edges.items;
    int64_t lengths = 0, weighted = 0;
    for (size_t e = 0; e < network->edges.count; e++) {
        const int64_t length = usual[e].length[KARRI_DRIVE];
        const int64_t now = network->edges.items[e].length[KARRI_DRIVE];
        if (length == CLOSED || now == CLOSED)
            continue;
        lengths += length;
        weighted += clamp(now, length / 4, 8 * length);
    }
    return weighted > 0 ? lengths * FULL_PACE / weighted : FULL_PACE;
}

/* Strength falls off gradually, since a nearer vehicle also gives a shorter wait, and since neither
 * the vehicle nor the rider is quite at a center. A zone always serves itself. */
static void set_strengths(territory *self, int32_t approach)
{
    const int32_t full = approach * FULLY_SERVED / 100, none = farthest_served(approach);
    const int32_t limit = farthest_served(self->longest_approach);
    for (int32_t step = 0; step < DISTANCE_STEPS; step++) {
        const int32_t length = step > 0 ? (2 * step + 1) * limit / (2 * DISTANCE_STEPS) : 0;
        self->strengths[step] =
            (uint8_t)clamp(FULL_STRENGTH * (none - length) / (none - full), 0, FULL_STRENGTH);
    }
}

/* The speed that the zones are made for: about that of the fastest hour, in steps of a factor of
 * two, so that like tables keep them. A table that only makes up for a slow network is no faster.
 */
static int32_t speed_of_zones(const traffic *speeds, int64_t network_speed)
{
    const int64_t fastest = speeds ? speeds->fastest : FULL_SPEED;
    const int64_t top =
        MAX(MIN(fastest, FULL_SPEED), fastest * MIN(network_speed, FULL_PACE) / FULL_PACE);
    int32_t rounded = FULL_SPEED / 4;
    while (rounded + rounded / 4 < top)
        rounded *= 2;
    return rounded;
}

/* A move pays off over the next half hour, so the speed of that counts. */
static void set_pace(territory *self, const karri_fleet *fleet, int32_t approach)
{
    enum { LEAST_APPROACH = 5 * KARRI_SECOND };
    const karri_time ahead = HOUR / 2;
    const int64_t driven = length_driven(fleet->traffic, fleet->now, fleet->now + ahead) *
                           self->network_speed / FULL_PACE;
    self->pace = (int32_t)(ahead * FULL_PACE / driven);
    set_strengths(
        self, (int32_t)clamp(approach * driven / ahead, LEAST_APPROACH, self->longest_approach));
}

bool territory_update(territory **self, const karri_fleet *fleet, const model_rules *rules)
{
    const karri_network *network = fleet->network;
    const bool knows_network = *self && (*self)->fingerprint == network->fingerprint;
    const int64_t network_speed =
        knows_network ? (*self)->network_speed : speed_of_network(network);
    const int32_t speed = speed_of_zones(fleet->traffic, network_speed);
    const int32_t longest_approach = approach_of(rules) * speed / FULL_SPEED;
    const int32_t radius = widest_radius(rules) * speed / FULL_SPEED;
    if (!*self || (*self)->longest_approach != longest_approach || (*self)->radius != radius) {
        territory_free(*self);
        *self = territory_new(fleet, longest_approach, radius);
    }
    territory *kept = *self;
    if (!kept)
        return false;
    kept->fingerprint = network->fingerprint;
    kept->network_speed = network_speed;
    kept->out_of_memory = false;
    set_pace(kept, fleet, approach_of(rules));
    return true;
}
