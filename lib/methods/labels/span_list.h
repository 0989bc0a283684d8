/* A flat array of spans for the scan kernels, with the leg that each stands for. */
#ifndef LIB_METHODS_LABELS_SPAN_LIST_H
#define LIB_METHODS_LABELS_SPAN_LIST_H

#include "lib/fleet/id_map.h"
#include "simd/scans.h"

/* Spans hold times in 32 bits, counted from an epoch that moves up before the clock is this far. */
#define EPOCH_LENGTH (UNREACHED / 4)

/* Clamping keeps a departure a lower bound, or leaves it in the past. */
static inline int32_t since_epoch(karri_time epoch, karri_time time)
{
    return (int32_t)clamp(time - epoch, -UNREACHED / 2, UNREACHED / 2);
}

/* Whose a span is, with copies of what the next stage needs: looking it up in the fleet would take
 * two cache misses in a row. */
typedef struct span_owner {
    uint32_t slot;
    uint32_t from; /* the vertex at which the span starts */
    /* For a leg: */
    uint32_t to;
    uint32_t leg;      /* counted from the start of the vehicle's plan */
    int32_t absorbs;   /* its length, plus the later waits for riders */
    int32_t route_end; /* since the epoch */
    uint32_t last_cell, dropoffs_after;
} span_owner;

/* Empty when zeroed. */
typedef struct span_list {
    ARRAY(span) spans;
    ARRAY(span_owner) owners;
} span_list;

static inline bool span_list_reserve(span_list *self, const karri_allocator *memory, size_t more)
{
    return ARRAY_RESERVE(memory, self->spans, self->spans.count + more) &&
           ARRAY_RESERVE(memory, self->owners, self->owners.count + more);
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
    return self->owners.items[at] = self->owners.items[--self->owners.count];
}

#endif
