/* Adds the breaks, and explains one that does not fit in the files' own names and times. They come
 * in order and before any rider, so each goes to the end of its vehicle's route. */
#include "breaks.h"

#include "fail.h"
#include "figures.h"

#include <stdio.h>

static karri_stop last_stop(const karri_dispatcher *dispatcher, karri_id vehicle)
{
    size_t count = 0;
    check(karri_get_stops(dispatcher, vehicle, NULL, 0, &count, &last_error));
    karri_stop *stops = allocate(count, sizeof *stops);
    stops[0].size = sizeof *stops;
    check(karri_get_stops(dispatcher, vehicle, stops, count, &count, &last_error));
    karri_stop last = stops[count - 1];
    free(stops);
    return last;
}

static karri_time drive_time(const karri_ch *ch, karri_node from, karri_node to)
{
    karri_query *query = NULL;
    karri_time drive = 0;
    check(karri_query_new(&query, ch, &last_error));
    check(karri_query_time(query, KARRI_DRIVE, from, to, &drive, &last_error));
    karri_query_free(query);
    return drive;
}

/* Writes why the library has just refused a break. */
static void explain(char *cause, size_t size, const karri_dispatcher *dispatcher,
                    const karri_ch *ch, const inputs *given, const karri_break *refused)
{
    karri_stop before = last_stop(dispatcher, refused->vehicle);
    const char *from = place_at(given, before.node).name;
    karri_time drive = drive_time(ch, before.node, refused->node);
    if (drive == KARRI_NEVER) {
        snprintf(cause, size, "no road leads there from '%s'", from);
        return;
    }
    karri_time arrival = before.departure + drive;
    karri_time over =
        (arrival > refused->earliest ? arrival : refused->earliest) + refused->duration;
    karri_time shift_end = given->vehicles[refused->vehicle].vehicle.end;
    if (arrival > refused->latest)
        snprintf(cause, size,
                 "leaving '%s' at %.1f s it arrives at %.1f s, after the latest, %.1f s", from,
                 in_seconds(before.departure), in_seconds(arrival), in_seconds(refused->latest));
    else if (over > shift_end)
        snprintf(cause, size, "it would be over at %.1f s, after the shift ends at %.1f s",
                 in_seconds(over), in_seconds(shift_end));
    else
        snprintf(cause, size, "%s", last_error.message);
}

static int compare_numbers(int64_t one, int64_t other)
{
    return (one > other) - (one < other);
}

/* A break's id is its place in the order of `earliest`. */
static int by_vehicle(const void *one, const void *other)
{
    const karri_break *a = one, *b = other;
    int order = compare_numbers((int64_t)a->vehicle, (int64_t)b->vehicle);
    return order ? order : compare_numbers((int64_t)a->id, (int64_t)b->id);
}

static int by_latest(const void *one, const void *other)
{
    const karri_break *a = one, *b = other;
    return a->latest != b->latest ? compare_numbers(a->latest, b->latest) : by_vehicle(a, b);
}

/* Gives the number of breaks before the first that is refused. The library orders them by
 * `earliest`, so each opens no sooner than the one before, which it has to follow anyway. */
static size_t add_in_order(karri_dispatcher *dispatcher, const karri_break *breaks, size_t count)
{
    karri_time opens = 0;
    for (size_t i = 0; i < count; i++) {
        karri_break added = breaks[i];
        opens = added.earliest = added.earliest > opens ? added.earliest : opens;
        if (karri_add_break(dispatcher, &added, &last_error) != KARRI_OK)
            return i;
    }
    return count;
}

/* A wide window may open before a narrow one, and still have to come after it. */
static void add_vehicles_breaks(karri_dispatcher *dispatcher, const karri_ch *ch,
                                const inputs *given, karri_break *breaks, size_t count)
{
    size_t taken = add_in_order(dispatcher, breaks, count);
    if (taken == count)
        return;
    karri_break refused = breaks[taken];
    char cause[sizeof last_error.message];
    explain(cause, sizeof cause, dispatcher, ch, given, &refused);
    while (taken-- > 0)
        check(karri_remove_break(dispatcher, refused.vehicle, breaks[taken].id, &last_error));
    qsort(breaks, count, sizeof *breaks, by_latest);
    if (add_in_order(dispatcher, breaks, count) < count)
        fail("%s: vehicle '%s' cannot take its break at '%s' from %.1f s: %s",
             given->breaks_path ? given->breaks_path : "--depot",
             given->vehicles[refused.vehicle].name, place_at(given, refused.node).name,
             in_seconds(refused.earliest), cause);
}

void add_breaks(karri_dispatcher *dispatcher, const karri_ch *ch, const inputs *given)
{
    karri_break *breaks = allocate(given->break_count, sizeof *breaks);
    for (size_t i = 0; i < given->break_count; i++)
        breaks[i] = given->breaks[i];
    qsort(breaks, given->break_count, sizeof *breaks, by_vehicle);
    for (size_t first = 0, end = 0; first < given->break_count; first = end) {
        while (end < given->break_count && breaks[end].vehicle == breaks[first].vehicle)
            end++;
        add_vehicles_breaks(dispatcher, ch, given, breaks + first, end - first);
    }
    free(breaks);
}
