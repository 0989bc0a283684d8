/* How the requests fared: how long the rides waited, and why the others walked all the way. */
#include "report.h"

#include "../fail.h"
#include "../text.h"

#include <math.h>
#include <stdlib.h>

enum { MAX_WAIT_BINS = 24 };

static fate fate_of(travel_kind kind)
{
    static const fate unserved[] = {
        [TRAVEL_REJECTED] = REJECTED, [TRAVEL_WALK] = WALKED, [TRAVEL_TRANSIT] = BY_TRANSIT_ALONE};
    return is_served(kind) ? SERVED : unserved[kind];
}

demand demand_of(const study *day)
{
    demand asked = {allocate(day->given->request_count, sizeof(trip)), day->given->request_count};
    for (size_t i = 0; i < asked.count; i++) {
        const karri_decision *decision = &day->record->decisions[i];
        karri_request request = request_at(day->given, i);
        travel made = travel_of(day->record, i);
        asked.trips[i] = (trip){decision->sets_out, made.wait, fate_of(made.kind),
                                is_booked(&request, decision)};
    }
    sort_demand(&asked);
    return asked;
}

/* The least round number of seconds whose bins reach past `longest`. */
static double wait_bin(double longest)
{
    static const double widths[] = {30, 60, 120, 300, 600, 900};
    double width = 0;
    for (size_t i = 0; width * (MAX_WAIT_BINS - 1) <= longest; i++)
        width = i < COUNT_OF(widths) ? widths[i] : 2 * width;
    return width;
}

/* The rides that waited longer than their own max_wait, or else the day's. */
static size_t count_late(const study *day)
{
    size_t late = 0;
    for (size_t i = 0; i < day->given->request_count; i++) {
        karri_request request = request_at(day->given, i);
        travel made = travel_of(day->record, i);
        late += waited_too_long(day->record, &request, &made);
    }
    return late;
}

/* The bins cover 99% of the waits and at least five minutes. One more holds the rest. */
void put_waits(FILE *file, const study *day, const demand *asked)
{
    size_t count;
    double *waits = gather_waits(asked, &count);
    double covered = fmax(300, percentile(waits, count, 99)), width = wait_bin(covered);
    double last_bin = floor(covered / width) + 1;
    size_t bins[MAX_WAIT_BINS] = {0};
    for (size_t i = 0; i < count; i++)
        bins[(size_t)fmin(waits[i] / width, last_bin)]++;
    fprintf(file, "\"waits\":{\"bin\":%.0f,\"median\":%.1f,\"longest\":%.1f,\"late\":%zu,", width,
            percentile(waits, count, 50), percentile(waits, count, 100), count_late(day));
    for (size_t i = 0; i <= (size_t)last_bin; i++)
        fprintf(file, "%s%zu", i ? "," : "\"counts\":[", bins[i]);
    put(file, "]},\n");
    free(waits);
}

/* A walk is the cheapest option, and its decision gives no reason. These can be told from it. */
enum { THERE_ALREADY, NO_ROAD, WITHIN_LIMIT, ABOVE_LIMIT, WALK_REASONS };

static int walk_reason(const study *day, size_t index, karri_time walk)
{
    karri_request request = request_at(day->given, index);
    karri_time direct = day->record->decisions[index].direct;
    if (request.origin == request.destination)
        return THERE_ALREADY;
    if (direct == KARRI_NEVER)
        return NO_ROAD;
    return walk <= trip_limit(day->record, &request) ? WITHIN_LIMIT : ABOVE_LIMIT;
}

void put_walks(FILE *file, const study *day)
{
    size_t counts[WALK_REASONS] = {0};
    double all = 0, longest = 0;
    for (size_t i = 0; i < day->given->request_count; i++) {
        travel made = travel_of(day->record, i);
        if (made.kind != TRAVEL_WALK)
            continue;
        counts[walk_reason(day, i, made.trip)]++;
        all += in_seconds(made.trip);
        longest = fmax(longest, in_seconds(made.trip));
    }
    fprintf(file, "\"walks\":{\"thereAlready\":%zu,\"noRoad\":%zu,", counts[THERE_ALREADY],
            counts[NO_ROAD]);
    fprintf(file, "\"withinLimit\":%zu,\"aboveLimit\":%zu,\"mean\":%.1f,\"longest\":%.1f},\n",
            counts[WITHIN_LIMIT], counts[ABOVE_LIMIT], ratio(all, (double)day->total->walks),
            longest);
}
