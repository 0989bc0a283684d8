/* The scans, eight spans at a time, and the kernels on rows of bounds. */
#include "simd/scans.h"

#ifdef SIMD_X86_64
#include "simd/avx2.h"

static void merge_bounds(uint8_t *out, const uint8_t *const *rows, const uint8_t *offsets,
                         uint32_t row_count, uint32_t length)
{
    /* Rows in the inner loop, so that their cache misses overlap. */
    for (uint32_t k = 0; k < length; k += REGION_BYTES) {
        __m256i low = all(-1), high = all(-1);
        for (uint32_t r = 0; r < row_count; r++) {
            __m256i offset = _mm256_set1_epi8((char)offsets[r]);
            low = _mm256_min_epu8(low, _mm256_adds_epu8(load(&rows[r][k]), offset));
            high = _mm256_min_epu8(high, _mm256_adds_epu8(load(&rows[r][k + 32]), offset));
        }
        store(&out[k], low);
        store(&out[k + 32], high);
    }
}

static void region_minima(uint8_t *out, const uint8_t *row, uint32_t regions)
{
    for (uint32_t r = 0; r < regions; r++, row += REGION_BYTES) {
        __m256i both = _mm256_min_epu8(load(row), load(row + 32));
        __m128i half =
            _mm_min_epu8(_mm256_castsi256_si128(both), _mm256_extracti128_si256(both, 1));
        half = _mm_min_epu8(half, _mm_srli_epi16(half, 8));
        out[r] = (uint8_t)_mm_cvtsi128_si32(_mm_minpos_epu16(half));
    }
}

/* The second to fourth 32-bit words of eight spans of any kind, a vector for each. */
typedef struct span_words {
    __m256i departure, third, fourth;
} span_words;

static inline span_words load_words(const void *spans)
{
    const __m128i *each = spans;
    __m256i a = _mm256_loadu2_m128i(&each[4], &each[0]),
            b = _mm256_loadu2_m128i(&each[5], &each[1]);
    __m256i c = _mm256_loadu2_m128i(&each[6], &each[2]),
            d = _mm256_loadu2_m128i(&each[7], &each[3]);
    __m256i ab_high = _mm256_unpackhi_epi32(a, b), cd_high = _mm256_unpackhi_epi32(c, d);
    return (span_words){
        _mm256_unpackhi_epi64(_mm256_unpacklo_epi32(a, b), _mm256_unpacklo_epi32(c, d)),
        _mm256_unpacklo_epi64(ab_high, cd_high), _mm256_unpackhi_epi64(ab_high, cd_high)};
}

/* The bounds at one place of eight spans, given that place of the first. Plain loads beat the
 * gather instruction on many CPUs. */
static inline __m256i look_up(const uint8_t *row, const uint16_t *place, uint32_t shift)
{
#define BOUND(k) (char)row[*(const uint16_t *)((const char *)place + (k) * sizeof(leg_span))]
    __m128i bytes = _mm_cvtsi32_si128(BOUND(0));
    bytes = _mm_insert_epi8(bytes, BOUND(1), 1);
    bytes = _mm_insert_epi8(bytes, BOUND(2), 2);
    bytes = _mm_insert_epi8(bytes, BOUND(3), 3);
    bytes = _mm_insert_epi8(bytes, BOUND(4), 4);
    bytes = _mm_insert_epi8(bytes, BOUND(5), 5);
    bytes = _mm_insert_epi8(bytes, BOUND(6), 6);
    bytes = _mm_insert_epi8(bytes, BOUND(7), 7);
#undef BOUND
    return _mm256_sllv_epi32(_mm256_cvtepu8_epi32(bytes), all((int32_t)shift));
}

/* The opposite of is_within(). */
static inline __m256i exceeds(__m256i duration, __m256i coarse)
{
    return _mm256_cmpgt_epi32(_mm256_min_epi32(duration, all(LONGEST_COARSE)),
                              _mm256_slli_epi32(coarse, COARSE_SHIFT));
}

static inline uint32_t failing_detours(const leg_span *spans, const detour_test *test)
{
    const span_words words = load_words(spans);
    __m256i credit = words.third, leeway = _mm256_and_si256(words.fourth, all(UINT16_MAX));
    __m256i full_in = _mm256_srli_epi32(words.fourth, 16);
    __m256i to = look_up(test->row, &spans->from, test->shift);
    __m256i from = look_up(test->row, &spans->to, test->shift);
    __m256i arrive = _mm256_max_epi32(_mm256_add_epi32(words.departure, to), all(test->now));
    __m256i leave = _mm256_add_epi32(arrive, _mm256_sign_epi32(all(test->pause), to));
    __m256i spent = _mm256_sub_epi32(leave, words.departure);
    __m256i deadline =
        _mm256_min_epi32(all(test->deadline), _mm256_add_epi32(all(test->work_deadline), credit));
    __m256i too_long =
        _mm256_or_si256(exceeds(_mm256_add_epi32(spent, from), leeway),
                        exceeds(_mm256_add_epi32(spent, all(test->onward)), full_in));
    return lane_bits(_mm256_or_si256(_mm256_cmpgt_epi32(leave, deadline), too_long));
}

