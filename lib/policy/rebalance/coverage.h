/* How well free vehicles cover the expected demand, and what one more or one fewer would change.
 *
 * The vehicles within reach of a zone are taken as the servers of a queue that loses whoever finds
 * them all busy. Erlang's formula gives that share from their number and from the demand that they
 * are shared with. So one vehicle is plenty for a village, and ten may be too few for a station.
 * All arithmetic is in integers, so that every machine finds the same. */
#ifndef LIB_POLICY_REBALANCE_COVERAGE_H
#define LIB_POLICY_REBALANCE_COVERAGE_H

#include "lib/policy/rebalance/zones.h"

/* The units of expected riders, of a share of the riders, and of a share of a vehicle. */
enum { ONE_RIDER = 1 << 16, EVERYONE = 1 << 16, WHOLE_VEHICLE = 16 };

/* The share of riders who are lost, for 0, 1, 2... vehicles. It ends where that is 0. */
typedef struct loss_curve {
    uint32_t first, last; /* places in `lost_shares` */
} loss_curve;

typedef struct zone_cover {
    int64_t riders;   /* expected in the next hour */
    int64_t vehicles; /* the sum of share times strength */
    loss_curve curve;
} zone_cover;

typedef struct coverage {
    const zone_map *map;
    zone_cover *zones;
    ARRAY(int32_t) lost_shares;

    /* As they were at coverage_prepare(): */
    int64_t lost_share; /* of all riders */
    int64_t *wanted;    /* of each zone: the riders whom one more vehicle at full strength saves */
} coverage;

/* Starts with no riders and no vehicles. Set each zone's `riders`, add the vehicles, and call
 * coverage_prepare(). Both return false if memory runs out, and it can be freed all the same. */
bool coverage_init(coverage *self, const zone_map *map);
bool coverage_prepare(coverage *self);
void coverage_free(coverage *self);

/* Puts so many shares of a vehicle into a zone, or takes them out if negative. */
void coverage_add(coverage *self, uint32_t at, int32_t shares);

/* How many more riders an hour would be served after coverage_add(). */
int64_t coverage_change(const coverage *self, uint32_t at, int32_t shares);

/* Nearly that for a whole vehicle, and much quicker, but blind to what was added after
 * coverage_prepare(). */
int64_t coverage_estimate(const coverage *self, uint32_t at);

#endif
