/* Each insertion re-times and re-indexes all stops before it, so a week of bookings would take
 * quadratic time. The rides are therefore placed twice. A rehearsal finds their places in order of
 * pickup, on routes that forget the stops that no further ride can affect. It is undone, and the
 * places are then carried out on the whole routes, which are timed once. */
#include "lib/policy/rescue.h"

#include "ch/base/sort.h"
#include "lib/base/errors.h"
#include "lib/policy/journey/journeys.h"

typedef struct rescued_ride {
    ride ride;
    bool was_aboard;
    karri_time soonest_of_rest; /* no later ride of the list is picked up before this */
    uint32_t slot;              /* of its new vehicle, or NO_SLOT */
    insertion where;            /* with i and j counted from the end of the route */
} rescued_ride;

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
    return has_arrived || find_reason(self, self->search, &out->reason) ? KARRI_OK
                                                                        : FAIL_NOMEM(error);
}

/* Cuts a route at the last place where it is empty, and where the next stop is due before any
 * pickup could be left. */
static void forget_early_stops(karri_fleet *fleet, uint32_t slot, karri_time soonest_pickup)
{
    route *vehicle = &fleet->vehicles.items[slot];
    const stop *stops = vehicle->stops.items;
    uint32_t cut = 0;
    for (uint32_t k = 1; k < last_stop(vehicle) && open_leg_closes(vehicle, k) < soonest_pickup;
         k++)
        if (stops[k].load.of[SEATS] == 0 && stops[k].departure > fleet->now)
            cut = k;
    if (cut == 0)
        return;
    route_cut_before(vehicle, cut);
    fleet_retime(fleet, slot);
}

/* Turns places that count from the start of a route into those that count from its end, or back. */
static insertion mirrored(insertion where, const route *vehicle)
{
    where.i = last_stop(vehicle) - where.i;
    where.j = last_stop(vehicle) - where.j;
    return where;
}

static karri_status rehearse(engine *self, rescued_ride *next, karri_decision *out,
                             karri_error *error)
{
    ride *stranded = &next->ride;
    if (stranded->pickup.vertex == stranded->dropoff.vertex)
        return hand_back(self, stranded, true, out, error);
    if (!search_place(self, stranded))
        return FAIL_NOMEM(error);
    if (!search_has_ride(self->search))
        return hand_back(self, stranded, false, out, error);
    const candidate *found = &self->search->best;
    if (next->was_aboard)
        stranded->promised.pickup = MAX(stranded->trip.wait_limit, found->times.pickup);
    *out = describe_ride(self->fleet, stranded, found);
    next->slot = found->slot;
    next->where = mirrored(found->where, fleet_route(self->fleet, found->slot));
    TRY(engine_place(self, found, stranded, error));
    forget_early_stops(self->fleet, found->slot, next->soonest_of_rest);
    return KARRI_OK;
}

static karri_status carry_out(engine *self, const rescued_ride *next, karri_decision *out,
                              karri_error *error)
{
    if (next->slot == NO_SLOT)
        return transaction_drop_ride(self->fleet, key_of(&next->ride.trip)) ? KARRI_OK
                                                                            : FAIL_NOMEM(error);
    const insertion where = mirrored(next->where, fleet_route(self->fleet, next->slot));
    out->pickup_after = where.i;
    out->dropoff_after = where.j;
    return edit_insert_untimed(engine_editor(self, error), next->slot, &where, next->ride);
}

static karri_status rescue_all(engine *self, rescued_ride *rides, size_t count,
                               karri_decision *decisions, karri_error *error)
{
    karri_status status = KARRI_OK;
    transaction_begin(self->fleet);
    for (size_t r = 0; status == KARRI_OK && r < count; r++)
        status = rehearse(self, &rides[r], &decisions[r], error);
    transaction_undo(self->fleet);
    TRY(status);
    for (size_t r = 0; r < count; r++)
        TRY(carry_out(self, &rides[r], &decisions[r], error));
    for (size_t r = 0; r < count; r++)
        if (rides[r].slot != NO_SLOT)
            fleet_retime(self->fleet, rides[r].slot);
    return KARRI_OK;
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

typedef const ride *ride_in_route;

/* Those aboard come first. Rides with one pickup stop keep the order of their joining the route. */
static bool is_more_urgent(const ride_in_route *a, const ride_in_route *b)
{
    if ((*a)->aboard != (*b)->aboard)
        return (*a)->aboard;
    return (*a)->pickup_stop != (*b)->pickup_stop ? (*a)->pickup_stop < (*b)->pickup_stop : *a < *b;
}
DEFINE_SORT(sort_by_urgency, ride_in_route, is_more_urgent)

/* For the caller to release; NULL if memory runs out. */
static rescued_ride *list_stranded(const karri_allocator *memory, const route *vehicle,
                                   anchor left_at)
{
    const size_t count = vehicle->rides.count;
    ride_in_route *order = memory_allocate(memory, count, sizeof(ride_in_route));
    rescued_ride *out = order ? memory_allocate(memory, count, sizeof *out) : NULL;
    if (out) {
        for (size_t r = 0; r < count; r++)
            order[r] = &vehicle->rides.items[r];
        sort_by_urgency(order, count);
        karri_time soonest = KARRI_NEVER;
        for (size_t r = count; r-- > 0;) {
            out[r] = (rescued_ride){*order[r], order[r]->aboard, soonest, .slot = NO_SLOT};
            if (out[r].was_aboard)
                strand(&out[r].ride, left_at);
            soonest = MIN(soonest, out[r].ride.ready);
        }
    }
    memory_release(memory, (void *)order);
    return out;
}

karri_status rescue_riders(engine *self, uint32_t slot, karri_decision *decisions,
                           karri_error *error)
{
    karri_fleet *fleet = self->fleet;
    const route *vehicle = transaction_edit(fleet, slot, 0, 0);
    if (!vehicle)
        return FAIL_NOMEM(error);
    const size_t count = vehicle->rides.count;
    const anchor left_at = place_of_breakdown(self, vehicle);
    rescued_ride *rides = list_stranded(&fleet->memory, vehicle, left_at);
    if (!rides)
        return FAIL_NOMEM(error);
    empty_vehicle(fleet, slot, left_at);
    const karri_status status = rescue_all(self, rides, count, decisions, error);
    memory_release(&fleet->memory, rides);
    return status == KARRI_OK ? journeys_follow_rescue(self, slot, decisions, count, error)
                              : status;
}
