/* The oracle's search: every insertion is built, driven and priced, and the least wins. */
#include "test/support/oracle.h"

#include <stdlib.h>
#include <string.h>

karri_decision oracle_rejection(const oracle *self, const oracle_trip *trip)
{
    return (karri_decision){.outcome = KARRI_OUTCOME_REJECTED,
                            .pickup = KARRI_NO_NODE,
                            .dropoff = KARRI_NO_NODE,
                            .diverted_at = KARRI_NO_NODE,
                            .direct = trip->direct,
                            .revision = self->changes,
                            .request = trip->request.id,
                            .sets_out = trip->sets_out};
}

static karri_time time_on_foot(const karri_decision *option)
{
    if (option->outcome == KARRI_OUTCOME_WALK)
        return option->arrival_time - option->sets_out;
    return option->walk_to_pickup + option->walk_from_dropoff;
}

bool oracle_beats(const karri_decision *option, const karri_decision *earlier)
{
    if (option->outcome == KARRI_OUTCOME_REJECTED || earlier->outcome == KARRI_OUTCOME_REJECTED)
        return option->outcome != KARRI_OUTCOME_REJECTED;
    if (option->cost != earlier->cost)
        return option->cost < earlier->cost;
    return time_on_foot(option) < time_on_foot(earlier);
}

/* Puts a ride into a route after stops i and j, and drives it. NULL if a leg has no path. */
static oracle_ride *insert(const oracle *self, oracle_vehicle *vehicle, oracle_ride ride,
                           uint32_t i, uint32_t j)
{
    bool new_pickup = !oracle_pickup_joins(vehicle, i, &ride);
    bool new_dropoff = j == i || !oracle_dropoff_joins(vehicle, j, &ride);
    if (vehicle->ride_count == ORACLE_MAX_RIDES || vehicle->last + 2 >= ORACLE_MAX_STOPS)
        abort();
    if (new_dropoff)
        oracle_open_stop(vehicle, j + 1, ride.plan.dropoff);
    if (new_pickup)
        oracle_open_stop(vehicle, i + 1, ride.plan.pickup)->opens = oracle_opening(&ride);
    ride.plan.pickup_stop = i + new_pickup;
    ride.plan.dropoff_stop = j + new_pickup + new_dropoff;
    oracle_ride *placed = &vehicle->rides[vehicle->ride_count++];
    *placed = ride;
    return oracle_drive(self, vehicle, self->now) ? placed : NULL;
}

/* Completes an option that names its positions. False if it is not allowed. */
static bool price(const oracle *self, const oracle_vehicle *before, oracle_ride asked,
                  karri_decision *option)
{
    oracle_vehicle after;
    oracle_copy_vehicle(&after, before);
    const oracle_ride *ride =
        insert(self, &after, asked, option->pickup_after, option->dropoff_after);
    if (!ride || oracle_broken_rules(&after))
        return false;
    option->pickup = ride->plan.pickup;
    option->dropoff = ride->plan.dropoff;
    option->pickup_time = ride->plan.pickup_time;
    option->dropoff_time = ride->plan.dropoff_time;
    option->walk_to_pickup = ride->walk_to_pickup;
    option->walk_from_dropoff = ride->walk_from_dropoff;
    option->arrival_time = option->dropoff_time + option->walk_from_dropoff;
    option->latest_pickup = oracle_pickup_promise(ride);
    option->latest_dropoff = oracle_dropoff_promise(ride);
    option->cost = oracle_detour_cost(self, before, &after) +
                   oracle_party_cost(self, ride->trip, option->pickup_time, option->arrival_time,
                                     time_on_foot(option));
    return true;
}

static void try_meeting_points(const oracle *self, const oracle_search *search,
                               const oracle_vehicle *vehicle, karri_decision option,
                               oracle_visitor *visit, void *context)
{
    for (uint32_t p = 0; p < search->pickups.count; p++)
        for (uint32_t d = 0; d < search->dropoffs.count; d++) {
            oracle_ride ride = oracle_new_ride(&search->trip, search->pickups.points[p],
                                               search->dropoffs.points[d]);
            if (ride.plan.pickup != ride.plan.dropoff && price(self, vehicle, ride, &option))
                visit(context, &option);
        }
}

static bool has_set_off(const oracle *self, const oracle_vehicle *vehicle)
{
    karri_time start = vehicle->target == KARRI_NO_NODE ? vehicle->stops[0].plan.departure
                                                        : vehicle->move_start.time;
    return vehicle->under_way && start < self->now;
}

