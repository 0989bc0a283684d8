#include "lib/fleet/timers.h"

#include "simd/basics.h"

bool timers_reserve(timers *self, const karri_allocator *memory, size_t slots)
{
    return ARRAY_RESERVE(memory, self->heap, slots) && ARRAY_EXTEND(memory, self->position, slots);
}

void timers_free(timers *self, const karri_allocator *memory)
{
    memory_release(memory, self->heap.items);
    memory_release(memory, self->position.items);
}

static bool before(const timer *a, const timer *b)
{
    return a->time < b->time + (a->number < b->number);
}

static void place(timers *self, size_t at, timer item)
{
    self->heap.items[at] = item;
    self->position.items[item.slot] = (uint32_t)at + 1;
}

_Static_assert(TIMER_CHILDREN == 4, "the earliest child is found in two rounds");

static size_t earliest_child(const timers *self, size_t first)
{
    const timer *items = self->heap.items;
    if (first + TIMER_CHILDREN <= self->heap.count) {
        /* As arithmetic: no branch could be predicted. */
        const size_t left = first + before(&items[first + 1], &items[first]);
        const size_t right = first + 2 + before(&items[first + 3], &items[first + 2]);
        return left + (right - left) * before(&items[right], &items[left]);
    }
    size_t child = first;
    for (size_t other = first + 1; other < MIN(first + TIMER_CHILDREN, self->heap.count); other++)
        child = before(&items[other], &items[child]) ? other : child;
    return child;
}

static void prefetch_grandchildren(const timers *self, size_t first_child)
{
    enum { FETCHED = TIMER_CHILDREN * TIMER_CHILDREN + 1 }; /* they do not start a cache line */
    const size_t first = MIN(TIMER_CHILDREN * first_child + 1, self->heap.count);
    prefetch_object(&self->heap.items[first], FETCHED * sizeof(timer));
}

static void sift(timers *self, size_t at, timer item)
{
    const timer *items = self->heap.items;
    for (; at > 0 && before(&item, &items[(at - 1) / TIMER_CHILDREN]);
         at = (at - 1) / TIMER_CHILDREN)
        place(self, at, items[(at - 1) / TIMER_CHILDREN]);
    while (TIMER_CHILDREN * at + 1 < self->heap.count) {
        const size_t first = TIMER_CHILDREN * at + 1;
        prefetch_grandchildren(self, first);
        const size_t child = earliest_child(self, first);
        if (!before(&items[child], &item))
            break;
        place(self, at, items[child]);
        at = child;
    }
    place(self, at, item);
}

void timers_set(timers *self, timer next)
{
    const uint32_t position = self->position.items[next.slot];
    if (next.time != KARRI_NEVER) {
        sift(self, position > 0 ? position - 1 : self->heap.count++, next);
    } else if (position > 0) {
        self->position.items[next.slot] = 0;
        if (position < self->heap.count--)
            sift(self, position - 1, self->heap.items[self->heap.count]);
    }
}

/* The list first holds places in the heap, as the queue of a breadth-first walk. */
size_t timers_list_due(const timers *self, karri_time time, uint32_t *slots, size_t most)
{
    const timer *items = self->heap.items;
    size_t count = 0;
    for (size_t done = 0, first = 0, end = 1;; done++) {
        for (size_t at = first; at < MIN(end, self->heap.count) && count <= most; at++) {
            if (count < most)
                slots[count] = (uint32_t)at;
            count += items[at].time <= time;
        }
        if (done == MIN(count, most))
            return count;
        first = TIMER_CHILDREN * (size_t)slots[done] + 1;
        end = first + TIMER_CHILDREN;
        slots[done] = items[slots[done]].slot;
    }
}
