#include "edge_times.h"

#include "fail.h"
#include "traffic.h"

#include <math.h>
#include <string.h>

enum { FULL_SPEED = 100, MOST_SLOWING = FULL_SPEED / KARRI_SLOWEST };

/* The rows of one period. */
typedef struct changes {
    karri_time start;
    uint32_t *edges;
    karri_time *drives;
    size_t count;
} changes;

static changes list_changes(const inputs *given, size_t period)
{
    changes list = {0};
    check(karri_scenario_get_edge_times(given->scenario, period - 1, &list.start, NULL, NULL, 0,
                                        &list.count, &last_error));
    list.edges = allocate(list.count, sizeof *list.edges);
    list.drives = allocate(list.count, sizeof *list.drives);
    check(karri_scenario_get_edge_times(given->scenario, period - 1, &list.start, list.edges,
                                        list.drives, list.count, &list.count, &last_error));
    return list;
}

static void changes_free(changes *list)
{
    free(list->edges);
    free(list->drives);
}

typedef struct time_sums {
    karri_time own, now; /* in the network, and in a period */
} time_sums;

/* A street that is all but closed must not outweigh the rest of the city. */
static void count_edge(time_sums *sums, karri_time own, karri_time now, int sign)
{
    if (own == KARRI_NEVER || now == KARRI_NEVER)
        return;
    sums->own += sign * own;
    sums->now += sign * (now < MOST_SLOWING * own ? now : MOST_SLOWING * own);
}

/* `self->drives` holds the network's own times. */
static void measure_periods(edge_times *self)
{
    const size_t bytes = self->edge_count * sizeof *self->drives;
    karri_time *now = memcpy(allocate(self->edge_count, sizeof *now), self->drives, bytes);
    time_sums sums = {0};
    for (size_t edge = 0; edge < self->edge_count; edge++)
        count_edge(&sums, now[edge], now[edge], 1);
    for (size_t period = 1; period < self->count; period++) {
        changes list = list_changes(self->given, period);
        for (size_t i = 0; i < list.count; i++) {
            const uint32_t edge = list.edges[i];
            count_edge(&sums, self->drives[edge], now[edge], -1);
            now[edge] = list.drives[i];
            count_edge(&sums, self->drives[edge], now[edge], 1);
        }
        self->periods[period] =
            (edge_period){list.start, sums.now > 0 ? (double)sums.now / (double)sums.own : 1};
        changes_free(&list);
    }
    free(now);
}

edge_times edge_times_new(const inputs *given)
{
    edge_times self = {.given = given, .count = 1 + karri_scenario_period_count(given->scenario)};
    self.periods = allocate(self.count + 1, sizeof *self.periods);
    self.periods[0].slowing = 1;
    self.periods[self.count].start = KARRI_NEVER;
    self.edge_count = self.count > 1 ? karri_network_edge_count(given->network) : 0;
    self.drives = allocate(self.edge_count, sizeof *self.drives);
    for (size_t edge = 0; edge < self.edge_count; edge++)
        self.drives[edge] = edge_at(given->network, edge).drive;
    measure_periods(&self);
    return self;
}

void edge_times_free(edge_times *self)
{
    free(self->periods);
    free(self->drives);
}

void edge_times_load(edge_times *self, size_t period)
{
    while (self->loaded < period) {
        changes list = list_changes(self->given, ++self->loaded);
        for (size_t i = 0; i < list.count; i++)
            self->drives[list.edges[i]] = list.drives[i];
        changes_free(&list);
    }
}

size_t edge_period_at(const edge_times *self, karri_time time)
{
    size_t period = 0;
    for (size_t count = self->count; count > 1; count -= count / 2)
        period += self->periods[period + count / 2].start <= time ? count / 2 : 0;
    return period;
}

static int by_time(const void *one, const void *other)
{
    const karri_speed *a = one, *b = other;
    return (a->time > b->time) - (a->time < b->time);
}

static steady_speed speed_ahead(const edge_times *self, double slowing_now, karri_time time)
{
    const edge_period *then = &self->periods[edge_period_at(self, time)];
    steady_speed steady = {FULL_SPEED, KARRI_NEVER};
    if (self->given->speed_count > 0)
        steady = speed_at(self->given, time);
    const double speed = (double)steady.speed * slowing_now / then->slowing;
    return (steady_speed){llround(fmin(fmax(speed, KARRI_SLOWEST), KARRI_FASTEST)),
                          earlier(steady.until, then[1].start)};
}

static speed_table copy_traffic(const inputs *given)
{
    karri_speed *speeds = allocate(given->speed_count, sizeof *speeds);
    memcpy(speeds, given->speeds, given->speed_count * sizeof *speeds);
    return (speed_table){speeds, given->speed_count, given->period, KARRI_NEVER};
}

/* The library's table repeats, so it gets the longest period that there is, wrapped around now. */
speed_table speeds_ahead(const edge_times *self, karri_time now)
{
    const edge_period *present = &self->periods[edge_period_at(self, now)];
    if (present[1].start == KARRI_NEVER)
        return copy_traffic(self->given);
    speed_table table = {allocate(KARRI_MAX_SPEEDS, sizeof *table.speeds), 0, KARRI_MAX_LEAD, now};
    while (table.until < now + table.period && table.count < KARRI_MAX_SPEEDS) {
        const steady_speed steady = speed_ahead(self, present->slowing, table.until);
        if (table.count == 0 || steady.speed != table.speeds[table.count - 1].speed)
            table.speeds[table.count++] = (karri_speed){
                sizeof *table.speeds, (uint32_t)steady.speed, table.until % table.period};
        table.until = steady.until;
    }
    if (table.count == 1 && table.speeds->speed == FULL_SPEED)
        table.count = 0;
    table.until = earlier(table.until, now + table.period);
    qsort(table.speeds, table.count, sizeof *table.speeds, by_time);
    return table;
}
