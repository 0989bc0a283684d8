/* Journeys against the oracle and a host's ledger, in random awkward towns. KARRI_TEST_EFFORT=100
 * tries a hundred times as many. */
#include "test/support/journey_host.h"
#include "test/support/scene.h"

static journey_host host;

static void live(uint64_t seed, uint32_t search, size_t requests, size_t calls)
{
    journey_host_init(&host, (dice){.state = seed});
    assert_no_fault(journey_host_run(&host, search, requests, calls), seed, search);
}

static void each_journey_is_the_oracles_cheapest(void **state)
{
    (void)state;
    size_t by_rides[4] = {0};
    for (uint64_t seed = 0; seed < seed_count(90); seed += sample_step()) {
        live(seed, search_for_seed(seed), 25, 0);
        for (int rides = 0; rides < 4; rides++)
            by_rides[rides] += host.tally.by_rides[rides];
    }
    /* A sample of the towns may lack the rarer kinds. */
    for (int rides = 0; rides < 4 && sample_step() == 1; rides++)
        assert_true(by_rides[rides] > 3);
}

static void no_one_is_stranded_and_every_method_plans_alike(void **state)
{
    (void)state;
    journey_tally met = {0};
    for (uint64_t seed = 0; seed < seed_count(100); seed += sample_step()) {
        live(seed, SEARCH_LABELS, 0, 150);
        const uint64_t log = host.log;
        live(seed, 1 + seed % (SEARCH_COUNT - 1), 0, 150);
        assert_no_fault(host.log == log ? "" : "the log differs", seed, host.host.search);
        met.replanned += host.tally.replanned;
        met.handed_back += host.tally.handed_back;
        met.changed += host.tally.changed;
    }
    if (sample_step() == 1)
        assert_true(met.replanned > 0 && met.handed_back > 0 && met.changed > 0);
}

/* Returns whether the allocation was ever made. */
static bool live_with_failure(uint64_t seed, long successes)
{
    journey_host_init(&host, (dice){.state = seed});
    failing_allocator_arm(&host.host.twin.memory, successes, successes % 2);
    assert_no_fault(journey_host_run(&host, SEARCH_LABELS, 0, 40), seed, (uint32_t)successes);
    return host.host.twin.failed_allocations > 0;
}

static void no_failed_allocation_loses_a_rider_or_half_a_journey(void **state)
{
    (void)state;
    /* The first town in which journeys are both planned anew and handed back. */
    for (uint64_t seed = 0, towns = seed_count(1); towns > 0; seed++) {
        live(seed, SEARCH_LABELS, 0, 40);
        if (host.tally.replanned == 0 || host.tally.handed_back == 0)
            continue;
        long successes = 0;
        while (live_with_failure(seed, successes))
            successes += sample_step();
        assert_true(successes > 100);
        towns--;
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_journey_is_the_oracles_cheapest),
        cmocka_unit_test(no_one_is_stranded_and_every_method_plans_alike),
        cmocka_unit_test(no_failed_allocation_loses_a_rider_or_half_a_journey),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
