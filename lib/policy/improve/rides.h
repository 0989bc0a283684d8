/* The rides that the search for a better plan may move, and which of them are related.
 *
 * Nothing here depends on a slot's number, on coordinates or on what a hierarchy has precomputed,
 * so every method and every restored fleet gets the same answers. */
#ifndef LIB_POLICY_IMPROVE_RIDES_H
#define LIB_POLICY_IMPROVE_RIDES_H

#include "lib/fleet/fleet.h"

enum { BEACONS = 8, MOST_RELATED = 48 };

typedef enum ride_end { AT_PICKUP, AT_DROPOFF } ride_end;

/* What makes another ride related to one. */
typedef enum relation {
    NEAR_PICKUP,  /* it has a stop near that one's pickup, in place and time */
    NEAR_DROPOFF, /* or near its dropoff */
    ALONGSIDE,    /* the two pickups are near each other, and so are the two dropoffs */
    RELATIONS
} relation;

/* Indices among the movable rides, nearest first. */
typedef struct related_rides {
    uint32_t count;
    uint32_t items[MOST_RELATED];
} related_rides;

/* The drives to a place from a few far-flung others. Two places are at least as far apart as their
 * drives from any beacon differ, and seldom much farther. */
typedef struct bearings {
    int32_t from_beacon[BEACONS];
} bearings;

typedef struct movable_ride {
    ride_key key;
    karri_time times[2]; /* by ride_end, as planned when the search began */
    uint32_t vertices[2];
    uint32_t slot; /* of its vehicle; whoever moves it for good updates this */

    /* Worked out on first use, since a short search looks at few rides: */
    uint32_t related[RELATIONS]; /* a place in `lists` plus one, or 0 */
    bool has_bearings;
} movable_ride;

typedef struct movable_rides {
    const karri_allocator *memory;
    ch_query *road;
    ARRAY(movable_ride) all; /* in order of pickup time, then key */
    id_map indices;
    karri_time mean_time_aboard;
    uint32_t beacons[BEACONS];
    bearings (*bearings)[2]; /* by index and ride_end */
    ARRAY(related_rides) lists;
} movable_rides;

/* Lists the rides that board after `pinned_until`, and are neither pinned nor late. False if memory
 * runs out; `self` can be freed either way. */
bool movable_rides_init(movable_rides *self, const karri_fleet *fleet, ch_query *road,
                        karri_time pinned_until);
void movable_rides_free(movable_rides *self);

#define NOT_MOVABLE NO_SLOT

/* A ride's index, or NOT_MOVABLE. */
static inline uint32_t movable_index(const movable_rides *self, const ride *each)
{
    return id_map_find_ride(&self->indices, key_of(&each->trip));
}

/* The list starts with the ride itself, and lasts until the next call. NULL if memory runs out. */
const related_rides *movable_related(movable_rides *self, uint32_t index, relation kind);

#endif
