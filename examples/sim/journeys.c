#include "journeys.h"

#include "fail.h"

typedef struct part_range {
    size_t first, count;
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

void journey_log_note(journey_log *self, const karri_dispatcher *dispatcher,
                      const karri_decision *decision)
{
    if (decision->outcome != KARRI_OUTCOME_JOURNEY)
        return;
    part_range *range = &self->ranges[decision->request];
    check(karri_get_journey(dispatcher, decision->request, NULL, 0, &range->count, &last_error));
    range->first = self->count;
    for (; self->count < range->first + range->count; self->count++)
        self->parts = with_room(self->parts, self->count, &self->capacity, sizeof *self->parts);
    self->parts[range->first].size = sizeof *self->parts;
    check(karri_get_journey(dispatcher, decision->request, &self->parts[range->first], range->count,
                            &range->count, &last_error));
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
