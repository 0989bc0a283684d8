/* The pieces of the cost of docs/model.md that exact prices and lower bounds share. None falls when
 * a time grows, and each is NO_COST where a hard limit breaks. */
#ifndef LIB_PLAN_COST_H
#define LIB_PLAN_COST_H

#include "lib/plan/route.h"

/* Above every real cost. Three of it and a real cost still add up within 64 bits. */
#define NO_COST (INT64_C(1) << 61)

/* What one search for a trip counts and allows. */
typedef struct cost_terms {
    karri_time now;         /* the clock */
    karri_time sets_out;    /* when the party leaves its origin */
    karri_time counts_from; /* when its wait and its trip began; not after it sets out */
    karri_time stop_time, dropoff_stop_time;      /* the first is at the pickup */
    karri_time wait_limit, trip_limit;            /* past these the penalties start */
    karri_time pickup_deadline, arrival_deadline; /* hard, or KARRI_NEVER */
    karri_cost sure_penalty;                      /* see take_sure_penalty() */
    cost_weights weights;
    load load;            /* without PRIVATE_PARTY */
    uint16_t most_others; /* riders who may be aboard with the party */
    int32_t max_ride;
    bool booked;

    int32_t top_speed;      /* for bounds, as lib/plan/top_speeds.h has it */
    const traffic *traffic; /* the fleet's */
} cost_terms;

static inline cost_terms terms_without_deadlines(const cost_weights *weights, const trip *asked,
                                                 karri_time now)
{
    return (cost_terms){.now = now,
                        .sets_out = asked->counts_from,
                        .counts_from = asked->counts_from,
                        .stop_time = asked->stop_time,
                        .dropoff_stop_time = asked->dropoff_stop_time,
                        .wait_limit = asked->wait_limit,
                        .trip_limit = asked->trip_limit,
                        .pickup_deadline = KARRI_NEVER,
                        .arrival_deadline = KARRI_NEVER,
                        .weights = *weights,
                        .load = without_privacy(asked->load),
                        .most_others = load_is_private(asked->load) ? 0 : KARRI_MAX_CAPACITY,
                        .max_ride = NO_RIDE_LIMIT,
                        .booked = asked->booked,
                        .top_speed = FULL_SPEED};
}

/* A new stop takes at least this long. */
static inline karri_time shorter_stop_time(const cost_terms *terms)
{
    return MIN(terms->stop_time, terms->dropoff_stop_time);
}

/* No pickup is left before this. */
static inline karri_time earliest_pickup(const cost_terms *terms)
{
    return MAX(terms->now, terms->sets_out);
}

/* No vehicle need reach a pickup before this. */
static inline karri_time earliest_arrival(const cost_terms *terms)
{
    return terms->booked ? MAX(terms->now, terms->sets_out - terms->stop_time) : terms->now;
}

/* ---- Time ---- */

static inline karri_cost work_cost(karri_time work)
{
    return VEHICLE_WEIGHT * work;
}

/* For a time summed over parties. */
static inline karri_cost riders_cost(const cost_terms *terms, karri_time time)
{
    return terms->weights.trip * time;
}

/* A later pickup or dropoff costs both the vehicle's time and the rider's. */
static inline int64_t joint_rate(const cost_terms *terms)
{
    return VEHICLE_WEIGHT + terms->weights.trip;
}

/* The drive with a rider aboard that costs this much, rounded towards 0. */
static inline int64_t drive_costing(const cost_weights *weights, karri_cost cost)
{
    return cost / (VEHICLE_WEIGHT + weights->trip);
}

/* ---- The new rider ---- */

/* For leaving the pickup at `time`, after a walk to it. */
static inline karri_cost pickup_cost(const cost_terms *terms, karri_time time, int32_t walk)
{
    if (time > terms->pickup_deadline)
        return NO_COST;
    return terms->weights.walk * walk +
           terms->weights.wait_penalty * (MAX(time, terms->wait_limit) - terms->wait_limit);
}

