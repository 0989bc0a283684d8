/* Journeys that are worked out on paper. A railway joins node 1 and node 8 of a scene's street,
 * where a drive takes 700 s. Trains take 100 s, and leave at 400 s, 700 s and 2,000 s. A change
 * takes 30 s and costs 10 s, and a stop takes 60 s. */
#include "test/support/scene.h"
#include "test/support/stored_town.h"

#include <inttypes.h>
#include <karri/files.h>
#include <karri/journeys.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { WEST_VAN = 1, EAST_VAN = 2, PARTY = 7, TRAINS = 3 };

typedef struct railway {
    town *town;
    karri_fleet *fleet;
    karri_dispatcher *dispatcher;
    karri_timetable *timetable;
    karri_error error;
    char text[400];
} railway;

#define assert_ok(status) assert_int_equal(status, KARRI_OK)

static karri_timetable *new_timetable(const town *place, uint32_t trains)
{
    static const karri_time departures[TRAINS] = {400, 700, 2000};
    const karri_station stations[] = {
        {.size = sizeof *stations, .node = 1, .change = SECONDS(30), .flags = KARRI_STATION_HUB},
        {.node = 8, .change = SECONDS(30), .flags = KARRI_STATION_HUB}};
    karri_call calls[2 * TRAINS];
    for (uint32_t k = 0; k < 2 * TRAINS; k++) {
        const karri_time time = SECONDS(departures[k / 2] + 100 * (k % 2));
        calls[k] = (karri_call){sizeof *calls, k / 2, k % 2, 0, time, time, NULL};
    }
    karri_timetable *made = NULL;
    assert_ok(karri_timetable_new(&made, place->network, stations, 2, calls, 2 * trains, NULL));
    return made;
}

static void add_van(railway *self, karri_id id, karri_node node)
{
    const karri_vehicle van = {
        .size = sizeof van, .id = id, .node = node, .end = KARRI_NEVER, .capacity = 4};
    assert_ok(karri_fleet_add_vehicle(self->fleet, &van, NULL));
}

static void set_timetable(railway *self, uint32_t flags)
{
    const karri_journey_options options = {sizeof options, flags, SECONDS(600), SECONDS(10)};
    assert_ok(karri_set_timetable(self->dispatcher, self->timetable, &options, NULL));
}

static int set_up(void **state)
{
    railway *self = *state = must_resize(NULL, 1, sizeof *self);
    *self =
        (railway){.town = town_finish(main_street(SECONDS(100))), .error.size = sizeof self->error};
    assert_ok(karri_fleet_new(&self->fleet, self->town->network, NULL, NULL));
    add_van(self, WEST_VAN, 0);
    add_van(self, EAST_VAN, 9);
    assert_ok(karri_dispatcher_new(&self->dispatcher, self->town->ch, self->fleet, NULL, NULL));
    self->timetable = new_timetable(self->town, TRAINS);
    set_timetable(self, 0);
    return 0;
}

static int tear_down(void **state)
{
    railway *self = *state;
    karri_dispatcher_free(self->dispatcher);
    karri_fleet_free(self->fleet);
    karri_timetable_free(self->timetable);
    town_free(self->town);
    free(self);
    return 0;
}

static karri_decision insert(railway *self, karri_request request)
{
    karri_decision decision = {.size = sizeof decision};
    assert_ok(karri_insert_request(self->dispatcher, &request, &decision, NULL));
    return decision;
}

/* The party's parts, each as "van 1 0>1 60-160". */
static const char *parts_of_party(railway *self)
{
    static const char *const kinds[] = {"", "walk", "van", "train"};
    karri_part parts[8] = {{.size = sizeof *parts}};
    size_t count = 0;
    if (karri_get_journey(self->dispatcher, PARTY, parts, 8, &count, NULL) != KARRI_OK)
        return "none";
    self->text[0] = '\0';
    for (size_t k = 0, at = 0; k < count; k++)
        at += (size_t)snprintf(
            self->text + at, sizeof self->text - at, "%s%s %" PRIu64 " %u>%u %" PRId64 "-%" PRId64,
            k ? ", " : "", kinds[parts[k].kind], parts[k].vehicle + parts[k].trip, parts[k].from,
            parts[k].to, parts[k].departure / KARRI_SECOND, parts[k].arrival / KARRI_SECOND);
    return self->text;
}

