/* An insertion: a ride's place in a route. This is the one place that says exactly what it costs
 * and whether it is allowed, and that carries it out. */
#ifndef LIB_PLAN_INSERTION_H
#define LIB_PLAN_INSERTION_H

#include "lib/plan/cost.h"

/* The pickup comes after stop i and the dropoff after stop j. Drives are given as lengths. If i ==
 * j, that from the one to the other is `to_dropoff`. One that the new route does not have is
 * ignored. */
typedef struct insertion {
    uint32_t i, j;
    leg_origin start; /* of the leg to the pickup */
    meeting_point pickup, dropoff;
    int32_t to_pickup, from_pickup, to_dropoff, from_dropoff;
    bool joins_pickup; /* to stop i */
} insertion;

typedef struct insertion_price {
    karri_cost cost; /* NO_COST or more if it breaks a rule */
    ride_times times;
} insertion_price;

/* How much later a stop is reached and left. */
typedef struct stop_delay {
    int32_t arrival, departure;
} stop_delay;

/* The caller has checked that there is room from stop i to the dropoff, and no break between them.
 * `delays` is scratch space for each stop, and only used if the route has limited rides. */
insertion_price price_insertion(const cost_terms *terms, const route *vehicle,
                                const insertion *where, stop_delay *delays);

/* Adds the ride and its new stops, for which there must be room. It sets the ride's stops, and
 * leaves stop 0 to the caller. route_retime() must follow. */
void route_insert_ride(route *vehicle, const insertion *where, ride *added);

#endif
