/* What crosses the dispatcher's boundary: options, malformed calls, and structs and lists from
 * hosts that were compiled against a shorter or a longer header. */
#include "test/support/random_host.h"
#include "test/support/scene.h"

#include <string.h>

enum { VAN = 1, NO_ONE = 99, UNTOUCHED = 0xEE };

/* The van has the stops 0, 1 and 3, and is on its way. */
static scene *start(void **state)
{
    scene *street = *state;
    scene_start(street);
    scene_add_vehicle(street, VAN, 0, 4);
    scene_request(street, 7, 0, 1, 3);
    twin_advance(&street->twin, SECONDS(10));
    return street;
}

/* Creates a dispatcher and frees it again. On success `options` become those in force. */
static karri_status try_options(const town *place, karri_options *options)
{
    karri_fleet *fleet = NULL;
    karri_dispatcher *dispatcher = NULL;
    assert_int_equal(karri_fleet_new(&fleet, place->network, NULL, NULL), KARRI_OK);
    karri_status status = karri_dispatcher_new(&dispatcher, place->ch, fleet, options, NULL);
    assert_int_equal(dispatcher != NULL, status == KARRI_OK);
    options->size = sizeof *options;
    if (dispatcher)
        assert_int_equal(karri_get_options(dispatcher, options, NULL), KARRI_OK);
    karri_dispatcher_free(dispatcher);
    karri_fleet_free(fleet);
    return status;
}

static void malformed_calls_change_nothing(void **state)
{
    scene *street = start(state);
    scene_add_vehicle(street, VAN + 1, 9, 4);
    twin_quote quote;
    karri_request request = request_of(8, SECONDS(10), 2, 4);
    twin_get_quote(&street->twin, &request, &quote);
    for (uint32_t which = 0; which < WRONG_CALL_COUNT; which++)
        twin_make_wrong_call(&street->twin, which);
    assert_string_equal(street->twin.fault, "");
    assert_int_equal(twin_commit(&street->twin, &quote), KARRI_OK);
}

static void reading_refuses_unknown_ids_and_null_pointers(void **state)
{
    karri_dispatcher *dispatcher = start(state)->twin.dispatcher;
    karri_vehicle_state vehicle = {.size = sizeof vehicle};
    karri_ride ride = {.size = sizeof ride};
    size_t count = 0;
    const karri_status unknown[] = {karri_get_vehicle(dispatcher, NO_ONE, &vehicle, NULL),
                                    karri_get_ride(dispatcher, NO_ONE, &ride, NULL),
                                    karri_get_stops(dispatcher, NO_ONE, NULL, 0, &count, NULL),
                                    karri_get_rides(dispatcher, NO_ONE, NULL, 0, &count, NULL),
                                    karri_get_leg(dispatcher, NO_ONE, 0, NULL, 0, &count, NULL),
                                    karri_get_leg(dispatcher, VAN, 2, NULL, 0, &count, NULL)};
    for (size_t index = 0; index < sizeof unknown / sizeof *unknown; index++)
        assert_int_equal(unknown[index], KARRI_ERR_NOT_FOUND);
    const karri_status null[] = {karri_get_vehicle(NULL, VAN, &vehicle, NULL),
                                 karri_get_vehicle(dispatcher, VAN, NULL, NULL),
                                 karri_get_ride(NULL, 7, &ride, NULL),
                                 karri_get_ride(dispatcher, 7, NULL, NULL),
                                 karri_get_stops(NULL, VAN, NULL, 0, &count, NULL),
                                 karri_get_stops(dispatcher, VAN, NULL, 5, &count, NULL),
                                 karri_get_rides(NULL, VAN, NULL, 0, &count, NULL),
                                 karri_get_rides(dispatcher, VAN, &ride, 1, NULL, NULL),
                                 karri_get_leg(NULL, VAN, 0, NULL, 0, &count, NULL),
                                 karri_get_leg(dispatcher, VAN, 0, NULL, 5, &count, NULL),
                                 karri_poll_events(NULL, NULL, 0, &count, NULL),
                                 karri_poll_events(dispatcher, NULL, 5, &count, NULL),
                                 karri_get_profile(NULL, NULL, 0, &count, NULL),
                                 karri_get_options(dispatcher, NULL, NULL),
                                 karri_fleet_vehicles(NULL, NULL, 0, &count, NULL),
                                 karri_options_init(NULL, NULL)};
    for (size_t index = 0; index < sizeof null / sizeof *null; index++)
        assert_int_equal(null[index], KARRI_ERR_INVALID);
    assert_int_equal(karri_now(NULL), 0);
}

