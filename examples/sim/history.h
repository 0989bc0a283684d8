/* What really happened to each rider and each vehicle.
 *
 * Decisions are only plans: later riders delay a ride, and the policies change its vehicle and turn
 * vehicles off their paths. So the history is built from the library's events, as they come. */
#ifndef SIM_HISTORY_H
#define SIM_HISTORY_H

#include "inputs.h"
#include "paths.h"

/* A request's ride; all zero if it had none. */
typedef struct ride {
    karri_time boarded, alighted;
    karri_time wait;   /* from when the party could set out */
    karri_time detour; /* the time aboard, less the shortest drive from the pickup to the dropoff */
    double meters;
    uint32_t vehicle;
    karri_node pickup, dropoff;
    uint32_t pickup_leg, dropoff_leg; /* of its vehicle's legs, those that end at its stops */
    bool shared;                      /* another request was aboard for some of the way */
    bool is_taken;
    bool has_detour;    /* it has been measured */
    bool broke_promise; /* since --edge-times slowed its vehicle */
} ride;

/* Why a leg was driven. One that is given up on the way to a break counts as for riders. */
enum { LEG_FOR_RIDERS, LEG_MOVE, LEG_TO_BREAK };

/* A shortest path that a vehicle drove, from setting off to stopping or turning off. */
typedef struct leg {
    karri_time departure, arrival;
    karri_time stop_end; /* of the riders' stop that follows; the arrival if there is none */
    kept_path *path;     /* with --edge-times; otherwise NULL */
    karri_node from, to;
    uint32_t vehicle;
    uint16_t load;
    bool ends_at_stop; /* for riders */
    uint8_t purpose;   /* LEG_ */
} leg;

/* A time within its shift for which a vehicle held for a later stop, or was on a break. */
typedef struct rest {
    karri_time start, end;
    uint32_t vehicle;
    bool is_break;
} rest;

typedef struct vehicle_day {
    karri_time empty, occupied, stopped;
    karri_time moving, to_break; /* parts of `empty` */
    karri_time holding, on_break;
    karri_time on_shift;
    double empty_meters, occupied_meters;
    double move_meters, to_break_meters; /* parts of `empty_meters` */
    double longest_meters,
        meters_at_break; /* the most between two breaks, and all up to the last */
    uint32_t rides, legs, stops, peak_load, moves, breaks;
} vehicle_day;

typedef struct history {
    ride *rides;           /* one for each request; of a journey, its first ride */
    ride *last_rides;      /* the same for journeys' last rides; NULL with no timetable */
    vehicle_day *vehicles; /* one for each vehicle */
    leg *legs;             /* those of one vehicle are in the order of driving */
    rest *rests;           /* likewise */
    double *leg_meters;    /* once they are measured */
    size_t leg_count, rest_count;

    /* While the day runs: */
    size_t kept_legs; /* the first that history_keep_paths() has not seen */
    size_t leg_capacity, rest_capacity;
    struct tracker *trackers; /* one for each vehicle */
} history;

history history_new(const inputs *given);
void history_free(history *past);

/* Tell it of every event in order, and of each move after the events that came before it. */
void history_note_event(history *past, const karri_event *event);
void history_note_move(history *past, const karri_move *move);

/* At the end of a period of --edge-times: takes from its hierarchy the paths of the legs and the
 * detours of the rides that have ended in it. */
void history_keep_paths(history *past, const inputs *given, const karri_ch *ch);

/* After the last event: works out the vehicles' times. */
void history_close(history *past, const inputs *given, const karri_decision *decisions);

/* After that: adds the distances and the detours, which take a search for each leg and ride. */
void history_measure(history *past, const inputs *given, const karri_ch *ch, size_t threads);

/* `part` is KARRI_WHOLE_RIDE, KARRI_FIRST_RIDE or KARRI_LAST_RIDE. */
static inline ride *ride_of(const history *past, size_t request, uint32_t part)
{
    return &(part == KARRI_LAST_RIDE ? past->last_rides : past->rides)[request];
}

/* A request's rides in turn, and then NULL. Only a journey can have two. */
static inline ride *next_ride(const history *past, size_t request, const ride *before)
{
    bool has_last = past->last_rides && past->last_rides[request].is_taken;
    return has_last && before != &past->last_rides[request] ? &past->last_rides[request] : NULL;
}

static inline ride *first_ride(const history *past, size_t request)
{
    return past->rides[request].is_taken ? &past->rides[request] : next_ride(past, request, NULL);
}

/* Finds the path that a leg took, as find_path() does. */
static inline karri_waypoint trace_leg(path_finder *finder, const leg *driven)
{
    return driven->path ? recall_path(finder, driven->path)
                        : find_path(finder, KARRI_DRIVE, driven->from, driven->to);
}

/* The outputs' word for why a leg was driven. */
const char *purpose_name(const leg *driven);

static inline karri_time operation_time(const vehicle_day *day)
{
    return day->empty + day->occupied + day->stopped;
}

static inline double driven_meters(const vehicle_day *day)
{
    return day->empty_meters + day->occupied_meters;
}

static inline bool is_booked(const karri_request *request, const karri_decision *decision)
{
    return decision->sets_out > request->time;
}

#endif
