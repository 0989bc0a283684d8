/* Choosing moves for free vehicles. It changes no route: the caller makes the moves, or lists them.
 * docs/policies.md has the method. */
#ifndef LIB_POLICY_REBALANCE_REBALANCE_H
#define LIB_POLICY_REBALANCE_REBALANCE_H

#include "lib/policy/engine.h"
#include "lib/policy/rebalance/demand.h"

typedef struct rebalance_terms {
    uint32_t effort;                /* in hundredths, from 1 to KARRI_MAX_WEIGHT */
    const forecast_place *forecast; /* or NULL */
    size_t forecast_count;
} rebalance_terms;

/* A move that starts now. */
typedef struct chosen_move {
    int32_t benefit;
    uint32_t slot, number; /* the vehicle's */
    uint32_t target;
    int32_t length;
} chosen_move;

typedef ARRAY(chosen_move) move_list;

/* Fills an empty list, best first, from the fleet's allocator. False if memory runs out. */
bool rebalance_choose(engine *self, const rebalance_terms *terms, move_list *out);

#endif
