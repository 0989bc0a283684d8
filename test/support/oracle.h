/* A second dispatcher, written from docs/model.md and karri.h alone, to be plainly right and not
 * fast. It keeps its own routes, clock and events, and tries every option by driving the route.
 * All that it takes from the library is the choice among equally short paths, and the plan that
 * karri_improve() arrives at.
 *
 * Each call mirrors the public one of that name, and expects well-formed arguments. */
#ifndef TEST_SUPPORT_ORACLE_H
#define TEST_SUPPORT_ORACLE_H

#include "test/support/town.h"

enum { ORACLE_MAX_RIDES = 160, ORACLE_MAX_STOPS = 2 * ORACLE_MAX_RIDES + 1 };

/* A member of a set of reasons or of statuses. */
#define BIT(number) (UINT32_C(1) << (number))

/* A request, with the dispatcher's settings filled in. A limit that is not set is KARRI_NEVER. */
typedef struct oracle_trip {
    karri_request request; /* with at least one rider */
    karri_time max_wait, stop_time, dropoff_stop_time, direct, limit;
    karri_time sets_out; /* from when wait and trip count */
    karri_time leaves;   /* when the party starts to walk */
    bool booked;
    karri_time latest_pickup, latest_arrival, arrive_by, max_ride; /* its hard limits */
    bool promised;            /* the first two of those are promises that it has been given */
    struct oracle_trip *next; /* of those that the oracle owns */
} oracle_trip;

typedef struct oracle_point {
    karri_node node;
    karri_time walk;
} oracle_point;

typedef struct oracle_points {
    oracle_point *points;
    uint32_t count;
} oracle_points;

/* Both are -1 for a ride that is new. */
typedef struct oracle_times {
    karri_time pickup_time, dropoff_time;
} oracle_times;

typedef struct oracle_ride {
    karri_ride plan;
    const oracle_trip *trip;
    karri_time walk_to_pickup, walk_from_dropoff;
    oracle_times settled; /* before the edit in progress, which is measured against this */
    oracle_times told;    /* as the last call left it */
    oracle_times heard;   /* in its decision, or in its latest event */
    karri_id told_vehicle;
} oracle_ride;

typedef struct oracle_stop {
    karri_stop plan;
    karri_time opens;
    karri_time least_stay; /* a break's duration, or the stop time of a stay that has begun */
    karri_time latest;     /* of a break */
    karri_time held_until; /* by a reported position, or by oracle_spare_riders() */
    karri_time settled_arrival;
    bool guessed; /* its times are known, but not how much earlier they could become */
} oracle_stop;

typedef struct oracle_vehicle {
    karri_vehicle given;
    bool retiring, paused;
    bool dwelling;            /* stop 0 is a riders' stop or a break that it has not left */
    bool under_way;           /* it has set off for its next stop or its target */
    bool diverted;            /* it has left its path, which the host has yet to hear */
    bool told_holding;        /* HOLDING was the last that the host heard of it */
    karri_time overdue_since; /* of its next report, or 0 */
    karri_node last_seen;     /* by a report */
    karri_time settled_finish;
    karri_node target; /* of a move, or KARRI_NO_NODE */
    karri_waypoint move_start;
    uint32_t last; /* the number of its last stop */
    uint32_t ride_count;
    oracle_stop stops[ORACLE_MAX_STOPS];
    oracle_ride rides[ORACLE_MAX_RIDES]; /* in the order of their joining the route */
} oracle_vehicle;

typedef struct oracle {
    const town *town;
    karri_options options;
    speed_table traffic;
    karri_time now;
    uint64_t changes;         /* counts whatever makes a quote stale */
    oracle_vehicle *vehicles; /* in order of adding */
    size_t vehicle_count;
    oracle_trip *trips;
    karri_event *events; /* those that the library has yet to deliver */
    size_t event_count, arrived_rides;
    size_t rides_made_late; /* how often a ride that was on time has ceased to be */
    karri_query *query;
    karri_waypoint *path;
    bool saw_wrong_path; /* the library gave a path that is not a shortest one */
} oracle;

static inline karri_time later_of(karri_time one, karri_time other)
{
    return one > other ? one : other;
}

