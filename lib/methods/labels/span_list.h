/* Flat arrays of spans for the scans, with the leg that each stands for. */
#ifndef LIB_METHODS_LABELS_SPAN_LIST_H
#define LIB_METHODS_LABELS_SPAN_LIST_H

#include "ch/base/memory.h"
#include "simd/scans.h"

#include <string.h>

/* Spans hold times in 32 bits, counted from an epoch that moves up before the clock is this far. */
#define EPOCH_LENGTH (UNREACHED / 4)

/* The latest time that a span can hold. It stands for any later one too. */
#define FAR_FUTURE (UNREACHED / 2)

_Static_assert(KARRI_MAX_LEAD + KARRI_MAX_RADIUS < FAR_FUTURE - EPOCH_LENGTH,
               "a booking is never in the far future");

/* Clamping keeps a departure a lower bound, or leaves it in the past. */
static inline int32_t since_epoch(karri_time epoch, karri_time time)
{
    return (int32_t)clamp(time - epoch, -FAR_FUTURE, FAR_FUTURE);
}

/* A list holds one kind. All kinds have `from` and `departure` in the same place. */
typedef union span {
    leg_span leg;
    gap_span gap;
    open_span open;
} span;

_Static_assert(sizeof(span) == 16, "a list of spans is a list of any one kind");

enum {
    OWNER_IS_QUEUE = 1,     /* `slot` is the root of a depot's queue */
    OWNER_KNOWS_TOUR = 2,   /* the fields about its tour are set */
    OWNER_TOUR_IS_OPEN = 4, /* an open leg follows the tour, and not a gap */
    OWNER_IS_MOVING = 8     /* its next node is reached between its departure and `arrival` */
};

/* Whose a span is, with copies of what the next stage needs: looking it up in the fleet would take
 * two cache misses in a row. */
typedef struct span_owner {
    uint32_t slot;
    uint32_t from, to;    /* vertices */
    uint16_t stops_after; /* in its route; unlike its place, this outlasts the stops before it */
    uint16_t top_speed;   /* of its leg and, if it knows its tour, of that too */
    /* About the leg's end, and the rest of the tour from there: */
    int32_t arrival, tour_end; /* since the epoch */
    uint16_t waits, last_cell, last_stay;
    uint8_t dropoffs; /* or fewer */
    uint8_t flags;
} span_owner;

/* Empty when zeroed. */
typedef struct span_list {
    ARRAY(span) spans;
    ARRAY(span_owner) owners;
    int32_t top_speed; /* of all legs since it was last empty */
} span_list;

/* Makes room for one more. A scan's padding is spans that have been removed, or zeros. */
static inline bool span_list_reserve(span_list *self, const karri_allocator *memory)
{
    const size_t count = self->spans.count, padded = padded_lanes((uint32_t)count + 1);
    if (padded > self->spans.capacity) {
        if (!ARRAY_RESERVE(memory, self->spans, padded))
            return false;
        memset(&self->spans.items[count], 0, (self->spans.capacity - count) * sizeof(span));
    }
    return ARRAY_RESERVE(memory, self->owners, count + 1);
}

static inline void span_list_free(span_list *self, const karri_allocator *memory)
{
    memory_release(memory, self->spans.items);
    memory_release(memory, self->owners.items);
}

/* Returns the position of a new span, for the caller to fill in with its owner. */
static inline uint32_t span_list_grow(span_list *self)
{
    self->spans.count++;
    return (uint32_t)self->owners.count++;
}

/* Moves the last span into the gap, and returns its owner, who must note the new position. */
static inline span_owner span_list_remove(span_list *self, uint32_t at)
{
    self->spans.items[at] = self->spans.items[--self->spans.count];
    self->top_speed = self->spans.count > 0 ? self->top_speed : 0;
    return self->owners.items[at] = self->owners.items[--self->owners.count];
}

#endif
