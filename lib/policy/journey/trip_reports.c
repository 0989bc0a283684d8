/* A trip that runs late or not at all, and what that means for those who planned on it. */
#include "lib/base/errors.h"
#include "lib/policy/journey/journeys.h"
#include "lib/policy/journey/planner.h"

/* A `connect_by` that no party can meet. */
enum { NO_CONNECTION = -1 };

/* What has happened stays as it was. */
static void shift_stretch(karri_part *stretch, const karri_timetable *timetable, karri_time delay,
                          karri_time now)
{
    const trip_call *on = &timetable->calls.items[stretch->from_call];
    const karri_time start = timetable->epoch + delay;
    if (stretch->departure >= now) {
        stretch->departure = start + on->departure;
        stretch->connect_by =
            stretch->departure < now
                ? NO_CONNECTION
                : stretch->departure - timetable->stations.items[on->station].change;
    }
    stretch->arrival = MAX(start + timetable->calls.items[stretch->to_call].arrival, now);
}

/* Those aboard get off at the next call that lets them. A stretch is never a journey's last part.
 */
static void end_stretch(karri_part *stretch, const karri_timetable *timetable, karri_time now)
{
    const trip_call *calls = timetable->calls.items;
    if (stretch->departure >= now) {
        stretch->connect_by = NO_CONNECTION;
        return;
    }
    const karri_time start = stretch->arrival - calls[stretch->to_call].arrival;
    uint32_t off = stretch->from_call + 1;
    while (start + calls[off].arrival < now || call_has(&calls[off], KARRI_CALL_NO_ALIGHTING))
        off++;
    if (off == stretch->to_call)
        return;
    stretch->to_call = off;
    stretch->to_station = calls[off].station;
    stretch->to = timetable->stations.items[stretch->to_station].node;
    stretch->arrival = start + calls[off].arrival;
    stretch[1].connect_by = NO_CONNECTION;
}

karri_status journeys_report_trip(engine *self, uint32_t number, karri_time delay,
                                  karri_error *error)
{
    karri_fleet *fleet = self->fleet;
    journey_book *book = &fleet->journeys;
    const karri_timetable *timetable = self->journeys->timetable;
    if (!ARRAY_EXTEND(&fleet->memory, book->trip_delays, timetable->trip_count))
        return FAIL_NOMEM(error);
    journey_book_note_delay(book, number, delay);
    fleet->revision++;
    for (size_t index = 0; index < book->all.count; index++) {
        journey *each = &book->all.items[index];
        for (size_t k = 0; k + 1 < each->parts.count; k++) {
            karri_part *part = &each->parts.items[k];
            if (part->kind != KARRI_PART_TRIP || part->trip != number || part->arrival < fleet->now)
                continue;
            if (delay == KARRI_NEVER)
                end_stretch(part, timetable, fleet->now);
            else
                shift_stretch(part, timetable, delay, fleet->now);
            journey_retime(each);
            book->has_broken = true;
        }
    }
    return KARRI_OK;
}
