/* Making room: the newcomer joins the search as a ride without a place. Trials then put it in and
 * leave others out, until everyone has a place again. */
#include "ch/base/sort.h"
#include "lib/base/errors.h"
#include "lib/policy/improve/adoption.h"
#include "lib/policy/improve/improve.h"

/* Room is looked for among so many vehicles that could take the newcomer, and as many others. */
enum { MOST_OF_A_KIND = 128 };

/* The pair of meeting points that leaves the most time to spare. False if there is none. */
static bool choose_ride(search *worker, ride *out)
{
    const prepared_request *request = &worker->request;
    if (request->onward.vehicle_drive >= UNREACHED)
        return false;
    uint32_t lane = 0;
    for (uint32_t p = 1; p < request->pickups.count; p++)
        if (point_at(&request->pickups, p).walk + request->onward_rider_time[p] <
            point_at(&request->pickups, lane).walk + request->onward_rider_time[lane])
            lane = p;
    const meeting_point pickup = point_at(&request->pickups, lane);
    meeting_point dropoff = {0};
    int32_t least = UNREACHED;
    for (uint32_t d = 0; d < request->dropoffs.count; d++) {
        const meeting_point each = point_at(&request->dropoffs, d);
        const int32_t time = each.walk + ch_distance(worker->queries[KARRI_DRIVE], pickup.vertex,
                                                     each.vertex, least);
        if (each.vertex != pickup.vertex && time < least) {
            least = time;
            dropoff = each;
        }
    }
    *out = ride_of_trip(&request->trip, request->trip.counts_from, pickup, dropoff);
    const ride_times deadlines = trip_deadlines(&request->trip);
    out->promised = (ride_times){deadlines.pickup, time_plus(deadlines.dropoff, -dropoff.walk)};
    return least < UNREACHED &&
           least_duration(worker->terms.traffic ? worker->terms.traffic->fastest : FULL_SPEED,
                          least - dropoff.walk) <= request->trip.max_ride;
}

/* ---- The vehicles that take part ---- */

typedef struct nearby_vehicle {
    int32_t drive; /* to the pickup, from where it is when the newcomer is ready */
    uint32_t number, slot;
    bool could_serve;
} nearby_vehicle;

static bool is_nearer(const nearby_vehicle *a, const nearby_vehicle *b)
{
    return a->drive != b->drive ? a->drive < b->drive : a->number < b->number;
}
DEFINE_SORT(sort_by_drive, nearby_vehicle, is_nearer)

/* Whether a vehicle could keep the newcomer's limits, if it had nothing else to do. */
static bool could_serve(const route *vehicle, const ride *newcomer, int32_t ride_drive,
                        ch_query *road, karri_time now)
{
    if (!may_take(vehicle, &newcomer->trip, !newcomer->trip.filter.is_soft))
        return false;
    const anchor start = leg_start(vehicle, 0, now);
    const int32_t approach = ch_distance(road, start.vertex, newcomer->pickup.vertex, UNREACHED);
    const karri_time stay = newcomer->trip.stop_time;
    const karri_time boards = MAX(
        reach(vehicle->traffic, start.time, approach) + (approach > 0 ? stay : 0), newcomer->ready);
    const karri_time alights = reach(vehicle->traffic, boards, ride_drive);
    return approach < UNREACHED && boards <= newcomer->promised.pickup &&
           alights <= MIN(newcomer->promised.dropoff, vehicle->end);
}

/* Describes every vehicle. Returns whether any could serve. */
static bool survey(const engine *self, const ride *newcomer, nearby_vehicle *out)
{
    const karri_fleet *fleet = self->fleet;
    ch_query *road = self->search->queries[KARRI_DRIVE];
    const uint32_t pickup = newcomer->pickup.vertex;
    const int32_t ride_drive = ch_distance(road, pickup, newcomer->dropoff.vertex, UNREACHED);
    bool has_hope = false;
    for (uint32_t slot = 0; slot < fleet->vehicles.count; slot++) {
        const route *vehicle = fleet_route(fleet, slot);
        if (vehicle->stops.count == 0)
            continue;
        const stop *at = &vehicle->stops.items[last_stop(vehicle)];
        while (at > vehicle->stops.items && at->arrival > newcomer->ready)
            at--;
        *out = (nearby_vehicle){ch_distance(road, at->vertex, pickup, UNREACHED), vehicle->number,
                                slot, could_serve(vehicle, newcomer, ride_drive, road, fleet->now)};
        has_hope |= out++->could_serve;
    }
    return has_hope;
}

