#include "lib/methods/paper/last_stop_buckets.h"

bool last_stop_buckets_init(last_stop_buckets *self, const fleet_index *owner, bool sorted,
                            bool at_all_hubs)
{
    *self = (last_stop_buckets){.at_all_hubs = at_all_hubs};
    return buckets_init(&self->entries, owner, sorted);
}

void last_stop_buckets_free(last_stop_buckets *self)
{
    memory_release(self->entries.owner->memory, self->ends.items);
    buckets_free(&self->entries);
}

bool last_stop_buckets_update(last_stop_buckets *self, climber *searches, uint32_t slot)
{
    const fleet_index *owner = self->entries.owner;
    if (!ARRAY_EXTEND(owner->memory, self->ends, (size_t)slot + 1))
        return false;
    const route *vehicle = fleet_route(owner->fleet, slot);
    route_end *end = &self->ends.items[slot];
    const anchor last = vehicle->closed
                            ? (anchor){.vertex = NO_VERTEX}
                            : indexed_start(vehicle, last_stop(vehicle), owner->fleet->now);
    if (last.vertex != end->vertex) {
        buckets_withdraw(&self->entries, slot);
        end->entered = false;
    }
    end->departure = last.time;
    end->vertex = last.vertex;
    if (end->entered || vehicle->closed)
        return true;
    const label_entry own = {searches->ch->rank[last.vertex], 0};
    const label hubs =
        self->at_all_hubs ? climb_pruned(searches, FORWARD, last.vertex) : (label){&own, 1};
    end->entered = buckets_enter(&self->entries, slot, hubs, 0);
    return end->entered;
}
