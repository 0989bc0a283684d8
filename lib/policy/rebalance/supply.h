/* The vehicles that are free or soon will be: how much each counts, and which of them may move. */
#ifndef LIB_POLICY_REBALANCE_SUPPLY_H
#define LIB_POLICY_REBALANCE_SUPPLY_H

#include "lib/fleet/fleet.h"
#include "lib/policy/rebalance/coverage.h"

/* A vehicle that is free for less than this can serve no one. */
#define SHORTEST_STAY (10 * MINUTE)

/* One that stands empty, and may be sent off now. */
typedef struct free_vehicle {
    karri_time free_until; /* its shift ends, or it sets off for its next stop */
    uint32_t slot, number, zone;
    int32_t shares; /* with which it counts as cover */
} free_vehicle;

typedef struct supply {
    ARRAY(free_vehicle) vehicles; /* by zone, and then with the longest time to spare first */
    uint32_t *first;              /* of each zone: the first that has not been taken */
} supply;

/* Lists the vehicles that may move, and adds all that count to `cover`. False if memory runs out,
 * and it can be freed all the same. */
bool supply_init(supply *self, const karri_fleet *fleet, coverage *cover);
void supply_free(supply *self, const karri_allocator *memory);

/* How much a vehicle counts that becomes free after `wait`, and is then free for `stay`. */
int32_t shares_of_vehicle(karri_time wait, karri_time stay);

/* The vehicle that a zone would give up next, or NULL. */
static inline const free_vehicle *supply_next(const supply *self, uint32_t at)
{
    const uint32_t k = self->first[at];
    const bool is_there = k < self->vehicles.count && self->vehicles.items[k].zone == at;
    return is_there ? &self->vehicles.items[k] : NULL;
}

static inline void supply_take(supply *self, uint32_t at)
{
    self->first[at]++;
}

#endif
