#include "journeys.h"

#include "fail.h"

typedef struct part_range {
    size_t first, count;
    bool is_stranded;
} part_range;

journey_log journey_log_new(const inputs *given)
{
    return (journey_log){.ranges = allocate(given->request_count, sizeof(part_range))};
}

void journey_log_free(journey_log *self)
{
    free(self->parts);
    free(self->ranges);
}

static void copy_parts(journey_log *self, const karri_dispatcher *dispatcher, karri_id request)
{
    part_range *range = &self->ranges[request];
    range->count = 0;
    karri_status status =
        karri_get_journey(dispatcher, request, NULL, 0, &range->count, &last_error);
    if (range->is_stranded && range->count == 0) /* before it set out */
        return;
    check(status);
    range->first = self->count;
    for (; self->count < range->first + range->count; self->count++)
        self->parts = with_room(self->parts, self->count, &self->capacity, sizeof *self->parts);
    self->parts[range->first].size = sizeof *self->parts;
    check(karri_get_journey(dispatcher, request, &self->parts[range->first], range->count,
                            &range->count, &last_error));
}

void journey_log_note(journey_log *self, const karri_dispatcher *dispatcher,
                      const karri_decision *decision)
{
    if (decision->outcome == KARRI_OUTCOME_JOURNEY)
        copy_parts(self, dispatcher, decision->request);
}

void journey_log_note_event(journey_log *self, const karri_dispatcher *dispatcher,
                            const karri_event *event)
{
    if (event->kind != KARRI_EVENT_JOURNEY_REPLANNED && event->kind != KARRI_EVENT_HANDED_BACK)
        return;
    self->lost_connections++;
    self->ranges[event->request].is_stranded |= event->kind == KARRI_EVENT_HANDED_BACK;
    copy_parts(self, dispatcher, event->request);
}

bool is_stranded(const journey_log *self, size_t request)
{
    return self->ranges[request].is_stranded;
}

part_list journey_parts(const journey_log *self, size_t request)
{
    part_range range = self->ranges[request];
    return (part_list){range.count > 0 ? &self->parts[range.first] : NULL, range.count};
}

karri_station station_at(const inputs *given, uint32_t station)
{
    karri_station found = {.size = sizeof found};
    check(karri_timetable_get_station(given->timetable, station, &found, &last_error));
    return found;
}

karri_call call_at(const inputs *given, size_t call)
{
    karri_call found = {.size = sizeof found};
    check(karri_timetable_get_call(given->timetable, call, &found, &last_error));
    return found;
}