static inline karri_time earlier_of(karri_time one, karri_time other)
{
    return one < other ? one : other;
}

/* A sum in which KARRI_NEVER stays what it is. */
static inline karri_time time_plus(karri_time one, karri_time other)
{
    return one == KARRI_NEVER || other == KARRI_NEVER ? KARRI_NEVER : one + other;
}

static inline karri_time oracle_drive_time(const oracle *self, karri_node from, karri_node to)
{
    return town_time(self->town, KARRI_DRIVE, from, to);
}

static inline bool is_break(const oracle_stop *stop)
{
    return stop->plan.flags & KARRI_STOP_BREAK;
}

static inline bool is_waiting(const oracle_ride *ride)
{
    return ride->plan.status == KARRI_RIDE_WAITING;
}

/* ---- oracle_calls.c: the fleet, and the calls that steer it ---------------------------------- */

void oracle_init(oracle *self, const town *place, const karri_options *options);
void oracle_release(oracle *self);

/* NULL if the id is not live. The second gives the vehicle of a ride. */
oracle_vehicle *oracle_find_vehicle(const oracle *self, karri_id vehicle);
oracle_vehicle *oracle_find_ride(const oracle *self, karri_id request, uint32_t *index);

karri_status oracle_add_vehicle(oracle *self, const karri_vehicle *given);
karri_status oracle_advance(oracle *self, karri_time time);
karri_status oracle_retire(oracle *self, karri_id id);
karri_status oracle_pause(oracle *self, karri_id id, bool paused);
karri_status oracle_change_vehicle(oracle *self, const karri_vehicle *changed);
karri_status oracle_send(oracle *self, karri_id id, karri_node target);
karri_status oracle_report_position(oracle *self, karri_id id, karri_node node, karri_time time);
karri_status oracle_report_arrival(oracle *self, karri_id id);
karri_status oracle_report_departure(oracle *self, karri_id id);
karri_status oracle_switch(oracle *self, const town *place);
karri_status oracle_set_traffic(oracle *self, const speed_table *speeds);

/* ---- oracle_traffic.c: how long a drive takes ------------------------------------------------ */

/* As in docs/model.md. The first leaves KARRI_NEVER what it is. */
karri_time oracle_reach(const oracle *self, karri_time departure, karri_time length);
karri_time oracle_leave(const oracle *self, karri_time arrival, karri_time length);

typedef struct oracle_leg {
    karri_time sets_off, arrival;
} oracle_leg;

/* For a vehicle that is free from `departure` on, and a stop that `opens` then. */
oracle_leg oracle_time_leg(const oracle *self, karri_time departure, karri_time length,
                           karri_time opens);

/* ---- oracle_requests.c: the calls that decide ------------------------------------------------ */

/* Writes the best `capacity` options, which is at least 1. With none, the first is the rejection.
 */
karri_status oracle_quote(oracle *self, const karri_request *request, karri_decision *quotes,
                          size_t capacity, size_t *count);
void oracle_commit(oracle *self, const karri_request *request, const karri_decision *decision);
karri_status oracle_change_request(oracle *self, const karri_request *request,
                                   karri_decision *decision);
karri_status oracle_commit_offer(oracle *self, const karri_request *request,
                                 const karri_decision *offer, karri_decision *decision);

/* `rides` has room for ORACLE_MAX_RIDES. */
karri_status oracle_remove_vehicle(oracle *self, karri_id id, karri_decision *rides, size_t *count);

/* ---- oracle_edits.c: the calls that take from a route, and those for breaks and shifts ------- */

/* Times a draft. It turns off if its move, or its having set off, no longer suits its next stop.
 * False if a leg has no path. */
bool oracle_retime(oracle *self, oracle_vehicle *draft);

/* A party that would now board earlier, only to be aboard for too long, keeps its pickup time. */
void oracle_spare_riders(const oracle *self, oracle_vehicle *vehicle);

/* Takes a ride out of a draft. The second follows the last of those, and removes and merges stops.
 */
void oracle_take_out(oracle_vehicle *draft, uint32_t index);
void oracle_tidy(oracle *self, oracle_vehicle *draft);

