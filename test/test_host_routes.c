/* karri_set_routes(): routes of the host's own making. The street has 100 s between nodes, and a
 * stop takes 60 s. */
#include "test/support/scene.h"

#include <string.h>

enum { VAN = 1, CAB = 2, NO_ONE = 99, LUNCH = 7 };

#define VISIT(what, who, which)                                                                    \
    ((karri_visit){.size = sizeof(karri_visit),                                                    \
                   .kind = KARRI_VISIT_##what,                                                     \
                   .vehicle = (who),                                                               \
                   .id = (which),                                                                  \
                   .node = KARRI_NO_NODE})

/* The arguments of a call: an array of these visits, and its length. */
#define VISITS(...)                                                                                \
    (const karri_visit[]){__VA_ARGS__},                                                            \
        sizeof((const karri_visit[]){__VA_ARGS__}) / sizeof(karri_visit)

/* The van is at node 0 and the cab, with one seat, at node 2. The yard cannot be reached. */
static scene *start(void **state)
{
    scene *street = *state;
    town_add_edge(street->town, YARD, 9, SECONDS(100), KARRI_NEVER);
    scene_start(street);
    scene_add_vehicle(street, VAN, 0, 4);
    scene_add_vehicle(street, CAB, 2, 1);
    return street;
}

static karri_visit boarding(karri_id vehicle, const karri_request *request)
{
    karri_visit visit = VISIT(PICKUP, vehicle, request->id);
    visit.request = request;
    return visit;
}

static karri_status set(scene *street, const karri_visit *visits, size_t count)
{
    uint32_t reason = 0;
    return twin_set_routes(&street->twin, visits, count, &reason);
}

static uint32_t broken_rule(scene *street, const karri_visit *visits, size_t count)
{
    uint32_t reason = 0;
    assert_int_equal(twin_set_routes(&street->twin, visits, count, &reason), KARRI_ERR_INFEASIBLE);
    return reason;
}

/* For visits that the oracle does not take. They must be refused, and change nothing. */
static karri_status refusal(scene *street, const karri_visit *visits, size_t count)
{
    twin *both = &street->twin;
    twin_note(both, "set malformed routes");
    karri_status status = karri_set_routes(both->dispatcher, visits, count, NULL, &both->error);
    return twin_agree(both, status, status);
}

static void a_host_orders_the_visits_and_shares_stops(void **state)
{
    scene *street = start(state);
    karri_request one = request_of(1, 0, 1, 5);
    karri_request two = request_of(2, 0, 1, 3);
    assert_int_equal(set(street, VISITS(boarding(VAN, &one), boarding(VAN, &two),
                                        VISIT(DROPOFF, VAN, 1), VISIT(DROPOFF, VAN, 2))),
                     KARRI_OK);
    assert_route(street, VAN, "0 0-0, 1 100-160, 5 560-620, 3 820-880");
    assert_int_equal(scene_ride(street, 1).promised_dropoff, SECONDS(800));
    assert_int_equal(scene_ride(street, 2).promised_dropoff, SECONDS(820));
}

static void a_ride_is_taken_from_the_vehicle_that_it_waits_for(void **state)
{
    scene *street = *state;
    street->options.flags |= KARRI_RIDE_EVENTS;
    start(state);
    scene_insert(street, only_on(CAB, booking_of(2, 0, 6, 7, SECONDS(3000))));
    assert_int_equal(scene_insert(street, booking_of(1, 0, 5, 6, SECONDS(2000))).vehicle, CAB);
    assert_int_equal(set(street, VISITS(VISIT(PICKUP, VAN, 1), VISIT(DROPOFF, VAN, 1))), KARRI_OK);
    assert_route(street, VAN, "0 0-0, 5 1940-2000, 6 2100-2160");
    assert_route(street, CAB, "2 0-0, 6 2940-3000, 7 3100-3160");
    assert_events(street, "0 holding 2, 0 holding 0, 0 replanned 1");
    assert_int_equal(broken_rule(street, VISITS(VISIT(PICKUP, VAN, 1), VISIT(DROPOFF, VAN, 1),
                                                VISIT(PICKUP, VAN, 2), VISIT(DROPOFF, VAN, 2))),
                     KARRI_REASON_NOT_ALLOWED);
}

