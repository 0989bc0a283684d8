/* A worker's life, and the second half of a search: the order in which options are looked for, and
 * the order in which they win. */
#include "lib/insert/search.h"

#include "lib/insert/insertions.h"
#include "lib/insert/walking.h"

/* Each thread has a worker, and each worker a cache of its own. */
static size_t cache_share(const search_settings *settings)
{
    enum { DEFAULT_KILOBYTES = 24 * 1024 };
    const uint64_t kilobytes =
        settings->cache_kilobytes == KARRI_AUTO ? DEFAULT_KILOBYTES : settings->cache_kilobytes;
    return (size_t)MIN(kilobytes * 1024 / MAX(settings->threads, 1), SIZE_MAX);
}

search *search_new(const fleet_index *index, profile *timing)
{
    const karri_allocator *memory = index->memory;
    const karri_ch *ch = index->ch;
    search *self = memory_allocate(memory, 1, sizeof *self);
    if (!self)
        return NULL;
    *self = (search){.index = index,
                     .memory = memory,
                     .fleet = index->fleet,
                     .ch = ch,
                     .method = index->settings.method,
                     .kernels = index->kernels,
                     .profile = timing,
                     .queries = {prepared_query_new(ch, KARRI_DRIVE, memory),
                                 prepared_query_new(ch, KARRI_WALK, memory)}};
    const uint32_t vertices = ch->network->node_count;
    if (point_finder_init(&self->walker, memory, ch->network, &self->kernels.rows,
                          cache_share(&index->settings)) &&
        self->queries[KARRI_DRIVE] && self->queries[KARRI_WALK] &&
        point_set_init(&self->request.pickups, memory, vertices) &&
        point_set_init(&self->request.dropoffs, memory, vertices))
        self->finder = self->method->finder_new(self);
    if (self->finder)
        return self;
    search_free(self);
    return NULL;
}

void search_free(search *self)
{
    if (!self)
        return;
    const karri_allocator *memory = self->memory;
    if (self->finder)
        self->method->finder_free(self->finder);
    ch_query_free(self->queries[KARRI_DRIVE], memory);
    ch_query_free(self->queries[KARRI_WALK], memory);
    point_finder_free(&self->walker);
    point_set_free(&self->request.pickups, memory);
    point_set_free(&self->request.dropoffs, memory);
    bands_free(&self->bands, memory);
    memory_release(memory, self->request.row_space.items);
    memory_release(memory, self->suited.many.items);
    memory_release(memory, self->suited.few.items);
    memory_release(memory, self->passed_over.items);
    memory_release(memory, self->candidates.items);
    memory_release(memory, self->delays.items);
    memory_release(memory, self->free_pickups.items);
    memory_release(memory, self->located.items);
    memory_release(memory, self);
}

bool search_pass_over(search *self, uint32_t slot)
{
    self->passed_over_bits |= UINT64_C(1) << slot % 64;
    return ARRAY_PUSH(self->memory, self->passed_over, slot);
}

void search_pass_over_none(search *self)
{
    self->passed_over.count = 0;
    self->passed_over_bits = 0;
}

static bool find_rides_once(search *self)
{
    const cost_terms *terms = &self->terms;
    self->free_pickups.count = 0;
    const bool are_few = self->suited.how_many == SUITED_FEW;
    self->uses_leg_rows = !are_few && self->method->leg_row;
    if (bound_any_ride(terms, earliest_pickup(terms), 0, self->request.onward) > self->best.cost)
        return true;
    if (!are_few)
        return self->method->find(self->finder) && !self->out_of_memory;
    try_suited_few(self);
    return !self->out_of_memory;
}

void search_set_slowing(search *self, int32_t slowing)
{
    prepared_request *request = &self->request;
    const int32_t more = slowing - request->slowing;
    request->slowing = slowing;
    request->onward.rider_time += more;
    request->onward.weighted += more;
    for (uint32_t lane = 0; lane < request->pickups.count; lane++) {
        request->onward_rider_time[lane] += request->onward_drive[lane] < UNREACHED ? more : 0;
        request->onward_weighted[lane] += request->onward_drive[lane] < UNREACHED ? more : 0;
    }
}

static bool measure_again(search *self)
{
    return self->request.is_banded ? search_measure_band(self) : search_measure_onward(self);
}

/* The first search rests on a guess at the best cost, and may prune what would win. What it finds
 * is priced exactly all the same, and so tells which top speed and slowing are safe. */
