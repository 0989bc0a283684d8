/* The record of recent demand: where and when the latest requests set out, served or not.
 *
 * It is a ring of fixed size, so that noting a request cannot fail. It is no part of the plan: no
 * search reads it, and a change to it makes no quote stale. */
#ifndef LIB_FLEET_DEMAND_H
#define LIB_FLEET_DEMAND_H

#include "ch/base/memory.h"

enum { DEMAND_CAPACITY = 8192 };

/* A booking made further ahead is left out. A vehicle can come for it from anywhere, so it is no
 * reason to keep one near. */
#define DEMAND_LONGEST_LEAD (1200 * KARRI_SECOND)

typedef struct trip_start {
    karri_time time;
    uint32_t vertex;
} trip_start;

typedef struct demand_record {
    trip_start *ring; /* DEMAND_CAPACITY of them, once the fleet has a dispatcher */
    uint32_t count, next;
    karri_id latest_request;
} demand_record;

/* Allocates the ring, unless it is there. False if memory runs out. */
bool demand_reserve(demand_record *self, const karri_allocator *memory);

/* Adds an entry, in place of the oldest if the ring is full. */
void demand_push(demand_record *self, trip_start start);

/* Adds a request, unless it is booked far ahead or is the latest one asked again. */
void demand_note(demand_record *self, karri_id request, trip_start start, karri_time now);

/* Entry k of `count`, in the order of adding. */
static inline trip_start demand_at(const demand_record *self, uint32_t k)
{
    return self->ring[(self->next + DEMAND_CAPACITY - self->count + k) % DEMAND_CAPACITY];
}

#endif
