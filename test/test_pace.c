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
        pace_note(self, 100, 100 * (calls_crew ? with_crew : alone));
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

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nearly_all_runs_go_the_faster_way_also_when_that_changes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
