/* karri_rebalance(), and the record of demand that it learns from. The random towns check that its
 * moves are legal; these check that they are the ones to want. */
#include "lib/fleet/demand.h"
#include "lib/store/bytes.h"
#include "test/support/dice.h"
#include "test/support/scene.h"
#include "test/support/stored_town.h"

#include <math.h>
#include <string.h>

/* By default a vehicle covers two blocks of the main street in full. */
enum { FAR_END = 9, MOST = 64 };

typedef struct advice {
    size_t count;
    karri_move moves[MOST];
} advice;

static karri_demand demand_of(karri_node node, double weight)
{
    return (karri_demand){.size = sizeof(karri_demand), .node = node, .weight = weight};
}

static karri_rebalance_options forecast_of(const karri_demand *places, size_t count)
{
    return (karri_rebalance_options){
        .size = sizeof(karri_rebalance_options), .forecast = places, .forecast_count = count};
}

static advice advise(scene *self, karri_rebalance_options options, size_t capacity)
{
    advice out = {.moves = {{.size = sizeof(karri_move)}}};
    options.flags |= KARRI_REBALANCE_ADVISE;
    assert_int_equal(
        karri_rebalance(self->twin.dispatcher, &options, out.moves, capacity, &out.count, NULL),
        KARRI_OK);
    return out;
}

static size_t expect_riders_at(scene *self, karri_node node)
{
    const karri_demand place = demand_of(node, 1);
    const karri_rebalance_options options = forecast_of(&place, 1);
    return twin_rebalance(&self->twin, &options, 0);
}

static size_t follow_recent_demand(scene *self)
{
    const karri_rebalance_options options = forecast_of(NULL, 0);
    return twin_rebalance(&self->twin, &options, 0);
}

static void start_with_hard_limits(scene *self)
{
    self->options.flags |= KARRI_HARD_WAIT;
    scene_start(self);
}

static void a_vehicle_goes_no_further_than_it_must(void **state)
{
    scene *self = *state;
    scene_start(self);
    scene_add_vehicle(self, 1, 0, 4);
    assert_int_equal(follow_recent_demand(self), 0);
    assert_int_equal(expect_riders_at(self, 2), 0);
    assert_int_equal(expect_riders_at(self, FAR_END), 1);
    assert_int_equal(expect_riders_at(self, 0), 0); /* a move under way is left alone */
    twin_advance(&self->twin, SECONDS(1000));
    assert_route(self, 1, "7 700-700");
    assert_int_equal(expect_riders_at(self, FAR_END), 0);
}

static void it_learns_from_rejected_requests_and_forgets_them(void **state)
{
    scene *self = *state;
    start_with_hard_limits(self);
    scene_add_vehicle(self, 1, 0, 4);
    for (karri_id id = 0; id < 3; id++)
        assert_rejected(scene_request(self, id, 0, FAR_END, 5), KARRI_REASON_WAIT);
    assert_int_equal(advise(self, forecast_of(NULL, 0), MOST).count, 1);
    twin_advance(&self->twin, SECONDS(3 * 3600));
    assert_int_equal(follow_recent_demand(self), 0);

    assert_rejected(scene_request(self, 3, SECONDS(3 * 3600), FAR_END, 5), KARRI_REASON_WAIT);
    assert_int_equal(follow_recent_demand(self), 1);
    assert_int_equal(scene_request(self, 4, SECONDS(4 * 3600), FAR_END, 5).outcome,
                     KARRI_OUTCOME_RIDE);
}

static void demand_off_the_roads_counts_at_the_road_that_it_walks_to(void **state)
{
    scene *self = *state;
    town_add_street(self->town, HOUSE, FAR_END, KARRI_NEVER, SECONDS(30));
    scene_start(self);
    scene_add_vehicle(self, 1, 0, 4);
    assert_int_equal(expect_riders_at(self, YARD), 0);
    assert_int_equal(expect_riders_at(self, HOUSE), 1);
}

