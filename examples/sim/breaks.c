/* Adds the breaks, and explains one that does not fit in the files' own names and times. They come
 * in order and before any rider, so each goes to the end of its vehicle's route. */
#include "breaks.h"

#include "fail.h"
#include "figures.h"

#include <stdio.h>
#include <stdlib.h>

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

void add_breaks(karri_dispatcher *dispatcher, const karri_ch *ch, const inputs *given,
                const char *path)
{
    for (size_t i = 0; i < given->break_count; i++) {
        const karri_break *added = &given->breaks[i];
        if (karri_add_break(dispatcher, added, &last_error) == KARRI_OK)
            continue;
        char cause[sizeof last_error.message];
        explain(cause, sizeof cause, dispatcher, ch, given, added);
        fail("%s: vehicle '%s' cannot take its break at '%s' from %.1f s: %s", path,
             given->vehicles[added->vehicle].name, place_at(given, added->node).name,
             in_seconds(added->earliest), cause);
    }
}
