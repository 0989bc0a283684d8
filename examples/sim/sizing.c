/* Searches for the smallest fleet that meets the targets, by bisection.
 *
 * The first day has a vehicle for each request. It shows whom a fleet can carry at all, and is the
 * upper bound. So no later day has less than half the fleet that is needed, which would make its
 * routes very long, and slow to plan. Service does not rise strictly with the fleet, so a size that
 * was skipped may do too. */
#include "sizing.h"

#include "fail.h"
#include "figures.h"
#include "placement.h"

enum { MAX_TRIALS = 2 + 32 };

static void count_eligible(fleet_trial *trial, const inputs *given, const run *record,
                           const bool *can_ride)
{
    size_t served = 0;
    for (size_t i = 0; i < given->request_count; i++) {
        karri_request request = request_at(given, i);
        travel made = travel_of(record, i);
        bool needs_none = made.kind != TRAVEL_REJECTED && made.trip <= trip_limit(record, &request);
        if (is_served(made.kind))
            served++;
        else
            trial->left_out += needs_none || !can_ride[i];
    }
    trial->eligible_share = ratio((double)served, (double)(given->request_count - trial->left_out));
}

static fleet_trial assess(const settings *chosen, const inputs *given, const run *record,
                          const bool *can_ride)
{
    figures total = figures_compute(given, record);
    double requests = (double)given->request_count;
    fleet_trial trial = {.vehicles = given->vehicle_count,
                         .served_share = total.served_share,
                         .walk_share = ratio((double)total.walks, requests),
                         .rejected_share = ratio((double)total.rejected, requests),
                         .wait_mean = total.wait_mean,
                         .wait_p95 = total.wait_p95,
                         .vehicle_hours = total.vehicle_hours};
    count_eligible(&trial, given, record, can_ride);
    trial.meets_targets = trial.eligible_share >= chosen->target_share / 1000.0 &&
                          trial.wait_p95 <= in_seconds(chosen->target_wait);
    return trial;
}

static void add_to_curve(fleet_curve *curve, fleet_trial trial)
{
    size_t place = curve->count++;
    for (; place > 0 && curve->trials[place - 1].vehicles > trial.vehicles; place--)
        curve->trials[place] = curve->trials[place - 1];
    curve->trials[place] = trial;
}

static run try_fleet(const settings *chosen, inputs *given, const karri_ch *ch, size_t size)
{
    place_vehicles(given, chosen, size);
    char *activity = format_text("Trying a fleet of %zu", size);
    run record = run_day(chosen, given, ch, activity);
    free(activity);
    return record;
}

run size_fleet(fleet_curve *curve, const settings *chosen, inputs *given, const karri_ch *ch)
{
    if (given->request_count == 0)
        fail("--fleet auto: there are no requests to size a fleet for");
    size_t requests = karri_scenario_request_count(given->scenario);
    run best =
        try_fleet(chosen, given, ch, requests < KARRI_MAX_VEHICLES ? requests : KARRI_MAX_VEHICLES);
    bool *can_ride = allocate(given->request_count, sizeof *can_ride);
    for (size_t i = 0; i < given->request_count; i++)
        can_ride[i] = is_served(travel_of(&best, i).kind);
    *curve = (fleet_curve){.trials = allocate(MAX_TRIALS, sizeof *curve->trials),
                           .taken = assess(chosen, given, &best, can_ride)};
    add_to_curve(curve, curve->taken);
    curve->found = curve->taken.meets_targets;

    for (size_t too_few = 0; curve->found && too_few + 1 < curve->taken.vehicles;) {
        run record = try_fleet(chosen, given, ch, (too_few + curve->taken.vehicles) / 2);
        fleet_trial trial = assess(chosen, given, &record, can_ride);
        add_to_curve(curve, trial);
        run_free(trial.meets_targets ? &best : &record);
        if (trial.meets_targets) {
            best = record;
            curve->taken = trial;
        } else {
            too_few = trial.vehicles;
        }
    }
    free(can_ride);
    place_vehicles(given, chosen, curve->taken.vehicles);
    return best;
}
