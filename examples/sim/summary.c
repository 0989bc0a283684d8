/* The day's figures: as summary.json, and as a few lines for the terminal. */
#include "study.h"
#include "text.h"

#include <math.h>

/* The reasons whose keys in summary.json follow `rejected`. The others' come after `version`. */
enum { FIRST_REASONS = 6 };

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

static void reason_members(FILE *file, const figures *total, size_t first, size_t end)
{
    for (size_t i = first; i < end; i++)
        fprintf(file, ",\n  \"rejected_%s\": %zu", reason_names[i], total->rejected_for[i]);
}

static void outcome_members(FILE *file, const study *day)
{
    count_member(file, "rides", day->total->rides);
    count_member(file, "walks", day->total->walks);
    count_member(file, "rejected", day->total->rejected);
    reason_members(file, day->total, 0, FIRST_REASONS);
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
    number_member(file, "vehicle_km", total->vehicle_km);
    number_member(file, "empty_km", total->empty_km);
    number_member(file, "empty_share", total->empty_share);
}

static void run_members(FILE *file, const study *day)
{
    number_member(file, "prepare_s", day->record->prepare_seconds);
    number_member(file, "dispatch_us_mean", day->total->dispatch_mean);
    number_member(file, "dispatch_us_p99", day->total->dispatch_p99);
    word_member(file, "method", method_name(day->record->options.method));
    word_member(file, "kernels", kernels_name(day->record->options.kernels));
    word_member(file, "version", karri_version());
}

static void group_members(FILE *file, const char *name, const group_figures *group)
{
    fprintf(file, ",\n  \"%s_requests\": %zu", name, group->requests);
    fprintf(file, ",\n  \"%s_rides\": %zu", name, group->rides);
    fprintf(file, ",\n  \"%s_walks\": %zu", name, group->walks);
    fprintf(file, ",\n  \"%s_rejected\": %zu", name, group->rejected);
    fprintf(file, ",\n  \"%s_wait_mean_s\": %.4f", name, group->wait_mean);
    fprintf(file, ",\n  \"%s_wait_p95_s\": %.4f", name, group->wait_p95);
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

/* Scripts may count on the order of the keys, so new ones go last. */
void write_summary_json(FILE *file, const study *day)
{
    fprintf(file, "{\n  \"requests\": %zu", day->given->request_count);
    outcome_members(file, day);
    rider_members(file, day->total);
    fleet_members(file, day);
    run_members(file, day);
    reason_members(file, day->total, FIRST_REASONS, REASON_COUNT);
    number_member(file, "served_share", day->total->served_share);
    group_members(file, "booked", &day->total->booked);
    group_members(file, "immediate", &day->total->immediate);
    move_and_rest_members(file, day->total);
    number_member(file, "snap_mean_m", day->total->snap_mean);
    number_member(file, "snap_max_m", day->total->snap_max);
    count_member(file, "threads", day->chosen->threads);
    put(file, "\n}\n");
}

/* Writes seconds as m:ss, or minutes as h:mm. */
static void put_sixtieths(FILE *file, const char *before, double amount)
{
    long long rounded = llround(amount);
    fprintf(file, "%s%lld:%02lld", before, rounded / 60, rounded % 60);
}

static void print_outcomes(FILE *file, const study *day)
{
    const figures *total = day->total;
    fprintf(file, "Requests  %zu: %zu rode, %zu walked, %zu rejected", day->given->request_count,
            total->rides, total->walks, total->rejected);
    const char *separator = " (";
    for (size_t i = 0; i < REASON_COUNT; i++) {
        if (total->rejected_for[i]) {
            fprintf(file, "%s%s %zu", separator, reason_names[i], total->rejected_for[i]);
            separator = ", ";
        }
    }
    put(file, total->rejected ? ")\n" : "\n");
}

void print_summary(FILE *file, const study *day)
{
    const figures *total = day->total;
    print_outcomes(file, day);
    put_sixtieths(file, "Riders    wait ", total->wait_mean);
    put_sixtieths(file, " (95%: ", total->wait_p95);
    put_sixtieths(file, "), ride ", total->ride_mean);
    put_sixtieths(file, ", walk ", total->walk_mean);
    put_sixtieths(file, ", trip ", total->trip_mean);
    fprintf(file, " min; %.0f%% shared\n", 100 * total->shared_share);
    fprintf(file, "Vehicles  %zu, each in operation for ", day->given->vehicle_count);
    put_sixtieths(file, "", total->operation_mean / 60);
    fprintf(file, " h; %.0f km in all, %.0f%% empty\n", total->vehicle_km,
            100 * total->empty_share);
    fprintf(file, "Dispatch  %.1f us a request (99%%: %.1f) by %s on %s; prepared in %.2f s\n",
            total->dispatch_mean, total->dispatch_p99, method_name(day->record->options.method),
            kernels_name(day->record->options.kernels), day->record->prepare_seconds);
}

static void print_phase(FILE *file, const karri_phase *phase, size_t dispatched)
{
    double requests = (double)dispatched;
    fprintf(file, "%-28s %12.2f %12.1f %12.1f %12.1f\n", phase->name,
            ratio((double)phase->nanoseconds / 1000, requests),
            ratio((double)phase->edges_relaxed, requests),
            ratio((double)phase->entries_scanned, requests),
            ratio((double)phase->insertions_tried, requests));
}

void print_profile(FILE *file, const study *day)
{
    fprintf(file, "%-28s %12s %12s %12s %12s\n", "Mean per request", "time [us]", "edges",
            "entries", "insertions");
    karri_phase sum = {.name = "total"};
    for (size_t i = 0; i < day->record->phase_count; i++) {
        const karri_phase *phase = &day->record->phases[i];
        print_phase(file, phase, day->record->dispatched);
        sum.nanoseconds += phase->nanoseconds;
        sum.edges_relaxed += phase->edges_relaxed;
        sum.entries_scanned += phase->entries_scanned;
        sum.insertions_tried += phase->insertions_tried;
    }
    print_phase(file, &sum, day->record->dispatched);
    put(file, "\n");
}