static void a_fleet_has_one_dispatcher_on_its_own_network(void **state)
{
    scene *street = start(state);
    karri_dispatcher *second = street->twin.dispatcher;
    assert_int_equal(
        karri_dispatcher_new(&second, street->town->ch, street->twin.fleet, NULL, NULL),
        KARRI_ERR_STATE);
    assert_null(second);

    street->other_town = town_finish(town_new(2));
    karri_fleet *fleet = NULL;
    assert_int_equal(karri_fleet_new(&fleet, street->other_town->network, NULL, NULL), KARRI_OK);
    karri_status status = karri_dispatcher_new(&second, street->town->ch, fleet, NULL, NULL);
    karri_fleet_free(fleet);
    assert_int_equal(status, KARRI_ERR_INVALID);
}

static void senseless_options_are_refused(void **state)
{
    scene *street = *state;
    town_finish(street->town);
    karri_options options;
    const struct {
        uint32_t *field, value;
    } cases[] = {{&options.alpha, 99},
                 {&options.method, 4},
                 {&options.kernels, 3},
                 {&options.pals, 4},
                 {&options.dals, 4},
                 {&options.buckets, 3},
                 {&options.flags, 2 * KARRI_ROUTE_EVENTS},
                 {&options.pd_bundle, 7}};
    for (size_t index = 0; index < sizeof cases / sizeof *cases; index++) {
        options = street->options;
        *cases[index].field = cases[index].value;
        assert_int_not_equal(try_options(street->town, &options), KARRI_OK);
    }
    options = street->options;
    options.buckets = KARRI_BUCKETS_SORTED;
    assert_int_equal(try_options(street->town, &options),
                     street->options.method == KARRI_METHOD_KARRI ? KARRI_OK : KARRI_ERR_INVALID);
}

static void the_default_method_follows_the_hierarchy(void **state)
{
    scene *street = *state;
    karri_options options = default_options();
    assert_int_equal(try_options(town_prepare(street->town, 0), &options), KARRI_OK);
    assert_int_equal(options.method, KARRI_METHOD_LABELS);
    assert_int_not_equal(options.kernels, KARRI_AUTO);

    street->other_town = town_prepare(main_street(1), KARRI_CH_NO_LABELS);
    assert_int_not_equal(try_options(street->other_town, &options), KARRI_OK);
    options = default_options();
    assert_int_equal(try_options(street->other_town, &options), KARRI_OK);
    assert_int_equal(options.method, KARRI_METHOD_KARRI);
}

static void the_profile_counts_work_when_asked(void **state)
{
    scene *street = *state;
    street->options.flags |= KARRI_PROFILE;
    start(state);
    karri_phase phases[32] = {{.size = sizeof(karri_phase)}};
    size_t count = 0;
    assert_int_equal(karri_get_profile(street->twin.dispatcher, phases, 32, &count, NULL),
                     KARRI_OK);
    uint64_t insertions = 0;
    for (size_t index = 0; index < count; index++) {
        assert_true(strlen(phases[index].name) > 0);
        insertions += phases[index].insertions_tried;
    }
    assert_true(insertions > 0);
}

static void events_and_the_profile_must_be_asked_for(void **state)
{
    scene *street = *state;
    street->options.flags = 0;
    karri_dispatcher *dispatcher = start(state)->twin.dispatcher;
    karri_event event = {.size = sizeof event};
    size_t count = 0;
    assert_int_equal(karri_poll_events(dispatcher, &event, 1, &count, NULL), KARRI_ERR_STATE);
    assert_int_equal(karri_get_profile(dispatcher, NULL, 0, &count, NULL), KARRI_ERR_STATE);
}

static void fields_past_a_shorter_struct_take_their_defaults(void **state)
{
    scene *street = start(state);
    karri_options options = {.size = offsetof(karri_options, max_wait), .radius = 5, .alpha = 1};
    assert_int_equal(try_options(street->town, &options), KARRI_OK);
    assert_int_equal(options.radius, 5);
    assert_int_equal(options.alpha, 170);

    karri_request request = request_of(8, SECONDS(10), 2, 4);
    request.size = offsetof(karri_request, flags);
    request.flags = UINT32_MAX;
    karri_decision quote;
    memset(&quote, UNTOUCHED, sizeof quote);
    quote.size = offsetof(karri_decision, dropoff);
    assert_int_equal(karri_quote_request(street->twin.dispatcher, &request, &quote, NULL),
                     KARRI_OK);
    assert_int_equal(quote.size, offsetof(karri_decision, dropoff));
    assert_int_equal(quote.pickup, 2);
    assert_int_equal(quote.dropoff, UNTOUCHED * 0x01010101U);
}

