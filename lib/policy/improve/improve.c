#include "lib/policy/improve/improve.h"

#include "lib/base/errors.h"
#include "lib/base/threads.h"
#include "lib/policy/improve/trial.h"

/* ---- The annealing schedule. Fractions are in parts of WHOLE ---- */

enum { WHOLE = 1 << 16 };

/* The first temperature of a long search, in thousandths of the work of a mean ride. */
enum { HOTTEST = 400 };
/* A search with so many trials for each ride starts at half of that. */
enum { HALF_HEAT_TRIALS = 20 };
/* How often the temperature halves in the course of a search. */
enum { HALVINGS = 5 };

static int64_t fraction(uint64_t part, uint64_t all)
{
    if (part >= all)
        return WHOLE;
    return (int64_t)(all < UINT32_MAX ? part * WHOLE / all : part / (all / WHOLE));
}

/* A short search has no time to mend what heat would undo. */
static karri_cost first_temperature(const movable_rides *rides, uint64_t trials)
{
    const uint64_t per_ride = MIN(trials / rides->all.count, UINT32_MAX);
    const karri_cost hottest = VEHICLE_WEIGHT * rides->mean_time_aboard * HOTTEST / 1000;
    return hottest * fraction(per_ride, per_ride + HALF_HEAT_TRIALS) / WHOLE;
}

/* first * 2^(-HALVINGS * spent), in straight lines between the powers of two. */
static karri_cost temperature_at(karri_cost first, int64_t spent)
{
    const int64_t halvings = HALVINGS * spent;
    const karri_cost above = first >> halvings / WHOLE;
    return above - above / 2 * (halvings % WHOLE) / WHOLE;
}

/* How much dearer a trial may make the plan. Each further `temperature` is half as likely. */
static karri_cost draw_allowance(random_stream *dice, karri_cost temperature)
{
    karri_cost allowance = temperature * random_below(dice, WHOLE) / WHOLE;
    for (uint32_t coins = random_below(dice, WHOLE); coins & 1; coins >>= 1)
        allowance += temperature;
    return allowance;
}

/* How much of the trials or of the time is spent, whichever is more. */
static int64_t share_spent(const karri_improve_options *options, uint64_t trials, uint64_t began)
{
    const int64_t by_trials = MIN(fraction(trials, options->trials), WHOLE - 1);
    if (options->microseconds == 0)
        return by_trials;
    const int64_t by_time = fraction((real_nanoseconds() - began) / 1000, options->microseconds);
    return MAX(by_trials, by_time);
}

/* ---- The search ---- */

/* The caller's transaction holds the best plan so far, and one within it the trials since then. */
static karri_status anneal(trial *trials, const karri_improve_options *options, uint64_t began,
                           karri_improvement *result)
{
    karri_fleet *fleet = trials->engine->fleet;
    const karri_cost first = first_temperature(&trials->rides, options->trials);
    plan_cost current = {0}, best = {0};
    karri_status status = KARRI_OK;
    transaction_begin(fleet);
    for (; result->trials < options->trials && status != KARRI_ERR_NOMEM; result->trials++) {
        const int64_t spent = share_spent(options, result->trials, began);
        if (spent >= WHOLE)
            break;
        const karri_cost allowance = draw_allowance(&trials->dice, temperature_at(first, spent));
        plan_cost change = {0};
        status = trial_run(trials, allowance, &change);
        if (status != KARRI_OK)
            continue;
        current = plan_cost_plus(current, change);
        if (current.full >= best.full || current.model >= 0)
            continue;
        best = current;
        (void)transaction_end(fleet, KARRI_OK, NULL);
        transaction_begin(fleet);
    }
    transaction_undo(fleet);
    return status;
}

/* ---- What came of it ---- */

static bool is_as_published(const route *vehicle, uint32_t slot, const ride *each)
{
    const ride_times times = planned_times(vehicle, each);
    return each->published_slot == slot && times.pickup == each->published.pickup &&
           times.dropoff == each->published.dropoff;
}

static uint32_t count_changed_rides(const route *vehicle, uint32_t slot)
{
    uint32_t changed = 0;
    for (size_t r = 0; r < vehicle->rides.count; r++)
        changed += !is_as_published(vehicle, slot, &vehicle->rides.items[r]);
    return changed;
}

static bool has_same_stops(const route *one, const route *other)
{
    if (one->stops.count != other->stops.count || one->rides.count != other->rides.count)
        return false;
    for (size_t k = one->phase == DWELLING ? 0 : 1; k < one->stops.count; k++) {
        const stop *a = &one->stops.items[k], *b = &other->stops.items[k];
        if (a->vertex != b->vertex || a->arrival != b->arrival || a->departure != b->departure)
            return false;
    }
    return true;
}

/* A vehicle that lost its next stop and got it back must not be told to turn off, or lose its move.
 * Returns how many rides have changed. */
static uint32_t revert_unchanged_routes(karri_fleet *fleet)
{
    uint32_t rides_changed = 0;
    size_t count = 0;
    const saved_route *saved = transaction_saved(fleet, &count);
    while (count-- > 0) {
        const route *vehicle = fleet_route(fleet, saved[count].slot);
        const uint32_t changed = count_changed_rides(vehicle, saved[count].slot);
        rides_changed += changed;
        if (changed == 0 && has_same_stops(vehicle, &saved[count].route))
            transaction_revert(fleet, count);
    }
    return rides_changed;
}

karri_status improve_plan(engine *self, const karri_improve_options *options,
                          karri_improvement *result, karri_error *error)
{
    const uint64_t began = options->microseconds > 0 ? real_nanoseconds() : 0;
    karri_fleet *fleet = self->fleet;
    trial trials = {.engine = self, .dice = random_start(options->seed)};
    bool has_memory = movable_rides_init(&trials.rides, fleet, self->search->queries[KARRI_DRIVE],
                                         time_plus(fleet->now, options->pin_within));
    if (has_memory && trials.rides.all.count > 0)
        has_memory = anneal(&trials, options, began, result) != KARRI_ERR_NOMEM;
    movable_rides_free(&trials.rides);
    if (!has_memory)
        return FAIL_NOMEM(error);
    result->rides_changed = revert_unchanged_routes(fleet);
    result->saved = -plan_cost_change(self).model;
    return KARRI_OK;
}
