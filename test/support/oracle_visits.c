/* The oracle's answer to karri_set_routes(): it builds each route visit by visit, and then looks
 * for every rule that the routes break. */
#include "test/support/oracle.h"

#include <stdlib.h>

typedef struct proposal {
    oracle *oracle;
    const karri_visit *visits, *end;
    bool may_be_late;
    oracle_verdict verdict;
} proposal;

/* The visit of that kind to a ride, or NULL. */
static const karri_visit *find_visit(const proposal *self, karri_id request, uint32_t kind)
{
    for (const karri_visit *visit = self->visits; visit < self->end; visit++)
        if (visit->kind == kind && visit->id == request)
            return visit;
    return NULL;
}

static oracle_ride new_ride(const proposal *self, const karri_visit *pickup)
{
    oracle *model = self->oracle;
    const karri_visit *dropoff = find_visit(self, pickup->id, KARRI_VISIT_DROPOFF);
    oracle_trip trip = oracle_trip_of(model, pickup->request);
    oracle_ride ride = oracle_new_ride(oracle_keep_trip(model, &trip),
                                       oracle_meeting_point(model, &trip, true, pickup->node),
                                       oracle_meeting_point(model, &trip, false, dropoff->node));
    if (pickup->kind == KARRI_VISIT_ABOARD) {
        ride.plan.status = KARRI_RIDE_ABOARD;
        ride.plan.pickup_time = pickup->time;
        ride.plan.promised_pickup = KARRI_NEVER;
    } else if (pickup->time) {
        ride.plan.promised_pickup = earlier_of(pickup->time, ride.plan.promised_pickup);
    }
    karri_time appointment = time_plus(trip.arrive_by, -ride.walk_from_dropoff);
    if (dropoff->time)
        ride.plan.promised_dropoff =
            earlier_of(dropoff->time, earlier_of(ride.plan.promised_dropoff, appointment));
    return ride;
}

static void make_promises(const proposal *self, oracle_ride *ride)
{
    const karri_visit *pickup = find_visit(self, ride->plan.request, KARRI_VISIT_PICKUP);
    if (!pickup || !pickup->time)
        ride->plan.promised_pickup =
            earlier_of(oracle_pickup_promise(ride), ride->plan.promised_pickup);
    if (!find_visit(self, ride->plan.request, KARRI_VISIT_DROPOFF)->time)
        ride->plan.promised_dropoff =
            earlier_of(oracle_dropoff_promise(ride), ride->plan.promised_dropoff);
    ride->plan.promised_dropoff = later_of(ride->plan.promised_dropoff, 0);
}

static void refuse(proposal *self, karri_status status, uint32_t reasons)
{
    self->verdict.statuses |= BIT(status);
    self->verdict.reasons |= reasons;
}

/* The ride in the draft, which gains it if need be. */
static oracle_ride *ride_in(proposal *self, oracle_vehicle *draft, const karri_visit *visit)
{
    uint32_t index = 0;
    for (; index < draft->ride_count; index++)
        if (draft->rides[index].plan.request == visit->id)
            return &draft->rides[index];
    const oracle_vehicle *former = oracle_find_ride(self->oracle, visit->id, &index);
    oracle_ride *ride = &draft->rides[draft->ride_count++];
    *ride = former ? former->rides[index] : new_ride(self, visit);
    ride->plan.pickup_stop = ride->plan.dropoff_stop = 0;
    const karri_request *request = &ride->trip->request;
    if (draft->retiring)
        refuse(self, KARRI_ERR_STATE, 0);
    if (!oracle_may_serve(&draft->given, request) &&
        !(request->flags & KARRI_REQUEST_SOFT_VEHICLES))
        refuse(self, KARRI_ERR_INFEASIBLE, BIT(KARRI_REASON_NOT_ALLOWED));
    return ride;
}

/* When the last stop so far would be left, by those who have their place already. */
static void time_so_far(const oracle *model, oracle_vehicle *draft)
{
    oracle_vehicle part;
    oracle_copy_vehicle(&part, draft);
    const uint32_t nowhere = part.last + 1;
    oracle_open_stop(&part, nowhere, part.stops[part.last].plan.node);
    for (uint32_t index = 0; index < part.ride_count; index++) {
        karri_ride *ride = &part.rides[index].plan;
        ride->pickup_stop = earlier_of(ride->pickup_stop, nowhere);
        ride->dropoff_stop = ride->dropoff_stop ? ride->dropoff_stop : nowhere;
    }
    oracle_drive(model, &part, model->now);
    draft->stops[draft->last].plan.departure = part.stops[draft->last].plan.departure;
}

/* The stop of a waiting ride's pickup until its visit has come. */
enum { UNPLACED = ORACLE_MAX_STOPS };