static void vehicles_that_will_soon_be_there_count(void **state)
{
    scene *self = *state;
    const karri_demand place = demand_of(FAR_END, 1);
    karri_rebalance_options options = forecast_of(&place, 1);
    options.effort = 8;
    scene_start(self);
    scene_add_vehicle(self, 1, 0, 4);
    scene_add_vehicle(self, 2, 5, 4);
    assert_int_equal(advise(self, options, MOST).moves[0].vehicle, 2);
    twin_send(&self->twin, 2, FAR_END);
    assert_int_equal(advise(self, options, MOST).count, 0);

    assert_int_equal(scene_request(self, 7, SECONDS(400), FAR_END, 8).vehicle, 2);
    assert_int_equal(advise(self, options, MOST).count, 0);
    twin_retire(&self->twin, 2);
    assert_int_equal(advise(self, options, MOST).count, 1);
}

/* The move takes 700 s each way, and must leave time to serve. */
static void a_holding_vehicle_moves_only_if_it_has_time(void **state)
{
    scene *self = *state;
    scene_start(self);
    scene_add_vehicle(self, 1, 0, 4);
    scene_add_break(self, 1, 5, 0, SECONDS(1500), SECONDS(1500), 0);
    assert_int_equal(expect_riders_at(self, FAR_END), 0);
    twin_remove_break(&self->twin, 1, 5);
    scene_add_break(self, 1, 5, 0, SECONDS(9000), SECONDS(9000), 0);
    assert_int_equal(expect_riders_at(self, FAR_END), 1);
    twin_advance(&self->twin, SECONDS(1000));
    assert_route(self, 1, "7 700-700, 0 9000-9000");
}

static void no_vehicle_moves_outside_its_shift_or_just_before_it_ends(void **state)
{
    scene *self = *state;
    scene_start(self);
    const karri_vehicle late = {
        .size = sizeof late, .id = 2, .capacity = 4, .start = SECONDS(60), .end = KARRI_NEVER};
    twin_add_vehicle(&self->twin, &late);
    scene_add_vehicle(self, 1, 0, 4);
    twin_set_shift_end(&self->twin, 1, SECONDS(800));
    assert_int_equal(expect_riders_at(self, FAR_END), 0);
    twin_set_shift_end(&self->twin, 1, SECONDS(8000));
    assert_int_equal(expect_riders_at(self, FAR_END), 1);
}

static void no_vehicle_is_sent_into_a_dead_end(void **state)
{
    scene *self = *state;
    town_add_edge(self->town, 3, HOUSE, SECONDS(400), KARRI_NEVER);
    town_add_street(self->town, FAR_END, YARD, SECONDS(400), KARRI_NEVER);
    scene_start(self);
    scene_add_vehicle(self, 1, 0, 4);
    assert_int_equal(expect_riders_at(self, HOUSE), 0);
    assert_int_equal(expect_riders_at(self, YARD), 1);
}

static void start_with_a_row_of_vehicles(scene *self)
{
    scene_start(self);
    for (karri_node node = 0; node < 5; node++)
        scene_add_vehicle(self, node, node, 4);
}

static void a_crowd_draws_many_and_a_short_list_gets_the_best(void **state)
{
    scene *self = *state;
    const karri_demand place = demand_of(FAR_END, 1);
    start_with_a_row_of_vehicles(self);
    const advice all = advise(self, forecast_of(&place, 1), MOST);
    assert_in_range(all.count, 4, 5);
    for (size_t k = 0; k < all.count; k++)
        assert_int_equal(all.moves[k].vehicle, 4 - k);
    assert_int_equal(advise(self, forecast_of(&place, 1), 0).count, all.count);

    const karri_rebalance_options options = forecast_of(&place, 1);
    assert_int_equal(twin_rebalance(&self->twin, &options, 2), 2);
    assert_int_equal(scene_vehicle(self, 3).status, KARRI_VEHICLE_MOVING);
    assert_int_equal(scene_vehicle(self, 2).status, KARRI_VEHICLE_IDLE);
}

static size_t count_sent_to(advice given, karri_node target)
{
    size_t count = 0;
    for (size_t k = 0; k < given.count; k++)
        count += given.moves[k].target == target;
    return count;
}

