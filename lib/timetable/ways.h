/* The search on a timetable: all ways to its stations that can still be part of the best journey.
 *
 *     ways_begin()
 *     ways_add_walk_exit(), ways_add_ride_exit()    where a journey can leave the timetable
 *     ways_add_start(), ways_run()                  as often as needed
 *
 * A way has a time and a cost so far. It is dropped if others make it useless, or if a lower bound
 * on its journeys is above the ceiling. Each journey that ends on foot lowers that ceiling. Ways
 * are followed in an order that no bound on a ride affects, so ties fall alike whatever those are.
 */
#ifndef LIB_TIMETABLE_WAYS_H
#define LIB_TIMETABLE_WAYS_H

#include "lib/plan/cost.h"
#include "lib/timetable/transit_table.h"

#define NO_WAY UINT32_MAX
#define NO_FIRST_VEHICLE UINT32_MAX

typedef enum way_kind { WAY_ON_FOOT, WAY_BY_RIDE, WAY_BY_TRIP } way_kind;

typedef struct way {
    karri_time time; /* of being at the station */
    karri_cost cost; /* so far, without the terms in the trip's time */
    uint32_t station;
    uint32_t
        vehicle; /* that of its first ride, which a last ride may not use; or NO_FIRST_VEHICLE */
    uint32_t before;             /* the way that it goes on from, or NO_WAY */
    uint32_t next;               /* in its station's list */
    uint32_t from_call, to_call; /* by a trip; by a ride the first is the caller's */
    uint8_t kind;                /* a way_kind: how its last step was made */
} way;

/* Lower bounds on what is left of a journey. */
typedef struct remainder_bound {
    int32_t time;
    int32_t weighted; /* that time, plus the time that would cost as much as all else */
} remainder_bound;

/* What one search knows of a station. */
typedef struct station_state {
    uint32_t search_number;
    uint32_t waiting, alighted; /* lists of ways: to board a trip there, and off one */
    int32_t last_walk;          /* to the destination, or UNREACHED */
    remainder_bound by_ride;    /* from a hub, with a last ride */
    remainder_bound aboard;     /* from being aboard a trip there; its time is -1 until known */
    int32_t guide; /* the same time without a last ride, or 0 if there is no such way */
} station_state;

/* The stations that a journey can end from, each with a bound on what is left from there. */
enum { WALK_EXITS, RIDE_EXITS, WEIGHTED_RIDE_EXITS, EXIT_SETS };

typedef struct way_search {
    const karri_allocator *memory;
    const karri_timetable *timetable;
    const walk_lists *walks;

    /* Set by the caller before ways_begin(): */
    const cost_terms *terms;
    karri_cost change_cost;
    int32_t longest_walk;
    const karri_time *trip_delays; /* NULL if all trips run on time */
    karri_time longest_delay;
    karri_cost ceiling; /* the most that a journey may cost */

    ARRAY(way) ways;
    ARRAY(uint32_t) hub_arrivals; /* the ways by a trip to a hub with a ride exit */
    uint32_t best;                /* the way from which the cheapest journey ends on foot */
    bool out_of_memory;

    station_state *stations;
    uint32_t search_number;
    station_set exits[EXIT_SETS];
    ARRAY(int64_t) queue_entries;
    ARRAY(uint32_t) queue_positions;
} way_search;

/* On failure `self` can still be freed. */
bool way_search_init(way_search *self, const karri_allocator *memory,
                     const karri_timetable *timetable, const walk_lists *walks,
                     const transit_table *table, const scan_kernels *kernels);
void way_search_free(way_search *self);

void ways_begin(way_search *self);
void ways_add_walk_exit(way_search *self, uint32_t at, int32_t walk);
void ways_add_ride_exit(way_search *self, uint32_t hub, remainder_bound rest);

/* From being at a station, for a party that boards a trip there. */
remainder_bound ways_rest_by_trip(way_search *self, uint32_t at);

/* Adds a way from the origin. It is kept in any case, but followed only if `may_board`. */
void ways_add_start(way_search *self, way start, bool may_board);
void ways_run(way_search *self);

/* The time that costs a rider as much, rounded down; 0 if time costs nothing. */
static inline int32_t cost_as_time(const cost_terms *terms, karri_cost cost)
{
    return terms->weights.trip > 0 ? (int32_t)MIN(cost / terms->weights.trip, UNREACHED / 4) : 0;
}

/* For a party that is somewhere at `time`, with this much left. */
static inline karri_cost bound_journey(const cost_terms *terms, karri_time time, karri_cost so_far,
                                       remainder_bound rest)
{
    if (rest.time >= UNREACHED)
        return NO_COST;
    return so_far + trip_cost(terms, time + rest.time, 0) +
           terms->weights.trip * (rest.weighted - rest.time);
}

/* Tells whether some ways, each no later and no dearer than one, make that useless: they do once
 * one of them is left whichever vehicle goes on. Start with `seen` at NO_FIRST_VEHICLE. */
static inline bool way_is_covered(uint32_t vehicle, uint32_t better_vehicle, uint32_t *seen)
{
    const bool is_second = *seen != NO_FIRST_VEHICLE && *seen != better_vehicle;
    *seen = better_vehicle;
    return better_vehicle == NO_FIRST_VEHICLE || better_vehicle == vehicle || is_second;
}

#endif
