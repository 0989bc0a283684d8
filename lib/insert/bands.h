/* Going through a request's meeting points a band at a time, if it has many.
 *
 * Bounds on a whole set take the shortest walk of one point and the shortest drive of another, so
 * the wider the radius, the more vehicles they let through, and each is measured against more
 * points. A band is the pickups with similar walks, and the dropoffs that can still go with them.
 * The nearest come first, and their cost rules out most of the others unmeasured.
 *
 *     bands_open()
 *     while (bands_next())    the request's `pickups` and `dropoffs` are now those of a band
 *     bands_close()           and whole again */
#ifndef LIB_INSERT_BANDS_H
#define LIB_INSERT_BANDS_H

#include "lib/insert/method.h"

/* Empty when zeroed. */
typedef struct point_bands {
    point_set others[2]; /* the whole sets while it is open, and otherwise room for a band */
    ARRAY(waypoint) kept;
    uint32_t next;
} point_bands;

/* Whether a request's points are worth it. `limits_ride`: it has a max_ride. */
bool bands_are_worthwhile(const search *worker, bool limits_ride);

void bands_open(search *worker);

/* Sets up the next band that may have a pair within the limits. False if there is none, or if
 * memory runs out, which sets the search's `out_of_memory`. */
bool bands_next(search *worker, pair_limits limits);

void bands_close(search *worker);
void bands_free(point_bands *self, const karri_allocator *memory);

/* Measures and searches each band that can still win. Both return false if memory runs out. */
typedef bool ride_finder(search *worker);
bool bands_search(search *worker, ride_finder *find);

#endif
