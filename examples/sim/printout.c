/* The day's figures as a few lines for the terminal, and the table of --profile. */
#include "study.h"
#include "text.h"

#include <math.h>

/* Writes seconds as m:ss, or minutes as h:mm. */
static void put_sixtieths(FILE *file, const char *before, double amount)
{
    long long rounded = llround(amount);
    fprintf(file, "%s%lld:%02lld", before, rounded / 60, rounded % 60);
}

static void print_outcomes(FILE *file, const study *day)
{
    const figures *total = day->total;
    fprintf(file, "Requests  %zu: %zu rode, ", day->given->request_count, total->rides);
    if (day->given->timetable)
        fprintf(file, "%zu made a journey, ", total->journeys);
    fprintf(file, "%zu %s, %zu rejected", total->walks, day->given->access.past_tense,
            total->rejected);
    const char *separator = " (";
    for (size_t i = 0; i < REASON_COUNT; i++) {
        if (total->rejected_for[i]) {
            fprintf(file, "%s%s %zu", separator, reasons[i].word, total->rejected_for[i]);
            separator = ", ";
        }
    }
    put(file, total->rejected ? ")\n" : "\n");
}

static void print_riders(FILE *file, const figures *total, const char *access)
{
    put_sixtieths(file, "Riders    wait ", total->wait_mean);
    put_sixtieths(file, " (95%: ", total->wait_p95);
    put_sixtieths(file, "), ride ", total->ride_mean);
    fprintf(file, ", %s", access);
    put_sixtieths(file, " ", total->walk_mean);
    put_sixtieths(file, ", trip ", total->trip_mean);
    fprintf(file, " min; %.0f%% shared\n", 100 * total->shared_share);
}

static void print_vehicles(FILE *file, const study *day)
{
    const figures *total = day->total;
    fprintf(file, "Vehicles  %zu, each in operation for ", day->given->vehicle_count);
    put_sixtieths(file, "", total->operation_mean / 60);
    fprintf(file, " h; %.0f km in all at %.0f km/h, %.0f%% empty\n", total->vehicle_km,
            total->speed_mean, 100 * total->empty_share);
}

/* The share is rounded down, so that it never claims more than was done. */
static void print_served(FILE *file, const study *day)
{
    size_t requests = day->given->request_count;
    uint64_t within = day->total->served - day->total->late;
    size_t by_transit = day->total->kinds[TRAVEL_TRANSIT].count;
    put(file, "Served    ");
    put_fixed(file, requests ? (int64_t)(1000 * within / requests) : 0, 1);
    fprintf(file, "%% within their limits, %.1f%% late; ",
            100 * ratio((double)day->total->late, (double)requests));
    if (by_transit > 0)
        fprintf(file, "%.1f%% took transit alone, ",
                100 * ratio((double)by_transit, (double)requests));
    fprintf(file, "%.1f%% %s all the way, %.1f%% were rejected\n",
            100 * ratio((double)day->total->walks, (double)requests), day->given->access.past_tense,
            100 * ratio((double)day->total->rejected, (double)requests));
    if (day->chosen->edge_times)
        fprintf(file, "Delayed   %zu rides came later than promised, as the streets changed\n",
                day->total->broken_promises);
}

static void print_journeys(FILE *file, const figures *total)
{
    const char *title = "Journeys";
    for (travel_kind kind = 0; kind < TRAVEL_KINDS; kind++) {
        const kind_figures *of_kind = &total->kinds[kind];
        if (!is_journey(kind) || of_kind->count == 0)
            continue;
        fprintf(file, "%-10s%zu %s", title, of_kind->count, kind_name(kind));
        put_sixtieths(file, ": trip ", of_kind->trip);
        put_sixtieths(file, ", wait at hubs ", of_kind->hub_wait);
        fprintf(file, " min; %.1f changes\n", of_kind->changes);
        title = "";
    }
}

static void print_group(FILE *file, const char *title, const group_figures *group,
                        const char *walked)
{
    size_t journeys = group->requests - group->rides - group->walks - group->rejected;
    fprintf(file, "%-10s%zu: %zu rode, ", title, group->requests, group->rides);
    if (journeys > 0)
        fprintf(file, "%zu made a journey, ", journeys);
    fprintf(file, "%zu %s, %zu rejected", group->walks, walked, group->rejected);
    put_sixtieths(file, "; wait ", group->wait_mean);
    put_sixtieths(file, " (95%: ", group->wait_p95);
    put(file, ") min\n");
}

/* Each of these lines shows only if the day has something for it. */
static void print_particulars(FILE *file, const figures *total, const char *walked)
{
    print_journeys(file, total);
    if (total->booked.requests > 0) {
        print_group(file, "Booked", &total->booked, walked);
        print_group(file, "Immediate", &total->immediate, walked);
    }
    if (total->holding_hours > 0)
        fprintf(file, "Holding   %.1f h in all, free for other work until a later stop\n",
                total->holding_hours);
    if (total->breaks > 0)
        fprintf(file, "Breaks    %zu, %.1f h in all; %.0f km of the empty driving led to them\n",
                total->breaks, total->break_hours, total->to_break_km);
    if (total->moves > 0)
        fprintf(file, "Moves     %zu, which were %.0f km of the empty driving\n", total->moves,
                total->move_km);
    if (total->snap_max > 0)
        fprintf(file, "Snapped   %.0f m from a position to its node (most: %.0f m)\n",
                total->snap_mean, total->snap_max);
}

static void print_cost(FILE *file, const study *day)
{
    const figures *total = day->total;
    fprintf(file,
            "Shifts    %.1f h, of which %.1f h in operation; at most %.0f km without a break\n",
            total->shift_hours, total->vehicle_hours, total->longest_km);
    if (!has_prices(day->chosen))
        return;
    double cost = cost_of_fleet(day->chosen, day->given->vehicle_count, total);
    fprintf(file, "Cost      %.2f", cost);
    if (total->served > 0)
        fprintf(file, ", or %.2f a ride", cost / (double)total->served);
    put(file, "\n");
}

static void print_sizing(FILE *file, const study *day)
{
    const fleet_curve *curve = day->curve;
    if (curve->found)
        fprintf(file, "Fleet     %zu is the smallest of %zu tried that carries",
                curve->taken.vehicles, curve->count);
    else
        fprintf(file, "Fleet     not even one of %zu vehicles carries", curve->taken.vehicles);
    fprintf(file, " %.1f%%", day->chosen->target_share / 10.0);
    put_sixtieths(file, " with 95% of waits within ", in_seconds(day->chosen->target_wait));
    put(file, " min\n");
    if (curve->taken.left_out > 0)
        fprintf(
            file,
            "          That share leaves out %zu whom no fleet carries, or who need none to keep "
            "their limit\n",
            curve->taken.left_out);
}

void print_summary(FILE *file, const study *day)
{
    const figures *total = day->total;
    print_outcomes(file, day);
    print_riders(file, total, day->given->access.word);
    print_vehicles(file, day);
    print_served(file, day);
    print_cost(file, day);
    print_particulars(file, total, day->given->access.past_tense);
    if (day->curve)
        print_sizing(file, day);
    fprintf(file, "Dispatch  %.1f us a request", total->dispatch_mean);
    if (day->record->microseconds)
        fprintf(file, " (99%%: %.1f)", total->dispatch_p99);
    fprintf(file, " by %s on %s; prepared in %.2f s\n", method_name(day->record->options.method),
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
