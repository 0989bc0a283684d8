/* The free vehicles at one vertex, of which the first is nearly always the only one worth a try. */
#include "lib/insert/ranking.h"
#include "lib/methods/labels/finder.h"

static int32_t longest_way_to_break(labels_finder *self, const route *vehicle)
{
    const int32_t *row = search_row(self->owner, FROM_DROPOFFS, vehicle->stops.items[1].vertex);
    int32_t longest = row ? 0 : UNREACHED;
    for (uint32_t d = 0; row && d < self->owner->request.dropoffs.count; d++)
        longest = MAX(longest, row[d]);
    return longest;
}

/* Whether a free vehicle has the time for every option that is as cheap as the best. An insertion
 * pays for all the time from when the party is ready. */
static bool has_ample_time(labels_finder *self, const route *vehicle)
{
    const search *owner = self->owner;
    const point_set *pickups = &owner->request.pickups;
    const karri_time ready = owner->terms.sets_out + pickups->walks.items[pickups->count - 1];
    const karri_time done = latest_finish(MAX(owner->terms.now, ready), owner->best.cost);
    if (vehicle->stops.count == 1)
        return done <= vehicle->end;
    const karri_time due = vehicle->stops.items[1].arrival;
    if (done > due)
        return false;
    const int32_t length = longest_way_to_break(self, vehicle);
    return is_drivable(vehicle->traffic, length) && reach(vehicle->traffic, done, length) <= due;
}

static size_t vehicles_wanted(const search *owner)
{
    if (owner->ranking)
        return owner->ranking->wanted;
    return owner->collect ? 2 : 1;
}

/* Each round of a widening search meets a queue again. In traffic an earlier one may have pruned at
 * too low a speed, and an earlier band had other points. */
static bool is_ranked_for_good(const search *owner, uint32_t slot)
{
    return owner->ranking && !owner->terms.traffic && !owner->request.is_banded &&
           route_at(owner, slot)->stops.count == 1 &&
           id_map_find(&owner->ranking->place_of_slot, slot) != NO_SLOT;
}

/* Vehicles further back lose a tie, and are no cheaper. So one can win only if it is allowed, or
 * has the time, where those before it are not or have not. */
void try_queue(labels_finder *self, uint32_t root, const int32_t *to_pickups)
{
    search *owner = self->owner;
    const queue_node *nodes = self->index->queue_nodes.items;
    karri_time longest_shift = -1; /* of those tried that have no break */
    const size_t most = vehicles_wanted(owner);
    size_t wanted = most;
    uint32_t slot = queue_first_from(nodes, root, 0);
    for (; slot != NO_SLOT; slot = queue_first_from(nodes, root, nodes[slot].number + 1)) {
        const route *vehicle = route_at(owner, slot);
        if (!search_allows(owner, slot) || open_leg_closes(vehicle, 0) <= longest_shift)
            continue;
        if (!is_ranked_for_good(owner, slot))
            try_open_leg(owner, slot, 0, to_pickups);
        if (queue_has_one(nodes, root) || (has_ample_time(self, vehicle) && --wanted == 0))
            return;
        if (vehicle->stops.count == 1 && most == 1)
            longest_shift = vehicle->end;
    }
}