static void effort_buys_moves_and_only_ratios_of_weights_matter(void **state)
{
    scene *self = *state;
    karri_demand places[] = {demand_of(FAR_END, 3), demand_of(0, 1)};
    karri_rebalance_options options = forecast_of(places, 2);
    start_with_a_row_of_vehicles(self);
    const advice usual = advise(self, options, MOST);
    for (int exponent = -1000; exponent <= 1000; exponent += 500) {
        places[0].weight = ldexp(3, exponent);
        places[1].weight = ldexp(1, exponent);
        const advice scaled = advise(self, options, MOST);
        assert_memory_equal(&scaled, &usual, sizeof usual);
    }
    options.effort = 1;
    assert_true(advise(self, options, MOST).count < usual.count);
    options.effort = KARRI_MAX_WEIGHT;
    assert_int_equal(count_sent_to(usual, FAR_END - 2), 3);
    assert_in_range(count_sent_to(advise(self, options, MOST), FAR_END - 2), 3, 4);
    places[0].weight = places[1].weight = 0;
    assert_int_equal(advise(self, options, MOST).count, 0);
}

/* With the street at half its speed, a vehicle covers one block and not two. */
static void vehicles_come_nearer_in_traffic(void **state)
{
    scene *self = *state;
    const speed_table half = {{{.size = sizeof(karri_speed), .speed = 50}}, 1, SECONDS(86400)};
    scene_start(self);
    scene_add_vehicle(self, 1, 5, 4);
    twin_set_traffic(&self->twin, &half);
    assert_int_equal(expect_riders_at(self, FAR_END), 1);
    twin_advance(&self->twin, SECONDS(1000));
    assert_route(self, 1, "8 600-600");
}

static void assert_refused(scene *self, karri_rebalance_options options, karri_status status,
                           const char *cause)
{
    karri_error error = {.size = sizeof error};
    size_t count = 1;
    assert_int_equal(karri_rebalance(self->twin.dispatcher, &options, NULL, 0, &count, &error),
                     status);
    assert_non_null(strstr(error.message, cause));
    assert_int_equal(count, 0);
}

static void bad_options_are_refused(void **state)
{
    scene *self = *state;
    start_with_a_row_of_vehicles(self);
    const double bad_weights[] = {-1, NAN, INFINITY};
    karri_demand places[] = {demand_of(FAR_END, 1), demand_of(SCENE_NODES, 1)};
    assert_refused(self, forecast_of(places, 2), KARRI_ERR_INVALID, "forecast[1]");
    for (size_t k = 0; k < 3; k++) {
        places[1] = demand_of(0, bad_weights[k]);
        assert_refused(self, forecast_of(places, 2), KARRI_ERR_INVALID, "forecast[1]: the weight");
    }
    assert_refused(self, forecast_of(NULL, 1), KARRI_ERR_INVALID, "NULL");
    karri_rebalance_options options = forecast_of(places, 1);
    options.effort = KARRI_MAX_WEIGHT + 1;
    assert_refused(self, options, KARRI_ERR_LIMIT, "effort");
    options.flags = 2;
    assert_refused(self, options, KARRI_ERR_UNSUPPORTED, "flags");
}

/* Restoring drops the zones, so that building them fails too. */
static void each_allocation_may_fail(void **state)
{
    scene *self = *state;
    start_with_a_row_of_vehicles(self);
    scene_request(self, 7, 0, FAR_END, 8);
    const size_t expected = advise(self, forecast_of(NULL, 0), MOST).count;
    assert_true(expected > 1);
    blob start = blob_snapshot(self->twin.dispatcher);
    karri_dispatcher *dispatcher = self->twin.dispatcher;
    bool failed = true;
    for (long successes = 0; failed; successes++) {
        size_t count = 0;
        assert_int_equal(karri_restore(dispatcher, start.bytes, start.length, NULL), KARRI_OK);
        failing_allocator_arm(&self->twin.memory, successes, false);
        const karri_status status = karri_rebalance(dispatcher, NULL, NULL, 0, &count, NULL);
        failed = failing_allocator_disarm(&self->twin.memory);
        assert_int_equal(count, status == KARRI_OK ? expected : 0);
        if (status == KARRI_OK)
            continue;
        assert_int_equal(status, KARRI_ERR_NOMEM);
        blob after = blob_snapshot(dispatcher);
        assert_int_equal(after.length, start.length);
        assert_memory_equal(after.bytes, start.bytes, start.length);
        free(after.bytes);
    }
    assert_int_equal(karri_restore(dispatcher, start.bytes, start.length, NULL), KARRI_OK);
    free(start.bytes);
}

