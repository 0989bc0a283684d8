#include "lib/insert/search.h"

#include "lib/base/errors.h"
#include "lib/fleet/clock.h"
#include "lib/insert/walking.h"

#include <string.h>

search *search_new(const karri_fleet *fleet, const karri_ch *ch, const karri_options *options,
                   profile *timing)
{
    const karri_allocator *memory = &fleet->memory;
    search *self = memory_allocate(memory, 1, sizeof *self);
    if (!self)
        return NULL;
    *self = (search){.memory = memory,
                     .fleet = fleet,
                     .ch = ch,
                     .options = *options,
                     .kernels = kernels_choose(options->kernels == KARRI_KERNELS_AVX2),
                     .profile = timing,
                     .queries = {prepared_query_new(ch, KARRI_DRIVE, memory),
                                 prepared_query_new(ch, KARRI_WALK, memory)}};
    const uint32_t vertices = ch->network->node_count;
    if (walk_search_init(&self->walker, memory, ch->network) && self->queries[KARRI_DRIVE] &&
        self->queries[KARRI_WALK] && point_set_init(&self->pickups, memory, vertices) &&
        point_set_init(&self->dropoffs, memory, vertices))
        self->finder = options->method == KARRI_METHOD_LABELS ? labels_finder_new(self)
                                                              : paper_finder_new(self);
    if (!self->finder) {
        search_free(self);
        return NULL;
    }
    return self;
}

void search_free(search *self)
{
    if (!self)
        return;
    const karri_allocator *memory = self->memory;
    if (self->finder)
        self->finder->free(self->finder);
    ch_query_free(self->queries[KARRI_DRIVE], memory);
    ch_query_free(self->queries[KARRI_WALK], memory);
    walk_search_free(&self->walker);
    point_set_free(&self->pickups, memory);
    point_set_free(&self->dropoffs, memory);
    memory_release(memory, self->sightings.items);
    memory_release(memory, self->row_space.items);
    memory_release(memory, self->candidates.items);
    memory_release(memory, self);
}

static bool prepare_rows(search *self)
{
    const size_t pickups = self->pickups.lanes, dropoffs = self->dropoffs.lanes;
    const size_t longest = MAX(pickups, dropoffs);
    if (!ARRAY_RESERVE(self->memory, self->row_space, longest + dropoffs + 3 * pickups) ||
        !ARRAY_RESERVE(self->memory, self->candidates, pickups) ||
        !ARRAY_EXTEND(self->memory, self->sightings, self->fleet->vehicles.count))
        return false;
    self->zeros = memset(self->row_space.items, 0, longest * sizeof(int32_t));
    self->weighted_walks = self->zeros + longest;
    self->onward_drive = self->weighted_walks + dropoffs;
    self->onward_reach = self->onward_drive + pickups;
    self->onward_weighted = self->onward_reach + pickups;
    for (size_t d = 0; d < dropoffs; d++)
        self->weighted_walks[d] = d < self->dropoffs.count
                                      ? weighted_walk(&self->terms, self->dropoffs.walks.items[d])
                                      : UNREACHED;
    return true;
}

static void sum_up_onward(search *self)
{
    const row_kernels *rows = &self->kernels.rows;
    const uint32_t lanes = self->pickups.lanes;
    self->onward = (ending){.through = rows->least_sum(self->onward_drive, self->zeros, lanes),
                            .reach = rows->least_sum(self->onward_reach, self->zeros, lanes),
                            .walk = self->dropoffs.walks.items[0],
                            .weighted = rows->least_sum(self->onward_weighted, self->zeros, lanes)};
}

static bool has_points(const search *self)
{
    return self->pickups.count > 0 && self->dropoffs.count > 0;
}

/* Most ends are meeting points themselves, and then the finder knows the drive already. */
static int32_t drive_between_ends(search *self)
{
    const uint8_t *flags = self->ch->network->flags;
    const uint32_t pickup = lane_of(&self->pickups, self->origin);
    const uint32_t dropoff = lane_of(&self->dropoffs, self->destination);
    if (pickup != NO_LANE && dropoff != NO_LANE)
        return self->finder->dropoffs_from(self->finder, pickup)[dropoff];
    if (flags[self->origin] & flags[self->destination] & KARRI_NODE_ON_ROAD)
        return ch_distance(self->queries[KARRI_DRIVE], self->origin, self->destination, UNREACHED);
    return UNREACHED;
}

static void set_trip_limit(search *self)
{
    int32_t direct = drive_between_ends(self);
    if (direct >= UNREACHED && has_points(self))
        direct = self->kernels.rows.least_sum(self->pickups.walks.items, self->onward_reach,
                                              self->pickups.lanes);
    self->direct = self->terms.latest_arrival = KARRI_NEVER;
    if (direct >= UNREACHED)
        return;
    self->direct = direct;
    self->terms.latest_arrival =
        self->terms.now + self->options.alpha * self->direct / 100 + self->options.beta;
}