void oracle_each_on(oracle *self, const oracle_search *search, const oracle_vehicle *vehicle,
                    oracle_visitor *visit, void *context)
{
    if (vehicle->retiring || vehicle->paused ||
        !oracle_may_serve(&vehicle->given, &search->trip.request))
        return;
    oracle_vehicle restarted;
    oracle_copy_vehicle(&restarted, vehicle);
    oracle_restart(self, &restarted);
    karri_decision option = oracle_rejection(self, &search->trip);
    option.outcome = KARRI_OUTCOME_RIDE;
    option.vehicle = vehicle->given.id;
    for (uint32_t i = 0; i <= vehicle->last; i++)
        for (uint32_t j = i; j <= vehicle->last; j++) {
            option.pickup_after = i;
            option.dropoff_after = j;
            option.diverted_at =
                i == 0 && has_set_off(self, vehicle) ? restarted.stops[0].plan.node : KARRI_NO_NODE;
            try_meeting_points(self, search, i == 0 ? &restarted : vehicle, option, visit, context);
        }
}

static void keep_best(void *best, const karri_decision *option)
{
    if (oracle_beats(option, best))
        *(karri_decision *)best = *option;
}

karri_decision oracle_best_on(oracle *self, const oracle_search *search,
                              const oracle_vehicle *vehicle)
{
    karri_decision best = oracle_rejection(self, &search->trip);
    oracle_each_on(self, search, vehicle, keep_best, &best);
    return best;
}

karri_decision oracle_best_ride(oracle *self, const oracle_search *search)
{
    karri_decision best = oracle_rejection(self, &search->trip);
    for (size_t index = 0; index < self->vehicle_count; index++) {
        karri_decision option = oracle_best_on(self, search, &self->vehicles[index]);
        if (oracle_beats(&option, &best))
            best = option;
    }
    return best;
}

static bool has_ride(oracle *self, const oracle_search *search)
{
    for (size_t index = 0; index < self->vehicle_count; index++)
        if (oracle_best_on(self, search, &self->vehicles[index]).outcome == KARRI_OUTCOME_RIDE)
            return true;
    return false;
}

void oracle_allow_any_vehicle(karri_request *request)
{
    request->all_tags = request->any_tags = 0;
    request->flags &= ~KARRI_REQUEST_VEHICLE;
}

void oracle_soften(oracle *self, oracle_search *search)
{
    if ((search->trip.request.flags & KARRI_REQUEST_SOFT_VEHICLES) && !has_ride(self, search))
        oracle_allow_any_vehicle(&search->trip.request);
}

static uint32_t first_broken_limit(const oracle_trip *trip, const karri_decision *ride)
{
    if (ride->arrival_time > trip->arrive_by)
        return KARRI_REASON_ARRIVE_BY;
    if (ride->dropoff_time - ride->pickup_time > trip->max_ride)
        return KARRI_REASON_MAX_RIDE;
    return ride->pickup_time > trip->latest_pickup ? KARRI_REASON_WAIT : KARRI_REASON_TRIP;
}

uint32_t oracle_reason_to_reject(oracle *self, oracle_search search)
{
    const oracle_trip asked = search.trip;
    oracle_trip *eased = &search.trip;
    if (asked.arrive_by < self->now)
        return KARRI_REASON_ARRIVE_BY;
    if (search.pickups.count == 0)
        return KARRI_REASON_NO_PICKUP;
    if (search.dropoffs.count == 0)
        return KARRI_REASON_NO_DROPOFF;
    eased->latest_pickup = eased->latest_arrival = eased->arrive_by = eased->max_ride = KARRI_NEVER;
    karri_decision unlimited = oracle_best_ride(self, &search);
    if (unlimited.outcome == KARRI_OUTCOME_RIDE)
        return first_broken_limit(&asked, &unlimited);
    memset(eased->request.loads, 0, sizeof eased->request.loads);
    eased->request.flags &= ~(uint32_t)KARRI_REQUEST_PRIVATE;
    if (has_ride(self, &search))
        return KARRI_REASON_NO_ROOM;
    oracle_allow_any_vehicle(&eased->request);
    return has_ride(self, &search) ? KARRI_REASON_NOT_ALLOWED : KARRI_REASON_NO_VEHICLE;
}

oracle_ride *oracle_place(oracle *self, const oracle_trip *trip, const karri_decision *decision)
{
    oracle_vehicle *vehicle = oracle_find_vehicle(self, decision->vehicle);
    oracle_vehicle draft;
    oracle_copy_vehicle(&draft, vehicle);
    if (decision->pickup_after == 0)
        oracle_restart(self, &draft);
    oracle_ride ride = oracle_new_ride(
        oracle_keep_trip(self, trip), (oracle_point){decision->pickup, decision->walk_to_pickup},
        (oracle_point){decision->dropoff, decision->walk_from_dropoff});
    ride.plan.promised_pickup = decision->latest_pickup;
    ride.plan.promised_dropoff = decision->latest_dropoff;
    insert(self, &draft, ride, decision->pickup_after, decision->dropoff_after);
    oracle_accept_times(&draft);
    oracle_copy_vehicle(vehicle, &draft);
    return &vehicle->rides[vehicle->ride_count - 1];
}