/* ---- The record of demand ---- */

/* Offsets in its section of a snapshot. */
enum { COUNT = 8, TIME = COUNT + 4, NODE = TIME + 8 };

static uint64_t recorded(scene *self)
{
    blob file = blob_snapshot(self->twin.dispatcher);
    const uint64_t count = load_number(file.bytes + blob_find_section(file, "DMND") + COUNT, 4);
    free(file.bytes);
    return count;
}

static void each_request_is_recorded_once(void **state)
{
    scene *self = *state;
    start_with_hard_limits(self);
    scene_add_vehicle(self, 1, 0, 4);
    const twin_quote served = scene_quote(self, request_of(1, 0, 1, 2));
    assert_int_equal(recorded(self), 0);
    const twin_quote rejected = scene_quote(self, request_of(2, 0, FAR_END, 2));
    scene_quote(self, rejected.request);
    scene_quote(self, request_of(3, 0, FAR_END, 2));
    assert_int_equal(twin_commit(&self->twin, &rejected), KARRI_OK);
    assert_int_equal(recorded(self), 2);
    assert_int_equal(twin_commit(&self->twin, &served), KARRI_OK); /* it is not stale */
    assert_int_equal(recorded(self), 3);

    twin_quote options[1];
    size_t count = 0;
    const karri_request hopeless = request_of(4, 0, FAR_END, 2), near = request_of(5, 0, 1, 2);
    twin_get_options(&self->twin, &hopeless, options, 1, &count);
    twin_get_options(&self->twin, &near, options, 1, &count);
    assert_int_equal(recorded(self), 4);
    karri_decision decision = {.size = sizeof decision};
    assert_int_equal(twin_commit_offer(&self->twin, options, &decision), KARRI_OK);
    scene_insert(self, booking_of(6, 0, 1, 2, DEMAND_LONGEST_LEAD));
    scene_insert(self, booking_of(7, 0, 1, 2, DEMAND_LONGEST_LEAD + 1));
    assert_int_equal(recorded(self), 6);
}

static void a_forged_record_is_refused(void **state)
{
    scene *self = *state;
    static const struct {
        size_t offset;
        uint64_t value;
    } forgeries[] = {{COUNT, 2},
                     {COUNT, DEMAND_CAPACITY + 1},
                     {TIME, DEMAND_LONGEST_LEAD + 1},
                     {NODE, SCENE_NODES}};
    scene_start(self);
    scene_request(self, 7, 0, FAR_END, 8);
    for (size_t k = 0; k < sizeof forgeries / sizeof *forgeries; k++) {
        blob file = blob_snapshot(self->twin.dispatcher);
        store_number(file.bytes + blob_find_section(file, "DMND") + forgeries[k].offset,
                     forgeries[k].value, 4);
        blob_seal(file);
        assert_int_equal(karri_restore(self->twin.dispatcher, file.bytes, file.length, NULL),
                         KARRI_ERR_FORMAT);
        free(file.bytes);
    }
}

/* ---- Whole days ---- */

enum { SIDE = 24, FLEET = 40 };

typedef struct service {
    karri_fleet *fleet;
    karri_dispatcher *dispatcher;
} service;

static town *grid_town(uint32_t ch_flags)
{
    return town_prepare(town_grid(SIDE, 35, 40), ch_flags);
}

