/* Tries the C of docs/embedding.md, and what the page says of it. The town is one street of twenty
 * corners, each a minute's drive from the next and too far to walk. Its three vans start at corners
 * 0, 10 and 19. */
#include "embedding.h"

#include <stdbool.h>
#include <stdio.h>

enum { CORNERS = 20, EDGES = 2 * (CORNERS - 1), VANS = 3 };

#define NOON (240 * MINUTE)
#define EVENING (480 * MINUTE)
#define VAN(number, corner)                                                                        \
    .size = sizeof(karri_vehicle), .id = (number), .node = (corner), .capacity = 4, .end = EVENING

static const karri_vehicle vans[VANS] = {
    {VAN(0, 0), .tags = TAG_NORTH},
    {VAN(1, 10), .tags = TAG_CHILD_SEAT | TAG_CENTRE},
    {VAN(2, 19), .tags = TAG_CHILD_SEAT, .capacities = {[WHEELCHAIRS] = 1}}};

static karri_error error = {.size = sizeof error};

#define EXPECT(condition) expect(condition, #condition, __LINE__)
#define EXPECT_OK(call) EXPECT((call) == KARRI_OK)

static void expect(bool holds, const char *condition, int line)
{
    if (!holds) {
        fprintf(stderr, "%s:%d: not so: %s\nlast error: %s\n", __FILE__, line, condition,
                error.message);
        exit(1);
    }
}

/* What the page's code last asked of its host. */
static struct calls {
    karri_id bad, told, told_vehicle, apologised, stranded;
    karri_time told_time;
    karri_node stranded_at;
    size_t choices;
} host;

void log_bad_request(karri_id request, const char *message)
{
    EXPECT(*message);
    host.bad = request;
}

void tell_rider(karri_id request, karri_id vehicle, karri_time pickup_time)
{
    host.told = request;
    host.told_vehicle = vehicle;
    host.told_time = pickup_time;
}

void apologise(karri_id request)
{
    host.apologised = request;
}

void call_a_taxi(karri_id request, karri_node node)
{
    host.stranded = request;
    host.stranded_at = node;
}

size_t rider_chooses(const karri_decision *options, size_t count)
{
    EXPECT(options[0].cost <= options[count - 1].cost);
    host.choices = count;
    return 1;
}

static karri_request trip(karri_id id, karri_node origin, karri_node destination)
{
    return (karri_request){
        .size = sizeof(karri_request), .id = id, .origin = origin, .destination = destination};
}

static karri_decision insert(karri_dispatcher *dispatcher, karri_request request)
{
    karri_decision decision = {.size = sizeof decision};
    EXPECT_OK(karri_insert_request(dispatcher, &request, &decision, &error));
    return decision;
}

static karri_vehicle_state state_of(karri_dispatcher *dispatcher, karri_id vehicle)
{
    karri_vehicle_state state = {.size = sizeof state};
    EXPECT_OK(karri_get_vehicle(dispatcher, vehicle, &state, &error));
    return state;
}

static void a_bad_request_is_skipped(karri_dispatcher *dispatcher)
{
    karri_request requests[] = {trip(1, 1, 5), trip(2, CORNERS, 5), trip(3, 18, 15)};
    karri_decision decisions[3];
    EXPECT(decide_all(dispatcher, requests, 3, decisions) == 1 && host.bad == 2);
    EXPECT(decisions[0].vehicle == 0 && decisions[2].vehicle == 2);
}

static void a_wheelchair_keeps_its_appointment(karri_dispatcher *dispatcher)
{
    karri_decision ride = insert(dispatcher, clinic_visit(trip(1, 1, 11), NOON));
    EXPECT(ride.vehicle == 2 && ride.sets_out == NOON - 19 * MINUTE && ride.dropoff_time <= NOON);
    EXPECT(state_of(dispatcher, 2).status == KARRI_VEHICLE_HOLDING);
    EXPECT(insert(dispatcher, trip(2, 19, 17)).vehicle == 2);
}

static void an_offer_outlives_a_quote(karri_dispatcher *dispatcher)
{
    karri_request request = trip(1, 2, 8);
    karri_decision offer = {.size = sizeof offer};
    EXPECT_OK(karri_quote_request(dispatcher, &request, &offer, &error));
    EXPECT_OK(karri_advance(dispatcher, MINUTE, &error));
    EXPECT(karri_commit_quote(dispatcher, &request, &offer, &error) == KARRI_ERR_STALE);
    EXPECT_OK(accept_offer(dispatcher, &request, &offer, &error));
    EXPECT(host.told == 1 && host.told_time == offer.pickup_time + MINUTE);

    EXPECT_OK(karri_cancel_request(dispatcher, 1, &error));
    EXPECT_OK(karri_advance(dispatcher, offer.latest_pickup, &error));
    EXPECT(accept_offer(dispatcher, &request, &offer, &error) == KARRI_ERR_STALE);
}

