#include "lib/policy/improve/trial.h"

#include "lib/base/errors.h"
#include "lib/plan/check.h"

/* In this percentage of trials the first ride must go to another vehicle. Otherwise most trials
 * would only rebuild the plan that they have taken apart. */
enum { FORCED_CHANGES = 70 };

typedef enum insertion_order {
    AT_RANDOM,
    LONGEST_FIRST,
    EARLIEST_FIRST,
    LATEST_FIRST,
    ORDERS
} insertion_order;

static int64_t sort_key(trial *self, const taken_ride *each, insertion_order order)
{
    switch (order) {
    case LONGEST_FIRST:
        return -(int64_t)each->ride.trip.direct;
    case EARLIEST_FIRST:
        return each->ride.ready;
    case LATEST_FIRST:
        return -each->ride.ready;
    default:
        return random_below(&self->dice, UINT32_MAX);
    }
}

/* Fills `queue` with the taken rides, in one of the orders. */
static void line_up(trial *self, taken_ride **queue)
{
    const insertion_order order = (insertion_order)random_below(&self->dice, ORDERS);
    int64_t keys[MOST_TAKEN];
    for (uint32_t t = 0; t < self->taken_count; t++) {
        const int64_t key = sort_key(self, &self->taken[t], order);
        uint32_t at = t;
        for (; at > 0 && key < keys[at - 1]; at--) {
            keys[at] = keys[at - 1];
            queue[at] = queue[at - 1];
        }
        keys[at] = key;
        queue[at] = &self->taken[t];
    }
}

/* A ride that has a vehicle of the kind that it prefers does not lose that to save cost. */
static bool search_place(trial *self, const taken_ride *each, bool elsewhere)
{
    engine *owner = self->engine;
    search *worker = owner->search;
    const route *former = fleet_route(owner->fleet, each->slot);
    if (!search_prepare_ride(worker, &each->ride, owner->fleet->now) ||
        (elsewhere && !search_pass_over(worker, each->slot)))
        return false;
    if (filter_allows(&worker->filter, former->id, former->tags))
        worker->filter.is_soft = false;
    return engine_search(owner, worker);
}

/* Gives up once the insertions have cost more than `affordable`. */
static karri_status put_back(trial *self, karri_cost affordable)
{
    const option *found = &self->engine->search->best;
    taken_ride *queue[MOST_TAKEN];
    line_up(self, queue);
    for (uint32_t t = 0; t < self->taken_count; t++) {
        if (!search_place(self, queue[t], t == 0 && random_chance(&self->dice, FORCED_CHANGES)))
            return KARRI_ERR_NOMEM;
        if (!search_has_ride(self->engine->search) || found->cost > affordable)
            return KARRI_ERR_INFEASIBLE;
        affordable -= found->cost;
        queue[t]->slot = found->slot;
        TRY(engine_place(self->engine, found, &queue[t]->ride, NULL));
    }
    return KARRI_OK;
}

/* Insertions keep every rule, but a removal can put another ride above its max_ride. */
static bool keeps_the_rules(const karri_fleet *fleet)
{
    size_t count = 0;
    const saved_route *saved = transaction_saved(fleet, &count);
    for (size_t k = 0; k < count; k++)
        if (route_find_violation(fleet_route(fleet, saved[k].slot)).reason != KARRI_REASON_NONE)
            return false;
    return true;
}

static karri_status change_plan(trial *self, karri_cost allowance, plan_cost *change)
{
    TRY(trial_take_out(self));
    TRY(put_back(self, allowance - plan_cost_change(self->engine).model));
    *change = plan_cost_change(self->engine);
    return change->full != 0 && change->full <= allowance && keeps_the_rules(self->engine->fleet)
               ? KARRI_OK
               : KARRI_ERR_INFEASIBLE;
}

karri_status trial_run(trial *self, karri_cost allowance, plan_cost *change)
{
    karri_fleet *fleet = self->engine->fleet;
    transaction_begin(fleet);
    TRY(transaction_end(fleet, change_plan(self, allowance, change), NULL));
    for (uint32_t t = 0; t < self->taken_count; t++)
        self->rides.all.items[self->taken[t].index].slot = self->taken[t].slot;
    return KARRI_OK;
}