/* The first vehicle makes way for the last, so that slots are not in the order of adding. */
static service service_with(const town *place, uint32_t search, const karri_allocator *memory)
{
    service self = {0};
    karri_options options = with_search(default_options(), search);
    options.flags = KARRI_HARD_WAIT;
    options.max_wait = SECONDS(300);
    assert_int_equal(karri_fleet_new(&self.fleet, place->network, memory, NULL), KARRI_OK);
    assert_int_equal(karri_dispatcher_new(&self.dispatcher, place->ch, self.fleet, &options, NULL),
                     KARRI_OK);
    for (karri_id id = 0; id <= FLEET; id++) {
        const karri_vehicle added = {
            .size = sizeof added, .id = id, .node = SIDE - 1, .capacity = 4, .end = KARRI_NEVER};
        if (id == FLEET)
            assert_int_equal(karri_retire_vehicle(self.dispatcher, 0, NULL), KARRI_OK);
        assert_int_equal(karri_fleet_add_vehicle(self.fleet, &added, NULL), KARRI_OK);
    }
    return self;
}

static service service_new(const town *place, uint32_t search)
{
    return service_with(place, search, NULL);
}

static void service_free(service self)
{
    karri_dispatcher_free(self.dispatcher);
    karri_fleet_free(self.fleet);
}

/* Five minutes in which riders leave the first rows for anywhere. Returns how many were served. */
static int play_turn(service self, uint32_t turn, bool rebalances, advice *made)
{
    dice chance = {.state = turn};
    int served = 0;
    for (uint32_t k = 5 * turn; k < 5 * (turn + 1); k++) {
        const karri_node origin = roll(&chance, 4 * SIDE);
        const karri_request request =
            request_of(k, SECONDS(60) * k, origin, roll(&chance, SIDE * SIDE));
        karri_decision decision = {.size = sizeof decision};
        assert_int_equal(karri_insert_request(self.dispatcher, &request, &decision, NULL),
                         KARRI_OK);
        served += decision.outcome == KARRI_OUTCOME_RIDE;
    }
    *made = (advice){.moves = {{.size = sizeof(karri_move)}}};
    if (rebalances)
        assert_int_equal(
            karri_rebalance(self.dispatcher, NULL, made->moves, MOST, &made->count, NULL),
            KARRI_OK);
    return served;
}

static void a_lopsided_day_is_served_far_better(void **state)
{
    (void)state;
    town *place = grid_town(0);
    int served[2] = {0};
    for (int rebalances = 0; rebalances < 2; rebalances++) {
        const service day = service_new(place, SEARCH_LABELS);
        advice made;
        for (uint32_t turn = 0; turn < 100; turn++)
            served[rebalances] += play_turn(day, turn, rebalances, &made);
        service_free(day);
    }
    assert_in_range(served[0], 0, 250);
    assert_in_range(served[1], 475, 500);
    town_free(place);
}

/* The day outlasts the record, so that its ring has turned by the last restores. */
static void a_restored_day_moves_alike_even_without_labels(void **state)
{
    (void)state;
    enum { TURNS = DEMAND_CAPACITY / 5 + 60, BETWEEN_RESTORES = 185, COMPARED = 20 };
    town *place = grid_town(0), *bare = grid_town(KARRI_CH_NO_LABELS);
    const service day = service_new(place, SEARCH_LABELS), other = service_new(bare, SEARCH_KARRI);
    size_t moves = 0;
    for (uint32_t turn = 0; turn < TURNS; turn++) {
        advice made, again;
        if (turn % BETWEEN_RESTORES == 0) {
            blob stored = blob_snapshot(day.dispatcher);
            assert_int_equal(karri_restore(other.dispatcher, stored.bytes, stored.length, NULL),
                             KARRI_OK);
            free(stored.bytes);
        }
        const bool is_compared = turn % BETWEEN_RESTORES < COMPARED;
        const int served = play_turn(day, turn, is_compared, &made);
        if (!is_compared)
            continue;
        assert_int_equal(play_turn(other, turn, true, &again), served);
        assert_memory_equal(&again, &made, sizeof made);
        moves += made.count;
    }
    assert_true(moves > 200);
    service_free(other);
    service_free(day);
    town_free(bare);
    town_free(place);
}