/* For reaching the destination at `arrival`, the last `walk` of the trip on foot. */
static inline karri_cost trip_cost(const cost_terms *terms, karri_time arrival, int32_t walk)
{
    if (arrival > terms->arrival_deadline)
        return NO_COST;
    return riders_cost(terms, arrival - terms->counts_from) + terms->weights.walk * walk +
           terms->weights.trip_penalty * (MAX(arrival, terms->trip_limit) - terms->trip_limit) +
           terms->sure_penalty;
}

/* For options that all reach the destination at `soonest` or later. Their costs stay what they are,
 * but a bound that assumes an earlier arrival is no longer spared their penalty. */
static inline void take_sure_penalty(cost_terms *terms, karri_time soonest)
{
    terms->sure_penalty += terms->weights.trip_penalty * MAX(soonest - terms->trip_limit, 0);
    terms->trip_limit = MAX(terms->trip_limit, soonest);
}

static inline karri_cost walking_cost(const cost_terms *terms, int32_t walk)
{
    return trip_cost(terms, terms->sets_out + walk, walk);
}

/* A party whose two ends share a node walks, whatever its deadlines. */
static inline karri_cost unconditional_walking_cost(cost_terms terms, int32_t walk)
{
    terms.arrival_deadline = KARRI_NEVER;
    return walking_cost(&terms, walk);
}

/* ---- The pickup ---- */

/* Where a leg starts, and what the plan as it stands pays for it. */
typedef struct leg_origin {
    karri_time time;
    karri_time paid_until; /* that time, plus the paid drive from there to the leg's end */
    uint32_t vertex;
} leg_origin;

/* A pickup on some leg. */
typedef struct boarding {
    karri_time time; /* of leaving it */
    karri_time busy; /* the same without the hold before it, which is no work */
    /* If the vehicle drives from there to the leg's end: */
    karri_time delay; /* how much later it arrives */
    karri_time work;  /* how much more work the leg is */
    int32_t walk;
} boarding;

/* An assignment, for hot loops. Compilers copy the whole struct through the stack in wider pieces
 * than it was just written in, and the CPU then stalls on each. */
static inline void copy_boarding(boarding *out, boarding pickup)
{
    out->time = pickup.time;
    out->busy = pickup.busy;
    out->delay = pickup.delay;
    out->work = pickup.work;
    out->walk = pickup.walk;
}

/* The drive to a break is no work. */
static inline int32_t paid_drive(const stop *from)
{
    return from->leg == LEG_OPEN ? 0 : from->drive;
}

/* No way from a leg's start to its end takes less driving, whatever its stops. */
static inline int32_t least_drive_along(const cost_terms *terms, const stop *from)
{
    return terms->traffic ? least_duration(from->top_speed, from->length) : from->drive;
}

/* How much less driving leg k can be at another hour. A move's own way is not known here. */
static inline int32_t most_shortening(const cost_terms *terms, const route *vehicle, uint32_t k)
{
    const stop *from = &vehicle->stops.items[k];
    return terms->traffic && k == 0 && vehicle->moving
               ? UNREACHED
               : from->drive - least_drive_along(terms, from);
}

static inline bool has_room(const cost_terms *terms, const route *vehicle, uint32_t k)
{
    const load aboard = vehicle->stops.items[k].load;
    return aboard.of[SEATS] <= terms->most_others &&
           load_fits(load_plus(aboard, terms->load), vehicle->capacity);
}

/* Whether a party that boarded on leg i can stay aboard along all of leg k, to the stop at its end.
 * It was picked up before the end of leg i was due, which bounds its time aboard. */
static inline bool may_ride_on(const cost_terms *terms, const route *vehicle, uint32_t i,
                               uint32_t k)
{
    const stop *stops = vehicle->stops.items;
    return stops[k].leg != LEG_OPEN && has_room(terms, vehicle, k) &&
           (terms->max_ride == NO_RIDE_LIMIT ||
            stops[k + 1].arrival - stops[i + 1].arrival - stops[i].slack <= terms->max_ride);
}

/* When a stop that is made for a booking's pickup opens. */
static inline karri_time opening_for(const cost_terms *terms, int32_t walk)
{
    return terms->sets_out + walk - terms->stop_time;
}

