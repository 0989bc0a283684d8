/* The kernels on buckets, several entries at a time. */
#include "simd/bucket.h"

#ifdef SIMD_X86_64
#include "simd/avx2.h"

enum { OWNERS = _MM_SHUFFLE(2, 0, 2, 0), KEYS = _MM_SHUFFLE(3, 1, 3, 1), ALL_LANES = 0xff };

/* One field of eight entries. A macro, since the instruction takes only a constant. */
#define FIELD(entries, which)                                                                      \
    _mm256_permute4x64_epi64(                                                                      \
        _mm256_castps_si256(_mm256_shuffle_ps(_mm256_castsi256_ps(load(entries)),                  \
                                              _mm256_castsi256_ps(load((entries) + 4)), which)),   \
        _MM_SHUFFLE(3, 1, 2, 0))

static inline uint32_t keys_above(const label_entry *entries, int32_t limit)
{
    return lane_bits(_mm256_cmpgt_epi32(FIELD(entries, KEYS), all(limit)));
}

static inline uint32_t first_lane(uint32_t bits)
{
    return (uint32_t)__builtin_ctz(bits);
}

static uint32_t count_within(const label_entry *entries, uint32_t count, int32_t limit)
{
    uint32_t e = 0;
    for (; e + VECTOR_LANES <= count; e += VECTOR_LANES) {
        const uint32_t above = keys_above(&entries[e], limit);
        if (above)
            return e + first_lane(above);
    }
    return e + bucket_count_within(&entries[e], count - e, limit);
}

static uint32_t copy_within(label_entry *out, const label_entry *entries, uint32_t count,
                            int32_t limit)
{
    uint32_t e = 0, kept = 0;
    for (; e + VECTOR_LANES <= count; e += VECTOR_LANES) {
        const uint32_t above = keys_above(&entries[e], limit);
        if (above == ALL_LANES)
            continue;
#pragma GCC unroll 8
        for (uint32_t l = 0; l < VECTOR_LANES; l++) {
            out[kept] = entries[e + l];
            kept += ~above >> l & 1;
        }
    }
    return kept + bucket_copy_within(&out[kept], &entries[e], count - e, limit);
}

static uint32_t copy_listed(label_entry *out, const label_entry *entries, uint32_t count,
                            const uint32_t *row_of)
{
    uint32_t e = 0, kept = 0;
    for (; e + VECTOR_LANES <= count; e += VECTOR_LANES) {
        const __m256i rows =
            _mm256_i32gather_epi32((const int *)row_of, FIELD(&entries[e], OWNERS), sizeof *row_of);
        if (!_mm256_testz_si256(rows, rows))
            kept += bucket_copy_listed(&out[kept], &entries[e], VECTOR_LANES, row_of);
    }
    return kept + bucket_copy_listed(&out[kept], &entries[e], count - e, row_of);
}

static uint32_t find_owner(const label_entry *entries, uint32_t count, uint32_t owner)
{
    uint32_t e = 0;
    for (; e + VECTOR_LANES <= count; e += VECTOR_LANES) {
        const uint32_t same =
            lane_bits(_mm256_cmpeq_epi32(FIELD(&entries[e], OWNERS), all((int32_t)owner)));
        if (same)
            return e + first_lane(same);
    }
    return e + bucket_find_owner(&entries[e], count - e, owner);
}

bucket_kernels bucket_kernels_avx2(void)
{
    return (bucket_kernels){count_within, copy_within, copy_listed, find_owner};
}
#endif
