/* What became of the requests, by the time at which they set out. */
#include "demand.h"

#include "../fail.h"
#include "../figures.h"
#include "../text.h"

#include <stdlib.h>

/* Some trips, added up. */
typedef struct tally {
    size_t rides, booked_rides, by_transit, walks, rejected;
    double mean_wait;
} tally;

static int by_setting_out(const void *one, const void *other)
{
    karri_time a = ((const trip *)one)->sets_out, b = ((const trip *)other)->sets_out;
    return (a > b) - (a < b);
}

void sort_demand(demand *asked)
{
    qsort(asked->trips, asked->count, sizeof *asked->trips, by_setting_out);
}

interval demand_interval(const demand *asked)
{
    if (asked->count == 0)
        return NO_INTERVAL;
    return (interval){asked->trips[0].sets_out, asked->trips[asked->count - 1].sets_out};
}

double *gather_waits(const demand *asked, size_t *rides)
{
    double *waits = allocate(asked->count, sizeof *waits);
    *rides = 0;
    for (size_t i = 0; i < asked->count; i++)
        if (asked->trips[i].outcome == SERVED)
            waits[(*rides)++] = in_seconds(asked->trips[i].wait);
    return waits;
}

/* Takes the trips that set out before a time off the front. */
static demand take_before(demand *left, karri_time end)
{
    demand taken = {left->trips, 0};
    while (taken.count < left->count && left->trips[taken.count].sets_out < end)
        taken.count++;
    *left = (demand){left->trips + taken.count, left->count - taken.count};
    return taken;
}

demand demand_within(const demand *asked, interval window)
{
    demand left = *asked;
    take_before(&left, window.from);
    return take_before(&left, window.to);
}

/* Far is over a week beyond the middle 98% of the trips, and further than those are long. */
interval usual_time(const demand *asked)
{
    size_t few = asked->count / 100;
    if (few == 0)
        return ALL_TIME;
    interval bulk = demand_interval(&(demand){asked->trips + few, asked->count - 2 * few});
    karri_time margin = bulk.to - bulk.from > 7 * DAY ? bulk.to - bulk.from : 7 * DAY;
    interval usual = {bulk.from - margin, bulk.to + margin};
    return demand_within(asked, usual).count < asked->count ? usual : ALL_TIME;
}

static tally tally_of(const demand *part)
{
    tally sum = {0};
    karri_time waited = 0;
    for (const trip *made = part->trips; made < part->trips + part->count; made++) {
        if (made->outcome == SERVED) {
            sum.rides++;
            sum.booked_rides += made->booked;
            waited += made->wait;
        } else if (made->outcome == WALKED) {
            sum.walks++;
        } else if (made->outcome == BY_TRANSIT_ALONE) {
            sum.by_transit++;
        } else {
            sum.rejected++;
        }
    }
    sum.mean_wait = ratio(in_seconds(waited), (double)sum.rides);
    return sum;
}

static void put_part(FILE *file, const demand *part, karri_time start)
{
    tally sum = tally_of(part);
    size_t rides;
    double *waits = gather_waits(part, &rides);
    fprintf(file, "{\"start\":%.0f,\"rides\":%zu,\"booked\":%zu,\"walks\":%zu,\"rejected\":%zu,",
            in_seconds(start), sum.rides, sum.booked_rides, sum.walks, sum.rejected);
    fprintf(file, "\"transit\":%zu,\"mean\":%.1f,\"p95\":%.1f}", sum.by_transit, sum.mean_wait,
            percentile(waits, rides, 95));
    free(waits);
}

void put_periods(FILE *file, const demand *asked, timeline line)
{
    demand left = demand_within(asked, (interval){line.start, KARRI_NEVER});
    put(file, "\"periods\":[");
    for (karri_time i = 0; i < line.periods; i++) {
        karri_time start = line.start + i * line.period;
        demand part = take_before(&left, start + line.period);
        put(file, i ? ",\n" : "");
        put_part(file, &part, start);
    }
    put(file, "],\n");
}

static karri_time first_hour(const demand *part)
{
    return part->count ? part->trips[0].sets_out / HOUR * HOUR : 0;
}

void put_peak_hours(FILE *file, const demand *asked)
{
    demand busiest = {asked->trips, 0}, slowest = busiest;
    double longest_mean = -1;
    for (demand left = *asked; left.count > 0;) {
        demand hour = take_before(&left, first_hour(&left) + HOUR);
        tally sum = tally_of(&hour);
        if (hour.count > busiest.count)
            busiest = hour;
        if (sum.rides > 0 && sum.mean_wait > longest_mean) {
            longest_mean = sum.mean_wait;
            slowest = hour;
        }
    }
    put(file, "\"busiestHour\":");
    put_part(file, &busiest, first_hour(&busiest));
    put(file, ",\n\"slowestHour\":");
    put_part(file, &slowest, first_hour(&slowest));
    put(file, ",\n");
}
