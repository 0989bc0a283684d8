#include "lib/policy/rescue.h"

#include "lib/base/errors.h"
#include "lib/policy/journey/journeys.h"

#include <string.h>

/* A party that was aboard waits anew, for as long as it would have at first, where it is left. Its
 * time aboard so far, and its promised dropoff, still count. */
static void strand(ride *stranded, anchor left_at)
{
    trip *asked = &stranded->trip;
    const karri_time ready = MAX(left_at.time, asked->counts_from);
    if (asked->max_ride != NO_RIDE_LIMIT)
        asked->max_ride = (int32_t)MAX(asked->max_ride - (ready - stranded->published.pickup), 0);
    asked->wait_limit += ready - asked->counts_from;
    asked->booked = asked->hard_wait = false;
    stranded->aboard = false;
    stranded->pickup = (meeting_point){left_at.vertex, 0};
    stranded->ready = ready;
    stranded->published.pickup = ready; /* so that it is late only if it was, by what is left */
    stranded->untold.pickup = 0;
    stranded->promised.pickup = KARRI_NEVER;
}

/* Within its promises if that can be done, and otherwise within its hard limits. */
static bool search_place(engine *self, const ride *stranded)
{
    search *worker = self->search;
    if (!engine_search_ride(self, stranded))
        return false;
    if (search_has_ride(worker))
        return true;
    const ride_times hard = trip_deadlines(&stranded->trip);
    worker->terms.pickup_deadline = hard.pickup;
    worker->terms.arrival_deadline = hard.dropoff;
    worker->filter = stranded->trip.filter;
    return engine_search(self, worker);
}

static karri_status hand_back(engine *self, const ride *stranded, bool has_arrived,
                              karri_decision *out, karri_error *error)
{
    *out = describe_trip(self->fleet, &stranded->trip,
                         has_arrived ? KARRI_OUTCOME_WALK : KARRI_OUTCOME_REJECTED);
    if (has_arrived)
        out->arrival_time = stranded->ready + stranded->dropoff.walk;
    else
        out->pickup = self->fleet->network->node_of[stranded->pickup.vertex];
    return (has_arrived || find_reason(self, self->search, &out->reason)) &&
                   transaction_drop_ride(self->fleet, key_of(&stranded->trip))
               ? KARRI_OK
               : FAIL_NOMEM(error);
}

static karri_status rescue(engine *self, ride stranded, anchor left_at, karri_decision *out,
                           karri_error *error)
{
    const bool was_aboard = stranded.aboard;
    if (was_aboard)
        strand(&stranded, left_at);
    if (stranded.pickup.vertex == stranded.dropoff.vertex)
        return hand_back(self, &stranded, true, out, error);
    if (!search_place(self, &stranded))
        return FAIL_NOMEM(error);
    if (!search_has_ride(self->search))
        return hand_back(self, &stranded, false, out, error);
    const option *found = &self->search->best;
    if (was_aboard)
        stranded.promised.pickup = MAX(stranded.trip.wait_limit, found->times.pickup);
    *out = describe_ride(self->fleet, &stranded, found);
    return engine_place(self, found, &stranded, error);
}

/* Where the host drives, the plan only estimates where a vehicle is. That serves unless a report is
 * overdue, or a party would count as delivered because the vehicle stands at its dropoff. */
static anchor place_of_breakdown(const engine *self, const route *vehicle)
{
    const karri_fleet *fleet = self->fleet;
    if (vehicle->phase == DWELLING)
        return (anchor){fleet->now, vehicle->stops.items[0].vertex};
    const anchor place = vehicle_position(vehicle, self->search->queries[KARRI_DRIVE], fleet->now);
    bool is_doubtful = vehicle->overdue_since > 0;
    for (size_t r = 0; place.vertex != vehicle->last_seen && r < vehicle->rides.count; r++) {
        const ride *each = &vehicle->rides.items[r];
        is_doubtful |= each->aboard && each->dropoff.vertex == place.vertex;
    }
    return fleet->host_drives && is_doubtful ? (anchor){fleet->now, vehicle->last_seen} : place;
}

/* Leaves it retiring with nothing to do, so that it goes when the transaction is kept. */
static void empty_vehicle(karri_fleet *fleet, uint32_t slot, anchor left_at)
{
    route *vehicle = &fleet->vehicles.items[slot];
    vehicle->stops.count = 1;
    vehicle->rides.count = 0;
    vehicle->breaks = 0;
    vehicle->phase = PARKED;
    vehicle->retiring = true;
    vehicle->moving = vehicle->told_holding = false;
    route_set_start(vehicle, left_at);
    route_count_rides(vehicle);
    fleet_retime(fleet, slot);
}

static karri_status rescue_all(engine *self, const ride *rides, size_t count, anchor left_at,
                               karri_decision *decisions, karri_error *error)
{
    for (int aboard = 1; aboard >= 0; aboard--)
        for (size_t r = 0; r < count; r++)
            if (rides[r].aboard == aboard)
                TRY(rescue(self, rides[r], left_at, decisions++, error));
    return KARRI_OK;
}

karri_status rescue_riders(engine *self, uint32_t slot, karri_decision *decisions,
                           karri_error *error)
{
    karri_fleet *fleet = self->fleet;
    const route *vehicle = transaction_edit(fleet, slot, 0, 0);
    const size_t count = vehicle ? vehicle->rides.count : 0;
    ride *rides = vehicle ? memory_allocate(&fleet->memory, count, sizeof *rides) : NULL;
    if (!rides)
        return FAIL_NOMEM(error);
    if (count > 0)
        memcpy(rides, vehicle->rides.items, count * sizeof *rides);
    const anchor left_at = place_of_breakdown(self, vehicle);
    empty_vehicle(fleet, slot, left_at);
    const karri_status status = rescue_all(self, rides, count, left_at, decisions, error);
    memory_release(&fleet->memory, rides);
    return status == KARRI_OK ? journeys_follow_rescue(self, slot, decisions, count, error)
                              : status;
}
