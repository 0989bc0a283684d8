/* The day in figures. docs/simulator.md defines each. Times are in seconds. */
#ifndef SIM_FIGURES_H
#define SIM_FIGURES_H

#include "sorting.h"
#include "travel.h"
#include "values.h"

enum { REASON_COUNT = 12 };

/* The requests that were booked ahead, or the others. */
typedef struct group_figures {
    size_t requests, served, rides, walks, rejected;
    double wait_mean, wait_p95;
} group_figures;

/* The requests that travelled in one way. All but the count are means. */
typedef struct kind_figures {
    size_t count;
    double trip, walk, in_transit, changes, hub_wait;
} kind_figures;

typedef struct figures {
    size_t served;
    kind_figures kinds[TRAVEL_KINDS];
    size_t rides, walks, journeys, rejected;
    size_t late;                       /* of those served */
    size_t broken_promises;            /* the rides that --edge-times made later than promised */
    size_t rejected_for[REASON_COUNT]; /* in the order of `reasons` */
    double served_share;               /* of all requests, those served */
    group_figures booked, immediate;
    /* Over those served: */
    double wait_mean, wait_p95, ride_mean, trip_mean, walk_mean, detour_mean, shared_share;
    /* Over the vehicles: */
    size_t vehicles_used;
    double empty_mean, occupied_mean, stopped_mean, operation_mean;
    double vehicle_hours, vehicle_km, empty_km, empty_share, rider_km;
    double speed_mean;              /* km/h, while driving */
    double shift_hours, longest_km; /* the second between two breaks of one vehicle */
    size_t moves, breaks;
    double move_km, move_hours, to_break_km, to_break_hours; /* parts of the empty driving */
    double holding_hours, break_hours;                       /* no part of the operation */
    /* Over the requests that reached the library: */
    double snap_mean, snap_max;         /* meters from an end's coordinates to its node */
    double dispatch_mean, dispatch_p99; /* microseconds */
} figures;

/* Distances and detours are 0 unless history_measure() has run. */
figures figures_compute(const inputs *given, const run *record);

double cost_of_fleet(const settings *chosen, size_t vehicles, const figures *total);

/* The words for the reasons of rejections, and the one for a rejected request's. */
extern const choice reasons[REASON_COUNT];
const char *reason_name(const karri_decision *decision);

/* The limit on a request's trip, as docs/model.md defines it, or KARRI_NEVER. */
karri_time trip_limit(const run *record, const karri_request *request);

/* Whether a ride, as it turned out, passed the limit on its wait; and whether that or the trip
 * passed its limit. */
bool waited_too_long(const run *record, const karri_request *request, const travel *made);
bool is_late(const run *record, const karri_request *request, const travel *made);

/* A quotient, or 0 if there is nothing to divide by. */
double ratio(double part, double whole);

static inline double in_seconds(karri_time time)
{
    return (double)time / KARRI_SECOND;
}

#endif
