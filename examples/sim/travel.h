/* How a request's party really travelled, whether by one ride, by a journey or on foot.
 * docs/simulator.md defines each figure. */
#ifndef SIM_TRAVEL_H
#define SIM_TRAVEL_H

#include "run.h"

/* Those from ONE_RIDE on are served, and all of those but the first are journeys. */
typedef enum travel_kind {
    TRAVEL_REJECTED,
    TRAVEL_WALK,
    TRAVEL_TRANSIT,
    TRAVEL_ONE_RIDE,
    TRAVEL_RIDE_TRANSIT,
    TRAVEL_TRANSIT_RIDE,
    TRAVEL_RIDE_TRANSIT_RIDE,
    TRAVEL_RIDE_RIDE,
    TRAVEL_KINDS
} travel_kind;

typedef struct travel {
    travel_kind kind;
    karri_time trip, on_foot;
    /* Of its rides: */
    karri_time wait; /* the longer of two */
    karri_time aboard, detour;
    double meters;
    bool shared;
    /* Of a journey: */
    uint32_t changes;
    karri_time in_transit, at_hubs;
} travel;

/* After the last event: works out each ride's wait. */
void time_waits(run *record, const inputs *given);

travel travel_of(const run *record, size_t request);

/* The outputs' word for a kind. */
const char *kind_name(travel_kind kind);

static inline bool is_served(travel_kind kind)
{
    return kind >= TRAVEL_ONE_RIDE;
}

static inline bool is_journey(travel_kind kind)
{
    return kind == TRAVEL_TRANSIT || kind > TRAVEL_ONE_RIDE;
}

#endif
