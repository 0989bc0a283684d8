#include "lib/policy/improve/improve.h"

#include "lib/base/errors.h"
#include "lib/policy/improve/adoption.h"

/* A draft leaves out the way to where its vehicle turns off, so the saving is worked out anew. */
static karri_status adopt_if_welcome(const problem *given, const annealed *found,
                                     karri_improvement *result)
{
    karri_fleet *fleet = given->engine->fleet;
    TRY(adopt_drafts(given, found->drafts));
    plan_cost change = found->change;
    change.model = model_cost_change(given->engine);
    if (!is_welcome(change))
        return KARRI_ERR_INFEASIBLE;
    result->rides_changed = count_changed_rides(fleet);
    result->saved = MAX(-change.model, 0);
    return KARRI_OK;
}

karri_status improve_plan(engine *self, const search_budget *budget, karri_improvement *result,
                          karri_error *error)
{
    karri_fleet *fleet = self->fleet;
    if (budget->trials == 0)
        return KARRI_OK;
    uint32_t *slots = fleet_ordered_slots(fleet);
    if (!slots)
        return FAIL_NOMEM(error);
    problem given;
    annealed found = {0};
    karri_status status = KARRI_ERR_NOMEM;
    if (problem_init(&given, self, slots, fleet->vehicle_slots.count,
                     time_plus(fleet->now, budget->pin_within), NULL) &&
        anneal(&given, budget, &found)) {
        result->trials = found.trials;
        transaction_begin(fleet);
        status = transaction_end(fleet, adopt_if_welcome(&given, &found, result), NULL);
    }
    drafts_free(found.drafts, given.drafts.count, &fleet->memory);
    problem_free(&given);
    memory_release(&fleet->memory, slots);
    return status == KARRI_ERR_NOMEM ? FAIL_NOMEM(error) : KARRI_OK;
}
