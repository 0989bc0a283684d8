/* The choice between working alone and with the helpers, on made-up times. */
#include "lib/batch/thread_choice.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

/* Returns how many of a thousand runs used the helpers. */
static int runs_with_helpers(thread_choice *self, uint64_t alone, uint64_t with_helpers)
{
    int count = 0;
    for (int run = 0; run < 1000; run++) {
        const bool wants_helpers = thread_choice_wants_helpers(self);
        thread_choice_note(self, TIMED_SAMPLE,
                           TIMED_SAMPLE * (wants_helpers ? with_helpers : alone));
        count += wants_helpers;
    }
    return count;
}

static void nearly_all_runs_go_the_faster_way_also_when_that_changes(void **state)
{
    (void)state;
    thread_choice day = {0};
    assert_in_range(runs_with_helpers(&day, 40, 30), 970, 999);
    assert_in_range(runs_with_helpers(&day, 10, 14), 1, 80);
    assert_in_range(runs_with_helpers(&day, 40, 30), 920, 999);
}

static void a_trial_is_short_and_tiny_runs_add_up_to_one(void **state)
{
    (void)state;
    thread_choice day = {0};
    size_t requests = 0;
    for (; thread_choice_wants_helpers(&day); requests += 8) {
        assert_int_equal(thread_choice_longest_run(&day), SIZE_MAX);
        thread_choice_note(&day, 8, 80);
    }
    assert_int_equal(requests, 3 * TIMED_SAMPLE);
    assert_int_equal(thread_choice_longest_run(&day), TIMED_SAMPLE);
    thread_choice_note(&day, 8, 8); /* one quick run decides nothing */
    thread_choice_note(&day, TIMED_SAMPLE, 20 * (uint64_t)TIMED_SAMPLE);
    assert_true(thread_choice_wants_helpers(&day));
}

static size_t runs_until_second_trial(uint64_t alone)
{
    thread_choice day = {0};
    size_t runs = 0;
    for (int trials = 0; trials < 2; runs++) {
        const bool wants_helpers = thread_choice_wants_helpers(&day);
        thread_choice_note(&day, TIMED_SAMPLE, TIMED_SAMPLE * (wants_helpers ? 100 : alone));
        trials += !wants_helpers;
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
