#include "lib/fleet/demand.h"

bool demand_reserve(demand_record *self, const karri_allocator *memory)
{
    if (!self->ring)
        self->ring = memory_allocate(memory, DEMAND_CAPACITY, sizeof *self->ring);
    return self->ring != NULL;
}

void demand_push(demand_record *self, trip_start start)
{
    self->ring[self->next] = start;
    self->next = (self->next + 1) % DEMAND_CAPACITY;
    if (self->count < DEMAND_CAPACITY)
        self->count++;
}

static bool repeats_latest(const demand_record *self, karri_id request, trip_start start)
{
    if (self->count == 0 || request != self->latest_request)
        return false;
    const trip_start latest = demand_at(self, self->count - 1);
    return latest.time == start.time && latest.vertex == start.vertex;
}

void demand_note(demand_record *self, karri_id request, trip_start start, karri_time now)
{
    if (start.time > now + DEMAND_LONGEST_LEAD || repeats_latest(self, request, start))
        return;
    demand_push(self, start);
    self->latest_request = request;
}
