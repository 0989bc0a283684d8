/* Vehicles on a move, with nothing paid ahead. Following each from node to node would cost more
 * than the searches do. So their spans are all renewed together, in one pass every half minute of
 * the clock, and in between each says only between which two nodes of its path a vehicle is. */
#include "lib/methods/labels/index.h"

enum { RENEWAL_PERIOD = 32 * KARRI_SECOND };

static const waypoint *first_reached_from(const move_cursor *cursor, karri_time time)
{
    const waypoint *next = cursor->next;
    while (next < cursor->last && cursor->departure + next->distance < time)
        next++;
    return next;
}

/* A vehicle that waits for the host's report at the end of its move stays at its last node. */
static void follow_move(labels_index *self, span *item, span_owner *whose)
{
    move_cursor *cursor = &self->move_cursors.items[whose->slot];
    if (!cursor->next)
        return;
    const waypoint *next = cursor->next = first_reached_from(cursor, self->owner->fleet->now);
    const waypoint *farthest = first_reached_from(cursor, self->moves_hold_until);
    item->open.from = self->owner->ch->cells.cell[next->vertex];
    item->open.departure = since_epoch(self->epoch, cursor->departure + next->distance);
    whose->from = next->vertex;
    whose->arrival = since_epoch(self->epoch, cursor->departure + farthest->distance);
    self->longest_stretch = MAX(self->longest_stretch, farthest->distance - next->distance);
}

anchor moves_position(const labels_index *self, uint32_t slot, karri_time now)
{
    const move_cursor *cursor = &self->move_cursors.items[slot];
    const waypoint *next = cursor->next ? first_reached_from(cursor, now) : NULL;
    if (!next || cursor->departure >= now || cursor->departure + next->distance < now)
        return leg_start(fleet_route(self->owner->fleet, slot), 0, now);
    return (anchor){cursor->departure + next->distance, next->vertex};
}

void moves_enter(labels_index *self, uint32_t slot, uint32_t position)
{
    const route *vehicle = fleet_route(self->owner->fleet, slot);
    span_list *list = &self->lists.items[MOVES];
    move_cursor *cursor = &self->move_cursors.items[slot];
    *cursor = (move_cursor){.departure = vehicle->stops.items[0].departure};
    if (vehicle->path.count > 0) {
        cursor->next = vehicle->path.items;
        cursor->last = &vehicle->path.items[vehicle->path.count - 1];
    }
    list->owners.items[position].arrival = list->spans.items[position].open.departure;
    list->owners.items[position].flags = OWNER_IS_MOVING;
    follow_move(self, &list->spans.items[position], &list->owners.items[position]);
}

bool labels_index_follow_clock(void *index)
{
    enum { AHEAD = 8 };
    labels_index *self = index;
    const karri_time now = self->owner->fleet->now;
    if (now <= self->moves_hold_until)
        return true;
    self->longest_stretch = 0;
    self->moves_renewed_at = now;
    self->moves_hold_until = now + RENEWAL_PERIOD;
    const span_list *list = &self->lists.items[MOVES];
    const move_cursor *cursors = self->move_cursors.items;
    span_owner *owners = list->owners.items;
    for (size_t k = 0, count = list->spans.count; k < count; k++) {
        PREFETCH(&cursors[owners[MIN(k + AHEAD + AHEAD, count - 1)].slot]);
        PREFETCH(cursors[owners[MIN(k + AHEAD, count - 1)].slot].next);
        follow_move(self, &list->spans.items[k], &owners[k]);
    }
    return true;
}
