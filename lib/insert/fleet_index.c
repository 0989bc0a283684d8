#include "lib/insert/fleet_index.h"

#include <string.h>

fleet_index *fleet_index_new(const karri_fleet *fleet, const karri_ch *ch, const model_rules *rules,
                             const search_settings *settings)
{
    fleet_index *self = memory_allocate(&fleet->memory, 1, sizeof *self);
    if (!self)
        return NULL;
    *self = (fleet_index){.memory = &fleet->memory,
                          .fleet = fleet,
                          .ch = ch,
                          .rules = *rules,
                          .settings = *settings,
                          .kernels = kernels_choose(settings->uses_avx2),
                          .upkeep = profile_new(false),
                          .least_stop_time = rules->stop_time};
    self->upkeep.current = PHASE_UPDATE;
    self->of_method = settings->method->index_new(self);
    if (self->of_method)
        return self;
    fleet_index_free(self);
    return NULL;
}

void fleet_index_free(fleet_index *self)
{
    if (!self)
        return;
    if (self->of_method)
        self->settings.method->index_free(self->of_method);
    roster_free(&self->roster, self->memory);
    memory_release(self->memory, self->positions.items);
    memory_release(self->memory, self);
}

void fleet_index_log_all(karri_fleet *fleet)
{
    for (uint32_t slot = 0; slot < fleet->vehicles.count; slot++) {
        fleet->vehicles.items[slot].indexed_tail = 0;
        fleet_log_change(fleet, slot);
    }
}

static bool renew(fleet_index *self, karri_fleet *fleet)
{
    const method *calls = self->settings.method;
    void *fresh = calls->index_new(self);
    if (!fresh)
        return false;
    calls->index_free(self->of_method);
    self->of_method = fresh;
    fleet_index_log_all(fleet);
    return true;
}

static bool work_off_log(fleet_index *self, karri_fleet *fleet)
{
    uint32_t *slots = fleet->changed.items;
    size_t done = 0;
    for (size_t k = 0; k < fleet->changed.count; k++)
        if (slots[k] < self->roster.listed.count)
            PREFETCH(&self->roster.listed.items[slots[k]]);
    for (; done < fleet->changed.count; done++) {
        if (!roster_update(&self->roster, self->memory, slots[done],
                           fleet_route(fleet, slots[done])) ||
            !self->settings.method->index_update(self->of_method, slots[done]))
            break;
        fleet->vehicles.items[slots[done]].listed = false;
        fleet->vehicles.items[slots[done]].indexed_tail = UINT16_MAX;
    }
    fleet->changed.count -= done;
    if (fleet->changed.count > 0)
        memmove(slots, &slots[done], fleet->changed.count * sizeof *slots);
    return fleet->changed.count == 0;
}

bool fleet_index_update(fleet_index *self, karri_fleet *fleet, karri_time stop_time)
{
    const method *calls = self->settings.method;
    if (stop_time < self->least_stop_time) {
        self->least_stop_time = 0;
        fleet_index_log_all(fleet);
    }
    if (calls->index_is_outgrown && calls->index_is_outgrown(self->of_method) &&
        !renew(self, fleet))
        return false;
    return ARRAY_EXTEND(self->memory, self->positions, fleet->vehicles.count) &&
           work_off_log(self, fleet) &&
           (!calls->index_follow_clock || calls->index_follow_clock(self->of_method));
}

void fleet_index_note_position(fleet_index *self, karri_fleet *fleet, cached_position seen)
{
    route *vehicle = &fleet->vehicles.items[seen.slot];
    self->positions.items[seen.slot] = seen;
    if (!self->settings.method->updates_quickly || vehicle->stops.count == 0)
        return;
    vehicle->indexed_tail = (uint16_t)MIN(vehicle->indexed_tail, last_stop(vehicle));
    fleet_log_change(fleet, seen.slot);
}