karri_status oracle_cancel(oracle *self, karri_id request, bool even_aboard);
karri_status oracle_pin(oracle *self, karri_id request, bool pinned);
karri_status oracle_add_break(oracle *self, const karri_break *added);
karri_status oracle_remove_break(oracle *self, karri_id vehicle, karri_id id);
karri_status oracle_set_shift_end(oracle *self, karri_id id, karri_time end);

/* The stop that is this break, or NULL. */
oracle_stop *oracle_find_break(oracle_vehicle *vehicle, karri_id id);

/* ---- oracle_visits.c: routes of the host's own making ---------------------------------------- */

/* All that is wrong with some routes. Both sets are empty if they were taken. */
typedef struct oracle_verdict {
    uint32_t statuses, reasons;
} oracle_verdict;

/* Expects each ride and break of the vehicles that it names, once and in order. */
oracle_verdict oracle_set_routes(oracle *self, const karri_visit *visits, size_t count,
                                 bool may_be_late);

/* ---- oracle_rules.c: the model's terms, limits and costs ------------------------------------- */

/* A request's pickups, or its dropoffs. Free `points`. */
oracle_points oracle_meeting_points(const oracle *self, const karri_request *request, bool pickups);

oracle_trip oracle_trip_of(const oracle *self, const karri_request *request);
oracle_trip oracle_trip_with(const oracle *self, const karri_request *request, karri_time direct);

/* That pickup or dropoff of a trip, or for KARRI_NO_NODE its nearest. KARRI_NO_NODE if it has none.
 */
oracle_point oracle_meeting_point(const oracle *self, const oracle_trip *trip, bool pickup,
                                  karri_node node);

/* A copy that lasts as long as the oracle. */
const oracle_trip *oracle_keep_trip(oracle *self, const oracle_trip *trip);

/* A ride with no place in a route yet. Its hard limits stand in for its promises. */
oracle_ride oracle_new_ride(const oracle_trip *trip, oracle_point pickup, oracle_point dropoff);

/* What a ride is promised if it is accepted as it is now planned. */
karri_time oracle_pickup_promise(const oracle_ride *ride);
karri_time oracle_dropoff_promise(const oracle_ride *ride);

/* When a stop that is made for the ride's pickup opens. */
karri_time oracle_opening(const oracle_ride *ride);

/* Whether the ride's pickup would share that stop, and the same for its dropoff. */
bool oracle_pickup_joins(const oracle_vehicle *vehicle, uint32_t at, const oracle_ride *ride);
bool oracle_dropoff_joins(const oracle_vehicle *vehicle, uint32_t at, const oracle_ride *ride);

bool oracle_may_serve(const karri_vehicle *vehicle, const karri_request *request);
bool oracle_is_late(const oracle_ride *ride, oracle_times times);

/* Makes the present plan the one that later edits are measured against. */
void oracle_accept_times(oracle_vehicle *vehicle);

/* The KARRI_REASON_ of each rule that a timed draft breaks, as a set. */
uint32_t oracle_broken_rules(const oracle_vehicle *draft);

/* The cost of all that is yet to happen on a route, from where a new first leg would start. */
karri_cost oracle_route_cost(oracle *self, const oracle_vehicle *vehicle);

/* The price of the extra work and the delays of a draft that has one more ride. */
karri_cost oracle_detour_cost(const oracle *self, const oracle_vehicle *before,
                              const oracle_vehicle *after);

/* The party's own share of the cost. */
karri_cost oracle_party_cost(const oracle *self, const oracle_trip *trip, karri_time pickup_time,
                             karri_time arrival_time, karri_time on_foot);

/* ---- oracle_decision.c: every option of a trip ----------------------------------------------- */

typedef struct oracle_search {
    oracle_trip trip;
    oracle_points pickups, dropoffs;
} oracle_search;

/* A decision that holds only what every decision on this trip does. */
karri_decision oracle_rejection(const oracle *self, const oracle_trip *trip);

/* Visits every ride that one vehicle is allowed to give, in the order of ties. */
typedef void oracle_visitor(void *context, const karri_decision *option);
void oracle_each_on(oracle *self, const oracle_search *search, const oracle_vehicle *vehicle,
                    oracle_visitor *visit, void *context);