/* Each as "lost 1 500", with where and when the party is. */
static const char *news(railway *self)
{
    static const char *const kinds[] = {"lost", "replanned", "handed back"};
    karri_event events[8] = {{.size = sizeof *events}};
    size_t count = 0;
    assert_ok(karri_poll_events(self->dispatcher, events, 8, &count, NULL));
    self->text[0] = '\0';
    for (size_t k = 0, at = 0; k < count; k++) {
        assert_int_equal(events[k].request, PARTY);
        at += (size_t)snprintf(self->text + at, sizeof self->text - at, "%s%s %u %" PRId64,
                               k ? ", " : "", kinds[events[k].kind - KARRI_EVENT_CONNECTION_LOST],
                               events[k].node, events[k].node_time / KARRI_SECOND);
    }
    return self->text;
}

static size_t rides_of(railway *self, karri_id van)
{
    size_t count = 0;
    assert_ok(karri_get_rides(self->dispatcher, van, NULL, 0, &count, NULL));
    return count;
}

#define END_TO_END request_of(PARTY, 0, 0, 9)
#define BY_FIRST_TRAIN "van 1 0>1 60-160, train 0 1>8 400-500, van 2 8>9 530-630"
#define BY_SECOND_TRAIN "van 1 0>1 60-160, train 1 1>8 700-800, van 2 8>9 830-930"

static void a_ride_at_each_end_feeds_the_train(void **state)
{
    railway *self = *state;
    const karri_decision decision = insert(self, END_TO_END);
    assert_int_equal(decision.outcome, KARRI_OUTCOME_JOURNEY);
    assert_int_equal(decision.cost, COST(220 + 320 + 630 + 2 * 10));
    assert_int_equal(decision.arrival_time, SECONDS(630));
    assert_string_equal(parts_of_party(self), BY_FIRST_TRAIN);
    karri_ride ride = {.size = sizeof ride};
    assert_ok(karri_get_ride(self->dispatcher, PARTY, &ride, NULL));
    assert_int_equal(ride.part, KARRI_FIRST_RIDE);
    assert_int_equal(ride.promised_dropoff, SECONDS(400 - 30));
}

static void a_request_can_rule_out_transit(void **state)
{
    karri_request request = END_TO_END;
    request.flags = KARRI_REQUEST_NO_TRANSIT;
    const karri_decision decision = insert(*state, request);
    assert_int_equal(decision.outcome, KARRI_OUTCOME_RIDE);
    assert_int_equal(decision.cost, COST(1020 + 960));
    assert_string_equal(parts_of_party(*state), "none");
}

static void two_vans_meet_at_a_hub_only_if_asked(void **state)
{
    railway *self = *state;
    karri_request request = END_TO_END;
    request.flags = KARRI_REQUEST_NO_TRANSIT | KARRI_REQUEST_MAX_RIDE;
    request.max_ride = SECONDS(800);
    assert_ok(karri_set_shift_end(self->dispatcher, WEST_VAN, SECONDS(1000), NULL));
    assert_rejected(insert(self, request), KARRI_REASON_MAX_RIDE);
    set_timetable(self, KARRI_JOURNEY_TRANSFERS);
    request.flags |= KARRI_REQUEST_NO_TRANSFERS;
    assert_rejected(insert(self, request), KARRI_REASON_MAX_RIDE);
    request.flags &= ~(uint32_t)KARRI_REQUEST_NO_TRANSFERS;
    assert_int_equal(insert(self, request).cost, COST(920 + 320 + 990 + 10));
    assert_string_equal(parts_of_party(self), "van 1 0>8 60-860, van 2 8>9 890-990");
}

static void cancelling_takes_both_rides(void **state)
{
    railway *self = *state;
    (void)insert(self, END_TO_END);
    assert_ok(karri_advance(self->dispatcher, SECONDS(100), NULL));
    assert_int_equal(karri_cancel_request(self->dispatcher, PARTY, NULL), KARRI_ERR_STATE);
    assert_int_equal(rides_of(self, WEST_VAN) + rides_of(self, EAST_VAN), 2);
    assert_ok(karri_report_no_show(self->dispatcher, PARTY, NULL));
    assert_int_equal(rides_of(self, WEST_VAN) + rides_of(self, EAST_VAN), 0);
    assert_string_equal(parts_of_party(self), "none");
}

static void a_journey_can_be_changed_until_it_boards(void **state)
{
    railway *self = *state;
    karri_decision decision = insert(self, END_TO_END);
    karri_request later = booking_of(PARTY, 0, 0, 9, SECONDS(500));
    later.riders = 5;
    assert_ok(karri_change_request(self->dispatcher, &later, &decision, NULL));
    assert_int_equal(decision.outcome, KARRI_OUTCOME_REJECTED);
    assert_string_equal(parts_of_party(self), BY_FIRST_TRAIN);
    later.riders = 4;
    assert_ok(karri_change_request(self->dispatcher, &later, &decision, NULL));
    assert_string_equal(parts_of_party(self),
                        "van 1 0>1 500-600, train 1 1>8 700-800, van 2 8>9 830-930");
    assert_int_equal(rides_of(self, WEST_VAN) + rides_of(self, EAST_VAN), 2);
    later.time = SECONDS(500);
    assert_int_equal(karri_change_request(self->dispatcher, &later, &decision, NULL),
                     KARRI_ERR_STATE);
}

