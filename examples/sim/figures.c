/* The day in figures. */
#include "figures.h"

#include "fail.h"

#include <math.h>
#include <stdlib.h>

const choice reasons[REASON_COUNT] = {
    {"wait", KARRI_REASON_WAIT},
    {"trip", KARRI_REASON_TRIP},
    {"arrive_by", KARRI_REASON_ARRIVE_BY},
    {"max_ride", KARRI_REASON_MAX_RIDE},
    {"no_vehicle", KARRI_REASON_NO_VEHICLE},
    {"no_room", KARRI_REASON_NO_ROOM},
    {"no_pickup", KARRI_REASON_NO_PICKUP},
    {"no_dropoff", KARRI_REASON_NO_DROPOFF},
    {"outside_area", REASON_OUTSIDE_AREA},
    {"beyond_max_snap", REASON_BEYOND_MAX_SNAP},
    {"no_position", REASON_NO_POSITION},
    {"missed_connection", REASON_MISSED_CONNECTION},
};

/* A journey counts as rejected only if its party was stranded. */
static size_t reason_index(const karri_decision *decision)
{
    uint32_t reason =
        decision->outcome == KARRI_OUTCOME_JOURNEY ? REASON_MISSED_CONNECTION : decision->reason;
    for (size_t i = 0; i < REASON_COUNT; i++)
        if (reasons[i].value == reason)
            return i;
    fail("the library gave the unknown reason %u for a rejection", (unsigned)reason);
}

const char *reason_name(const karri_decision *decision)
{
    return reasons[reason_index(decision)].word;
}

double ratio(double part, double whole)
{
    return whole > 0 ? part / whole : 0;
}

karri_time trip_limit(const run *record, const karri_request *request)
{
    karri_time direct = record->decisions[request->id].direct;
    if (request->flags & KARRI_REQUEST_MAX_TRIP)
        return request->max_trip;
    return direct == KARRI_NEVER ? KARRI_NEVER
                                 : direct * record->options.alpha / 100 + record->options.beta;
}

bool waited_too_long(const run *record, const karri_request *request, const travel *made)
{
    bool has_own = request->flags & KARRI_REQUEST_MAX_WAIT;
    return made->wait > (has_own ? request->max_wait : record->options.max_wait);
}

bool is_late(const run *record, const karri_request *request, const travel *made)
{
    return waited_too_long(record, request, made) || made->trip > trip_limit(record, request);
}

static void add_to_kind(kind_figures *kind, const travel *made)
{
    kind->count++;
    kind->trip += in_seconds(made->trip);
    kind->walk += in_seconds(made->on_foot);
    kind->in_transit += in_seconds(made->in_transit);
    kind->changes += made->changes;
    kind->hub_wait += in_seconds(made->at_hubs);
}

static kind_figures means_of(kind_figures sums)
{
    double count = (double)sums.count;
    return (kind_figures){sums.count,
                          ratio(sums.trip, count),
                          ratio(sums.walk, count),
                          ratio(sums.in_transit, count),
                          ratio(sums.changes, count),
                          ratio(sums.hub_wait, count)};
}

static void count_outcomes(figures *total, const inputs *given, const run *record)
{
    for (size_t i = 0; i < given->request_count; i++) {
        karri_request request = request_at(given, i);
        travel made = travel_of(record, i);
        add_to_kind(&total->kinds[made.kind], &made);
        total->served += is_served(made.kind);
        total->late += is_served(made.kind) && is_late(record, &request, &made);
        total->journeys += is_journey(made.kind);
        for (const ride *taken = first_ride(&record->past, i); taken;
             taken = next_ride(&record->past, i, taken))
            total->broken_promises += taken->broke_promise;
        if (made.kind == TRAVEL_REJECTED)
            total->rejected_for[reason_index(&record->decisions[i])]++;
    }
    for (int kind = 0; kind < TRAVEL_KINDS; kind++)
        total->kinds[kind] = means_of(total->kinds[kind]);
    total->rides = total->kinds[TRAVEL_ONE_RIDE].count;
    total->walks = total->kinds[TRAVEL_WALK].count;
    total->rejected = total->kinds[TRAVEL_REJECTED].count;
    total->served_share = ratio((double)total->served, (double)given->request_count);
}

static double in_hours(karri_time time)
{
    return in_seconds(time) / 3600;
}

static double mean_seconds(karri_time sum, size_t count)
{
    return ratio(in_seconds(sum), (double)count);
}

static group_figures sum_group(const inputs *given, const run *record, bool booked)
{
    group_figures group = {0};
    double *waits = allocate(given->request_count, sizeof *waits);
    karri_time waited = 0;
    for (size_t i = 0; i < given->request_count; i++) {
        const karri_decision *decision = &record->decisions[i];
        karri_request request = request_at(given, i);
        if (is_booked(&request, decision) != booked)
            continue;
        travel made = travel_of(record, i);
        group.requests++;
        group.rides += made.kind == TRAVEL_ONE_RIDE;
        group.walks += made.kind == TRAVEL_WALK;
        group.rejected += made.kind == TRAVEL_REJECTED;
        if (is_served(made.kind)) {
            waits[group.served++] = in_seconds(made.wait);
            waited += made.wait;
        }
    }
    group.wait_mean = mean_seconds(waited, group.served);
    group.wait_p95 = percentile(waits, group.served, 95);
    free(waits);
    return group;
}

