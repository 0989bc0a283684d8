/* A journey: a party's walks, rides and stretches on trips, in order. Each ride is also a ride like
 * any other in some route, and is promised its connection there. */
#ifndef LIB_PLAN_JOURNEY_H
#define LIB_PLAN_JOURNEY_H

#include "ch/base/memory.h"
#include "lib/plan/trip.h"

/* The parameters of docs/journeys.md. */
typedef struct journey_rules {
    int32_t station_walk, change_penalty;
    bool transfers;
} journey_rules;

/* What a journey needs of a request, besides its trip. */
typedef struct journey_wishes {
    uint32_t flags; /* those of JOURNEY_WISH_FLAGS */
    int32_t radius; /* with KARRI_REQUEST_RADIUS */
    int32_t origin_walk, destination_walk;
} journey_wishes;

enum {
    JOURNEY_WISH_FLAGS = KARRI_REQUEST_NO_WALK | KARRI_REQUEST_RADIUS | KARRI_REQUEST_NO_TRANSIT |
                         KARRI_REQUEST_NO_TRANSFERS
};

typedef struct journey {
    trip trip; /* from door to door */
    journey_wishes wishes;
    ARRAY(struct karri_part) parts;
    uint8_t rides; /* KARRI_FIRST_RIDE and KARRI_LAST_RIDE, as bits, while each is in a route */
} journey;

static inline journey_wishes wishes_of(const karri_request *request)
{
    return (journey_wishes){request->flags & JOURNEY_WISH_FLAGS,
                            request->flags & KARRI_REQUEST_RADIUS ? (int32_t)request->radius : 0,
                            (int32_t)request->origin_walk, (int32_t)request->destination_walk};
}

static inline bool journey_has_ride(const journey *self, uint32_t part)
{
    return (self->rides & part) != 0;
}

/* When the party is at the start of part k; for k = the number of parts, at the end. */
karri_time journey_time_before(const journey *self, size_t k);

/* Whether it has ended by then. With `awaits_rides`, only if its rides have alighted already. */
bool journey_is_over(const journey *self, karri_time time, bool awaits_rides);

/* The place of KARRI_FIRST_RIDE or KARRI_LAST_RIDE among the parts, or their number. */
size_t journey_find_ride(const journey *self, uint32_t part);

/* Lets each walk start when the part before it ends. */
void journey_retime(journey *self);

/* The first part whose connection is lost, or the number of parts. */
size_t journey_first_miss(const journey *self);

/* Hands the party back before part k: drops the parts from there on, and the walk that leads to
 * them. */
void journey_cut(journey *self, size_t k);

/* Ends a journey that has been handed back, and has room for one more part. A stretch on a trip is
 * never the last part, so it gets a walk of no length: that notes it if the trip ends early. */
void journey_end_here(journey *self);

/* Whether it ends short of its destination, with parts that may still go wrong. */
bool journey_is_handed_back(const journey *self);

#endif
