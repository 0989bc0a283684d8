/* Looks for the usual causes of a day that runs without an error and yet serves few: shifts and
 * requests at different times, and vehicles that cannot get out of where they are. */
#include "warnings.h"

#include "fail.h"
#include "shifts.h"

#include <stdlib.h>

static int by_start(const void *one, const void *other)
{
    const shift *a = one, *b = other;
    return (a->start > b->start) - (a->start < b->start);
}

/* The shifts in order of their start, each with the latest end of those up to it. For free(). */
static shift *sort_shifts(const inputs *given)
{
    shift *shifts = allocate(given->vehicle_count, sizeof *shifts);
    for (size_t i = 0; i < given->vehicle_count; i++)
        shifts[i] = (shift){given->vehicles[i].vehicle.start, given->vehicles[i].vehicle.end};
    qsort(shifts, given->vehicle_count, sizeof *shifts, by_start);
    for (size_t i = 1; i < given->vehicle_count; i++)
        if (shifts[i].end < shifts[i - 1].end)
            shifts[i].end = shifts[i - 1].end;
    return shifts;
}

static bool is_anyone_on_shift(const shift *shifts, size_t count, karri_time time)
{
    size_t started = 0;
    for (size_t beyond = count; started < beyond;) {
        size_t middle = started + (beyond - started) / 2;
        if (shifts[middle].start <= time)
            started = middle + 1;
        else
            beyond = middle;
    }
    return started > 0 && shifts[started - 1].end > time;
}

static void warn_of_missing_shifts(const study *day)
{
    size_t vehicles = day->given->vehicle_count, requests = day->given->request_count, missed = 0;
    shift *shifts = sort_shifts(day->given);
    karri_time example = 0;
    for (size_t i = 0; i < requests; i++) {
        karri_time sets_out = day->record->decisions[i].sets_out;
        if (!is_anyone_on_shift(shifts, vehicles, sets_out) && missed++ == 0)
            example = sets_out;
    }
    if (missed > requests / 2 && vehicles == 0)
        notice("warning: no vehicle is on shift for any request: the fleet is empty");
    else if (missed > requests / 2)
        notice("warning: no vehicle is on shift for %zu of the %zu requests, the first at %.0f s; "
               "the shifts start at %.0f s. Do the two files share a clock and a day?",
               missed, requests, in_seconds(example), in_seconds(shifts[0].start));
    free(shifts);
}

/* Where each vehicle ends its day. For free(). */
static karri_node *list_last_places(const study *day)
{
    karri_node *places = allocate(day->given->vehicle_count, sizeof *places);
    for (size_t i = 0; i < day->given->vehicle_count; i++)
        places[i] = day->given->vehicles[i].vehicle.node;
    for (size_t i = 0; i < day->past->leg_count; i++)
        places[day->past->legs[i].vehicle] = day->past->legs[i].to;
    return places;
}

static void warn_of_stranded_vehicles(const study *day)
{
    const inputs *given = day->given;
    karri_node *places = list_last_places(day);
    size_t stranded = 0, first = 0;
    for (size_t i = 0; i < given->vehicle_count; i++)
        if (given->roads[places[i]].refuge != places[i] && stranded++ == 0)
            first = i;
    if (stranded > 0)
        notice("warning: %zu of %zu vehicles ended the day stranded, with no road back to the main "
               "roads, such as '%s' at '%s'; --all-roads allowed that",
               stranded, given->vehicle_count, given->vehicles[first].name,
               place_at(given, places[first]).name);
    free(places);
}

static void warn_of_missed_targets(const study *day)
{
    if (!day->curve || day->curve->found)
        return;
    const fleet_trial *largest = &day->curve->taken;
    notice("no fleet meets the targets, so the outputs are those of a vehicle for each request: "
           "%.1f%% are carried, %.1f%% walk, %.1f%% are rejected, and 95%% wait up to %.1f s",
           100 * largest->served_share, 100 * largest->walk_share, 100 * largest->rejected_share,
           largest->wait_p95);
}

void warn_about(const study *day)
{
    warn_of_missed_targets(day);
    warn_of_missing_shifts(day);
    warn_of_stranded_vehicles(day);
}
