/* The kernels on packed rows, sixteen lanes at a time. */
#include "simd/packed.h"

#ifdef SIMD_X86_64
#include "simd/avx2.h"

#include <string.h>

/* A strip is up to this many vectors of a row. It stays in registers, since its `width` is a
 * constant wherever these functions are inlined. */
enum { WIDEST_STRIP = 8 };
#define STRIP static inline __attribute__((always_inline))

/* An entry's hub (0) or distance (1) as a load of its own, which a broadcast can take in. */
static inline uint16_t half_of(const packed_entry *entry, size_t half)
{
    uint16_t value = 0;
    memcpy(&value, (const char *)entry + half * sizeof value, sizeof value);
    return value;
}

STRIP void relax_strip(__m256i *least, const uint16_t *row, uint16_t distance, size_t width)
{
    const __m256i added = _mm256_set1_epi16((short)distance);
#pragma GCC unroll 8
    for (size_t k = 0; k < width; k++)
        least[k] =
            _mm256_min_epu16(least[k], _mm256_adds_epu16(added, load(&row[k * PACKED_LANES])));
}

static inline int32_t least_packed_lane(__m256i lanes)
{
    const __m128i half =
        _mm_min_epu16(_mm256_castsi256_si128(lanes), _mm256_extracti128_si256(lanes, 1));
    return _mm_cvtsi128_si32(_mm_minpos_epu16(half)) & PACKED_FAR;
}

static inline void store_widened(int32_t *out, __m128i packed, uint32_t limit)
{
    const __m256i lanes = _mm256_cvtepu16_epi32(packed);
    const __m256i above = _mm256_cmpgt_epi32(lanes, all((int32_t)limit));
    store(out, _mm256_blendv_epi8(lanes, all(UNREACHED), above));
}

/* Writes a strip whose last vector holds `last_count` places, and returns their largest lane. */
STRIP uint32_t store_strip(int32_t *out, const __m256i *least, uint32_t limit, uint32_t last_count,
                           size_t width)
{
    const __m256i lanes = _mm256_setr_epi16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    __m256i largest = _mm256_and_si256(
        least[width - 1], _mm256_cmpgt_epi16(_mm256_set1_epi16((short)last_count), lanes));
#pragma GCC unroll 8
    for (size_t k = 0; k < width; k++, out += PACKED_LANES) {
        store_widened(out, _mm256_castsi256_si128(least[k]), limit);
        if (k + 1 < width || last_count > VECTOR_LANES)
            store_widened(out + VECTOR_LANES, _mm256_extracti128_si256(least[k], 1), limit);
        if (k + 1 < width)
            largest = _mm256_max_epu16(largest, least[k]);
    }
    return PACKED_FAR - (uint32_t)least_packed_lane(_mm256_xor_si256(largest, all(-1)));
}

/* Merges the first lanes of the rows. Hubs without a row read the row of PACKED_FAR: that is
 * cheaper than a branch. */
STRIP uint32_t merge_strip(int32_t *out, const packed_label *label, packed_rows rows,
                           uint32_t limit, size_t width)
{
    __m256i least[WIDEST_STRIP];
#pragma GCC unroll 8
    for (size_t k = 0; k < width; k++)
        least[k] = all(-1);
    for (uint32_t e = 0; e < label->wide_count; e++)
        relax_strip(least, packed_row(&rows, label->wide[e].hub),
                    pack_distance(label->wide[e].distance), width);
    const packed_entry *next = label->narrow;
    do {
#pragma GCC unroll 4
        for (size_t e = 0; e < PACKED_BATCH; e++)
            relax_strip(least, packed_row(&rows, half_of(&next[e], 0)), half_of(&next[e], 1),
                        width);
        next += PACKED_BATCH;
    } while (!batch_is_past(next, limit));
    const uint32_t last_count = rows.count - (uint32_t)(width - 1) * PACKED_LANES;
    return store_strip(out, least, limit, MIN(last_count, PACKED_LANES), width);
}

/* The same for the wider strips, apart, so that the common ones save no registers. */
static __attribute__((noinline)) uint32_t merge_wide_rows(int32_t *out, const packed_label *label,
                                                          packed_rows rows, uint32_t limit)
{
    enum { STRIP_LANES = WIDEST_STRIP * PACKED_LANES };
    uint32_t largest = 0, last = 0;
    for (; rows.count > STRIP_LANES; rows.count -= STRIP_LANES) {
        const uint32_t strip = merge_strip(out, label, rows, limit, WIDEST_STRIP);
        largest = MAX(largest, strip);
        out += STRIP_LANES;
        rows.values += STRIP_LANES;
    }
    switch (packed_lanes(rows.count) / PACKED_LANES) {
#define WIDTH(vectors)                                                                             \
    case vectors:                                                                                  \
        last = merge_strip(out, label, rows, limit, vectors);                                      \
        break
        WIDTH(1);
        WIDTH(2);
        WIDTH(3);
        WIDTH(4);
        WIDTH(5);
        WIDTH(6);
        WIDTH(7);
#undef WIDTH
    default:
        last = merge_strip(out, label, rows, limit, WIDEST_STRIP);
    }
    return MAX(largest, last);
}

static uint32_t merge_label(int32_t *out, const packed_label *label, const packed_rows *rows,
                            uint32_t limit)
{
    if (rows->count <= PACKED_LANES)
        return merge_strip(out, label, *rows, limit, 1);
    if (rows->count <= 2 * PACKED_LANES)
        return merge_strip(out, label, *rows, limit, 2);
    return merge_wide_rows(out, label, *rows, limit);
}

static void collapse_rows(label_entry *out, const uint32_t *hubs, uint32_t hub_count,
                          const packed_rows *rows, const uint16_t *offsets)
{
    const packed_rows held = *rows; /* a copy, which stores to `out` cannot change */
    const size_t lanes = packed_lanes(held.count);
    for (size_t h = 0; h < hub_count; h++) {
        const uint32_t hub = hubs[h];
        const uint16_t *row = packed_row(&held, hub);
        __m256i least[OFFSET_ROWS] = {all(-1), all(-1), all(-1)};
        for (size_t l = 0; l < lanes; l += PACKED_LANES) {
#pragma GCC unroll 3
            for (size_t k = 0; k < OFFSET_ROWS; k++)
                least[k] = _mm256_min_epu16(
                    least[k], _mm256_adds_epu16(load(&row[l]), load(&offsets[k * lanes + l])));
        }
#pragma GCC unroll 3
        for (size_t k = 0; k < OFFSET_ROWS; k++)
            out[k * hub_count + h] = (label_entry){hub, least_packed_lane(least[k])};
    }
}

packed_kernels packed_kernels_avx2(void)
{
    return (packed_kernels){merge_label, collapse_rows};
}
#endif
