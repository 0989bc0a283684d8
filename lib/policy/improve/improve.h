/* Improving the plan: many small trials (trial.h), kept or undone by simulated annealing.
 * docs/policies.md describes the method. */
#ifndef LIB_POLICY_IMPROVE_IMPROVE_H
#define LIB_POLICY_IMPROVE_IMPROVE_H

#include "lib/policy/engine.h"

/* Takes checked options, and leaves the cheapest plan that it finds in the caller's transaction.
 * Routes that end up with the plan that they had are no part of that. Fails only for memory. */
karri_status improve_plan(engine *self, const karri_improve_options *options,
                          karri_improvement *result, karri_error *error);

#endif
