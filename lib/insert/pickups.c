/* Which pickups can win on a leg, by three tests, cheapest first: one bound on all of them, a sieve
 * for each, and bound_boarding() for those that pass. */
#include "lib/insert/attempt.h"

/* A row of drives to the pickups, from which a vehicle could leave each at `leave` plus that drive.
 */
typedef struct pickup_row {
    const search *owner;
    const int32_t *to;
    karri_time leave;
} pickup_row;

/* The least over the pickups of the time of leaving one plus `onward`. */
static karri_time soonest_by_pickups(pickup_row row, const int32_t *onward)
{
    const search *owner = row.owner;
    const point_set *pickups = &owner->request.pickups;
    const karri_time lead = MAX(row.leave - owner->terms.sets_out, -UNREACHED);
    const karri_time held = MIN(lead, KARRI_MAX_RADIUS); /* no walk outlasts a longer lead */
    return owner->terms.sets_out + lead - held +
           owner->kernels.rows.soonest_via(row.to, (int32_t)held, pickups->walks.items, onward,
                                           pickups->lanes);
}

/* The same for a vehicle that holds for a booking, in time at work. */
static karri_time least_work_by_pickups(pickup_row row, const int32_t *onward)
{
    return row.leave +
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

static pickup_row row_from(const search *owner, karri_time start, bool may_join, const int32_t *to)
{
    return (pickup_row){owner, to, start + (may_join ? 0 : owner->terms.stop_time)};
}

karri_cost bound_open_leg(const search *self, anchor start, bool joinable,
                          const int32_t *to_pickups)
{
    const bool may_join = joinable && lane_of(&self->request.pickups, start.vertex) != NO_LANE;
    dropoff_times onward;
    const boarding least =
        least_boarding(row_from(self, start.time, may_join, to_pickups), &onward);
    return bound_by_work(&self->terms, start.time, least, onward);
}

static karri_cost bound_all_pickups(const attempt *self, bool may_join)
{
    const search *owner = self->search;
    const stop *before = stop_at(self, self->range.i);
    const pickup_row row = row_from(owner, self->start.time, may_join, self->to_pickups);
    karri_time delay = 0, work = 0;
    if (self->from_pickups) {
        const karri_time arrival = soonest_by_pickups(row, self->from_pickups);
        delay = leg_delay(before, arrival);
        if (delay > before->slack)
            return NO_COST;
        work = (owner->terms.booked ? least_work_by_pickups(row, self->from_pickups) : arrival) -
               self->start.paid_until;
    }
    dropoff_times onward;
    boarding least = least_boarding(row, &onward);
    least.delay = delay;
    least.work = work;
    return bound_boarding(&owner->terms, self->vehicle, self->range.i, self->start.paid_until,
                          least, onward);
}

static uint32_t pickup_at_stop(const attempt *self)
{
    const stop *before = stop_at(self, self->range.i);
    return before->kind == STOP_RIDERS ? lane_of(&self->search->request.pickups, before->vertex)
                                       : NO_LANE;
}

progress least_paired_progress(const attempt *self, dropoff_times *onward)
{
    const search *owner = self->search;
    const int32_t *drives = owner->request.onward_drive;
    const pickup_row row =
        row_from(owner, self->start.time, pickup_at_stop(self) != NO_LANE, self->to_pickups);
    const boarding least = least_boarding(row, onward);
    karri_time drive = soonest_by_pickups(row, drives) - least.time;
    if (owner->terms.booked)
        drive = MIN(drive, least_work_by_pickups(row, drives) - least.busy);
    onward->vehicle_drive = (int32_t)MAX(drive, onward->vehicle_drive);
    return progress_at_pickup(&owner->terms, least, self->start.paid_until);
}

/* Works out a pickup's times, and says whether it can be part of the best insertion. */
static bool plan_pickup(const attempt *self, uint32_t lane, bool at_stop, candidate_pickup *out)
{
    const search *owner = self->search;
    const cost_terms *terms = &owner->terms;
    const stop *before = stop_at(self, self->range.i);
    const int32_t walk = owner->request.pickups.walks.items[lane], to = self->to_pickups[lane];
    const int32_t from = self->from_pickups ? self->from_pickups[lane] : 0;
    const bool joins = at_stop && pickup_may_join(terms, before, walk);
    boarding pickup = joins ? boarding_at_joined_stop(terms, before, walk)
                            : boarding_at_new_stop(terms, self->start.time + to, walk);
    if (to >= UNREACHED || from >= UNREACHED || (joins && !may_leave_at(before, pickup.time)))
        return false;
    if (self->from_pickups)
        pickup = boarding_driven_on(pickup, before, self->start.paid_until, from);
    copy_boarding(&out->pickup, pickup);
    out->lane = lane;
    out->to = to;
    out->from = from;
    out->joins = joins;
    out->bound = bound_boarding(terms, self->vehicle, self->range.i, self->start.paid_until, pickup,
                                onward_from(owner, lane));
    return !is_beaten(self, out->bound);
}

/* bound_boarding() for new stops on one leg, with all that is the same for each pickup worked out
 * once, and without the floors and the later ripples. Times count from when the party sets out. */
typedef struct pickup_sieve {
    karri_time lead, due, wait_limit, trip_limit;
    cost_weights weights;
    int64_t others;
    karri_cost for_work, for_detour; /* what the terms that differ may add up to */
    bool booked;
} pickup_sieve;

static pickup_sieve sieve_for(const attempt *self)
{
    const cost_terms *terms = &self->search->terms;
    const stop *before = stop_at(self, self->range.i);
    const karri_time zero = terms->sets_out, paid = self->start.paid_until - zero;
    const karri_cost budget =
        self->search->best.cost + terms->weights.trip * (terms->counts_from - zero);
    const bool is_paid = self->from_pickups != NULL;
    return (pickup_sieve){
        .lead = self->start.time + terms->stop_time - zero,
        .due = is_paid ? before[1].arrival - zero : 0,
        .wait_limit = MIN(terms->wait_limit, KARRI_MAX_TIME * 4) - zero,
        .trip_limit = MIN(terms->trip_limit, KARRI_MAX_TIME * 4) - zero,
        .weights = terms->weights,
        .others = is_paid ? others_rate(terms, self->vehicle, self->range.i) : 0,
        .for_work = budget + VEHICLE_WEIGHT * (paid + before->work_after - terms->stop_time),
        .for_detour = is_paid ? budget + VEHICLE_WEIGHT * (paid + before->waits_after) : INT64_MAX,
        .booked = terms->booked};
}

static inline bool passes_sieve(const pickup_sieve *self, int32_t walk, int32_t to, int32_t from,
                                dropoff_times onward)
{
    const cost_weights *weights = &self->weights;
    const karri_time leave = self->lead + to, time = MAX(leave, walk);
    const karri_cost shared =
        VEHICLE_WEIGHT * (self->booked ? leave : time) + weights->trip * time +
        self->others * MAX(time + from - self->due, 0) +
        weights->wait_penalty * MAX(time - self->wait_limit, 0) +
        weights->trip_penalty * MAX(time + onward.rider_time - self->trip_limit, 0);
    const bool by_work =
        shared + (VEHICLE_WEIGHT + weights->trip) * onward.weighted <= self->for_work;
    const bool by_detour =
        shared + VEHICLE_WEIGHT * from + weights->trip * onward.rider_time <= self->for_detour;
    return by_work & by_detour;
}

/* Lists as candidates the lanes that may win, and the one at the stop. Neither loop has a branch
 * that depends on a lane. */
static uint32_t sift_pickups(const attempt *self, uint32_t at_stop)
{
    const search *owner = self->search;
    const prepared_request *request = &owner->request;
    const pickup_sieve sieve = sieve_for(self);
    const int32_t *walks = request->pickups.walks.items, *to = self->to_pickups;
    const int32_t *from = self->from_pickups ? self->from_pickups : request->zeros;
    /* Unless it holds for a booking, the vehicle is paid for while it waits for the walk. */
    const int32_t longest_walk =
        sieve.booked
            ? UNREACHED - 1
            : affordable_time(sieve.for_work - joint_rate(&owner->terms) * request->onward.weighted,
                              joint_rate(&owner->terms));
    candidate_pickup *items = owner->candidates.items;
    uint32_t near = 0, count = 0;
    for (uint32_t lane = 0, lanes = request->pickups.count; lane < lanes; lane++) {
        items[near].lane = lane;
        near += (((to[lane] | from[lane]) < UNREACHED) & (walks[lane] <= longest_walk)) |
                (lane == at_stop);
    }
    for (uint32_t k = 0; k < near; k++) {
        const uint32_t lane = items[count].lane = items[k].lane;
        const bool passes =
            passes_sieve(&sieve, walks[lane], to[lane], from[lane], onward_from(owner, lane));
        count += passes | (lane == at_stop);
    }
    return count;
}

uint32_t list_pickups(const attempt *self)
{
    const search *owner = self->search;
    const point_set *pickups = &owner->request.pickups;
    const uint32_t at_stop = pickup_at_stop(self);
    if (pickups->count > 1 && is_beaten(self, bound_all_pickups(self, at_stop != NO_LANE)))
        return 0;
    candidate_pickup *items = owner->candidates.items;
    const uint32_t sifted = pickups->count > 1 ? sift_pickups(self, at_stop) : 1;
    uint32_t count = 0;
    for (uint32_t c = 0; c < sifted; c++) {
        const uint32_t lane = pickups->count > 1 ? items[c].lane : 0;
        count += plan_pickup(self, lane, lane == at_stop, &items[count]);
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
