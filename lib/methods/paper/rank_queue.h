/* The queue of an upward search. Arcs only lead to higher ranks, so a search that takes ranks in
 * increasing order settles each once, in every lane, and a set of bits can stand in for a heap. */
#ifndef LIB_METHODS_PAPER_RANK_QUEUE_H
#define LIB_METHODS_PAPER_RANK_QUEUE_H

#include "ch/graph.h"

enum { WORD_BITS = 64, RANKS_PER_GROUP = WORD_BITS * WORD_BITS };

typedef struct rank_queue {
    uint64_t *words;  /* a bit for each rank */
    uint64_t *groups; /* a bit for each word that is not 0 */
    uint32_t group_count;
    uint32_t group; /* none before this one has a bit set */
} rank_queue;

static inline bool rank_queue_init(rank_queue *self, const karri_allocator *memory, uint32_t ranks)
{
    *self = (rank_queue){.group_count = ranks / RANKS_PER_GROUP + 1};
    self->words = memory_zeroed(memory, ranks / WORD_BITS + 1, sizeof *self->words);
    self->groups = memory_zeroed(memory, self->group_count, sizeof *self->groups);
    return self->words && self->groups;
}

static inline void rank_queue_free(rank_queue *self, const karri_allocator *memory)
{
    memory_release(memory, self->words);
    memory_release(memory, self->groups);
}

/* The rank must be above the last one taken, unless the queue has run empty since. */
static inline void rank_queue_add(rank_queue *self, uint32_t rank)
{
    self->groups[rank / RANKS_PER_GROUP] |= UINT64_C(1) << rank / WORD_BITS % WORD_BITS;
    self->words[rank / WORD_BITS] |= UINT64_C(1) << rank % WORD_BITS;
}

/* Removes the lowest rank. NO_VERTEX if there is none. */
static inline uint32_t rank_queue_take(rank_queue *self)
{
    while (self->groups[self->group] == 0) {
        if (++self->group == self->group_count) {
            self->group = 0;
            return NO_VERTEX;
        }
    }
    const uint32_t word = self->group * WORD_BITS + lowest_bit(self->groups[self->group]);
    const uint32_t rank = word * WORD_BITS + lowest_bit(self->words[word]);
    self->words[word] &= self->words[word] - 1;
    self->groups[self->group] &= self->groups[self->group] - (self->words[word] == 0);
    return rank;
}

static inline void rank_queue_clear(rank_queue *self)
{
    while (rank_queue_take(self) != NO_VERTEX) {
    }
}

#endif