static bool find_rides_in_traffic(search *self)
{
    cost_terms *terms = &self->terms;
    prepared_request *request = &self->request;
    const karri_cost likely = likely_ceiling(terms, request->onward);
    int32_t slowing =
        least_slowing(terms, request->onward.vehicle_drive, MIN(likely, self->best.cost));
    for (;;) {
        const int32_t assumed = slowing;
        search_set_slowing(self, assumed);
        const bool has_memory = find_rides_once(self);
        search_set_slowing(self, 0);
        const int32_t speed = trip_top_speed(terms, request->onward, self->best.cost);
        const bool was_too_slow = speed > terms->top_speed;
        terms->top_speed = MAX(speed, terms->top_speed);
        if (!has_memory || (was_too_slow && !measure_again(self)))
            return false;
        slowing = least_slowing(terms, request->onward.vehicle_drive, self->best.cost);
        if (!was_too_slow && slowing >= assumed)
            return true;
    }
}

static bool find_rides(search *self)
{
    if (!find_suited(self))
        return false;
    if (self->suited.how_many == SUITED_FEW && self->suited.few.count == 0)
        return true;
    ride_finder *find = self->terms.traffic ? find_rides_in_traffic : find_rides_once;
    return self->request.is_banded ? bands_search(self, find) : find(self);
}

bool search_best(search *self)
{
    const trip *asked = &self->request.trip;
    const bool may_walk = self->longest_walk != NO_WALKING;
    self->best = (candidate){.cost = NO_COST - 1, .slot = NO_SLOT};
    self->located.count = 0;
    if (may_walk && asked->origin == asked->destination) {
        self->best.walk = self->request.end_walks;
        self->best.cost = unconditional_walking_cost(self->terms, self->best.walk);
        return true;
    }
    const bool may_ride = self->request.onward.vehicle_drive < UNREACHED;
    const bool walk_is_settled = !may_walk || (may_ride && !self->ranking && try_short_walk(self));
    if (may_ride && !find_rides(self))
        return false;
    if (!walk_is_settled)
        try_walk(self);
    return true;
}

bool search_within(search *self, karri_cost ceiling)
{
    self->best = (candidate){.cost = ceiling, .walk = INT32_MAX, .slot = NO_SLOT};
    self->located.count = 0;
    return self->request.onward.vehicle_drive >= UNREACHED || find_rides(self);
}

bool search_prefers(const search *self, const candidate *offered)
{
    const candidate *a = offered, *b = &self->best;
    if (a->cost != b->cost)
        return a->cost < b->cost;
    if (a->walk != b->walk)
        return a->walk < b->walk;
    if (a->number != b->number)
        return a->number < b->number;
    const insertion *x = &a->where, *y = &b->where;
    if (x->i != y->i || x->j != y->j)
        return x->i != y->i ? x->i < y->i : x->j < y->j;
    const karri_node *node = self->ch->network->node_of;
    if (x->pickup.vertex != y->pickup.vertex)
        return node[x->pickup.vertex] < node[y->pickup.vertex];
    if (x->dropoff.vertex != y->dropoff.vertex)
        return node[x->dropoff.vertex] < node[y->dropoff.vertex];
    /* A method may offer an insertion with drives that are too long, before the true ones. */
    return x->to_pickup + x->to_dropoff < y->to_pickup + y->to_dropoff;
}

const int32_t *search_row(search *self, row_kind kind, uint32_t vertex)
{
    return search_row_within(self, kind, vertex, UNREACHED);
}

const int32_t *search_row_within(search *self, row_kind kind, uint32_t vertex, int32_t limit)
{
    if (limit < 0)
        return NULL;
    const int32_t *row = self->method->row(self->finder, kind, vertex, limit);
    self->out_of_memory |= !row;
    return row;
}

anchor search_locate(search *self, uint32_t slot)
{
    const karri_time now = self->terms.now;
    const route *vehicle = route_at(self, slot);
    const anchor known = fleet_index_leg_start(self->index, slot, 0, now);
    if (known.time >= now)
        return known;
    const stop *from = vehicle->stops.items;
    const cached_position seen = {.leg_start = {from->departure, from->vertex},
                                  .found =
                                      vehicle_position(vehicle, self->queries[KARRI_DRIVE], now),
                                  .leg_end = next_target(vehicle),
                                  .slot = slot};
    self->out_of_memory |= !ARRAY_PUSH(self->memory, self->located, seen);
    return seen.found;
}
