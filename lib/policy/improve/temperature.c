#include "lib/policy/improve/temperature.h"

#include "lib/base/threads.h"

/* The first temperature of a long search, in thousandths of the drive of a mean ride. */
enum { HOTTEST = 1200 };
/* The same while making room, where heat also disturbs riders who need not move. */
enum { HOTTEST_FOR_ROOM = 100 };
/* A search with so many trials for each ride starts at half of that. */
enum { HALF_HEAT_TRIALS = 20 };
/* How often the temperature halves in the course of a search. */
enum { HALVINGS = 6 };
/* About what a trial takes, to tell a long deadline from a short one. */
enum { TRIAL_MICROSECONDS = 50 };

static int64_t fraction(uint64_t part, uint64_t all)
{
    if (part >= all)
        return WHOLE;
    return (int64_t)(all < UINT32_MAX ? part * WHOLE / all : part / (all / WHOLE));
}

int64_t share_spent(const search_budget *budget, uint64_t trials)
{
    const int64_t by_trials = MIN(fraction(trials, budget->trials), WHOLE - 1);
    if (budget->microseconds == 0)
        return by_trials;
    const uint64_t passed = (real_nanoseconds() - budget->began) / 1000;
    return MAX(by_trials, fraction(passed, budget->microseconds));
}

/* A short search has no time to mend what heat would undo. */
karri_cost first_temperature(const problem *given, const search_budget *budget)
{
    const uint64_t in_time = budget->microseconds / TRIAL_MICROSECONDS;
    const uint64_t trials =
        budget->microseconds > 0 ? MIN(budget->trials, in_time) : budget->trials;
    const uint64_t per_ride = MIN(trials / given->rides.count, UINT32_MAX);
    const int64_t heat = given->newcomer != NOT_MOVABLE ? HOTTEST_FOR_ROOM : HOTTEST;
    const karri_cost hottest = VEHICLE_WEIGHT * given->mean_drive * heat / 1000;
    return hottest * fraction(per_ride, per_ride + HALF_HEAT_TRIALS) / WHOLE;
}

/* first * 2^(-HALVINGS * spent), in straight lines between the powers of two. */
static karri_cost temperature_at(karri_cost first, int64_t spent)
{
    const int64_t halvings = HALVINGS * spent;
    const karri_cost above = first >> halvings / WHOLE;
    return above - above / 2 * (halvings % WHOLE) / WHOLE;
}

/* Each further temperature is half as likely. */
karri_cost draw_allowance(random_stream *dice, karri_cost first, int64_t spent)
{
    const karri_cost temperature = temperature_at(first, spent);
    karri_cost allowance = temperature * random_below(dice, WHOLE) / WHOLE;
    for (uint32_t coins = random_below(dice, WHOLE); coins & 1; coins >>= 1)
        allowance += temperature;
    return allowance;
}
