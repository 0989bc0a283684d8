/* The dispatcher against the oracle, in random awkward towns. KARRI_TEST_EFFORT=100 tries a hundred
 * times as many. */
#include "test/support/random_host.h"
#include "test/support/scene.h"

static void dispatch_a_day(uint64_t seed, uint32_t search)
{
    random_host host;
    random_host_init(&host, (dice){.state = seed});
    random_host_start(&host, search, KARRI_EVENTS);
    for (int count = 0; count < 50 && !host.twin.fault[0]; count++)
        random_host_request(&host);
    assert_no_fault(random_host_end(&host), seed, search);
}

static void every_method_decides_as_the_oracle(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < seed_count(240); seed += sample_step())
        dispatch_a_day(seed, search_for_seed(seed));
}

static void every_strategy_bucket_order_bundle_and_kernel_decides_as_the_oracle(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < seed_count(SEARCH_COUNT); seed++)
        dispatch_a_day(~seed, seed % SEARCH_COUNT);
}

static void any_sequence_of_calls_agrees_with_the_oracle(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < seed_count(150); seed += sample_step()) {
        random_host host;
        random_host_init(&host, (dice){.state = seed});
        uint32_t search = search_for_seed(seed);
        assert_no_fault(random_host_run(&host, search, seed % 25 ? 300 : 3000), seed, search);
    }
}

static void improving_and_rebalancing_keep_their_promises(void **state)
{
    (void)state;
    size_t improvements = 0;
    size_t moves = 0, rooms_made = 0;
    for (uint64_t seed = 0; seed < seed_count(60); seed++) {
        random_host host;
        random_host_init(&host, (dice){.state = seed});
        uint32_t search = search_for_seed(seed);
        random_host_start(&host, search, KARRI_EVENTS | KARRI_RIDE_EVENTS | KARRI_ROUTE_EVENTS);
        for (int round = 0; round < 25 && !host.twin.fault[0]; round++) {
            random_host_request(&host);
            random_host_request(&host);
            random_host_call(&host);
            random_host_run_policies(&host);
        }
        assert_no_fault(random_host_end(&host), seed, search);
        improvements += host.twin.improvements;
        moves += host.twin.moves;
        rooms_made += host.twin.rooms_made;
    }
    assert_true(improvements > 50 && moves > 50 && rooms_made > 30);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_method_decides_as_the_oracle),
        cmocka_unit_test(every_strategy_bucket_order_bundle_and_kernel_decides_as_the_oracle),
        cmocka_unit_test(any_sequence_of_calls_agrees_with_the_oracle),
        cmocka_unit_test(improving_and_rebalancing_keep_their_promises),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