static void a_quote_lists_its_parts_and_an_offer_outlasts_its_train(void **state)
{
    railway *self = *state;
    const karri_request request = END_TO_END;
    karri_decision offer = {.size = sizeof offer};
    assert_ok(karri_quote_request(self->dispatcher, &request, &offer, NULL));
    assert_string_equal(parts_of_party(self), BY_FIRST_TRAIN);
    assert_int_equal(rides_of(self, WEST_VAN), 0);
    assert_ok(karri_report_trip(self->dispatcher, 0, KARRI_NEVER, NULL));
    assert_string_equal(parts_of_party(self), "none");
    assert_int_equal(karri_commit_quote(self->dispatcher, &request, &offer, NULL), KARRI_ERR_STALE);
    assert_ok(karri_commit_offer(self->dispatcher, &request, &offer, NULL, NULL));
    assert_string_equal(parts_of_party(self), BY_SECOND_TRAIN);
}

static void a_late_van_means_the_next_train(void **state)
{
    railway *self = *state;
    (void)insert(self, END_TO_END);
    assert_ok(karri_advance(self->dispatcher, SECONDS(100), NULL));
    assert_ok(karri_report_position(self->dispatcher, WEST_VAN, 1, SECONDS(370), NULL));
    assert_string_equal(news(self), "");
    assert_ok(karri_report_position(self->dispatcher, WEST_VAN, 1, SECONDS(371), NULL));
    assert_string_equal(news(self), "lost 1 371, replanned 1 371");
    assert_string_equal(parts_of_party(self),
                        "van 1 0>1 60-371, train 1 1>8 700-800, van 2 8>9 830-930");
}

static void a_late_train_moves_the_last_ride(void **state)
{
    railway *self = *state;
    (void)insert(self, END_TO_END);
    assert_ok(karri_report_trip(self->dispatcher, 0, SECONDS(50), NULL));
    assert_string_equal(news(self), "lost 8 550, replanned 8 550");
    assert_string_equal(parts_of_party(self),
                        "van 1 0>1 60-160, train 0 1>8 450-550, van 2 8>9 580-680");
}

static void a_train_that_catches_up_tightens_the_first_rides_promise(void **state)
{
    railway *self = *state;
    assert_ok(karri_report_trip(self->dispatcher, 0, SECONDS(50), NULL));
    (void)insert(self, END_TO_END);
    assert_ok(karri_report_trip(self->dispatcher, 0, 0, NULL));
    karri_ride ride = {.size = sizeof ride};
    assert_ok(karri_get_ride(self->dispatcher, PARTY, &ride, NULL));
    assert_int_equal(ride.promised_dropoff, SECONDS(400 - 30));
    assert_string_equal(news(self), "");
}

static void a_party_that_cannot_be_on_time_stays_at_home(void **state)
{
    railway *self = *state;
    karri_request request = END_TO_END;
    request.flags = KARRI_REQUEST_ARRIVE_BY;
    request.arrive_by = SECONDS(700);
    (void)insert(self, request);
    assert_ok(karri_report_trip(self->dispatcher, 0, KARRI_NEVER, NULL));
    assert_string_equal(news(self), "lost 1 160, handed back 0 0");
    assert_int_equal(rides_of(self, WEST_VAN) + rides_of(self, EAST_VAN), 0);
}

static void a_party_that_was_handed_back_still_hears_of_its_train(void **state)
{
    railway *self = *state;
    (void)insert(self, END_TO_END);
    assert_ok(karri_advance(self->dispatcher, SECONDS(200), NULL));
    assert_ok(karri_pause_vehicle(self->dispatcher, WEST_VAN, 1, NULL));
    karri_decision ride = {.size = sizeof ride};
    size_t count = 0;
    assert_ok(karri_remove_vehicle(self->dispatcher, EAST_VAN, &ride, 1, &count, NULL));
    assert_true(ride.outcome == KARRI_OUTCOME_REJECTED && ride.part == KARRI_LAST_RIDE);
    assert_string_equal(parts_of_party(self), "van 1 0>1 60-160, train 0 1>8 400-500");
    add_van(self, EAST_VAN, 9);
    assert_ok(karri_report_trip(self->dispatcher, 0, KARRI_NEVER, NULL));
    assert_string_equal(news(self), "lost 1 200, handed back 1 200");
}

