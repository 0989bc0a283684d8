/* The few definitions that every folder shares. */
#ifndef SIMD_BASICS_H
#define SIMD_BASICS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(__x86_64__) && defined(__GNUC__)
#define SIMD_X86_64
#endif

/* A distance at or above this is no path. Real ones are below half of it, and three of it still
 * add up within 32 bits, so kernels add first and compare afterwards. */
#define UNREACHED (INT32_C(1) << 29)

/* Rows of distances are padded to whole vectors of this many lanes. */
#define VECTOR_LANES 8

static inline uint32_t padded_lanes(uint32_t count)
{
    return (count + VECTOR_LANES - 1) / VECTOR_LANES * VECTOR_LANES;
}

/* A hub of a label, and the distance to or from it. */
typedef struct label_entry {
    uint32_t hub;
    int32_t distance;
} label_entry;

/* These evaluate an argument twice. */
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

static inline int64_t clamp(int64_t value, int64_t least, int64_t most)
{
    return value < least ? least : MIN(value, most);
}

#ifdef __GNUC__
/* Without the empty statement gcc drops every call to a function that only prefetches. */
#define PREFETCH(address)                                                                          \
    do {                                                                                           \
        __builtin_prefetch(address);                                                               \
        __asm__ volatile("");                                                                      \
    } while (0)
#define ALWAYS_INLINE inline __attribute__((always_inline))
#define UNLIKELY(condition) __builtin_expect(condition, 0)
#else
#define ALWAYS_INLINE inline
#define UNLIKELY(condition) (condition)
#define PREFETCH(address) ((void)(address))
#endif

#define CACHE_LINE 64

/* For a size that is a constant: so many cache lines. They need not lie within any object. */
static ALWAYS_INLINE void prefetch_object(const void *first, size_t size)
{
#pragma GCC unroll 8
    for (size_t at = 0; at < size; at += CACHE_LINE)
        /* NOLINTNEXTLINE(performance-no-int-to-ptr): a pointer must not leave its object */
        PREFETCH((const void *)((uintptr_t)first + at));
}

static inline void prefetch_range(const void *first, const void *end)
{
    for (const char *at = (const char *)first; at < (const char *)end; at += CACHE_LINE)
        PREFETCH(at);
    if (first < end)
        PREFETCH((const char *)end - 1);
}

/* The place of the lowest bit that is set, in a word that is not 0. */
static inline uint32_t lowest_bit(uint64_t word)
{
#ifdef __GNUC__
    return (uint32_t)__builtin_ctzll(word);
#else
    uint32_t bit = 0;
    while (!(word >> bit & 1))
        bit++;
    return bit;
#endif
}

#endif
