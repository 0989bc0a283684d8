/* One trial of the search for a better plan: take some related rides out of their routes, and put
 * each back where it is cheapest. */
#ifndef LIB_POLICY_IMPROVE_TRIAL_H
#define LIB_POLICY_IMPROVE_TRIAL_H

#include "lib/policy/improve/cost.h"
#include "lib/policy/improve/dice.h"
#include "lib/policy/improve/rides.h"

enum { MOST_TAKEN = 32 };

typedef struct taken_ride {
    ride ride;
    uint32_t index; /* among the movable rides */
    uint32_t slot;  /* that it came from, and then the one that it went to */
} taken_ride;

/* What trials work with. */
typedef struct trial {
    engine *engine;
    movable_rides rides;
    random_stream dice;
    taken_ride taken[MOST_TAKEN];
    uint32_t taken_count;
} trial;

/* Makes a trial in a transaction of its own, which it keeps if the plan is valid, and its full cost
 * has changed and has risen by at most `allowance`. Returns KARRI_OK and sets `change` if so,
 * KARRI_ERR_NOMEM if memory ran out, and any other status if the trial came to nothing. */
karri_status trial_run(trial *self, karri_cost allowance, plan_cost *change);

/* The first half of that: fills `taken`, and takes those rides out. */
karri_status trial_take_out(trial *self);

#endif