static void a_host_starts_in_the_middle_of_a_day(void **state)
{
    scene *street = start(state);
    twin_advance(&street->twin, SECONDS(1000));
    karri_request request = request_of(1, SECONDS(600), 0, 6);
    karri_visit aboard = boarding(CAB, &request);
    karri_visit dropoff = VISIT(DROPOFF, CAB, 1);
    aboard.kind = KARRI_VISIT_ABOARD;
    aboard.time = SECONDS(800);
    dropoff.time = SECONDS(1400) - 1;
    assert_int_equal(broken_rule(street, VISITS(aboard, dropoff)), KARRI_REASON_TRIP);
    dropoff.time = SECONDS(1450);
    assert_int_equal(set(street, VISITS(aboard, dropoff)), KARRI_OK);
    karri_ride ride = scene_ride(street, 1);
    assert_int_equal(ride.status, KARRI_RIDE_ABOARD);
    assert_int_equal(ride.pickup_time, SECONDS(800));
    assert_int_equal(ride.promised_dropoff, SECONDS(1450));
    twin_advance(&street->twin, SECONDS(1400));
    assert_events(street, "1000 departed 2, 1400 arrived 6, 1400 alighted 1");
}

/* The cab would leave node 3 at 160, and reach node 5 at 360. */
static void a_route_is_refused_with_the_rule_that_it_breaks(void **state)
{
    scene *street = start(state);
    const karri_request sound = request_of(4321, 0, 3, 5);
    karri_request request = sound;
    const karri_visit route[] = {boarding(CAB, &request), VISIT(DROPOFF, CAB, sound.id)};
    const uint32_t limits[][2] = {
        {KARRI_REQUEST_MAX_WAIT | KARRI_REQUEST_HARD_WAIT, KARRI_REASON_WAIT},
        {KARRI_REQUEST_MAX_TRIP | KARRI_REQUEST_HARD_TRIP, KARRI_REASON_TRIP},
        {KARRI_REQUEST_ARRIVE_BY, KARRI_REASON_ARRIVE_BY},
        {KARRI_REQUEST_MAX_RIDE, KARRI_REASON_MAX_RIDE},
        {KARRI_REQUEST_VEHICLE, KARRI_REASON_NOT_ALLOWED}};
    for (size_t index = 0; index < sizeof limits / sizeof *limits; index++) {
        request.flags = limits[index][0];
        assert_int_equal(broken_rule(street, route, 2), limits[index][1]);
        assert_non_null(strstr(street->twin.error.message, "4321"));
    }
    request = sound;
    request.riders = 2;
    assert_int_equal(broken_rule(street, route, 2), KARRI_REASON_NO_ROOM);
    request = sound;
    twin_set_shift_end(&street->twin, CAB, SECONDS(420) - 1);
    assert_int_equal(broken_rule(street, route, 2), KARRI_REASON_SHIFT_END);
    scene_add_break(street, VAN, LUNCH, 4, 0, SECONDS(600), 0);
    const karri_visit pickup = boarding(VAN, &request);
    const karri_visit dropoff = VISIT(DROPOFF, VAN, sound.id);
    assert_int_equal(broken_rule(street, VISITS(pickup, VISIT(BREAK, VAN, LUNCH), dropoff)),
                     KARRI_REASON_BREAK);
    assert_int_equal(broken_rule(street, VISITS(pickup, dropoff, VISIT(BREAK, VAN, LUNCH))),
                     KARRI_REASON_BREAK);
}