static cost_terms terms_of(const karri_options *options, const karri_request *request)
{
    const bool own_wait = request->flags & KARRI_REQUEST_MAX_WAIT;
    return (cost_terms){.now = request->time,
                        .stop_time = options->stop_time,
                        .latest_pickup =
                            request->time + (own_wait ? request->max_wait : options->max_wait),
                        .trip_weight = options->trip_weight,
                        .walk_weight = options->walk_weight,
                        .wait_penalty = options->wait_penalty,
                        .trip_penalty = options->trip_penalty,
                        .riders = request->riders,
                        .hard_wait = options->flags & KARRI_HARD_WAIT,
                        .hard_trip = options->flags & KARRI_HARD_TRIP};
}

/* All of this depends on the two ends alone, so its cache misses can overlap. */
static void prefetch_ends(const search *self, int32_t radius)
{
    const karri_ch *ch = self->ch;
    const uint32_t ends[2] = {[FORWARD] = self->origin, [BACKWARD] = self->destination};
    PREFETCH(&self->pickups.lane_after[self->origin]);
    PREFETCH(&self->dropoffs.lane_after[self->destination]);
    for (direction way = FORWARD; way <= BACKWARD; way++) {
        PREFETCH(&ch->foot_landmarks[ends[way]]);
        if (ch->has_labels) {
            PREFETCH(&ch->cells.cell[ends[way]]);
            PREFETCH(&ch->labels.first[way][ends[way]]);
            PREFETCH(&ch->labels.first[opposite(way)][ends[way]]);
        }
        walk_search_prefetch(&self->walker, way, ends[way], radius);
    }
    for (direction way = FORWARD; ch->has_labels && way <= BACKWARD; way++)
        prefetch_label(label_of(&ch->labels, way, ends[way]));
}

karri_status search_begin(search *self, const karri_request *request, karri_error *error)
{
    const karri_network *network = self->ch->network;
    const bool own_radius = request->flags & KARRI_REQUEST_RADIUS;
    const int32_t radius = (int32_t)(own_radius ? request->radius : self->options.radius);
    self->origin = network->vertex_of[request->origin];
    self->destination = network->vertex_of[request->destination];
    self->may_walk =
        !(self->options.flags & KARRI_NO_WALK) && !(request->flags & KARRI_REQUEST_NO_WALK);

    profile_enter(self->profile, PHASE_MEETING_POINTS);
    prefetch_ends(self, radius);
    self->walker.arcs_relaxed = 0;
    TRY(find_meeting_points(&self->pickups, &self->walker, FORWARD, self->origin, radius, error));
    TRY(find_meeting_points(&self->dropoffs, &self->walker, BACKWARD, self->destination, radius,
                            error));
    profile_work(self->profile)->edges_relaxed += self->walker.arcs_relaxed;

    profile_enter(self->profile, PHASE_PD_DISTANCES);
    self->terms = terms_of(&self->options, request);
    if (has_points(self)) {
        if (!prepare_rows(self) || !self->finder->measure(self->finder))
            return FAIL_NOMEM(error);
        sum_up_onward(self);
    }
    set_trip_limit(self);
    return KARRI_OK;
}

bool search_best(search *self)
{
    self->best = (option){.cost = NO_COST - 1, .where.slot = NO_SLOT};
    if (self->origin == self->destination) {
        self->best.cost = 0;
        return true;
    }
    const bool may_ride = has_points(self) && self->onward.through < UNREACHED;
    const bool walk_is_settled = !self->may_walk || (may_ride && try_short_walk(self));
    if (may_ride &&
        bound_any_ride(&self->terms, self->terms.now, 0, self->onward) <= self->best.cost &&
        !self->finder->find(self->finder))
        return false;
    if (!walk_is_settled)
        try_walk(self);
    return true;
}

static bool comes_before(const search *self, const option *a, const option *b)
{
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
    if (a->pickup != b->pickup)
        return node[x->pickup_vertex] < node[y->pickup_vertex];
    if (a->dropoff != b->dropoff)
        return node[x->dropoff_vertex] < node[y->dropoff_vertex];
    return x->to_pickup + x->to_dropoff < y->to_pickup + y->to_dropoff;
}

void search_offer(search *self, const option *offered)
{
    if (comes_before(self, offered, &self->best))
        self->best = *offered;
}

anchor search_last_seen(const search *self, uint32_t slot, uint32_t k)
{
    const route *vehicle = route_at(self, slot);
    const anchor start = leg_start(vehicle, k, self->fleet->now);
    if (start.time >= self->fleet->now || slot >= self->sightings.count)
        return start;
    const sighting *last = &self->sightings.items[slot];
    const bool same_leg = last->seen.time > start.time && last->leg_start.time == start.time &&
                          last->leg_start.vertex == start.vertex &&
                          last->leg_end == next_target(vehicle);
    return same_leg ? last->seen : start;
}

anchor search_locate(search *self, uint32_t slot)
{
    const karri_time now = self->fleet->now;
    const anchor known = search_last_seen(self, slot, 0);
    if (known.time >= now)
        return known;
    const route *vehicle = route_at(self, slot);
    const anchor seen = vehicle_position(vehicle, self->queries[KARRI_DRIVE], now);
    self->sightings.items[slot] =
        (sighting){leg_start(vehicle, 0, now), seen, next_target(vehicle)};
    return seen;
}
