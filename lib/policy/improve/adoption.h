/* Giving the vehicles the plan that a search has found. */
#ifndef LIB_POLICY_IMPROVE_ADOPTION_H
#define LIB_POLICY_IMPROVE_ADOPTION_H

#include "lib/policy/improve/annealing.h"

/* Puts off the pickups of riders who would sit through a hold, and edits the routes that then
 * differ, within an open transaction. It uses the drafts up. Gives KARRI_ERR_INFEASIBLE if a route
 * would break a rule after all, and KARRI_ERR_NOMEM. */
karri_status adopt_drafts(const problem *given, draft *drafts);

/* How many rides of the transaction's routes have another vehicle or other times than before. */
uint32_t count_changed_rides(const karri_fleet *fleet);

#endif
