/* summary.json: the day's figures as one flat object. */
#include "study.h"
#include "text.h"

/* Each of these members brings the comma before it. */
static void count_member(FILE *file, const char *name, size_t count)
{
    fprintf(file, ",\n  \"%s\": %zu", name, count);
}

static void number_member(FILE *file, const char *name, double number)
{
    fprintf(file, ",\n  \"%s\": %.4f", name, number);
}

static void word_member(FILE *file, const char *name, const char *word)
{
    fprintf(file, ",\n  \"%s\": \"%s\"", name, word);
}

static void outcome_members(FILE *file, const figures *total)
{
    count_member(file, "rides", total->rides);
    count_member(file, "journeys", total->journeys);
    count_member(file, "walks", total->walks);
    count_member(file, "rejected", total->rejected);
    for (size_t i = 0; i < REASON_COUNT; i++)
        fprintf(file, ",\n  \"rejected_%s\": %zu", reasons[i].word, total->rejected_for[i]);
    count_member(file, "served", total->served);
    number_member(file, "served_share", total->served_share);
    count_member(file, "served_within_limits", total->served - total->late);
    count_member(file, "served_late", total->late);
}

static void rider_members(FILE *file, const figures *total)
{
    number_member(file, "wait_mean_s", total->wait_mean);
    number_member(file, "wait_p95_s", total->wait_p95);
    number_member(file, "ride_mean_s", total->ride_mean);
    number_member(file, "trip_mean_s", total->trip_mean);
    number_member(file, "walk_mean_s", total->walk_mean);
    number_member(file, "detour_mean_s", total->detour_mean);
    number_member(file, "shared_share", total->shared_share);
    number_member(file, "rider_km", total->rider_km);
    number_member(file, "snap_mean_m", total->snap_mean);
    number_member(file, "snap_max_m", total->snap_max);
}

static void fleet_members(FILE *file, const study *day)
{
    const figures *total = day->total;
    count_member(file, "vehicles", day->given->vehicle_count);
    count_member(file, "vehicles_used", total->vehicles_used);
    number_member(file, "empty_mean_s", total->empty_mean);
    number_member(file, "occupied_mean_s", total->occupied_mean);
    number_member(file, "stopped_mean_s", total->stopped_mean);
    number_member(file, "operation_mean_s", total->operation_mean);
    number_member(file, "vehicle_hours", total->vehicle_hours);
    number_member(file, "shift_hours", total->shift_hours);
    number_member(file, "vehicle_km", total->vehicle_km);
    number_member(file, "empty_km", total->empty_km);
    number_member(file, "empty_share", total->empty_share);
    number_member(file, "speed_mean_kmh", total->speed_mean);
    number_member(file, "longest_km_between_breaks", total->longest_km);
}

static void cost_members(FILE *file, const study *day)
{
    double cost = cost_of_fleet(day->chosen, day->given->vehicle_count, day->total);
    number_member(file, "cost", cost);
    if (day->total->served > 0)
        number_member(file, "cost_per_ride", cost / (double)day->total->served);
    else
        put(file, ",\n  \"cost_per_ride\": null");
}

static void run_members(FILE *file, const study *day)
{
    number_member(file, "prepare_s", day->record->prepare_seconds);
    number_member(file, "dispatch_us_mean", day->total->dispatch_mean);
    if (day->record->microseconds)
        number_member(file, "dispatch_us_p99", day->total->dispatch_p99);
    else /* a request in a batch has no time of its own */
        put(file, ",\n  \"dispatch_us_p99\": null");
    word_member(file, "method", method_name(day->record->options.method));
    word_member(file, "kernels", kernels_name(day->record->options.kernels));
    count_member(file, "seed", (size_t)day->chosen->seed);
    count_member(file, "threads", day->chosen->options.threads);
    word_member(file, "version", karri_version());
}

static void group_members(FILE *file, const char *name, const group_figures *group)
{
    fprintf(file, ",\n  \"%s_requests\": %zu", name, group->requests);
    fprintf(file, ",\n  \"%s_served\": %zu", name, group->served);
    fprintf(file, ",\n  \"%s_rides\": %zu", name, group->rides);
    fprintf(file, ",\n  \"%s_walks\": %zu", name, group->walks);
    fprintf(file, ",\n  \"%s_rejected\": %zu", name, group->rejected);
    fprintf(file, ",\n  \"%s_wait_mean_s\": %.4f", name, group->wait_mean);
    fprintf(file, ",\n  \"%s_wait_p95_s\": %.4f", name, group->wait_p95);
}

static void kind_members(FILE *file, const char *name, const kind_figures *kind)
{
    fprintf(file, ",\n  \"%s_requests\": %zu", name, kind->count);
    fprintf(file, ",\n  \"%s_trip_mean_s\": %.4f", name, kind->trip);
    fprintf(file, ",\n  \"%s_walk_mean_s\": %.4f", name, kind->walk);
    fprintf(file, ",\n  \"%s_transit_mean_s\": %.4f", name, kind->in_transit);
    fprintf(file, ",\n  \"%s_changes_mean\": %.4f", name, kind->changes);
    fprintf(file, ",\n  \"%s_hub_wait_mean_s\": %.4f", name, kind->hub_wait);
}

static void move_and_rest_members(FILE *file, const figures *total)
{
    count_member(file, "moves", total->moves);
    number_member(file, "move_km", total->move_km);
    number_member(file, "move_hours", total->move_hours);
    count_member(file, "breaks", total->breaks);
    number_member(file, "break_hours", total->break_hours);
    number_member(file, "to_break_km", total->to_break_km);
    number_member(file, "to_break_hours", total->to_break_hours);
    number_member(file, "holding_hours", total->holding_hours);
}

static void target_members(FILE *file, const study *day)
{
    number_member(file, "target_served_share", day->chosen->target_share / 1000.0);
    number_member(file, "target_wait_s", in_seconds(day->chosen->target_wait));
    count_member(file, "target_left_out", day->curve->taken.left_out);
    count_member(file, "targets_met", day->curve->found);
}

void write_summary_json(FILE *file, const study *day)
{
    fprintf(file, "{\n  \"requests\": %zu", day->given->request_count);
    outcome_members(file, day->total);
    if (day->chosen->edge_times)
        count_member(file, "rides_late_for_edge_times", day->total->broken_promises);
    rider_members(file, day->total);
    group_members(file, "booked", &day->total->booked);
    group_members(file, "immediate", &day->total->immediate);
    for (travel_kind kind = TRAVEL_TRANSIT; day->given->timetable && kind < TRAVEL_KINDS; kind++)
        kind_members(file, kind_name(kind), &day->total->kinds[kind]);
    if (day->given->timetable)
        count_member(file, "lost_connections", day->record->journeys.lost_connections);
    fleet_members(file, day);
    move_and_rest_members(file, day->total);
    if (has_prices(day->chosen))
        cost_members(file, day);
    if (day->curve)
        target_members(file, day);
    run_members(file, day);
    put(file, "\n}\n");
}
