/* Which pickups can win on a leg: a sieve weighs them all, and bound_boarding() those that pass. */
#include "lib/insert/attempt.h"

karri_time soonest_by_pickups(pickup_row row, const int32_t *onward)
{
    const search *owner = row.owner;
    const point_set *pickups = &owner->request.pickups;
    const karri_time lead = MAX(row.leaves - owner->terms.sets_out, -UNREACHED);
    const karri_time held = MIN(lead, KARRI_MAX_RADIUS); /* no walk outlasts a longer lead */
    return owner->terms.sets_out + lead - held +
           owner->kernels.rows.soonest_via(row.to, (int32_t)held, pickups->walks.items, onward,
                                           pickups->lanes);
}

karri_time least_work_by_pickups(pickup_row row, const int32_t *onward)
{
    return row.leaves +
           row.owner->kernels.rows.least_sum(row.to, onward, row.owner->request.pickups.lanes);
}

/* Sums up all pickups, a vector at a time. Each minimum may be another pickup's, which only lowers
 * a bound. */
static boarding least_boarding(pickup_row row, dropoff_times *onward)
{
    const prepared_request *request = &row.owner->request;
    const karri_time time = soonest_by_pickups(row, request->zeros);
    boarding least = {.time = time, .busy = time, .walk = least_pickup_walk(row.owner)};
    *onward = request->onward;
    onward->rider_time = (int32_t)(soonest_by_pickups(row, request->onward_rider_time) - time);
    if (row.owner->terms.booked)
        least.busy = least_work_by_pickups(row, request->zeros);
    else
        onward->weighted = (int32_t)(soonest_by_pickups(row, request->onward_weighted) - time);
    return least;
}

karri_cost bound_open_leg(pickup_row row, karri_time free_at)
{
    dropoff_times onward;
    const boarding least = least_boarding(row, &onward);
    return bound_by_work(&row.owner->terms, free_at, least, onward);
}

static uint32_t pickup_at_stop(const attempt *self)
{
    const stop *before = stop_at(self, self->range.i);
    return before->kind == STOP_RIDERS ? lane_of(&self->search->request.pickups, before->vertex)
                                       : NO_LANE;
}

/* In traffic the rows hold least durations, and following the vehicle to one pickup does better. If
 * it has driven on from its start, that still gives the soonest times, and without a hold before
 * the pickup the work follows from those. */
static bool can_follow(const attempt *self)
{
    const cost_terms *terms = &self->search->terms;
    return terms->traffic && !(self->provisional && terms->booked);
}

static int32_t drive_to(const attempt *self, uint32_t lane, int32_t walk)
{
    const cost_terms *terms = &self->search->terms;
    const int32_t length = self->lengths[TO_PICKUPS][lane];
    if (!can_follow(self) || !is_drivable(terms->traffic, length))
        return self->to_pickups[lane];
    if (self->provisional) /* its start may be a node on the way, whose time was rounded up */
        return (int32_t)MAX(reach(terms->traffic, self->start.time - 1, length) - self->start.time,
                            0);
    const karri_time opens = terms->booked ? opening_for(terms, walk) : 0;
    return time_leg(terms->traffic, self->start.time, length, opens).drive;
}

/* In a gap, a dropoff on the way could move this drive to a faster hour. */
static int32_t drive_on(const attempt *self, uint32_t lane, karri_time leaves)
{
    const traffic *speeds = self->search->terms.traffic;
    const int32_t length = self->lengths[FROM_PICKUPS][lane];
    if (!can_follow(self) || stop_at(self, self->range.i)->leg != LEG_IN_TOUR ||
        !is_drivable(speeds, length))
        return self->from_pickups[lane];
    return duration_from(speeds, leaves, length);
}

