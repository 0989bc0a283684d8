/* What a host needs of the choice between one thread and several: allowing threads never costs it
 * much, and gains nearly all that they can. The times are made up. */
#include "lib/batch/thread_choice.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

/* A part of a day, with the nanoseconds that a request takes each way. */
typedef struct spell {
    uint64_t alone, with_helpers;
} spell;

/* The time of a day in hundredths of that of always going the faster way. */
static uint64_t percent_of_best(const spell *day, size_t spells, size_t batch)
{
    enum { REQUESTS = 200000 };
    thread_choice choice = {0};
    uint64_t taken = 0, best = 0;
    for (const spell *now = day; now < day + spells; now++)
        for (size_t done = 0, count = 0; done < REQUESTS; done += count) {
            const size_t longest = thread_choice_longest_run(&choice);
            count = batch < longest ? batch : longest;
            const uint64_t run = count * (choice.alone ? now->alone : now->with_helpers);
            thread_choice_note(&choice, count, run);
            taken += run;
            best += count * (now->alone < now->with_helpers ? now->alone : now->with_helpers);
        }
    return 100 * taken / best;
}

static void assert_within_5_percent(const spell *day, size_t spells)
{
    static const size_t batches[] = {8, 100, 100000};
    for (size_t k = 0; k < sizeof batches / sizeof *batches; k++)
        assert_in_range(percent_of_best(day, spells, batches[k]), 100, 104);
}

static void threads_are_used_where_they_gain(void **state)
{
    (void)state;
    assert_within_5_percent(&(spell){40000, 25000}, 1);
    assert_within_5_percent(&(spell){400000, 60000}, 1);
}

static void threads_cost_little_with_quick_requests_or_on_a_busy_machine(void **state)
{
    (void)state;
    assert_within_5_percent(&(spell){9000, 12000}, 1);
    assert_within_5_percent(&(spell){30000, 300000}, 1);
}

static void the_choice_follows_the_day_and_the_machine(void **state)
{
    (void)state;
    const spell day[] = {{9000, 12000}, {40000, 25000}, {40000, 200000}, {40000, 25000}};
    assert_within_5_percent(day, 4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(threads_are_used_where_they_gain),
        cmocka_unit_test(threads_cost_little_with_quick_requests_or_on_a_busy_machine),
        cmocka_unit_test(the_choice_follows_the_day_and_the_machine),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
