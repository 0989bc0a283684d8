/* Which pickups can win on a leg: a sieve weighs them all, and bound_boarding() those that pass. */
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

karri_cost bound_open_leg(const search *self, anchor start, bool joinable,
                          const int32_t *to_pickups)
{
    const bool may_join = joinable && lane_of(&self->request.pickups, start.vertex) != NO_LANE;
    dropoff_times onward;
    const pickup_row row = {self, to_pickups, start.time + (may_join ? 0 : self->terms.stop_time)};
    const boarding least = least_boarding(row, &onward);
    return bound_by_work(&self->terms, start.time, least, onward);
}

static uint32_t pickup_at_stop(const attempt *self)
{
    const stop *before = stop_at(self, self->range.i);
    return before->kind == STOP_RIDERS ? lane_of(&self->search->request.pickups, before->vertex)
                                       : NO_LANE;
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

static int32_t sieve_time(karri_time time)
{
    return (int32_t)clamp(time, -UNREACHED, UNREACHED);
}

static int32_t sieve_rate(int64_t rate)
{
    return (int32_t)MIN(rate, SIEVE_HIGHEST_RATE);
}

/* What is past its limit at time 0 already is taken from the budget. */
static sieve_penalty penalty_for(karri_time limit, int64_t rate, karri_cost *budget)
{
    *budget -= rate * MIN(MAX(-limit, 0), UNREACHED);
    return (sieve_penalty){sieve_time(MAX(limit, 0)), sieve_rate(rate)};
}

/* bound_boarding() for new stops on one leg, without the floors and the later ripples. All that is
 * the same for each pickup goes into the two budgets. Time 0 is when the vehicle could leave a
 * pickup where it stands, with the party aboard. */
static void set_sieve(pickup_sieve *out, const attempt *self)
{
    const cost_terms *terms = &self->search->terms;
    const cost_weights *weights = &terms->weights;
    const dropoff_times onward = self->search->request.onward;
    const stop *before = stop_at(self, self->range.i);
    const bool is_paid = self->from_pickups != NULL;
    const karri_time leave = self->start.time + terms->stop_time,
                     zero = MAX(leave, terms->sets_out);
    const karri_time arrival = zero + onward.rider_time;
    const karri_time due = is_paid ? before[1].arrival - zero : UNREACHED;
    const karri_time work = (terms->booked ? leave : zero) - self->start.paid_until;
    karri_cost budget = self->search->best.cost - VEHICLE_WEIGHT * work -
                        weights->trip * (zero - terms->counts_from);
    out->early = sieve_time(zero - leave);
    out->late = sieve_time(zero - terms->sets_out);
    out->least_rider_time = onward.rider_time;
    out->least_weighted = onward.weighted;
    out->latest_pickup = sieve_time(terms->pickup_deadline - zero);
    out->latest_end = sieve_time(due + before->slack);
    out->latest_arrival = sieve_time(terms->arrival_deadline - arrival);
    out->vehicle_rate = VEHICLE_WEIGHT;
    out->trip_rate = sieve_rate(weights->trip);
    out->waiting = penalty_for(terms->wait_limit - zero, weights->wait_penalty, &budget);
    out->delaying =
        penalty_for(due, is_paid ? others_rate(terms, self->vehicle, self->range.i) : 0, &budget);
    out->arriving = penalty_for(terms->trip_limit - arrival, weights->trip_penalty, &budget);
    /* A dropoff on the same leg replaces none of the later work, and the leg's end is still ahead.
     */
    const bool drives_back = is_paid && self->range.last_j == self->range.i;
    const karri_time replaced =
        drives_back ? (karri_time)before->waits_after - self->range.least_from : before->work_after;
    const karri_cost for_work = budget + VEHICLE_WEIGHT * (replaced - terms->stop_time) -
                                joint_rate(terms) * onward.weighted;
    const karri_cost for_detour =
        budget + VEHICLE_WEIGHT * before->waits_after - weights->trip * onward.rider_time;
    out->for_work = (int32_t)clamp(for_work, -1, INT32_MAX);
    out->for_detour = is_paid ? (int32_t)clamp(for_detour, -1, INT32_MAX) : INT32_MAX;
    out->holds = terms->booked;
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
    set_sieve(&sieve, self);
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
