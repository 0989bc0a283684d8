/* The drives to a place from a few far-flung others, the beacons. Two places are at least as far
 * apart as their drives from any beacon differ, and seldom much farther. They are worked out on
 * first use, since a short search looks at few places. For one thread.
 *
 * Nothing here depends on coordinates or on what a hierarchy has precomputed, so every method gets
 * the same answers. */
#ifndef LIB_POLICY_IMPROVE_BEARINGS_H
#define LIB_POLICY_IMPROVE_BEARINGS_H

#include "lib/policy/improve/problem.h"

enum { BEACONS = 8 };

typedef struct bearings {
    int16_t from_beacon[BEACONS]; /* in whole seconds, as far as they fit */
    uint32_t vertex;              /* NO_VERTEX in a free entry */
} bearings;

/* A hash table with linear probing, and with room for all of a problem's places. */
typedef struct bearing_table {
    ch_query *road;
    uint32_t beacons[BEACONS];
    bearings *entries;
    uint32_t bits;
} bearing_table;

/* The problem must have a ride. False if memory runs out; `self` can be freed either way. */
bool bearing_table_init(bearing_table *self, const problem *given, ch_query *road);
void bearing_table_free(bearing_table *self, const karri_allocator *memory);

/* Fills the free entry at which a lookup has ended. */
void bearing_table_learn(const bearing_table *self, bearings *entry, uint32_t vertex);

/* For a stop of the problem's drafts, or a meeting point of its rides. */
static inline const bearings *bearings_of(bearing_table *self, uint32_t vertex)
{
    const size_t mask = ((size_t)1 << self->bits) - 1;
    for (size_t at = vertex * UINT32_C(0x9e3779b9) >> (32 - self->bits);; at = (at + 1) & mask) {
        bearings *entry = &self->entries[at];
        if (entry->vertex == NO_VERTEX)
            bearing_table_learn(self, entry, vertex);
        if (entry->vertex == vertex)
            return entry;
    }
}

/* No drive between the two is shorter. */
static inline int32_t least_length(const bearings *from, const bearings *to)
{
    int16_t most = 1; /* rounding may have added a second */
    for (int b = 0; b < BEACONS; b++) {
        const int16_t more = (int16_t)(to->from_beacon[b] - from->from_beacon[b]);
        most = more > most ? more : most;
    }
    return (int32_t)((most - 1) * KARRI_SECOND);
}

#endif
