/* The last stop of every vehicle in service, as a span in the list of its cell's region. Its
 * `grace` is 1 if a pickup could join the stop, its `to` holds the seats, and its `leeway` the end
 * of the shift.
 *
 * Vehicles that stand idle at one vertex form a queue in order of number, and only its head has a
 * span, with seats and an end that none of them exceeds. A depot then costs a search no more than
 * one vehicle does. */
#ifndef LIB_METHODS_LABELS_LAST_STOP_INDEX_H
#define LIB_METHODS_LABELS_LAST_STOP_INDEX_H

#include "lib/insert/search.h"
#include "lib/methods/labels/span_list.h"

typedef struct indexed_last_stop {
    uint32_t vertex, number;
    uint32_t position;       /* in its region's list, if it has a span */
    uint32_t previous, next; /* slots, in a ring, if it is in a queue */
    bool has_span, in_queue;
} indexed_last_stop;

typedef struct last_stop_index {
    span_list *regions;
    uint32_t region_count;
    uint32_t *head_after;              /* for each vertex: its queue's first slot plus one, or 0 */
    ARRAY(indexed_last_stop) vehicles; /* by slot */
} last_stop_index;

/* On failure `self` can still be freed. */
bool last_stop_index_init(last_stop_index *self, const search *owner);
void last_stop_index_free(last_stop_index *self, const karri_allocator *memory);

bool last_stop_index_update(last_stop_index *self, const search *owner, karri_time epoch,
                            uint32_t slot);

/* False only if none of a span's vehicles seats the party and works until `done`, since the epoch.
 */
static inline bool span_may_serve(const span *item, uint32_t riders, karri_time done)
{
    return item->to >= riders && item->leeway >= MIN(done, INT32_MAX);
}

/* The vehicle behind this one in its queue, or NO_SLOT. */
static inline uint32_t next_in_queue(const last_stop_index *self, uint32_t slot)
{
    const indexed_last_stop *entry = &self->vehicles.items[slot];
    return entry->in_queue && !self->vehicles.items[entry->next].has_span ? entry->next : NO_SLOT;
}

#endif