/* Every street takes about twice as long. */
static karri_ch *slowed_down(const town *place)
{
    const size_t count = karri_network_edge_count(place->network);
    karri_time *drives = calloc(count, sizeof *drives);
    karri_ch *renewed = NULL;
    assert_non_null(drives);
    for (size_t e = 0; e < count; e++)
        drives[e] = SECONDS(80 + e % 5);
    assert_int_equal(karri_ch_renew(&renewed, place->ch, NULL, drives, count, NULL, NULL),
                     KARRI_OK);
    free(drives);
    return renewed;
}

/* As a host does who expects the old times to come back. */
static void speed_up_later(service self)
{
    const karri_speed speeds[] = {{.size = sizeof *speeds, .speed = 100},
                                  {.size = sizeof *speeds, .time = SECONDS(80000), .speed = 200}};
    assert_int_equal(karri_set_traffic(self.dispatcher, speeds, 2, SECONDS(86400), NULL), KARRI_OK);
}

static void zones_outlast_new_times_and_change_no_move(void **state)
{
    (void)state;
    town *place = grid_town(0);
    karri_ch *slow = slowed_down(place);
    failing_allocator memory;
    failing_allocator_init(&memory);
    const service kept = service_with(place, SEARCH_LABELS, &memory.allocator);
    const service fresh = service_new(place, SEARCH_KARRI);
    advice made, again;
    for (uint32_t turn = 0; turn < 10; turn++)
        play_turn(kept, turn, true, &made);
    assert_int_equal(karri_switch_ch(kept.dispatcher, slow, NULL), KARRI_OK);
    speed_up_later(kept);
    const karri_rebalance_options asks = {.size = sizeof asks, .flags = KARRI_REBALANCE_ADVISE};
    const size_t bytes = memory.live_bytes;
    assert_int_equal(karri_rebalance(kept.dispatcher, &asks, NULL, 0, &made.count, NULL), KARRI_OK);
    assert_int_equal(memory.live_bytes, bytes); /* it has built nothing */

    blob stored = blob_snapshot(kept.dispatcher);
    assert_int_equal(karri_switch_ch(fresh.dispatcher, slow, NULL), KARRI_OK);
    assert_int_equal(karri_restore(fresh.dispatcher, stored.bytes, stored.length, NULL), KARRI_OK);
    size_t moves = 0;
    for (uint32_t turn = 10; turn < 30; turn++) {
        assert_int_equal(play_turn(kept, turn, true, &made), play_turn(fresh, turn, true, &again));
        assert_memory_equal(&again, &made, sizeof made);
        moves += made.count;
    }
    assert_true(moves > 20);
    free(stored.bytes);
    service_free(fresh);
    service_free(kept);
    karri_ch_free(slow);
    town_free(place);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_EVERY_METHOD(a_vehicle_goes_no_further_than_it_must),
        ONCE(it_learns_from_rejected_requests_and_forgets_them),
        ONCE(demand_off_the_roads_counts_at_the_road_that_it_walks_to),
        ONCE(vehicles_that_will_soon_be_there_count),
        ONCE(a_holding_vehicle_moves_only_if_it_has_time),
        ONCE(no_vehicle_moves_outside_its_shift_or_just_before_it_ends),
        ONCE(no_vehicle_is_sent_into_a_dead_end),
        ONCE(a_crowd_draws_many_and_a_short_list_gets_the_best),
        ONCE(effort_buys_moves_and_only_ratios_of_weights_matter),
        ONCE(vehicles_come_nearer_in_traffic),
        ONCE(bad_options_are_refused),
        ONCE(each_allocation_may_fail),
        ONCE(each_request_is_recorded_once),
        ONCE(a_forged_record_is_refused),
        cmocka_unit_test(a_lopsided_day_is_served_far_better),
        cmocka_unit_test(a_restored_day_moves_alike_even_without_labels),
        cmocka_unit_test(zones_outlast_new_times_and_change_no_move),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
