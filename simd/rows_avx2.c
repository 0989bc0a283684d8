/* The kernels on rows of distances, eight lanes at a time. */
#include "simd/rows.h"

#ifdef SIMD_X86_64
#include "simd/avx2.h"

enum { WIDEST_STRIP = 8 };

/* Merges a strip of `width` vectors, which stays in registers since `width` is a constant at every
 * call. Hubs without a row read the row of UNREACHED: that is cheaper than a branch. */
static inline __attribute__((always_inline)) void merge_strip(int32_t *out,
                                                              const label_entry *entries,
                                                              uint32_t count, const uint32_t *start,
                                                              const int32_t *values, size_t width)
{
    __m256i least[WIDEST_STRIP];
#pragma GCC unroll 8
    for (size_t k = 0; k < width; k++)
        least[k] = all(UNREACHED);
    for (uint32_t e = 0; e < count; e++) {
        const int32_t *row = &values[start[entries[e].hub]];
        __m256i distance = all(entries[e].distance);
#pragma GCC unroll 8
        for (size_t k = 0; k < width; k++)
            least[k] = _mm256_min_epi32(least[k],
                                        _mm256_add_epi32(distance, load(&row[k * VECTOR_LANES])));
    }
#pragma GCC unroll 8
    for (size_t k = 0; k < width; k++)
        store(&out[k * VECTOR_LANES], least[k]);
}

static void merge_label(int32_t *out, const label_entry *entries, uint32_t count,
                        const hub_rows *rows)
{
    for (uint32_t l = 0, width = 0; l < rows->lanes; l += width * VECTOR_LANES) {
        const uint32_t left = (rows->lanes - l) / VECTOR_LANES;
        if (left >= WIDEST_STRIP)
            merge_strip(&out[l], entries, count, rows->start, &rows->values[l], width = 8);
        else if (left >= 4)
            merge_strip(&out[l], entries, count, rows->start, &rows->values[l], width = 4);
        else if (left == 3)
            merge_strip(&out[l], entries, count, rows->start, &rows->values[l], width = 3);
        else if (left == 2)
            merge_strip(&out[l], entries, count, rows->start, &rows->values[l], width = 2);
        else
            merge_strip(&out[l], entries, count, rows->start, &rows->values[l], width = 1);
    }
}

static int32_t least_sum(const int32_t *a, const int32_t *b, uint32_t lanes)
{
    __m256i least = all(UNREACHED);
    for (uint32_t l = 0; l < lanes; l += VECTOR_LANES)
        least = _mm256_min_epi32(least, _mm256_add_epi32(load(&a[l]), load(&b[l])));
    return least_lane(least);
}

/* A product takes 64 bits, so the even and the odd lanes are multiplied apart. */
static void scale_row(int32_t *out, const int32_t *row, row_scale scale, uint32_t lanes)
{
    const __m256i factor = all((int32_t)scale.factor);
    for (uint32_t l = 0; l < lanes; l += VECTOR_LANES) {
        const __m256i given = load(&row[l]), counted = _mm256_min_epi32(given, all(scale.largest));
        const __m256i even = _mm256_mul_epu32(counted, factor);
        const __m256i odd = _mm256_mul_epu32(_mm256_srli_epi64(counted, 32), factor);
        const __m256i scaled = _mm256_blend_epi32(_mm256_srli_epi64(even, SCALE_BITS),
                                                  _mm256_slli_epi64(odd, 32 - SCALE_BITS), 0xaa);
        store(&out[l],
              _mm256_blendv_epi8(scaled, given, _mm256_cmpeq_epi32(given, all(UNREACHED))));
    }
}

static int32_t soonest_via(const int32_t *to, int32_t lead, const int32_t *ready,
                           const int32_t *onward, uint32_t lanes)
{
    __m256i least = all(UNREACHED);
    for (uint32_t l = 0; l < lanes; l += VECTOR_LANES) {
        __m256i leave =
            _mm256_max_epi32(_mm256_add_epi32(load(&to[l]), all(lead)), load(&ready[l]));
        least = _mm256_min_epi32(least, _mm256_add_epi32(leave, load(&onward[l])));
    }
    return least_lane(least);
}

/* Puts the `width` vectors of keys from `first` on in their places. */
static inline __attribute__((always_inline)) void
place_keys(int32_t *out, const int32_t *keys, uint32_t count, uint32_t first, size_t width)
{
    __m256i own[4], places[4];
#pragma GCC unroll 4
    for (size_t k = 0; k < width; k++) {
        own[k] = load(&keys[first + k * VECTOR_LANES]);
        places[k] = all(0);
    }
    for (size_t other = 0; other < count; other++) {
        const __m256i key = all(keys[other]);
#pragma GCC unroll 4
        for (size_t k = 0; k < width; k++)
            places[k] = _mm256_sub_epi32(places[k], _mm256_cmpgt_epi32(own[k], key));
    }
    uint32_t listed[4 * VECTOR_LANES];
#pragma GCC unroll 4
    for (size_t k = 0; k < width; k++)
        store(&listed[k * VECTOR_LANES], places[k]);
    for (size_t l = 0; l < MIN(width * VECTOR_LANES, count - first); l++)
        out[listed[l]] = keys[first + l];
}

static void sort_keys(int32_t *out, int32_t *keys, uint32_t count)
{
    pad_keys(keys, count);
    for (uint32_t first = 0, width = 0; first < count; first += width * VECTOR_LANES) {
        const uint32_t left = padded_lanes(count - first) / VECTOR_LANES;
        if (left >= 4)
            place_keys(out, keys, count, first, width = 4);
        else if (left == 3)
            place_keys(out, keys, count, first, width = 3);
        else if (left == 2)
            place_keys(out, keys, count, first, width = 2);
        else
            place_keys(out, keys, count, first, width = 1);
    }
}

row_kernels row_kernels_avx2(void)
{
    return (row_kernels){merge_label, least_sum, soonest_via, scale_row, sort_keys};
}
#endif
