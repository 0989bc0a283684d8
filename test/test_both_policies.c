/* A day on which the host both moves idle vehicles and improves the plan, as `karri-sim` does. */
#include "test/support/awkward.h"
#include "test/support/scene.h"
#include "test/support/stored_town.h"

enum { VEHICLES = 16, REQUESTS = 120, BETWEEN_POLICIES = 10, BETWEEN_STOPS = 7 };

typedef struct service {
    karri_fleet *fleet;
    karri_dispatcher *dispatcher;
    size_t moves;
    karri_cost saved;
} service;

static void open_service(service *self, const town *where, const karri_options *options)
{
    assert_int_equal(karri_fleet_new(&self->fleet, where->network, NULL, NULL), KARRI_OK);
    assert_int_equal(karri_dispatcher_new(&self->dispatcher, where->ch, self->fleet, options, NULL),
                     KARRI_OK);
}

/* Returns its last snapshot. */
static blob close_service(service *self)
{
    blob stored = blob_snapshot(self->dispatcher);
    karri_dispatcher_free(self->dispatcher);
    karri_fleet_free(self->fleet);
    return stored;
}

static void stop_and_restore(service *self, const town *where, const karri_options *options)
{
    blob stored = close_service(self);
    open_service(self, where, options);
    assert_int_equal(karri_restore(self->dispatcher, stored.bytes, stored.length, NULL), KARRI_OK);
    free(stored.bytes);
}

static void run_policies(service *self, uint64_t seed)
{
    const karri_improve_options budget = {.size = sizeof budget, .trials = 40, .seed = seed};
    const karri_rebalance_options eager = {.size = sizeof eager, .effort = 1000};
    karri_improvement result = {.size = sizeof result};
    size_t moves = 0;
    assert_int_equal(karri_improve(self->dispatcher, &budget, &result, NULL), KARRI_OK);
    assert_int_equal(karri_rebalance(self->dispatcher, &eager, NULL, 0, &moves, NULL), KARRI_OK);
    self->saved += result.saved;
    self->moves += moves;
}

/* The snapshot at the end holds every event of the day. */
static blob run_day(service *self, awkward maker, const town *where, bool with_stops)
{
    karri_options options = awkward_options(&maker);
    options.flags |= KARRI_EVENTS | KARRI_RIDE_EVENTS | KARRI_ROUTE_EVENTS;
    open_service(self, where, &options);
    for (karri_id id = 0; id < VEHICLES; id++) {
        karri_vehicle vehicle = awkward_vehicle(&maker, where, id, 0);
        assert_int_equal(karri_fleet_add_vehicle(self->fleet, &vehicle, NULL), KARRI_OK);
    }
    karri_time time = 0;
    for (karri_id id = 1; id <= REQUESTS; id++) {
        time += awkward_time(&maker, 2);
        karri_request request = awkward_request(&maker, where, id, time);
        karri_decision decision = {.size = sizeof decision};
        request.vehicle = id % VEHICLES;
        assert_int_equal(karri_insert_request(self->dispatcher, &request, &decision, NULL),
                         KARRI_OK);
        if (id % BETWEEN_POLICIES == 0)
            run_policies(self, id);
        if (with_stops && id % BETWEEN_STOPS == 0)
            stop_and_restore(self, where, &options);
    }
    return close_service(self);
}

static void a_run_that_is_stopped_goes_on_as_one_that_never_was(void **state)
{
    (void)state;
    uint64_t days_with_both = 0;
    for (uint64_t seed = 0; seed < seed_count(20); seed++) {
        awkward maker = awkward_new((dice){.state = seed});
        town *where = town_prepare(awkward_grid(&maker, 8, 7), 0);
        service steady = {0};
        service stopped = {0};
        blob expected = run_day(&steady, maker, where, false);
        blob given = run_day(&stopped, maker, where, true);
        assert_int_equal(given.length, expected.length);
        assert_memory_equal(given.bytes, expected.bytes, given.length);
        days_with_both += stopped.moves > 0 && stopped.saved > 0;
        free(expected.bytes);
        free(given.bytes);
        town_free(where);
    }
    assert_true(days_with_both >= 3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_run_that_is_stopped_goes_on_as_one_that_never_was),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