static void the_rider_takes_the_second_best(karri_dispatcher *dispatcher)
{
    karri_request request = trip(1, 4, 8);
    EXPECT_OK(offer_three(dispatcher, &request, &error));
    EXPECT(host.choices == 3 && host.told == 1 && host.told_vehicle == 1);
}

static void tags_limit_the_vans(karri_dispatcher *dispatcher)
{
    EXPECT(insert(dispatcher, school_run(trip(1, 0, 3))).vehicle == 1);
    karri_request request = school_run(trip(2, 19, 15));
    request.all_tags |= TAG_NORTH;
    EXPECT(insert(dispatcher, request).reason == KARRI_REASON_NOT_ALLOWED);
    request.flags |= KARRI_REQUEST_SOFT_VEHICLES;
    EXPECT(insert(dispatcher, request).vehicle == 2);
}

static void a_delay_is_told(karri_dispatcher *dispatcher)
{
    insert(dispatcher, trip(1, 2, 12));
    EXPECT_OK(karri_report_position(dispatcher, 0, 1, 2 * MINUTE, &error));
    EXPECT_OK(tell_riders(dispatcher, &error));
    EXPECT(host.told == 1 && host.told_time == 4 * MINUTE && host.apologised == 0);
    EXPECT_OK(karri_report_position(dispatcher, 0, 1, 30 * MINUTE, &error));
    EXPECT_OK(tell_riders(dispatcher, &error));
    EXPECT(host.apologised == 1);
}

static void breaks_are_taken_and_moved(karri_dispatcher *dispatcher)
{
    EXPECT_OK(plan_day(dispatcher, &vans[0], NOON, &error));
    EXPECT(plan_day(dispatcher, &vans[1], EVENING - MINUTE, &error) == KARRI_ERR_INFEASIBLE);
    EXPECT_OK(karri_advance(dispatcher, NOON + MINUTE, &error));
    EXPECT(state_of(dispatcher, 0).status == KARRI_VEHICLE_ON_BREAK);
    EXPECT_OK(karri_remove_break(dispatcher, 0, 1, &error));
    EXPECT(state_of(dispatcher, 0).status == KARRI_VEHICLE_HOLDING);

    EXPECT_OK(karri_set_shift_end(dispatcher, 0, NOON + 60 * MINUTE, &error));
    karri_stop stops[2] = {{.size = sizeof stops[0]}};
    size_t count;
    EXPECT_OK(karri_get_stops(dispatcher, 0, stops, 2, &count, &error));
    EXPECT(stops[1].break_id == 2 && stops[1].arrival == NOON + 60 * MINUTE);
}

static void no_one_vanishes_in_a_breakdown(karri_dispatcher *dispatcher)
{
    karri_request wheelchair = trip(2, 19, 5);
    wheelchair.loads[WHEELCHAIRS] = 1;
    EXPECT(insert(dispatcher, trip(1, 19, 5)).vehicle == 2);
    EXPECT(insert(dispatcher, wheelchair).vehicle == 2);
    EXPECT_OK(karri_advance(dispatcher, 4 * MINUTE, &error));
    EXPECT_OK(break_down(dispatcher, 2, &error));
    EXPECT(host.told == 1 && host.told_vehicle == 1);
    EXPECT(host.stranded == 2 && host.stranded_at == 16);
    EXPECT_OK(break_down(dispatcher, 0, &error)); /* which has no ride */
}

static void a_no_show_is_dropped(karri_dispatcher *dispatcher)
{
    insert(dispatcher, trip(1, 0, 9));
    EXPECT_OK(karri_advance(dispatcher, 2 * MINUTE, &error));
    EXPECT(karri_cancel_request(dispatcher, 1, &error) == KARRI_ERR_STATE);
    EXPECT_OK(karri_report_no_show(dispatcher, 1, &error));
    EXPECT(state_of(dispatcher, 0).load == 0);
}

static void a_day_starts_with_a_rider_aboard(karri_dispatcher *dispatcher)
{
    karri_request aboard = trip(1, 5, 15), waiting = trip(2, 12, 17);
    waiting.riders = 4;
    EXPECT_OK(karri_advance(dispatcher, 6 * MINUTE, &error));
    EXPECT(resume_van(dispatcher, 1, &aboard, MINUTE, &waiting, &error) == KARRI_ERR_INFEASIBLE);
    waiting.riders = 3;
    EXPECT_OK(resume_van(dispatcher, 1, &aboard, MINUTE, &waiting, &error));
    EXPECT(state_of(dispatcher, 1).load == 1 && state_of(dispatcher, 1).stops_ahead == 3);
}

