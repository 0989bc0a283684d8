/* Routes for karri_set_routes(): the present ones, stirred a little. Each ride and break is listed
 * once and in order, but any rule of the model may be broken. */
#include "test/support/random_host.h"

#include <string.h>

typedef struct visit_list {
    karri_visit visits[2 * ORACLE_MAX_STOPS];
    size_t count;
} visit_list;

static void put(visit_list *list, size_t at, karri_visit visit)
{
    visit.size = sizeof visit;
    memmove(&list->visits[at + 1], &list->visits[at], (list->count++ - at) * sizeof visit);
    list->visits[at] = visit;
}

static void append(visit_list *list, uint32_t kind, karri_id vehicle, karri_id id)
{
    put(list, list->count, (karri_visit){.kind = kind, .vehicle = vehicle, .id = id});
}

static void list_route(visit_list *list, const oracle_vehicle *vehicle)
{
    const oracle_ride *end = vehicle->rides + vehicle->ride_count;
    karri_id id = vehicle->given.id;
    for (uint32_t at = 0; at <= vehicle->last; at++) {
        if (at > 0 && is_break(&vehicle->stops[at]))
            append(list, KARRI_VISIT_BREAK, id, vehicle->stops[at].plan.break_id);
        for (const oracle_ride *ride = vehicle->rides; ride < end; ride++)
            if (ride->plan.dropoff_stop == at)
                append(list, KARRI_VISIT_DROPOFF, id, ride->plan.request);
        for (const oracle_ride *ride = vehicle->rides; ride < end; ride++)
            if (is_waiting(ride) && ride->plan.pickup_stop == at)
                append(list, KARRI_VISIT_PICKUP, id, ride->plan.request);
    }
}

static void strike_ride(visit_list *list, karri_id request)
{
    size_t kept = 0;
    for (size_t at = 0; at < list->count; at++)
        if (list->visits[at].kind == KARRI_VISIT_BREAK || list->visits[at].id != request)
            list->visits[kept++] = list->visits[at];
    list->count = kept;
}

/* Anywhere, but often last, where it is most likely to fit. */
static void put_ride(dice *source, visit_list *list, karri_visit pickup, karri_visit dropoff)
{
    size_t first = one_in(source, 2) ? list->count : roll(source, list->count + 1);
    put(list, first + roll(source, list->count - first + 1), dropoff);
    put(list, pickup.kind == KARRI_VISIT_ABOARD ? 0 : first, pickup);
}

/* Gives the vehicle a ride that waits for `donor`, which may be itself. */
static void move_ride(dice *source, visit_list *list, const oracle_vehicle *donor, karri_id vehicle)
{
    if (donor->ride_count == 0)
        return;
    const oracle_ride *ride = &donor->rides[roll(source, donor->ride_count)];
    if (!is_waiting(ride))
        return;
    karri_visit pickup = {.kind = KARRI_VISIT_PICKUP, .vehicle = vehicle, .id = ride->plan.request};
    karri_visit dropoff = pickup;
    dropoff.kind = KARRI_VISIT_DROPOFF;
    strike_ride(list, pickup.id);
    put_ride(source, list, pickup, dropoff);
}

/* Names a meeting point in the visit, or asks for the nearest. Returns it, or KARRI_NO_NODE. */
static karri_node choose_point(random_host *self, const oracle_trip *trip, karri_visit *visit)
{
    bool boards = visit->kind != KARRI_VISIT_DROPOFF;
    const oracle *model = &self->twin.oracle;
    karri_node any = roll(&self->maker.dice, model->town->node_count);
    visit->node = oracle_meeting_point(model, trip, boards, any).node;
    return oracle_meeting_point(model, trip, boards, visit->node).node;
}

static void add_new_ride(random_host *self, visit_list *list, const karri_request *request,
                         karri_id vehicle)
{
    dice *source = &self->maker.dice;
    oracle_trip trip = oracle_trip_of(&self->twin.oracle, request);
    karri_time now = self->twin.oracle.now;
    karri_visit pickup = {.kind = KARRI_VISIT_PICKUP, .vehicle = vehicle, .id = request->id};
    karri_visit dropoff = pickup;
    dropoff.kind = KARRI_VISIT_DROPOFF;
    pickup.request = request;
    if (!trip.booked && one_in(source, 3)) {
        pickup.kind = KARRI_VISIT_ABOARD;
        pickup.time = trip.sets_out + roll(source, now - trip.sets_out + 1);
    } else if (one_in(source, 4)) {
        pickup.time = trip.sets_out + awkward_time(&self->maker, 40);
    }
    if (one_in(source, 4))
        dropoff.time = trip.sets_out + awkward_time(&self->maker, 60);
    karri_node from = choose_point(self, &trip, &pickup);
    karri_node to = choose_point(self, &trip, &dropoff);
    if (from != to && from != KARRI_NO_NODE && to != KARRI_NO_NODE && trip.limit != KARRI_NEVER)
        put_ride(source, list, pickup, dropoff);
}

void random_host_set_routes(random_host *self, const karri_request *fresh)
{
    const oracle *model = &self->twin.oracle;
    dice *source = &self->maker.dice;
    if (model->vehicle_count == 0)
        return;
    const oracle_vehicle *taker = &model->vehicles[roll(source, model->vehicle_count)];
    const oracle_vehicle *donor = &model->vehicles[roll(source, model->vehicle_count)];
    visit_list list;
    list.count = 0;
    list_route(&list, taker);
    if (donor != taker && one_in(source, 2))
        list_route(&list, donor);
    for (uint32_t moves = roll(source, 3); moves > 0; moves--)
        move_ride(source, &list, one_in(source, 3) ? taker : donor, taker->given.id);
    if (one_in(source, 2))
        add_new_ride(self, &list, fresh, taker->given.id);
    uint32_t reason = 0;
    if (list.count > 0)
        (one_in(source, 3) ? twin_report_routes : twin_set_routes)(&self->twin, list.visits,
                                                                   list.count, &reason);
}