/* Lists the nearest of each kind. There are none if no vehicle could serve, whoever made way. */
static bool choose_vehicles(const engine *self, const ride *newcomer, uint32_t *slots,
                            size_t *count)
{
    const size_t vehicles = self->fleet->vehicle_slots.count;
    nearby_vehicle *all = memory_allocate(&self->fleet->memory, vehicles, sizeof *all);
    if (all && survey(self, newcomer, all)) {
        uint32_t of_kind[2] = {0};
        sort_by_drive(all, vehicles);
        for (size_t k = 0; k < vehicles; k++)
            if (of_kind[all[k].could_serve]++ < MOST_OF_A_KIND)
                slots[(*count)++] = all[k].slot;
    }
    memory_release(&self->fleet->memory, all);
    return all;
}

/* ---- What came of it ---- */

static bool is_alone_at(const route *vehicle, uint32_t k)
{
    return k > 0 && vehicle->stops.items[k].boardings + vehicle->stops.items[k].dropoffs == 1;
}

/* The ride as an insertion into its route as that would be without it. */
static karri_decision describe_placed(const engine *self, uint32_t slot, const ride *placed)
{
    const route *vehicle = fleet_route(self->fleet, slot);
    const uint32_t own_pickup = is_alone_at(vehicle, placed->pickup_stop);
    const uint32_t own_stops = own_pickup + is_alone_at(vehicle, placed->dropoff_stop);
    const candidate found = {.cost = MAX(model_cost_change(self), 0),
                             .slot = slot,
                             .times = planned_times(vehicle, placed),
                             .where = {.i = placed->pickup_stop - own_pickup,
                                       .j = placed->dropoff_stop - own_stops,
                                       .pickup = placed->pickup,
                                       .dropoff = placed->dropoff}};
    karri_decision out = describe_ride(self->fleet, placed, &found);
    out.diverted_at = vehicle->diverted
                          ? self->fleet->network->node_of[vehicle->stops.items[0].vertex]
                          : KARRI_NO_NODE;
    return out;
}

static karri_status adopt(const problem *given, const annealed *found, karri_decision *decision,
                          karri_improvement *result)
{
    const karri_fleet *fleet = given->engine->fleet;
    TRY(adopt_drafts(given, found->drafts));
    size_t count = 0;
    const saved_route *saved = transaction_saved(fleet, &count);
    for (size_t k = 0; k < count; k++) {
        const route *vehicle = fleet_route(fleet, saved[k].slot);
        for (size_t r = 0; r < vehicle->rides.count; r++)
            if (vehicle->rides.items[r].published_slot == NO_SLOT)
                *decision = describe_placed(given->engine, saved[k].slot, &vehicle->rides.items[r]);
    }
    result->rides_changed = count_changed_rides(fleet) - 1;
    return KARRI_OK;
}

karri_status make_room(engine *self, const karri_request *request, const search_budget *budget,
                       karri_decision *decision, karri_improvement *result, karri_error *error)
{
    karri_fleet *fleet = self->fleet;
    ride newcomer;
    TRY(search_prepare(self->search, request, error));
    if (self->search->request.is_banded && !search_measure_onward(self->search))
        return FAIL_NOMEM(error);
    if (budget->trials == 0 || !choose_ride(self->search, &newcomer))
        return KARRI_OK;
    uint32_t slots[2 * MOST_OF_A_KIND];
    size_t count = 0;
    if (!choose_vehicles(self, &newcomer, slots, &count))
        return FAIL_NOMEM(error);
    if (count == 0)
        return KARRI_OK;
    problem given;
    annealed found = {0};
    karri_status status = KARRI_ERR_NOMEM;
    if (problem_init(&given, self, slots, count, time_plus(fleet->now, budget->pin_within),
                     &newcomer) &&
        anneal(&given, budget, &found))
        status = KARRI_OK;
    result->trials = found.trials;
    if (status == KARRI_OK && found.has_room) {
        transaction_begin(fleet);
        status = transaction_end(fleet, adopt(&given, &found, decision, result), NULL);
    }
    drafts_free(found.drafts, given.drafts.count, &fleet->memory);
    problem_free(&given);
    return status == KARRI_ERR_NOMEM ? FAIL_NOMEM(error) : KARRI_OK;
}
