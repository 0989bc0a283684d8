/* The choice between working alone and with the crew, on made-up times. */
#include "lib/policy/pace.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

/* Returns how many of a thousand runs used the crew. */
static int runs_with_crew(pace *self, uint64_t alone, uint64_t with_crew)
{
    int count = 0;
    for (int run = 0; run < 1000; run++) {
        const bool calls_crew = pace_calls_crew(self);
        pace_note(self, PACE_SAMPLE, PACE_SAMPLE * (calls_crew ? with_crew : alone));
        count += calls_crew;
    }
    return count;
}

static void nearly_all_runs_go_the_faster_way_also_when_that_changes(void **state)
{
    (void)state;
    pace day = {0};
    assert_in_range(runs_with_crew(&day, 40, 30), 970, 999);
    assert_in_range(runs_with_crew(&day, 10, 14), 1, 80);
    assert_in_range(runs_with_crew(&day, 40, 30), 920, 999);
}

static void a_trial_is_short_and_tiny_runs_add_up_to_one(void **state)
{
    (void)state;
    pace day = {0};
    size_t requests = 0;
    for (; pace_calls_crew(&day); requests += 8) {
        assert_int_equal(pace_longest_run(&day), SIZE_MAX);
        pace_note(&day, 8, 80);
    }
    assert_int_equal(requests, 3 * PACE_SAMPLE);
    assert_int_equal(pace_longest_run(&day), PACE_SAMPLE);
    pace_note(&day, 8, 8); /* one quick run decides nothing */
    pace_note(&day, PACE_SAMPLE, 20 * (uint64_t)PACE_SAMPLE);
    assert_true(pace_calls_crew(&day));
}

static size_t runs_until_second_trial(uint64_t alone)
{
    pace day = {0};
    size_t runs = 0;
    for (int trials = 0; trials < 2; runs++) {
        const bool calls_crew = pace_calls_crew(&day);
        pace_note(&day, PACE_SAMPLE, PACE_SAMPLE * (calls_crew ? 100 : alone));
        trials += !calls_crew;
    }
    return runs;
}

static void a_trial_that_loses_by_far_puts_off_the_next_for_longer(void **state)
{
    (void)state;
    assert_int_equal(runs_until_second_trial(110), 3 + 1 + 6 + 1);
    assert_int_equal(runs_until_second_trial(150), 3 + 1 + 12 + 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nearly_all_runs_go_the_faster_way_also_when_that_changes),
        cmocka_unit_test(a_trial_is_short_and_tiny_runs_add_up_to_one),
        cmocka_unit_test(a_trial_that_loses_by_far_puts_off_the_next_for_longer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
