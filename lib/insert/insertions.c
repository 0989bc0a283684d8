/* Goes through the insertions on one leg: finds where it starts, measures its pickups, and hands
 * those that may win on to the dropoffs. */
#include "lib/insert/attempt.h"
#include "lib/insert/ranking.h"

/* Where many pickups pass for a pair alone, the likeliest is tried alone. Its cost then stops most
 * of the others in the sieve. */
static void enumerate(attempt *self)
{
    enum { MANY = 4 };
    self->to_break = NULL;
    if (!self->to_pickups)
        return;
    sieve_result sifted = sift_pickups(self);
    uint32_t tried = NO_LANE;
    if (sifted.count >= MANY && self->range.last_j == self->range.i) {
        tried = sifted.likeliest;
        try_listed(self, list_one_pickup(self, tried));
        sifted = sift_pickups(self);
    }
    try_listed(self, list_pickups(self, sifted.count, tried));
}

/* What the plan pays for a moving vehicle's first leg counts from where the vehicle is. */
static leg_origin exact_origin(search *self, const route *vehicle, uint32_t i, anchor start)
{
    leg_origin origin = leg_origin_at(vehicle, i, start, self->terms.now);
    const stop *from = &vehicle->stops.items[i];
    if (i == 0 && vehicle->moving && from->leg != LEG_OPEN) {
        const int32_t length =
            ch_distance(self->queries[KARRI_DRIVE], start.vertex, from[1].vertex, UNREACHED);
        origin.paid_until =
            start.time + time_leg(vehicle->traffic, start.time, length, from[1].opens).drive;
    }
    return origin;
}

static void set_start(attempt *self, anchor start)
{
    self->start = exact_origin(self->search, self->vehicle, self->range.i, start);
    self->speeds = search_speeds(self->search, self->vehicle, self->range.i, self->start);
    self->provisional = start.time < self->search->terms.now;
}

static bool reserve_delays(search *self, const route *vehicle)
{
    self->out_of_memory |= vehicle->limited_rides > 0 &&
                           !ARRAY_RESERVE(self->memory, self->delays, vehicle->stops.count);
    return !self->out_of_memory;
}

/* False if no pickup is near enough to both ends of the leg. The limit also holds once the vehicle
 * is located, since it is no sooner at any pickup from there. */
static bool measure_from_pickups(attempt *self)
{
    const search *owner = self->search;
    const int32_t nearest = owner->kernels.rows.least_sum(self->to_pickups, owner->request.zeros,
                                                          owner->request.pickups.lanes);
    if (self->range.first_j == self->range.i && self->range.least_from == 0)
        self->range.least_from = least_drive_from_dropoffs(self, self->range.i, self->speeds.from);
    if (nearest < UNREACHED)
        self->from_pickups = leg_row(self, FROM_PICKUPS, self->range.i, self->speeds.from,
                                     limit_to_leg_end(self, nearest, 0));
    return self->from_pickups != NULL;
}

int32_t pickup_limit(const search *self, const route *vehicle, uint32_t i, anchor start,
                     bool may_join, int32_t least_length_on)
{
    const cost_terms *terms = &self->terms;
    if (vehicle->stops.items[i].leg == LEG_OPEN || (i == 0 && vehicle->moving))
        return UNREACHED;
    const leg_origin origin = leg_origin_at(vehicle, i, start, terms->now);
    const detour_speeds speeds = search_speeds(self, vehicle, i, origin);
    return longest_length(speeds.to, detour_limit(terms, vehicle, i, origin.paid_until,
                                                  start.time + (may_join ? 0 : terms->stop_time),
                                                  least_duration(speeds.from, least_length_on),
                                                  self->request.onward, self->best.cost));
}

/* For a vehicle that has driven on, and might win. */
static void locate_and_enumerate(attempt *self)
{
    search *owner = self->search;
    const anchor start = search_locate(owner, self->range.slot);
    const int32_t limit = pickup_limit(owner, self->vehicle, 0, start, true, 0);
    set_start(self, start);
    self->provisional = self->promising = false;
    self->to_pickups =
        take_row(self, TO_PICKUPS, search_row_within(owner, TO_PICKUPS, start.vertex, limit),
                 self->speeds.to);
    enumerate(self);
}

static void try_range(search *self, insertion_range range, anchor start, const int32_t *to_pickups)
{
    const route *vehicle = route_at(self, range.slot);
    if (!to_pickups || !search_allows(self, range.slot) ||
        !has_room(&self->terms, vehicle, range.i) || !reserve_delays(self, vehicle))
        return;
    attempt trial = {.search = self,
                     .vehicle = vehicle,
                     .range = range,
                     .exhaustive = self->collect || self->terms.traffic};
    set_start(&trial, start);
    trial.to_pickups = take_row(&trial, TO_PICKUPS, to_pickups, trial.speeds.to);
    if (vehicle->stops.items[range.i].leg != LEG_OPEN && !measure_from_pickups(&trial))
        return;
    enumerate(&trial);
    if (trial.promising)
        locate_and_enumerate(&trial);
    if (trial.bound_missed && !trial.exhaustive &&
        self->request.pickups.count * self->request.dropoffs.count > 1) {
        trial.exhaustive = true;
        enumerate(&trial);
    }
}

void try_insertions(search *self, insertion_range range, anchor start, const int32_t *to_pickups)
{
    if (!self->ranking) {
        try_range(self, range, start, to_pickups);
        return;
    }
    const candidate outer = ranking_enter(self, range.slot);
    try_range(self, range, start, to_pickups);
    ranking_leave(self, range.slot, &outer);
}

void try_open_leg(search *self, uint32_t slot, uint32_t k, const int32_t *to_pickups)
{
    try_insertions(self, (insertion_range){slot, k, k, k, 0},
                   leg_start(route_at(self, slot), k, self->terms.now), to_pickups);
}