/* The best ride on one vehicle, and on any. A rejection without a reason if there is none. */
karri_decision oracle_best_on(oracle *self, const oracle_search *search,
                              const oracle_vehicle *vehicle);
karri_decision oracle_best_ride(oracle *self, const oracle_search *search);

/* Whether the option wins over one that comes before it in the order of ties. */
bool oracle_beats(const karri_decision *option, const karri_decision *earlier);

/* Drop the tags and the vehicle: at once, or if they are a preference that no ride meets. */
void oracle_allow_any_vehicle(karri_request *request);
void oracle_soften(oracle *self, oracle_search *search);

uint32_t oracle_reason_to_reject(oracle *self, oracle_search search);

/* Puts a ride that was decided on into its route, and returns it. oracle_settle() must follow. */
oracle_ride *oracle_place(oracle *self, const oracle_trip *trip, const karri_decision *decision);

/* ---- oracle_clock.c: events ------------------------------------------------------------------ */

/* The vehicle sets off; reaches its next stop or the end of its move; ends its stay. The last is
 * followed by no DEPARTED, HOLDING or IDLE until oracle_go_on(). */
void oracle_set_off(oracle *self, oracle_vehicle *vehicle, karri_time time);
void oracle_arrive(oracle *self, oracle_vehicle *vehicle, karri_time time);
void oracle_end_stay(oracle *self, oracle_vehicle *vehicle, karri_time time);
void oracle_go_on(oracle *self, oracle_vehicle *vehicle, karri_time time);

/* Follows every change: tells riders of it, and makes all happen that is due at the clock. */
karri_status oracle_settle(oracle *self);

/* ---- oracle_route.c: one vehicle ------------------------------------------------------------- */

void oracle_copy_vehicle(oracle_vehicle *copy, const oracle_vehicle *vehicle);
oracle_stop *oracle_open_stop(oracle_vehicle *vehicle, uint32_t at, karri_node node);

/* Whoever boards or alights at the stop then does so at the one before, or at the new stop 0. */
void oracle_close_stop(oracle_vehicle *vehicle, uint32_t at);
void oracle_forget_ride(oracle_vehicle *vehicle, uint32_t index);

/* The end of its move, or else the node of its next stop, or KARRI_NO_NODE. */
karri_node oracle_heading(const oracle_vehicle *vehicle);

/* Its KARRI_VEHICLE_. */
uint32_t oracle_status(const oracle_vehicle *vehicle);

/* When it leaves its last stop; 0 if it has none and does not dwell. */
karri_time oracle_finish(const oracle_vehicle *vehicle);

/* When its move ends, or KARRI_NEVER if no road leads there. */
karri_time oracle_move_end(const oracle *self, const oracle_vehicle *vehicle);

/* Whether it can make its move, and still reach its next stop as planned. */
bool oracle_move_fits(const oracle *self, const oracle_vehicle *vehicle);

/* Returns the riders aboard now, and writes what else is. */
uint32_t oracle_load(const oracle_vehicle *vehicle, uint32_t loads[KARRI_LOAD_KINDS]);

/* Makes stop 0 a place where the vehicle merely starts a leg. */
void oracle_start_from(oracle_vehicle *vehicle, karri_node node, karri_time time);

/* Works out all times and loads from stop 0 on. A stay there ends no earlier than `clock`. False if
 * a leg has no path. */
bool oracle_drive(const oracle *self, oracle_vehicle *vehicle, karri_time clock);

/* Puts a drive's path into self->path, and returns its length. It ends no sooner than `arrival`. */
size_t oracle_timed_path(oracle *self, karri_waypoint start, karri_node to, karri_time arrival);

/* Where and when a new first leg would start. */
karri_waypoint oracle_position(oracle *self, const oracle_vehicle *vehicle);

/* Makes that position stop 0, unless the vehicle dwells. The second begins a new first leg. */
void oracle_catch_up(oracle *self, oracle_vehicle *vehicle);
void oracle_restart(oracle *self, oracle_vehicle *vehicle);

/* Starts a move from stop 0. */
void oracle_start_move(oracle_vehicle *vehicle, karri_node target);

#endif
