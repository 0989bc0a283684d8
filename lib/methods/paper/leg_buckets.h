/* The source and target buckets of elliptic searches. A leg has entries only at the hubs within its
 * ellipse. An entry's key is its distance less the leg's leeway, so a sorted bucket starts with the
 * most remaining leeway. */
#ifndef LIB_METHODS_PAPER_LEG_BUCKETS_H
#define LIB_METHODS_PAPER_LEG_BUCKETS_H

#include "lib/methods/paper/buckets.h"

#define NO_LEG UINT32_MAX

/* A leg keeps its number, and its entries, while it stays in its route and its leeway is no more
 * than when it was entered. */
typedef struct entered_leg {
    uint32_t from, to;
    int32_t leeway;
    uint32_t slot, k; /* of an unused number, `k` is the next unused one */
} entered_leg;

typedef ARRAY(uint32_t) leg_numbers; /* by place in the route; NO_LEG for a leg without a seat */

typedef struct leg_buckets {
    const fleet_index *owner;
    buckets sides[2]; /* FORWARD from each leg's source, BACKWARD from its target */
    ARRAY(entered_leg) legs;
    uint32_t first_unused;
    ARRAY(leg_numbers) routes; /* by slot */
    leg_numbers former;        /* scratch */
} leg_buckets;

/* On failure it can still be freed. */
bool leg_buckets_init(leg_buckets *self, const fleet_index *owner, bool sorted);
void leg_buckets_free(leg_buckets *self);

/* As method.index_update. */
bool leg_buckets_update(leg_buckets *self, climber *searches, uint32_t slot);

static inline uint32_t leg_number(const leg_buckets *self, uint32_t slot, uint32_t k)
{
    return self->routes.items[slot].items[k];
}

#endif
