/* Improving the plan, and making room in it. docs/policies.md describes the method. */
#ifndef LIB_POLICY_IMPROVE_IMPROVE_H
#define LIB_POLICY_IMPROVE_IMPROVE_H

#include "lib/policy/improve/annealing.h"
#include "lib/policy/request.h"

/* Leaves the cheapest plan that it finds in the caller's transaction. Routes that end up with the
 * plan that they had are no part of that. Fails only for memory. */
karri_status improve_plan(engine *self, const search_budget *budget, karri_improvement *result,
                          karri_error *error);

/* For a request that has been rejected at the present clock. If it finds a plan with a ride for it,
 * it leaves that in the caller's transaction, and replaces `decision`. Fails only for memory. */
karri_status make_room(engine *self, const karri_request *request, const search_budget *budget,
                       karri_decision *decision, karri_improvement *result, karri_error *error);

#endif
