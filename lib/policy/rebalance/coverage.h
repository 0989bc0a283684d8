/* How well free vehicles cover the expected demand, and what one more or one fewer would change.
 *
 * The vehicles within reach of a zone are taken as the servers of a queue that loses whoever finds
 * them all busy. Erlang's formula gives that share from their number and from the demand that they
 * are shared with. So one vehicle is plenty for a village, and ten may be too few for a station.
 * All arithmetic is in integers, so that every machine finds the same. */
#ifndef LIB_POLICY_REBALANCE_COVERAGE_H
#define LIB_POLICY_REBALANCE_COVERAGE_H

#include "lib/policy/rebalance/territory.h"

/* The units of expected riders, of a share of the riders, and of a share of a vehicle. */
enum { ONE_RIDER = 1 << 16, EVERYONE = 1 << 16, WHOLE_VEHICLE = 16 };

/* The share of riders who are lost, for 0, 1, 2... vehicles. It ends where that is 0. */
typedef struct loss_curve {
    uint32_t first, last; /* places in `lost_shares` */
} loss_curve;

typedef struct zone_cover {
    int64_t riders;    /* expected in the next hour */
    int64_t wanted;    /* see coverage_estimate() */
    uint32_t vehicles; /* the sum of share times strength */
    uint32_t curve;    /* an index of `curves` */
} zone_cover;

enum { LOAD_STEPS = 60 };

typedef struct coverage {
    territory *area;
    zone_cover *zones;
    uint32_t *with_riders; /* the zones that have some, in order */
    uint32_t with_riders_count;
    loss_curve curves[1 + LOAD_STEPS]; /* the first loses no one */
    ARRAY(int32_t) lost_shares;
    int64_t lost_share; /* of all riders, as of coverage_prepare() */
} coverage;

/* Starts with no riders and no vehicles. Set the zones' `riders` and list them, add the vehicles,
 * and call coverage_prepare(). Both return false if memory runs out, and it can be freed all the
 * same. */
bool coverage_init(coverage *self, territory *area);
void coverage_list_riders(coverage *self);
bool coverage_prepare(coverage *self);
void coverage_free(coverage *self);

/* Puts so many shares of a vehicle into a zone, or takes them out if negative. */
void coverage_add(coverage *self, uint32_t at, int32_t shares);

/* How many more riders an hour would be served after coverage_add(). */
int64_t coverage_change(const coverage *self, uint32_t at, int32_t shares);

/* Nearly that for a whole vehicle, and much quicker. It takes each drive to be as long as the way
 * back, and is blind to what was added after coverage_prepare(). */
static inline int64_t coverage_estimate(const coverage *self, uint32_t at)
{
    return self->zones[at].wanted / FULL_STRENGTH;
}

/* The most of that over all zones. */
int64_t coverage_best_estimate(const coverage *self);

#endif
