/* Shorthands for the files that are compiled with AVX2. */
#ifndef SIMD_AVX2_H
#define SIMD_AVX2_H

#include "simd/basics.h"

#include <immintrin.h>

static inline __m256i load(const void *from)
{
    return _mm256_loadu_si256(from);
}

static inline void store(void *to, __m256i lanes)
{
    _mm256_storeu_si256(to, lanes);
}

static inline __m256i all(int32_t value)
{
    return _mm256_set1_epi32(value);
}

static inline int32_t least_lane(__m256i lanes)
{
    __m128i half = _mm_min_epi32(_mm256_castsi256_si128(lanes), _mm256_extracti128_si256(lanes, 1));
    half = _mm_min_epi32(half, _mm_shuffle_epi32(half, _MM_SHUFFLE(1, 0, 3, 2)));
    half = _mm_min_epi32(half, _mm_shuffle_epi32(half, _MM_SHUFFLE(2, 3, 0, 1)));
    return _mm_cvtsi128_si32(half);
}

/* A bit for each lane of a comparison. */
static inline uint32_t lane_bits(__m256i comparison)
{
    return (uint32_t)_mm256_movemask_ps(_mm256_castsi256_ps(comparison));
}

/* Few items pass a test, and which cannot be predicted, so so many are noted before any is listed.
 */
enum { LISTED_AT_ONCE = 64 };

/* Keeps 1 to 64 bits. */
static inline uint64_t lowest_bits(uint64_t bits, uint32_t count)
{
    return bits & UINT64_MAX >> (LISTED_AT_ONCE - count);
}

/* Appends the places of the bits, counted from `first`, and returns the list's new length. */
static inline uint32_t list_passed(uint32_t *passed, uint32_t count, uint32_t first, uint64_t bits)
{
    for (; bits; bits &= bits - 1)
        passed[count++] = first + (uint32_t)__builtin_ctzll(bits);
    return count;
}

#endif
