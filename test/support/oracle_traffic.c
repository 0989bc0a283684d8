/* The oracle's traffic: sums of speeds, and bisection on them. */
#include "test/support/oracle.h"

/* The sum of the speeds from the start of a period until a time within it. */
static int64_t sum_within_period(const speed_table *table, karri_time time)
{
    int64_t sum = table->speeds[table->count - 1].speed * earlier_of(time, table->speeds[0].time);
    for (size_t at = 0; at < table->count && table->speeds[at].time < time; at++) {
        karri_time end = at + 1 < table->count ? table->speeds[at + 1].time : table->period;
        sum += table->speeds[at].speed * (earlier_of(time, end) - table->speeds[at].time);
    }
    return sum;
}

static int64_t sum_until(const speed_table *table, karri_time time)
{
    karri_time within = (time % table->period + table->period) % table->period;
    return (time - within) / table->period * sum_within_period(table, table->period) +
           sum_within_period(table, within);
}

/* The least duration that covers a length, forwards from a time (1) or backwards from it (-1). */
static karri_time duration_of(const speed_table *table, karri_time time, karri_time length, int way)
{
    if (table->count == 0)
        return length;
    const int64_t start = sum_until(table, time);
    karri_time enough = 100 / KARRI_SLOWEST * length, too_short = -1;
    while (enough - too_short > 1) {
        karri_time middle = (enough + too_short) / 2;
        if (way * (sum_until(table, time + way * middle) - start) >= 100 * length)
            enough = middle;
        else
            too_short = middle;
    }
    return enough;
}

karri_time oracle_reach(const oracle *self, karri_time departure, karri_time length)
{
    if (departure == KARRI_NEVER || length == KARRI_NEVER)
        return KARRI_NEVER;
    return departure + duration_of(&self->traffic, departure, length, 1);
}

karri_time oracle_leave(const oracle *self, karri_time arrival, karri_time length)
{
    return arrival - duration_of(&self->traffic, arrival, length, -1);
}

oracle_leg oracle_time_leg(const oracle *self, karri_time departure, karri_time length,
                           karri_time opens)
{
    karri_time soonest = oracle_reach(self, departure, length);
    if (soonest >= opens)
        return (oracle_leg){departure, soonest};
    return (oracle_leg){oracle_leave(self, opens, length), opens};
}