/* The booking is put on the farthest van, for karri_improve() to find a nearer. */
static void a_poor_plan_is_improved(karri_dispatcher *dispatcher)
{
    karri_request booking = trip(1, 0, 5);
    booking.flags = KARRI_REQUEST_EARLIEST;
    booking.earliest = NOON;
    karri_decision options[VANS] = {{.size = sizeof options[0]}};
    size_t count;
    EXPECT_OK(karri_quote_options(dispatcher, &booking, options, VANS, &count, &error));
    EXPECT_OK(accept_offer(dispatcher, &booking, &options[VANS - 1], &error));
    EXPECT_OK(karri_pin_ride(dispatcher, 1, 1, &error));
    EXPECT_OK(every_five_minutes(dispatcher, &error));
    EXPECT(host.told_vehicle == 2);
    EXPECT_OK(karri_pin_ride(dispatcher, 1, 0, &error));
    EXPECT_OK(every_five_minutes(dispatcher, &error));
    EXPECT(host.told_vehicle == 0);
}

static void advice_moves_no_van_until_it_is_taken(karri_dispatcher *dispatcher)
{
    EXPECT_OK(karri_retire_vehicle(dispatcher, 1, &error));
    EXPECT_OK(karri_retire_vehicle(dispatcher, 2, &error));
    karri_demand forecast = {.size = sizeof forecast, .node = 12, .weight = 1};
    karri_rebalance_options options = {.size = sizeof options,
                                       .flags = KARRI_REBALANCE_ADVISE,
                                       .forecast = &forecast,
                                       .forecast_count = 1};
    karri_move move = {.size = sizeof move};
    size_t count;
    EXPECT_OK(karri_rebalance(dispatcher, &options, &move, 1, &count, &error));
    EXPECT(count == 1 && state_of(dispatcher, 0).status == KARRI_VEHICLE_IDLE);
    EXPECT_OK(karri_send_vehicle(dispatcher, move.vehicle, move.target, &error));
    EXPECT(state_of(dispatcher, 0).status == KARRI_VEHICLE_MOVING);
}

static karri_network *build_street(void)
{
    karri_place corners[CORNERS] = {{.size = sizeof corners[0]}};
    karri_edge edges[EDGES];
    for (karri_node i = 0; i < EDGES; i++)
        edges[i] = (karri_edge){.size = sizeof edges[0],
                                .from = i / 2 + i % 2,
                                .to = i / 2 + 1 - i % 2,
                                .drive = MINUTE,
                                .walk = KARRI_NEVER};
    karri_network *street;
    EXPECT_OK(build_network(&street, corners, CORNERS, edges, EDGES, &error));
    return street;
}

static void try_with_a_new_fleet(const karri_network *street, const karri_ch *ch,
                                 void (*trial)(karri_dispatcher *))
{
    karri_fleet *fleet;
    EXPECT_OK(karri_fleet_new(&fleet, street, NULL, &error));
    for (size_t i = 0; i < VANS; i++)
        EXPECT_OK(karri_fleet_add_vehicle(fleet, &vans[i], &error));
    karri_options options = short_walks();
    options.flags = KARRI_EVENTS | KARRI_RIDE_EVENTS;
    karri_dispatcher *dispatcher;
    EXPECT_OK(karri_dispatcher_new(&dispatcher, ch, fleet, &options, &error));
    host = (struct calls){0};
    trial(dispatcher);
    karri_dispatcher_free(dispatcher);
    karri_fleet_free(fleet);
}

int main(void)
{
    static void (*const trials[])(karri_dispatcher *) = {
        a_bad_request_is_skipped,   a_wheelchair_keeps_its_appointment,
        an_offer_outlives_a_quote,  the_rider_takes_the_second_best,
        tags_limit_the_vans,        a_delay_is_told,
        breaks_are_taken_and_moved, no_one_vanishes_in_a_breakdown,
        a_no_show_is_dropped,       a_day_starts_with_a_rider_aboard,
        a_poor_plan_is_improved,    advice_moves_no_van_until_it_is_taken};
    karri_network *street = build_street();
    karri_ch *ch;
    EXPECT_OK(karri_ch_build(&ch, street, NULL, &error));
    for (size_t i = 0; i < sizeof trials / sizeof trials[0]; i++)
        try_with_a_new_fleet(street, ch, trials[i]);
    karri_ch_free(ch);
    karri_network_free(street);
    return 0;
}
