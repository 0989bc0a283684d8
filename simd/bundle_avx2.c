/* The kernels of bundled searches, eight lanes at a time. */
#include "simd/bundle.h"

#ifdef SIMD_X86_64
#include "simd/avx2.h"

/* A strip of a row stays in registers, since its `width` is a constant at every call. */
enum { WIDEST_STRIP = 4 };
#define STRIP static inline __attribute__((always_inline))

/* Calls strip(..., first lane, width) until the lanes are covered. */
#define IN_STRIPS(lanes, strip, ...)                                                               \
    for (uint32_t first = 0; first < (lanes); first += WIDEST_STRIP * VECTOR_LANES) {              \
        const uint32_t left = ((lanes)-first) / VECTOR_LANES;                                      \
        if (left >= WIDEST_STRIP)                                                                  \
            strip(__VA_ARGS__, first, WIDEST_STRIP);                                               \
        else if (left == 3)                                                                        \
            strip(__VA_ARGS__, first, 3);                                                          \
        else if (left == 2)                                                                        \
            strip(__VA_ARGS__, first, 2);                                                          \
        else                                                                                       \
            strip(__VA_ARGS__, first, 1);                                                          \
    }

static inline __m256i lower(__m256i old, __m256i from, __m256i length)
{
    return _mm256_min_epi32(old, _mm256_add_epi32(from, length));
}

STRIP void spread_strip(strided_rows rows, const label_entry *entries, uint32_t count,
                        const int32_t *row, size_t first, size_t width)
{
    __m256i from[WIDEST_STRIP];
#pragma GCC unroll 4
    for (size_t k = 0; k < width; k++)
        from[k] = load(&row[first + k * VECTOR_LANES]);
    for (uint32_t e = 0; e < count; e++) {
        int32_t *to = &rows.values[entries[e].hub * rows.stride + first];
        const __m256i distance = all(entries[e].distance);
#pragma GCC unroll 4
        for (size_t k = 0; k < width; k++)
            store(&to[k * VECTOR_LANES], lower(load(&to[k * VECTOR_LANES]), from[k], distance));
    }
}

static void spread(const strided_rows *rows, const label_entry *entries, uint32_t count,
                   const int32_t *row){
    IN_STRIPS(rows->lanes, spread_strip, *rows, entries, count, row)}

STRIP void undercut_strip(__m256i *least, int32_t *row, strided_rows rows,
                          const label_entry *entries, uint32_t count, size_t first, size_t width)
{
    __m256i other[WIDEST_STRIP];
#pragma GCC unroll 4
    for (size_t k = 0; k < width; k++)
        other[k] = all(UNREACHED);
    for (uint32_t e = 0; e < count; e++) {
        const int32_t *from = &rows.values[entries[e].hub * rows.stride + first];
        const __m256i distance = all(entries[e].distance);
#pragma GCC unroll 4
        for (size_t k = 0; k < width; k++)
            other[k] = lower(other[k], load(&from[k * VECTOR_LANES]), distance);
    }
#pragma GCC unroll 4
    for (size_t k = 0; k < width; k++) {
        const __m256i own = load(&row[first + k * VECTOR_LANES]);
        const __m256i stands = _mm256_cmpgt_epi32(other[k], own);
        *least = _mm256_min_epi32(*least, _mm256_blendv_epi8(all(UNREACHED), own, stands));
        store(&row[first + k * VECTOR_LANES], _mm256_min_epi32(own, other[k]));
    }
}

static int32_t undercut(int32_t *row, const strided_rows *rows, const label_entry *entries,
                        uint32_t count)
{
    __m256i least = all(UNREACHED);
    IN_STRIPS(rows->lanes, undercut_strip, &least, row, *rows, entries, count)
    return least_lane(least);
}

static int32_t relax(int32_t *to, const int32_t *from, int32_t length, uint32_t lanes)
{
    __m256i least = all(UNREACHED), fell = all(0);
    for (uint32_t l = 0; l < lanes; l += VECTOR_LANES) {
        const __m256i old = load(&to[l]), lowered = lower(old, load(&from[l]), all(length));
        store(&to[l], lowered);
        fell = _mm256_or_si256(fell, _mm256_cmpgt_epi32(old, lowered));
        least = _mm256_min_epi32(least, lowered);
    }
    return lane_bits(fell) ? least_lane(least) : UNREACHED;
}

STRIP void meet_strip(int32_t *out, uint32_t source, const row_pair *pairs, uint32_t count,
                      size_t first, size_t width)
{
    __m256i least[WIDEST_STRIP];
#pragma GCC unroll 4
    for (size_t k = 0; k < width; k++)
        least[k] = all(UNREACHED);
    for (uint32_t p = 0; p < count; p++) {
        const __m256i up = all(pairs[p].up[source]);
#pragma GCC unroll 4
        for (size_t k = 0; k < width; k++)
            least[k] = lower(least[k], load(&pairs[p].down[first + k * VECTOR_LANES]), up);
    }
#pragma GCC unroll 4
    for (size_t k = 0; k < width; k++)
        store(&out[first + k * VECTOR_LANES], least[k]);
}

static void meet(const strided_rows *out, uint32_t row_count, const row_pair *pairs, uint32_t count)
{
    for (uint32_t source = 0; source < row_count; source++)
        IN_STRIPS(out->lanes, meet_strip, &out->values[source * out->stride], source, pairs, count)
}

static int32_t shift(int32_t *out, const int32_t *row, int32_t offset, uint32_t lanes)
{
    __m256i least = all(UNREACHED);
    for (uint32_t l = 0; l < lanes; l += VECTOR_LANES) {
        const __m256i shifted = lower(all(UNREACHED), load(&row[l]), all(offset));
        store(&out[l], shifted);
        least = _mm256_min_epi32(least, shifted);
    }
    return least_lane(least);
}

bundle_kernels bundle_kernels_avx2(void)
{
    return (bundle_kernels){spread, undercut, relax, meet, shift};
}
#endif
