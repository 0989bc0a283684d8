/* When each vehicle next needs attention: a min-heap by time, then vehicle number. */
#ifndef LIB_FLEET_TIMERS_H
#define LIB_FLEET_TIMERS_H

#include "ch/base/memory.h"
#include "simd/basics.h"

#define TIMER_CHILDREN 4

typedef struct timer {
    karri_time time;
    uint32_t number, slot;
} timer;

/* Empty when zeroed. */
typedef struct timers {
    ARRAY(timer) heap;
    ARRAY(uint32_t) position; /* of each slot, plus one; 0 if it has no timer */
} timers;

/* Makes room for the slots below `slots`. */
bool timers_reserve(timers *self, const karri_allocator *memory, size_t slots);
void timers_free(timers *self, const karri_allocator *memory);

/* Sets a slot's timer, or clears it if the time is KARRI_NEVER. */
void timers_set(timers *self, timer next);

/* Starts loading what setting a slot's timer reads first. */
static inline void timers_prefetch_position(const timers *self, uint32_t slot)
{
    PREFETCH(&self->position.items[slot]);
}

/* Writes the slots of the timers that are due by then, and returns their number; or, if there are
 * more than `most`, so many of them and a number above it. */
size_t timers_list_due(const timers *self, karri_time time, uint32_t *slots, size_t most);

/* The earliest timer if it is due, or NULL. */
static inline const timer *timers_due(const timers *self, karri_time now)
{
    return self->heap.count > 0 && self->heap.items[0].time <= now ? self->heap.items : NULL;
}

#endif