static void sum_served(figures *total, const inputs *given, const run *record)
{
    double *waits = allocate(total->served, sizeof *waits);
    travel sum = {0};
    size_t count = 0, shared = 0;
    for (size_t i = 0; i < given->request_count; i++) {
        travel made = travel_of(record, i);
        if (!is_served(made.kind))
            continue;
        waits[count++] = in_seconds(made.wait);
        sum.wait += made.wait;
        sum.aboard += made.aboard;
        sum.trip += made.trip;
        sum.detour += made.detour;
        sum.meters += made.meters * request_at(given, i).riders;
        sum.on_foot += made.on_foot;
        shared += made.shared;
    }
    total->wait_mean = mean_seconds(sum.wait, count);
    total->wait_p95 = percentile(waits, count, 95);
    total->ride_mean = mean_seconds(sum.aboard, count);
    total->trip_mean = mean_seconds(sum.trip, count);
    total->walk_mean = mean_seconds(sum.on_foot, count);
    total->detour_mean = mean_seconds(sum.detour, count);
    total->shared_share = ratio((double)shared, (double)count);
    total->rider_km = sum.meters / 1000;
    free(waits);
}

static void sum_vehicles(figures *total, const vehicle_day *days, size_t count)
{
    vehicle_day sum = {0};
    for (const vehicle_day *day = days; day < days + count; day++) {
        sum.empty += day->empty;
        sum.occupied += day->occupied;
        sum.stopped += day->stopped;
        sum.empty_meters += day->empty_meters;
        sum.occupied_meters += day->occupied_meters;
        total->shift_hours += in_hours(day->on_shift);
        total->longest_km = fmax(total->longest_km, day->longest_meters / 1000);
        total->vehicles_used += day->rides > 0;
    }
    total->empty_mean = mean_seconds(sum.empty, count);
    total->occupied_mean = mean_seconds(sum.occupied, count);
    total->stopped_mean = mean_seconds(sum.stopped, count);
    total->operation_mean = mean_seconds(operation_time(&sum), count);
    total->vehicle_hours = in_hours(operation_time(&sum));
    total->vehicle_km = driven_meters(&sum) / 1000;
    total->empty_km = sum.empty_meters / 1000;
    total->speed_mean = ratio(total->vehicle_km, in_hours(sum.empty + sum.occupied));
    total->empty_share = ratio(total->empty_km, total->vehicle_km);
}

static void sum_moves_and_rests(figures *total, const vehicle_day *days, size_t count)
{
    for (const vehicle_day *day = days; day < days + count; day++) {
        total->moves += day->moves;
        total->move_km += day->move_meters / 1000;
        total->move_hours += in_hours(day->moving);
        total->breaks += day->breaks;
        total->to_break_km += day->to_break_meters / 1000;
        total->to_break_hours += in_hours(day->to_break);
        total->break_hours += in_hours(day->on_break);
        total->holding_hours += in_hours(day->holding);
    }
}

static void sum_snaps(figures *total, const inputs *given)
{
    double sum = 0;
    size_t ends = 0;
    for (size_t i = 0; i < given->request_count; i++) {
        karri_request request = request_at(given, i);
        if (!can_be_dispatched(given, &request))
            continue;
        karri_snap snap = snap_at(given, i);
        sum += snap.origin_meters + snap.destination_meters;
        ends += 2;
        total->snap_max = fmax(total->snap_max, fmax(snap.origin_meters, snap.destination_meters));
    }
    total->snap_mean = ratio(sum, (double)ends);
}

figures figures_compute(const inputs *given, const run *record)
{
    figures total = {0};
    count_outcomes(&total, given, record);
    total.booked = sum_group(given, record, true);
    total.immediate = sum_group(given, record, false);
    sum_served(&total, given, record);
    sum_vehicles(&total, record->past.vehicles, given->vehicle_count);
    sum_moves_and_rests(&total, record->past.vehicles, given->vehicle_count);
    sum_snaps(&total, given);
    total.dispatch_mean = ratio(record->total_microseconds, (double)record->dispatched);
    if (record->microseconds)
        total.dispatch_p99 = percentile(record->microseconds, record->dispatched, 99);
    return total;
}

double cost_of_fleet(const settings *chosen, size_t vehicles, const figures *total)
{
    return price_of(chosen->hour_price) * total->shift_hours +
           price_of(chosen->km_price) * total->vehicle_km +
           price_of(chosen->vehicle_price) * (double)vehicles;
}
