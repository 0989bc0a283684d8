/* The random numbers of the search for a better plan. They are integers, so that a seed means the
 * same on every machine. Never roll twice in one expression: C leaves the order open. */
#ifndef LIB_POLICY_IMPROVE_DICE_H
#define LIB_POLICY_IMPROVE_DICE_H

#include "lib/network/hash.h"

#include <stdbool.h>

typedef struct random_stream {
    uint64_t seed, rolls;
} random_stream;

static inline random_stream random_start(uint64_t seed)
{
    return (random_stream){.seed = hash_word(0, seed)};
}

/* Uniform in 0 to count - 1, for a count from 1 to 2^32. */
static inline uint32_t random_below(random_stream *self, uint64_t count)
{
    return (uint32_t)((hash_word(self->seed, self->rolls++) >> 32) * count >> 32);
}

static inline bool random_chance(random_stream *self, uint32_t percent)
{
    return random_below(self, 100) < percent;
}

#endif
