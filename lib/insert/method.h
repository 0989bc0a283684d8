/* What a method must offer. A method finds the few insertions that may win, and supplies the
 * lengths for them; it holds no formula of the cost. It comes in two halves:
 *
 * - an index of the fleet, which one thread updates between searches;
 * - a finder for each worker, which scans that index for one request and only reads it. */
#ifndef LIB_INSERT_METHOD_H
#define LIB_INSERT_METHOD_H

#include "lib/insert/meeting_points.h"

typedef struct fleet_index fleet_index;
typedef struct search search;

/* What a pickup and a dropoff must keep within, if they are to be of any use. */
typedef struct pair_limits {
    int32_t trip; /* the two walks and the drive between them */
    int32_t pickup_walk, drive;
    int32_t top_speed; /* of that drive */
} pair_limits;

/* Calls that return a bool return false, and those that return a new object NULL, if memory runs
 * out. */
typedef struct method {
    void *(*index_new)(fleet_index *owner);
    void (*index_free)(void *index);

    /* Brings the index up to date with a slot, which may be new, changed or free. The route's last
     * `indexed_tail` stops are as the index last saw them. After a failure it is called again. */
    bool (*index_update)(void *index, uint32_t slot);

    /* Either may be NULL. The first says whether the fleet or the clock has outgrown the index,
     * which is then made anew. The second follows the clock, where no change was logged. */
    bool (*index_is_outgrown)(const void *index);
    bool (*index_follow_clock)(void *index);

    /* Whether an update is quick enough to follow each edit, and not only to precede each search.
     */
    bool updates_quickly;

    void *(*finder_new)(search *owner);
    void (*finder_free)(void *finder);

    /* Starts on a request that has pickups and dropoffs: fills its three `onward` rows, and makes
     * the rows below work. This reads neither the index nor any route. */
    bool (*measure)(void *finder);

    /* Hands every insertion that may win to lib/insert/insertions.h. */
    bool (*find)(void *finder);

    /* The exact row between any vertex and the points, and the TO_DROPOFFS row of a pickup. A row
     * lasts until the next call for its kind. It may have UNREACHED for a distance above `limit`.
     * NULL if memory runs out. */
    const int32_t *(*row)(void *finder, row_kind kind, uint32_t vertex, int32_t limit);
    const int32_t *(*dropoffs_from)(void *finder, uint32_t pickup);

    /* May be NULL. A quick lower bound on all lanes of a row. A method that
     * has this can also be searched at a time after the fleet's clock (lib/batch/early_search.h).
     */
    int32_t (*least_length)(void *finder, row_kind kind, uint32_t vertex);

    /* May be NULL. Lists in `room` those of `points` that quick bounds allow to be within the
     * limits with one of `partners`. A method that has this gets many points in bands (bands.h). */
    point_list (*keep_pairable)(void *finder, point_list points, point_list partners,
                                pair_limits limits, waypoint *room);

    /* May be NULL. During find(), a row of leg k that stands in for the exact one. A lane may be
     * too high only if the insertion cannot win with the true distance either, and NULL stands for
     * a row of such lanes. */
    const int32_t *(*leg_row)(void *finder, row_kind kind, uint32_t slot, uint32_t k);
} method;

#endif
