/* A vehicle with its route: a list of stops, and the rides that board and alight at them.
 *
 * Stop 0 is the one last reached, and leg k leads from stop k to stop k + 1. The state is each
 * stop's place and opening, each leg's length, stop 0's time, and the rides. All else is derived
 * (lib/plan/timing.h), and route_check() lists what holds between two public calls. */
#ifndef LIB_PLAN_ROUTE_H
#define LIB_PLAN_ROUTE_H

#include "ch/query.h"
#include "lib/plan/trip.h"

/* The length of a leg that an edit has made and not yet measured. */
#define UNMEASURED (-1)

typedef enum stop_kind {
    STOP_RIDERS = 0,
    STOP_BREAK = 1,
    STOP_PLACE = 2 /* only stop 0: a depot, a stop that has been left, or where it turned off */
} stop_kind;

/* A route is tours of legs that follow each other without a pause, with gaps between them. */
typedef enum leg_kind {
    LEG_IN_TOUR = 0,
    LEG_GAP = 1, /* the vehicle holds before it sets off for a riders' stop */
    LEG_OPEN = 2 /* it ends at a break, or the route ends: no rider passes, and no drive is paid */
} leg_kind;

typedef struct stop {
    /* The first cache line has all that a search reads of a stop that it does not join. */
    karri_time arrival, departure;
    load load; /* aboard on leaving */
    uint32_t vertex;
    int32_t drive; /* from setting off until the next stop */
    int32_t slack; /* how much later the next stop may be reached */
    /* How much of a delay can be made up for here, with less work: by waiting less for riders, and
     * in traffic by driving the next leg at a faster hour. */
    int32_t wait;
    /* The sum of that over the later stops, as far as the next barrier: a hold that no delay within
     * the promises outlasts. Beyond it only the barrier's `dropoff_saving` counts. */
    int32_t waits_after;
    /* The work from reaching the next stop until the next open leg, plus that leg's waits_after. */
    int32_t work_after;
    uint16_t dropoffs_after, barriers_after;
    uint16_t run; /* how many stops a delay on this leg reaches in full */
    uint8_t kind; /* a stop_kind */
    uint8_t leg;  /* a leg_kind */

    karri_time opens; /* it is not reached before this */
    union {
        karri_time ready;          /* when the last party to board gets there */
        karri_time former_arrival; /* of a break: before the edits in progress */
    };
    karri_time held_until; /* it is not left before this */
    /* By the promises to its own riders. For a break the first is given, as its `latest`. */
    karri_time latest_arrival, latest_departure;
    karri_id break_id;
    int32_t stay;
    uint16_t boardings, dropoffs; /* rides */
    int32_t length;               /* of the leg */
    uint16_t top_speed;           /* from its departure until the next stop's latest arrival */
    /* The most work that a dropoff can save on this leg or a later one, before the next break. */
    uint16_t dropoff_saving;
} stop;

_Static_assert(sizeof(stop) == 2 * CACHE_LINE && offsetof(stop, opens) == CACHE_LINE,
               "searches read one cache line of a stop");

/* A drive without riders from stop 0 to a place that is no stop. It delays no stop. */
typedef struct move {
    karri_time arrival;
    uint32_t target;
    int32_t onward; /* the length from the target to stop 1, if there is one */
} move;

typedef enum vehicle_phase {
    PARKED = 0,   /* at rest at stop 0, from its departure on */
    DWELLING = 1, /* at stop 0, which is a riders' stop or a break */
    UNDER_WAY = 2 /* from stop 0; or towards it, if it has been told to turn off there */
} vehicle_phase;

typedef struct route {
    /* What searches read comes first. */
    ARRAY(stop) stops; /* empty if the vehicle's slot is free */
    karri_time end;
    load capacity;
    uint32_t number;        /* in the order of adding */
    uint16_t limited_rides; /* how many waiting rides have a max_ride */
    uint8_t phase;          /* a vehicle_phase */
    bool moving;            /* whether `move` and `path` are in force */
    bool closed;            /* it takes no rider: retiring, paused, or idle after its shift */
    bool retiring;
    bool diverted; /* it has been told to turn off, and the host has yet to hear of it */
    /* So many stops at the end are as they were when last timed, indexed and published. Work on a
     * long route is thus confined to its first stops, where most changes are. */
    uint16_t timed_tail, indexed_tail, published_tail;
    bool paused;
    uint32_t last_seen; /* the vertex at which a host that drives last reported it */

    karri_id id;
    uint64_t tags;
    ARRAY(ride) rides; /* in the order of their joining the route */
    karri_time start;
    karri_time former_finish;        /* the last departure, before the edits in progress */
    uint16_t breaks, counted_breaks; /* among its stops; and as the fleet last added them up */
    uint8_t saved_depth;             /* the innermost transaction that can undo it, or 0 */
    bool listed;                     /* in the fleet's log of changes */
    bool told_holding;               /* its latest event was KARRI_EVENT_HOLDING */
    bool counted_overdue;            /* as the fleet last added those up */
    move move;
    ARRAY(waypoint) path;     /* of the move, with times since its start; empty if it has no way */
    karri_time overdue_since; /* of the host's next report; 0 if none is overdue */
    const traffic *traffic;   /* the fleet's */
} route;

_Static_assert(sizeof(void *) != 8 || sizeof(route) % CACHE_LINE == 0,
               "each route of a fleet starts a cache line");