static void fields_past_a_longer_struct_are_zero(void **state)
{
    karri_dispatcher *dispatcher = start(state)->twin.dispatcher;
    struct {
        karri_request known;
        uint64_t new_field;
    } request = {request_of(8, SECONDS(10), 2, 4), 1};
    struct {
        karri_decision known;
        uint64_t new_field;
    } quote = {{.size = sizeof quote}, UNTOUCHED};
    request.known.size = sizeof request;
    assert_int_equal(karri_quote_request(dispatcher, &request.known, &quote.known, NULL),
                     KARRI_ERR_UNSUPPORTED);
    request.new_field = 0;
    assert_int_equal(karri_quote_request(dispatcher, &request.known, &quote.known, NULL), KARRI_OK);
    assert_int_equal(quote.known.pickup, 2);
    assert_int_equal(quote.new_field, 0);
}

/* A host built for 1.0.0 has none of the fields from `earliest`, or from `request`, on. */
static void a_quote_in_the_structs_of_1_0_0_commits(void **state)
{
    scene *street = start(state);
    karri_dispatcher *dispatcher = street->twin.dispatcher;
    karri_request requests[2];
    karri_decision quotes[2];
    memset(quotes, UNTOUCHED, sizeof quotes);
    for (karri_id id = 0; id < 2; id++) {
        requests[id] = request_of(id, SECONDS(10), 2, 4 + id);
        requests[id].size = offsetof(karri_request, earliest);
        requests[id].all_tags = 1;
        quotes[id].size = offsetof(karri_decision, request);
    }
    /* The latest quote is remembered, and an earlier one is searched for again. */
    for (karri_id chosen = 0; chosen < 2; chosen++) {
        for (karri_id id = chosen; id < 2; id++)
            assert_int_equal(karri_quote_request(dispatcher, &requests[id], &quotes[id], NULL),
                             KARRI_OK);
        assert_int_equal(karri_commit_quote(dispatcher, &requests[chosen], &quotes[chosen], NULL),
                         KARRI_OK);
        assert_int_equal(scene_ride(street, chosen).dropoff_time, quotes[chosen].dropoff_time);
        assert_int_equal(quotes[chosen].request, UNTOUCHED * UINT64_C(0x0101010101010101));
    }
    for (karri_id id = 0; id < 2; id++)
        assert_int_equal(karri_cancel_request(dispatcher, id, NULL), KARRI_OK);
}

static void a_list_steps_by_the_size_of_its_first_element(void **state)
{
    karri_dispatcher *dispatcher = start(state)->twin.dispatcher;
    struct {
        uint32_t size;
        karri_node node;
    } shorter[4] = {{.size = sizeof *shorter}, [3] = {.node = UNTOUCHED}};
    struct {
        karri_stop known;
        uint64_t new_field;
    } longer[3] = {{.known.size = sizeof *longer}, [2] = {.new_field = UNTOUCHED}};
    size_t count = 0;
    assert_int_equal(karri_get_stops(dispatcher, VAN, NULL, 0, &count, NULL), KARRI_OK);
    assert_int_equal(count, 3);
    count = 0;
    assert_int_equal(karri_get_stops(dispatcher, VAN, &longer->known, 2, &count, NULL),
                     KARRI_ERR_BUFFER);
    assert_int_equal(count, 3);

    assert_int_equal(karri_get_stops(dispatcher, VAN, &longer->known, 3, &count, NULL), KARRI_OK);
    assert_int_equal(longer[2].known.arrival, SECONDS(360));
    assert_int_equal(longer[2].new_field, 0);
    assert_int_equal(karri_get_stops(dispatcher, VAN, (void *)shorter, 4, &count, NULL), KARRI_OK);
    assert_int_equal(shorter[2].node, 3);
    assert_int_equal(shorter[3].node, UNTOUCHED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_EVERY_METHOD(malformed_calls_change_nothing),
        ONCE(reading_refuses_unknown_ids_and_null_pointers),
        ONCE(a_fleet_has_one_dispatcher_on_its_own_network),
        WITH_EVERY_METHOD(senseless_options_are_refused),
        ONCE(the_default_method_follows_the_hierarchy),
        WITH_EVERY_METHOD(the_profile_counts_work_when_asked),
        ONCE(events_and_the_profile_must_be_asked_for),
        ONCE(fields_past_a_shorter_struct_take_their_defaults),
        ONCE(fields_past_a_longer_struct_are_zero),
        ONCE(a_quote_in_the_structs_of_1_0_0_commits),
        ONCE(a_list_steps_by_the_size_of_its_first_element),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