/* Works out a pickup's times, and says whether it can be part of the best insertion. */
static bool plan_pickup(const attempt *self, uint32_t lane, bool at_stop, candidate_pickup *out)
{
    const search *owner = self->search;
    const cost_terms *terms = &owner->terms;
    const stop *before = stop_at(self, self->range.i);
    const int32_t walk = owner->request.pickups.walks.items[lane], to = drive_to(self, lane, walk);
    const int32_t from = self->from_pickups ? self->from_pickups[lane] : 0;
    const bool joins = at_stop && pickup_may_join(terms, before, walk);
    boarding pickup = joins ? boarding_at_joined_stop(terms, before, walk)
                            : boarding_at_new_stop(terms, self->start.time + to, walk);
    if (to >= UNREACHED || from >= UNREACHED || (joins && !may_leave_at(before, pickup.time)))
        return false;
    if (self->from_pickups)
        pickup = boarding_driven_on(terms, pickup, before, self->start.paid_until,
                                    drive_on(self, lane, pickup.time));
    copy_boarding(&out->pickup, pickup);
    out->lane = lane;
    out->to = to;
    out->from = from;
    out->joins = joins;
    out->bound = bound_boarding(terms, self->vehicle, self->range.i, self->start.paid_until, pickup,
                                onward_from(owner, lane));
    if (is_beaten(self, out->bound))
        return false;
    out->slowing = can_follow(self) && self->range.first_j == self->range.i
                       ? slowing_from(terms, pickup.time, owner->request.onward_drive[lane])
                       : 0;
    return true;
}

sieve_result sift_pickups(const attempt *self)
{
    const search *owner = self->search;
    const prepared_request *request = &owner->request;
    if (request->pickups.count == 1) {
        request->sifted[0] = 0;
        return (sieve_result){1, 0};
    }
    const sieve_rows rows = {.to = self->to_pickups,
                             .from = self->from_pickups ? self->from_pickups : request->zeros,
                             .walk = request->pickups.walks.items,
                             .rider_time = request->onward_rider_time,
                             .weighted = request->onward_weighted,
                             .lanes = request->pickups.lanes};
    pickup_sieve sieve;
    const sifted_leg leg = {self->vehicle, self->range.i, self->start,
                            self->range.last_j == self->range.i, self->range.least_from};
    set_pickup_sieve(&sieve, &owner->terms, &leg, request->onward, owner->best.cost);
    return owner->kernels.sift_pickups(request->sifted, request->sieve_costs, &rows, &sieve);
}

bool list_one_pickup(const attempt *self, uint32_t lane)
{
    return plan_pickup(self, lane, lane == pickup_at_stop(self), self->search->candidates.items);
}

/* The sieve knows nothing of joining a stop, so the pickup there takes its turn in any case. */
uint32_t list_pickups(const attempt *self, uint32_t sifted, uint32_t left_out)
{
    const uint32_t *next = self->search->request.sifted, *end = next + sifted;
    candidate_pickup *items = self->search->candidates.items;
    uint32_t count = 0;
    for (uint32_t at_stop = pickup_at_stop(self); next < end || at_stop != NO_LANE;) {
        const uint32_t lane = next < end ? MIN(*next, at_stop) : at_stop;
        if (lane != left_out)
            count += plan_pickup(self, lane, lane == at_stop, &items[count]);
        next += next < end && *next == lane;
        at_stop = lane == at_stop ? NO_LANE : at_stop;
    }
    return count;
}

/* Once the vehicle is past stop i + 1, a pickup matters only by its delay, its work and its own
 * cost. One that is also a dropoff cannot stand in for others, since it cannot be paired with
 * itself. */
static bool pickup_dominates(const search *owner, const candidate_pickup *earlier, boarding later)
{
    const boarding *own = &earlier->pickup;
    return own->delay <= later.delay && own->work <= later.work &&
           own->time <= MAX(later.time, owner->terms.wait_limit) &&
           dropoff_at_pickup(owner, earlier) == NO_LANE;
}

uint32_t drop_dominated(const attempt *self, uint32_t count, boarding *least)
{
    candidate_pickup *items = self->search->candidates.items;
    uint32_t kept = 0;
    *least = items[0].pickup;
    for (uint32_t c = 0; c < count; c++) {
        const boarding next = items[c].pickup;
        bool dominated = false;
        for (uint32_t k = self->exhaustive ? 0 : kept; k-- > 0 && !dominated;)
            dominated = pickup_dominates(self->search, &items[k], next);
        if (dominated)
            continue;
        items[kept++] = items[c];
        least->time = MIN(least->time, next.time);
        least->delay = MIN(least->delay, next.delay);
        least->work = MIN(least->work, next.work);
    }
    return kept;
}
