/* The schedule of the annealing: how much dearer a trial may make the plan. */
#ifndef LIB_POLICY_IMPROVE_TEMPERATURE_H
#define LIB_POLICY_IMPROVE_TEMPERATURE_H

#include "lib/policy/improve/annealing.h"
#include "lib/policy/improve/dice.h"

/* Fractions are in parts of this. */
enum { WHOLE = 1 << 16 };

/* How much of the trials or of the time is spent, whichever is more. WHOLE after the deadline. */
int64_t share_spent(const search_budget *budget, uint64_t trials);

/* The problem must have a ride. */
karri_cost first_temperature(const problem *given, const search_budget *budget);

karri_cost draw_allowance(random_stream *dice, karri_cost first, int64_t spent);

#endif