static void all_routes_are_taken_or_none(void **state)
{
    scene *street = start(state);
    karri_request one = request_of(1, 0, 1, 5);
    karri_request two = request_of(2, 0, YARD, 3);
    const karri_visit routes[] = {boarding(VAN, &one), VISIT(DROPOFF, VAN, 1), boarding(CAB, &two),
                                  VISIT(DROPOFF, CAB, 2)};
    assert_int_equal(set(street, routes, 4), KARRI_ERR_UNREACHABLE);
    two.origin = 4;
    twin_send(&street->twin, CAB, 9);
    twin_retire(&street->twin, CAB);
    assert_int_equal(set(street, routes, 4), KARRI_ERR_STATE);
    assert_route(street, VAN, "0 0-0");
}

static void a_late_ride_may_stay_late_but_not_grow_later(void **state)
{
    scene *street = start(state);
    scene_insert(street, only_on(VAN, request_of(1, 0, 1, 5)));
    twin_report_position(&street->twin, VAN, 0, SECONDS(2000));
    karri_request other = request_of(2, 0, 1, 4);
    const karri_visit pickup = VISIT(PICKUP, VAN, 1);
    const karri_visit dropoff = VISIT(DROPOFF, VAN, 1);
    assert_int_equal(
        broken_rule(street, VISITS(pickup, boarding(VAN, &other), VISIT(DROPOFF, VAN, 2), dropoff)),
        KARRI_REASON_TRIP);
    assert_int_equal(
        set(street, VISITS(pickup, boarding(VAN, &other), dropoff, VISIT(DROPOFF, VAN, 2))),
        KARRI_OK);
}

static void every_ride_and_break_is_listed_once_and_in_order(void **state)
{
    scene *street = start(state);
    scene_insert(street, only_on(VAN, request_of(1, 0, 1, 5)));
    scene_add_break(street, VAN, LUNCH, 4, SECONDS(2000), SECONDS(2000), 0);
    const karri_visit on = VISIT(PICKUP, VAN, 1);
    const karri_visit off = VISIT(DROPOFF, VAN, 1);
    const karri_visit rest = VISIT(BREAK, VAN, LUNCH);
    const karri_status invalid[] = {
        refusal(street, VISITS(on, off)),
        refusal(street, VISITS(rest)),
        refusal(street, VISITS(on, rest)),
        refusal(street, VISITS(off, rest)),
        refusal(street, VISITS(off, on, rest)),
        refusal(street, VISITS(on, on, off, rest)),
        refusal(street, VISITS(on, off, off, rest)),
        refusal(street, VISITS(on, off, rest, rest)),
        refusal(street, VISITS(on, rest, VISIT(DROPOFF, CAB, 1))),
        refusal(street, VISITS(on, off, rest, VISIT(PICKUP, CAB, 1), VISIT(DROPOFF, CAB, 1)))};
    for (size_t index = 0; index < sizeof invalid / sizeof *invalid; index++)
        assert_int_equal(invalid[index], KARRI_ERR_INVALID);
    const karri_status unknown[] = {
        refusal(street, VISITS(VISIT(PICKUP, NO_ONE, 1), VISIT(DROPOFF, NO_ONE, 1))),
        refusal(street, VISITS(VISIT(BREAK, CAB, LUNCH))),
        refusal(street, VISITS(VISIT(PICKUP, CAB, 2), VISIT(DROPOFF, CAB, 2)))};
    for (size_t index = 0; index < sizeof unknown / sizeof *unknown; index++)
        assert_int_equal(unknown[index], KARRI_ERR_NOT_FOUND);

    twin_advance(&street->twin, SECONDS(160)); /* it is aboard, and cannot be taken from the van */
    assert_int_equal(refusal(street, VISITS(on, off, rest)), KARRI_ERR_INVALID);
    assert_int_equal(refusal(street, VISITS(VISIT(DROPOFF, CAB, 1))), KARRI_ERR_INVALID);
    assert_int_equal(set(street, VISITS(off, rest)), KARRI_OK);
}