/* Whether a pickup at this stop's vertex joins it. */
static inline bool pickup_may_join(const cost_terms *terms, const stop *at, int32_t walk)
{
    return at->kind == STOP_RIDERS && (!terms->booked || opening_for(terms, walk) <= at->departure);
}

static inline bool dropoff_joins(const route *vehicle, uint32_t i, uint32_t j, uint32_t vertex)
{
    return j > i && vehicle->stops.items[j].vertex == vertex;
}

/* For a vehicle that could leave the pickup at `leaves` if the party were there. For a booking it
 * holds beforehand, and otherwise it waits at the stop. */
static inline boarding boarding_from(const cost_terms *terms, karri_time leaves, int32_t walk)
{
    const karri_time time = MAX(leaves, terms->sets_out + walk);
    return (boarding){.time = time, .busy = terms->booked ? leaves : time, .walk = walk};
}

/* No one arrives before the clock, which tightens the bound for a driving vehicle. */
static inline boarding boarding_at_new_stop(const cost_terms *terms, karri_time arrival,
                                            int32_t walk)
{
    return boarding_from(terms, MAX(arrival, terms->now) + terms->stop_time, walk);
}

/* The new party may be the last to get there, or need the longest stay. */
static inline boarding boarding_at_joined_stop(const cost_terms *terms, const stop *joined,
                                               int32_t walk)
{
    const karri_time stayed = MAX(joined->arrival, joined->opens) + terms->stop_time;
    const karri_time time = MAX(MAX(joined->departure, stayed), terms->sets_out + walk);
    return (boarding){.time = time, .busy = time, .walk = walk};
}

/* Whether the promises to those who board at a stop allow leaving it then. */
static inline bool may_leave_at(const stop *at, karri_time time)
{
    return time <= MAX(at->latest_departure, at->departure);
}

/* How much later than planned the end of a leg is reached by a vehicle that could be there then. */
static inline karri_time leg_delay(const stop *from, karri_time arrival)
{
    return MAX(arrival - from[1].arrival, 0);
}

/* Adds the drive from the pickup to the end of a leg that has one. Only in traffic can the way
 * round by a pickup be less work. */
static inline boarding boarding_driven_on(const cost_terms *terms, boarding pickup,
                                          const stop *from, karri_time paid_until, int32_t drive)
{
    pickup.delay = leg_delay(from, pickup.time + drive);
    pickup.work = MAX(pickup.busy + (from->leg == LEG_OPEN ? 0 : drive) - paid_until,
                      terms->traffic ? -UNREACHED : 0);
    return pickup;
}

/* ---- Earlier riders ---- */

/* What a delay does on its way along a route. Waits and holds use it up. */
typedef struct ripple {
    karri_time delay;          /* on reaching the last stop that was looked at */
    karri_time dropoff_delays; /* the sum over the rides that alight on the way, and there */
} ripple;

/* Follows a delay on leg i up to stop k > i, a run of equally delayed stops at a time. */
static inline ripple ripple_to(const stop *stops, uint32_t i, uint32_t k, karri_time delay)
{
    karri_time sum = 0;
    while (delay > 0) {
        const stop *reached = &stops[MIN(i + stops[i].run, k)];
        sum += delay * (stops[i].dropoffs_after - reached->dropoffs_after);
        if (reached == &stops[k])
            return (ripple){delay, sum};
        delay -= reached->wait + hold_after(reached);
        i += stops[i].run;
    }
    return (ripple){0, sum};
}

/* For all later dropoffs, given a delay on leg i. */
static inline karri_cost others_cost(const cost_terms *terms, const route *vehicle, uint32_t i,
                                     karri_time delay)
{
    const stop *from = &vehicle->stops.items[i];
    if (i + from->run == last_stop(vehicle))
        return riders_cost(terms, delay * from->dropoffs_after);
    return riders_cost(
        terms, ripple_to(vehicle->stops.items, i, last_stop(vehicle), delay).dropoff_delays);
}

#endif