/* As passes_gap(). Too few blocks fail by their starts alone for an early return to pay. */
static inline uint32_t failing_gaps(const gap_span *spans, const gap_test *test)
{
    const span_words words = load_words(spans);
    __m256i slack = _mm256_and_si256(words.fourth, all(UINT16_MAX));
    __m256i credit = _mm256_srli_epi32(words.fourth, 16);
    __m256i drive = look_up(test->near_pickups, &spans->from, test->shift);
    __m256i to = _mm256_add_epi32(drive, _mm256_sign_epi32(all(test->pause), drive));
    __m256i start = _mm256_max_epi32(words.departure, all(test->free_from));
    __m256i leave = _mm256_max_epi32(_mm256_add_epi32(start, to), all(test->earliest));
    __m256i late = _mm256_sub_epi32(leave, words.third);
    __m256i lateness =
        _mm256_min_epi32(_mm256_sub_epi32(leave, all(test->earliest)), all(LONGEST_LATENESS));
    __m256i for_lateness =
        _mm256_srli_epi32(_mm256_mullo_epi32(lateness, all(test->lateness_rate)), LATENESS_SHIFT);
    __m256i over_budget = _mm256_sub_epi32(_mm256_add_epi32(to, for_lateness), all(test->budget));
    const uint32_t too_late = lane_bits(_mm256_cmpgt_epi32(leave, all(test->deadline)));

    __m256i by_dropoff =
        _mm256_add_epi32(all(test->ride), look_up(test->near_dropoffs, &spans->to, test->shift));
    __m256i no_pair = _mm256_or_si256(exceeds(_mm256_add_epi32(late, by_dropoff), slack),
                                      exceeds(_mm256_add_epi32(over_budget, by_dropoff), credit));

    __m256i straight = look_up(test->near_pickups, &spans->to, test->shift);
    __m256i arrival =
        _mm256_add_epi32(words.third, look_up(test->to_destination, &spans->to, test->shift));
    __m256i no_detour = _mm256_or_si256(exceeds(_mm256_add_epi32(late, straight), slack),
                                        exceeds(_mm256_add_epi32(over_budget, straight), credit));
    __m256i not_apart =
        _mm256_or_si256(no_detour, _mm256_cmpgt_epi32(arrival, all(test->arrival_deadline)));
    return too_late | lane_bits(_mm256_and_si256(no_pair, not_apart));
}

static inline __m256i arrivals(const open_span *spans, __m256i drive, const approach_test *test)
{
    __m256i lead = _mm256_sub_epi32(load_words(spans).departure, all(test->now));
    return _mm256_add_epi32(_mm256_max_epi32(lead, all(0)), drive);
}

static inline uint32_t failing_approaches(const open_span *spans, const approach_test *test)
{
    __m256i drive = look_up(test->to_row, &spans->from, test->shift);
    return lane_bits(
        _mm256_or_si256(_mm256_cmpgt_epi32(drive, all(test->farthest)),
                        _mm256_cmpgt_epi32(arrivals(spans, drive, test), all(test->deadline))));
}

/* Defines a scan, given its test of eight spans and that of one. */
#define DEFINE_SCAN(name, span_type, test_type, failing, passes)                                   \
    static uint32_t name(uint32_t *passed, const span_type *spans, uint32_t count,                 \
                         const test_type *test)                                                    \
    {                                                                                              \
        const test_type held = *test; /* a copy, which stores to `passed` cannot change */         \
        uint32_t found = 0;                                                                        \
        for (uint32_t first = 0; first < count; first += LISTED_AT_ONCE) {                                  \
            const uint32_t length = MIN(count - first, LISTED_AT_ONCE);                                     \
            uint64_t bits = 0;                                                                     \
            uint32_t k = 0;                                                                        \
            for (; k + VECTOR_LANES <= length; k += VECTOR_LANES)                                  \
                bits |= (uint64_t)(failing(&spans[first + k], &held) ^ UINT8_MAX) << k;            \
            for (; k < length; k++)                                                                \
                bits |= (uint64_t)passes(&spans[first + k], &held) << k;                           \
            found = list_passed(passed, found, first, bits);                                       \
        }                                                                                          \
        return found;                                                                              \
    }

DEFINE_SCAN(scan_detours, leg_span, detour_test, failing_detours, passes_detour)
DEFINE_SCAN(scan_gaps, gap_span, gap_test, failing_gaps, passes_gap)
DEFINE_SCAN(scan_approaches, open_span, approach_test, failing_approaches, passes_approach)

static int32_t soonest_approach(const open_span *spans, uint32_t count, const approach_test *test)
{
    __m256i lanes = all(INT32_MAX);
    uint32_t k = 0;
    for (; k + VECTOR_LANES <= count; k += VECTOR_LANES)
        lanes = _mm256_min_epi32(
            lanes, arrivals(&spans[k], look_up(test->to_row, &spans[k].from, test->shift), test));
    int32_t soonest = least_lane(lanes);
    for (; k < count; k++)
        soonest = MIN(soonest, approach_arrival(&spans[k], test));
    return soonest;
}

scan_kernels scan_kernels_avx2(void)
{
    return (scan_kernels){merge_bounds, region_minima,   scan_detours,
                          scan_gaps,    scan_approaches, soonest_approach};
}
#endif
