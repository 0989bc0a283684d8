/* What an engine with a timetable has for journeys, and the steps of finding the best one:
 *
 *     hub_drives_measure()    lower bounds on the drives from the origin to each hub, and onward
 *     bound_last_rides()      from which hubs a last ride may win, and what it adds at the least
 *     ways_run()              trips from the stations near the origin
 *     find_first_rides()      every ride to a hub that no others make useless
 *     ways_run()              trips from there
 *     find_last_ride()        a search for each way to a hub, cheapest bound first
 *
 * Each step is pruned by the best cost so far, which starts as that of the plain decision. */
#ifndef LIB_POLICY_JOURNEY_PLANNER_H
#define LIB_POLICY_JOURNEY_PLANNER_H

#include "lib/policy/journey/hub_drives.h"
#include "lib/policy/request.h"
#include "lib/timetable/ways.h"

#define NO_SHARED_RIDE UINT32_MAX

/* A leg on which a last ride from some hub may add less than in a vehicle of its own. */
typedef struct shared_ride {
    karri_time latest_pickup;
    karri_cost extra;  /* at most what it costs the vehicle and its other riders */
    karri_cost finish; /* at most that, with the cost of the trip up to its arrival */
    uint32_t next;     /* from the same hub */
} shared_ride;

/* A hub from which a last ride may win. */
typedef struct last_ride_hub {
    karri_time ready;                  /* no party sets out from it sooner */
    karri_cost own_extra, least_extra; /* in a vehicle with no other riders, and in any */
    int32_t near, onward;              /* as in hub_drives */
    uint32_t hub, column;
    uint32_t shared; /* a list in `shared_rides` */
} last_ride_hub;

/* A ride to a hub. The hub keeps a list of those that no earlier one made useless. */
typedef struct first_ride {
    candidate candidate; /* with the cost so far */
    uint32_t station, next;
} first_ride;

/* A way to a hub, and the vehicles that may go on from it. */
typedef struct last_ride_start {
    karri_cost bound;
    uint32_t way;
    uint32_t only_vehicle; /* a slot, or NO_SLOT for any but that of its first ride */
} last_ride_start;

typedef struct placed_ride {
    candidate candidate;
    ride ride;
} placed_ride;

/* A journey, with all that is needed to carry it out on the fleet as it stands. */
typedef struct journey_plan {
    journey journey;
    placed_ride rides[2];
    uint32_t ride_count;
    bool is_quoted;    /* it is the latest decision, */
    uint64_t revision; /* which was made at this revision of the fleet */
} journey_plan;

typedef struct journey_planner {
    const karri_allocator *memory;
    const karri_timetable *timetable;
    journey_rules rules;
    walk_lists walks; /* these two are empty if there is no trip */
    transit_table table;
    hub_drives drives;
    way_search ways;
    search *rides;   /* for first and last rides */
    search *mending; /* for the rest of a broken journey; NULL until there is one */

    /* Of the search in progress: */
    const search *asked; /* prepared for the whole trip */
    bool may_use_trips, may_transfer;
    bool out_of_memory;
    station_walks near_origin, near_destination;
    station_set boardings_on_foot, boardings_by_ride; /* of a first trip, and how soon */
    ARRAY(last_ride_hub) last_hubs;
    uint32_t *last_hub_of; /* by hub: its place in `last_hubs`, or NO_STATION */
    ARRAY(shared_ride) shared_rides;
    ARRAY(waypoint) first_hubs;
    uint32_t *first_rides_to; /* by hub: a list in `first_rides` */
    ARRAY(first_ride) first_rides;
    ARRAY(last_ride_start) starts;
    ARRAY(uint64_t) arrivals; /* ways to hubs, each under its station */

    /* Its result. `ways.best` is the way to the last station, and `ways.ceiling` one below the
     * cost. */
    bool ends_by_ride;
    placed_ride last_ride;
    journey_plan plan;
} journey_planner;

/* Gives an engine a planner in place of any that it has, or with a NULL timetable none. `former`
 * may be NULL, or a planner from which to copy what still holds. The engine is unchanged on
 * failure.
 */
karri_status planner_attach(engine *owner, const karri_timetable *timetable, journey_rules rules,
                            const journey_planner *former, karri_error *error);

/* Changes the rules of an engine's planner, if it has one. */
karri_status planner_set_rules(engine *owner, journey_rules rules, karri_error *error);
void planner_free(journey_planner *self);

/* Looks for the cheapest journey that costs at most `ceiling`, for a trip whose plain search has
 * just run. Its parts go after those that `plan` has, and its cost into *cost, or NO_COST if there
 * is none. False if memory runs out. */
bool planner_find(engine *owner, const search *asked, karri_cost ceiling, bool may_start_by_ride,
                  karri_cost *cost);

/* ---- Between its files ---- */

/* Each returns false if memory runs out. */
bool bound_last_rides(journey_planner *self, bool may_start_by_ride);
bool find_first_rides(journey_planner *self);
bool find_last_ride(journey_planner *self);

/* Gives each of `last_hubs` the shared rides that cost at most `budget` with the trip. Returns the
 * most that a vehicle with no other riders can save, by using up the waits after its break. */
karri_cost list_shared_rides(journey_planner *self, karri_cost budget);

/* From being at a hub, for a party that takes a last ride there. */
remainder_bound rest_by_last_ride(const journey_planner *self, uint32_t hub);

/* For any journey with a last ride straight after this way. */
karri_cost bound_last_ride(const journey_planner *self, const way *to_hub);

static inline point_list points_of(const point_set *set)
{
    return (point_list){set->points.items, set->count};
}

/* A trip for the part of its way that starts at a later time. Its limit and its appointment stay.
 */
static inline trip trip_from(const trip *whole, karri_time sets_out, karri_time now)
{
    trip rest = *whole;
    rest.wait_limit += sets_out - whole->counts_from;
    rest.counts_from = sets_out;
    rest.booked = sets_out > now;
    return rest;
}

#endif