static void a_snapshot_needs_its_timetable(void **state)
{
    railway *self = *state;
    (void)insert(self, END_TO_END);
    char bytes[4096];
    size_t length = 0;
    assert_ok(karri_snapshot(self->dispatcher, bytes, sizeof bytes, &length, NULL));
    assert_int_equal(karri_set_timetable(self->dispatcher, NULL, NULL, NULL), KARRI_ERR_STATE);
    assert_ok(karri_cancel_request(self->dispatcher, PARTY, NULL));
    karri_timetable *other = new_timetable(self->town, TRAINS - 1);
    assert_ok(karri_set_timetable(self->dispatcher, other, NULL, NULL));
    assert_int_equal(karri_restore(self->dispatcher, bytes, length, NULL), KARRI_ERR_STALE);
    assert_ok(karri_set_timetable(self->dispatcher, self->timetable, NULL, NULL));
    karri_timetable_free(other);
    assert_ok(karri_restore(self->dispatcher, bytes, length, NULL));
    assert_ok(karri_report_trip(self->dispatcher, 0, KARRI_NEVER, NULL));
    assert_string_equal(parts_of_party(self), BY_SECOND_TRAIN);
}

/* Whatever is restored from a damaged one must survive use. */
static void no_byte_of_a_stored_journey_can_do_harm(void **state)
{
    railway *self = *state;
    (void)insert(self, END_TO_END);
    const blob sound = blob_snapshot(self->dispatcher);
    size_t refused = 0;
    for (size_t at = blob_find_section(sound, "JRNY"); at < sound.length; at++) {
        const blob damaged = blob_copy(sound.bytes, sound.length);
        damaged.bytes[at] ^= at % 2 ? 0x81 : 0x01;
        blob_seal(damaged);
        refused += karri_restore(self->dispatcher, damaged.bytes, damaged.length, NULL) != KARRI_OK;
        assert_ok(
            karri_advance(self->dispatcher, karri_now(self->dispatcher) + SECONDS(at % 500), NULL));
        assert_ok(karri_report_trip(self->dispatcher, 0, KARRI_NEVER, NULL));
        free(damaged.bytes);
    }
    assert_true(refused > 100);
    free(sound.bytes);
}

static void wrong_calls_are_refused(void **state)
{
    railway *self = *state;
    karri_dispatcher *dispatcher = self->dispatcher;
    assert_int_equal(karri_report_trip(dispatcher, TRAINS, 0, NULL), KARRI_ERR_INVALID);
    assert_int_equal(karri_report_trip(dispatcher, 0, -1, NULL), KARRI_ERR_INVALID);
    assert_int_equal(karri_report_trip(dispatcher, 0, KARRI_MAX_RADIUS + 1, NULL), KARRI_ERR_LIMIT);
    const karri_journey_options unknown = {.size = sizeof unknown, .flags = 2};
    assert_int_equal(karri_set_timetable(dispatcher, self->timetable, &unknown, NULL),
                     KARRI_ERR_UNSUPPORTED);
    town *other = town_new(SCENE_NODES + 1);
    town_add_street(other, 1, 8, 1, 1);
    karri_timetable *foreign = new_timetable(town_finish(other), TRAINS);
    assert_int_equal(karri_set_timetable(dispatcher, foreign, NULL, &self->error),
                     KARRI_ERR_INVALID);
    assert_non_null(strstr(self->error.message, "another network"));
    karri_timetable_free(foreign);
    town_free(other);
    assert_ok(karri_set_timetable(dispatcher, NULL, NULL, NULL));
    assert_int_equal(karri_report_trip(dispatcher, 0, 0, NULL), KARRI_ERR_STATE);
    assert_int_equal(insert(self, END_TO_END).outcome, KARRI_OUTCOME_RIDE);
}

#define ON_RAILWAY(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        ON_RAILWAY(a_ride_at_each_end_feeds_the_train),
        ON_RAILWAY(a_request_can_rule_out_transit),
        ON_RAILWAY(two_vans_meet_at_a_hub_only_if_asked),
        ON_RAILWAY(cancelling_takes_both_rides),
        ON_RAILWAY(a_journey_can_be_changed_until_it_boards),
        ON_RAILWAY(a_quote_lists_its_parts_and_an_offer_outlasts_its_train),
        ON_RAILWAY(a_late_van_means_the_next_train),
        ON_RAILWAY(a_late_train_moves_the_last_ride),
        ON_RAILWAY(a_train_that_catches_up_tightens_the_first_rides_promise),
        ON_RAILWAY(a_party_that_cannot_be_on_time_stays_at_home),
        ON_RAILWAY(a_party_that_was_handed_back_still_hears_of_its_train),
        ON_RAILWAY(a_snapshot_needs_its_timetable),
        ON_RAILWAY(no_byte_of_a_stored_journey_can_do_harm),
        ON_RAILWAY(wrong_calls_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