static void add_visit(proposal *self, oracle_vehicle *vehicle, oracle_vehicle *draft,
                      const karri_visit *visit)
{
    oracle_stop *next = &draft->stops[draft->last + 1];
    if (visit->kind == KARRI_VISIT_BREAK) {
        *next = *oracle_find_break(vehicle, visit->id);
        draft->last++;
        return;
    }
    oracle_ride *ride = ride_in(self, draft, visit);
    if (visit->kind == KARRI_VISIT_PICKUP) {
        ride->plan.pickup_stop = UNPLACED;
        time_so_far(self->oracle, draft);
        *next = (oracle_stop){.plan.node = ride->plan.pickup, .opens = oracle_opening(ride)};
        draft->last += !oracle_pickup_joins(draft, draft->last, ride);
        ride->plan.pickup_stop = draft->last;
    } else if (visit->kind == KARRI_VISIT_DROPOFF) {
        *next = (oracle_stop){.plan.node = ride->plan.dropoff};
        draft->last += !oracle_dropoff_joins(draft, draft->last, ride);
        ride->plan.dropoff_stop = draft->last;
    }
}

/* A driving vehicle keeps its way to a first stop at the same node as before. */
static void start_first_leg(oracle *model, const oracle_vehicle *vehicle, oracle_vehicle *draft)
{
    if (vehicle->dwelling || (vehicle->under_way && vehicle->target == KARRI_NO_NODE &&
                              oracle_heading(vehicle) == draft->stops[1].plan.node))
        return;
    karri_waypoint position = oracle_position(model, vehicle);
    oracle_start_from(draft, position.node, position.time);
    draft->diverted = draft->under_way;
    draft->target = KARRI_NO_NODE;
}

static uint32_t broken_by_loads(const oracle_vehicle *draft)
{
    uint32_t broken = oracle_broken_rules(draft) & BIT(KARRI_REASON_NO_ROOM);
    for (const oracle_stop *stop = draft->stops; stop <= draft->stops + draft->last; stop++)
        broken |= is_break(stop) && stop->plan.load > 0 ? BIT(KARRI_REASON_BREAK) : 0;
    return broken;
}

static void build_route(proposal *self, oracle_vehicle *vehicle, oracle_vehicle *draft)
{
    draft->last = 0;
    for (uint32_t index = 0; index < draft->ride_count; index++) {
        oracle_ride *ride = &draft->rides[index];
        ride->plan.pickup_stop = is_waiting(ride) ? UNPLACED : 0;
        ride->plan.dropoff_stop = 0;
    }
    for (const karri_visit *visit = self->visits; visit < self->end; visit++)
        if (visit->vehicle == draft->given.id) {
            bool is_first = draft->last == 0;
            add_visit(self, vehicle, draft, visit);
            if (is_first && draft->last > 0)
                start_first_leg(self->oracle, vehicle, draft);
        }
    if (!oracle_retime(self->oracle, draft)) {
        refuse(self, KARRI_ERR_UNREACHABLE, UINT32_MAX);
        return;
    }
    oracle_spare_riders(self->oracle, draft);
    uint32_t broken = self->may_be_late ? broken_by_loads(draft) : oracle_broken_rules(draft);
    if (broken)
        refuse(self, KARRI_ERR_INFEASIBLE, broken);
    for (uint32_t index = 0; index < draft->ride_count; index++)
        if (draft->rides[index].settled.dropoff_time < 0)
            make_promises(self, &draft->rides[index]);
}

static bool is_named(const proposal *self, karri_id vehicle)
{
    for (const karri_visit *visit = self->visits; visit < self->end; visit++)
        if (visit->vehicle == vehicle)
            return true;
    return false;
}

static void draft_route(proposal *self, oracle_vehicle *vehicle, oracle_vehicle *draft)
{
    oracle_copy_vehicle(draft, vehicle);
    bool named = is_named(self, draft->given.id);
    for (const karri_visit *visit = self->visits; visit < self->end; visit++)
        for (uint32_t index = 0; index < draft->ride_count; index++) {
            if (visit->kind != KARRI_VISIT_PICKUP || visit->vehicle == draft->given.id ||
                visit->id != draft->rides[index].plan.request)
                continue;
            if (named)
                oracle_forget_ride(draft, index);
            else
                oracle_take_out(draft, index);
        }
    if (named)
        build_route(self, vehicle, draft);
    else if (draft->ride_count < vehicle->ride_count)
        oracle_tidy(self->oracle, draft);
}

oracle_verdict oracle_set_routes(oracle *self, const karri_visit *visits, size_t count,
                                 bool may_be_late)
{
    proposal asked = {
        .may_be_late = may_be_late, .oracle = self, .visits = visits, .end = visits + count};
    oracle_vehicle *drafts = must_resize(NULL, self->vehicle_count, sizeof *drafts);
    for (size_t index = 0; index < self->vehicle_count; index++)
        draft_route(&asked, &self->vehicles[index], &drafts[index]);
    if (!asked.verdict.statuses) {
        for (size_t index = 0; index < self->vehicle_count; index++)
            oracle_copy_vehicle(&self->vehicles[index], &drafts[index]);
        oracle_settle(self);
    }
    free(drafts);
    return asked.verdict;
}