/* A place and a time at which a leg starts. */
typedef struct anchor {
    karri_time time;
    uint32_t vertex;
} anchor;

/* ---- Reading ---- */

static inline uint32_t last_stop(const route *self)
{
    return (uint32_t)self->stops.count - 1;
}

static inline bool stop_is_needed(const stop *at)
{
    return at->kind == STOP_BREAK || (at->kind == STOP_RIDERS && at->boardings + at->dropoffs > 0);
}

/* These two are for a stop that is not the last. */
static inline karri_time sets_off(const stop *from)
{
    return from[1].arrival - from->drive;
}

static inline karri_time hold_after(const stop *from)
{
    return sets_off(from) - from->departure;
}

/* Whether it is somewhere between stops 0 and 1. */
static inline bool is_driving(const route *self, karri_time now)
{
    return self->stops.count > 1 && !self->moving && sets_off(self->stops.items) < now;
}

/* Whether it has left stop 0, for stop 1 or on a move. */
static inline bool is_on_its_way(const route *self, karri_time now)
{
    return self->moving ? self->stops.items[0].departure < now : is_driving(self, now);
}

/* Whether it has stops ahead, and time to spare before it sets off for them. */
static inline bool is_holding(const route *self, karri_time now)
{
    const stop *here = self->stops.items;
    return self->stops.count > 1 && self->phase != DWELLING && !self->moving &&
           sets_off(here) > MAX(here->departure, now);
}

/* Whether it stands with nothing to do. */
static inline bool is_at_rest(const route *self)
{
    return self->phase == PARKED && self->stops.count == 1 && !self->moving;
}

/* The vertex of the end of its move, or else of its next stop, or NO_VERTEX. */
static inline uint32_t next_target(const route *self)
{
    if (self->moving)
        return self->move.target;
    return self->stops.count > 1 ? self->stops.items[1].vertex : NO_VERTEX;
}

/* A ride's times as its route has them now. */
static inline ride_times planned_times(const route *self, const ride *each)
{
    const stop *stops = self->stops.items;
    return (ride_times){each->aboard ? each->published.pickup : stops[each->pickup_stop].departure,
                        stops[each->dropoff_stop].arrival};
}

/* When a vehicle must be done with all that is put on an open leg. A route that a delay has pushed
 * past its shift may stay as long as it is. */
static inline karri_time open_leg_closes(const route *self, uint32_t k)
{
    const stop *from = &self->stops.items[k];
    return k == last_stop(self) ? MAX(self->end, from->departure) : from[1].arrival + from->slack;
}

/* When a move, and the drive on from its end, would reach stop 1. */
static inline karri_time arrival_after_move(const route *self)
{
    return reach(self->traffic, self->move.arrival, self->move.onward);
}

/* The first node of a move's path that is reached at or after `now`. */
anchor move_position(const route *self, karri_time now);

/* Where and when a leg from stop k can start. For a driving vehicle's stop 0 this is where the
 * present leg started, and the time is before `now`: that serves only for lower bounds. */
static inline anchor leg_start(const route *self, uint32_t k, karri_time now)
{
    const stop *from = &self->stops.items[k];
    if (from->departure >= now || is_driving(self, now))
        return (anchor){from->departure, from->vertex};
    return self->moving ? move_position(self, now) : (anchor){now, from->vertex};
}

/* Where and when a new first leg would start. */
anchor vehicle_position(const route *self, ch_query *road, karri_time now);

/* What is aboard now. */
load route_load(const route *self);

/* The place of a ride among the rides, or of a break among the stops; -1 if it is not there. */
int route_find_ride(const route *self, ride_key key);
int route_find_break(const route *self, karri_id id);

/* ---- Memory ---- */

/* Makes room for this many more stops and rides. */
bool route_reserve(route *self, const karri_allocator *memory, size_t stops, size_t rides);

/* Makes `copy`, whose arrays it reuses, equal to `self`. On failure `copy` can still be freed. */
bool route_copy(route *copy, const route *self, const karri_allocator *memory);
void route_free(route *self, const karri_allocator *memory);

/* ---- Editing. There must be room, and route_retime() must follow ---- */

/* Notes that stop k, or the leg from it, has changed. The calls below do so themselves. */
void route_mark(route *self, uint32_t k);

/* These renumber the rides' stops, and leave the legs that they make UNMEASURED. Inserting, and
 * removing stop 0, may move any stop in memory. */
stop *route_insert_stop(route *self, uint32_t at, uint32_t vertex);
void route_remove_stop(route *self, uint32_t at);
void route_remove_unneeded_stops(route *self); /* after route_count_rides() */

/* Forgets the stops before this one, which the vehicle leaves empty, and their rides. What is left
 * is the route of a vehicle that starts work there. */
void route_cut_before(route *self, uint32_t at);

/* Notes a report of the vehicle at a vertex. */
static inline void route_note_report(route *self, uint32_t vertex)
{
    self->last_seen = vertex;
    self->overdue_since = 0;
}

/* Makes stop 0 a place. */
void route_set_start(route *self, anchor start);

/* Adds a ride whose stops are there, or removes one and leaves its stops. */
void route_add_ride(route *self, const ride *added);
void route_remove_ride(route *self, size_t index);

/* Works out afresh what the rides mean for each stop: loads, stays, readiness and promises. */
void route_count_rides(route *self);

#endif
