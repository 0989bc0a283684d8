/* An allocator that keeps a fleet's small blocks together. A request reads hundreds of them, and on
 * the C library's small pages most of those reads also miss the TLB.
 *
 * It takes one block of a fixed size from its parent, which lies on huge pages where the system has
 * them. Released blocks are reused only for their own size, so that one block also bounds the
 * waste. What is large, or finds no room, comes from the parent. Any thread may use it. */
#ifndef LIB_BASE_POOL_H
#define LIB_BASE_POOL_H

#include "ch/base/memory.h"

/* Puts a pool of so many bytes in front of `memory`. If that fails, `memory` stays as it is. */
void pool_open(karri_allocator *memory, size_t bytes);

/* The allocator behind a pool, or else `memory` itself. It suits a block that is mostly never
 * touched, which in the pool would take up memory all the same. */
const karri_allocator *pool_parent(const karri_allocator *memory);

/* Frees the pool, once all its blocks are released. Any other allocator is left alone. */
void pool_close(const karri_allocator *memory);

#endif