static void a_new_ride_must_make_sense(void **state)
{
    scene *street = start(state);
    karri_request request = request_of(1, 0, 1, 5);
    const karri_visit off = VISIT(DROPOFF, VAN, 1);
    karri_visit on = boarding(VAN, &request);
    on.node = 2; /* beyond the radius */
    assert_int_equal(refusal(street, VISITS(on, off)), KARRI_ERR_INFEASIBLE);
    on.node = 1;
    on.kind = KARRI_VISIT_ABOARD;
    on.time = 1; /* after the clock */
    assert_int_equal(refusal(street, VISITS(on, off)), KARRI_ERR_INVALID);
    request.time = 1;
    assert_int_equal(refusal(street, VISITS(boarding(VAN, &request), off)), KARRI_ERR_INVALID);
    request = request_of(1, 0, 5, 5);
    assert_int_equal(refusal(street, VISITS(boarding(VAN, &request), off)), KARRI_ERR_INFEASIBLE);
    request = request_of(1, 0, HOUSE, 5);
    assert_int_equal(refusal(street, VISITS(boarding(VAN, &request), off)), KARRI_ERR_INFEASIBLE);
}

/* A pickup joins the stop before it only if that is not left before the pickup would open. */
static void bookings_at_one_node_share_a_stop_if_their_times_meet(void **state)
{
    scene *street = start(state);
    const karri_request booked[] = {
        booking_of(1, 0, 1, 3, SECONDS(1000)), booking_of(2, 0, 1, 3, SECONDS(1000)),
        booking_of(3, 0, 5, 7, SECONDS(2000)), booking_of(4, 0, 5, 7, SECONDS(2000)),
        booking_of(5, 0, 5, 7, SECONDS(2100))};
    assert_int_equal(set(street, VISITS(boarding(VAN, &booked[0]), boarding(VAN, &booked[1]),
                                        VISIT(DROPOFF, VAN, 1), VISIT(DROPOFF, VAN, 2),
                                        boarding(VAN, &booked[2]), boarding(VAN, &booked[3]),
                                        boarding(VAN, &booked[4]), VISIT(DROPOFF, VAN, 3),
                                        VISIT(DROPOFF, VAN, 4), VISIT(DROPOFF, VAN, 5))),
                     KARRI_OK);
    assert_route(street, VAN,
                 "0 0-0, 1 940-1000, 3 1200-1260, 5 1940-2000, 5 2040-2100, 7 2300-2360");
}

/* The party is at its dropoff when the clock starts, but its walk from there is past its limit. */
static void a_hard_limit_binds_a_new_ride_at_time_zero(void **state)
{
    town_add_edge(((scene *)*state)->town, 0, HOUSE, KARRI_NEVER, SECONDS(200));
    scene *street = start(state);
    karri_request request = request_of(1, 0, 3, HOUSE);
    request.flags |= KARRI_REQUEST_MAX_TRIP | KARRI_REQUEST_HARD_TRIP;
    request.max_trip = SECONDS(100);
    karri_visit aboard = VISIT(ABOARD, VAN, 1);
    aboard.request = &request;
    assert_int_equal(broken_rule(street, VISITS(aboard, VISIT(DROPOFF, VAN, 1))),
                     KARRI_REASON_TRIP);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ONCE(a_hard_limit_binds_a_new_ride_at_time_zero),
        ONCE(bookings_at_one_node_share_a_stop_if_their_times_meet),
        WITH_EVERY_METHOD(a_host_orders_the_visits_and_shares_stops),
        WITH_EVERY_METHOD(a_ride_is_taken_from_the_vehicle_that_it_waits_for),
        WITH_EVERY_METHOD(a_host_starts_in_the_middle_of_a_day),
        WITH_EVERY_METHOD(a_route_is_refused_with_the_rule_that_it_breaks),
        WITH_EVERY_METHOD(all_routes_are_taken_or_none),
        WITH_EVERY_METHOD(a_late_ride_may_stay_late_but_not_grow_later),
        WITH_EVERY_METHOD(every_ride_and_break_is_listed_once_and_in_order),
        WITH_EVERY_METHOD(a_new_ride_must_make_sense),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
