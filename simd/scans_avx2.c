/* The scans, eight spans at a time, and the kernels on rows of bounds. */
#include "simd/scans.h"

#ifdef SIMD_X86_64
#include "simd/avx2.h"

enum { VECTOR_BYTES = 32, WIDEST_STRIP = 8 };

/* Merges `width` vectors of each row. They stay in registers, since that is a constant at every
 * call. Rows are in the inner loop, so that their cache misses overlap. */
static ALWAYS_INLINE void merge_strip(uint8_t *out, offset_rows given, size_t first, size_t width,
                                      bool has_offsets)
{
    __m256i least[WIDEST_STRIP];
#pragma GCC unroll 8
    for (size_t k = 0; k < width; k++)
        least[k] = all(-1);
    for (size_t r = 0; r < given.count; r++) {
        const uint8_t *row = &given.rows[r][first];
        const __m256i offset = _mm256_set1_epi8((char)(has_offsets ? given.offsets[r] : 0));
#pragma GCC unroll 8
        for (size_t k = 0; k < width; k++) {
            const __m256i bounds = load(&row[k * VECTOR_BYTES]);
            least[k] =
                _mm256_min_epu8(least[k], has_offsets ? _mm256_adds_epu8(bounds, offset) : bounds);
        }
    }
#pragma GCC unroll 8
    for (size_t k = 0; k < width; k++)
        store(&out[first + k * VECTOR_BYTES], least[k]);
}

static ALWAYS_INLINE void merge_strips(uint8_t *out, offset_rows given, size_t first, size_t end,
                                       bool has_offsets)
{
    enum { STRIP_BYTES = WIDEST_STRIP * VECTOR_BYTES };
    for (; first + STRIP_BYTES <= end; first += STRIP_BYTES)
        merge_strip(out, given, first, WIDEST_STRIP, has_offsets);
    for (; first < end; first += REGION_BYTES)
        merge_strip(out, given, first, REGION_BYTES / VECTOR_BYTES, has_offsets);
}

static void merge_bounds(uint8_t *out, const offset_rows *given, uint32_t first, uint32_t end)
{
    if (given->offsets)
        merge_strips(out, *given, first, end, true);
    else
        merge_strips(out, *given, first, end, false);
}

static inline __m256i fold_region(const uint8_t *row, size_t region)
{
    const uint8_t *first = &row[region * REGION_BYTES];
    return _mm256_min_epu8(load(first), load(first + VECTOR_BYTES));
}

/* Each step halves what is left of each region, and fills the room with as many other regions. */
static inline __m256i fold_two(const uint8_t *row, size_t region)
{
    const __m256i a = fold_region(row, region), b = fold_region(row, region + 1);
    return _mm256_min_epu8(_mm256_unpacklo_epi8(a, b), _mm256_unpackhi_epi8(a, b));
}

static inline __m256i fold_four(const uint8_t *row, size_t region)
{
    const __m256i a = fold_two(row, region), b = fold_two(row, region + 2);
    return _mm256_min_epu8(_mm256_unpacklo_epi16(a, b), _mm256_unpackhi_epi16(a, b));
}

static inline void eight_minima(uint8_t *out, const uint8_t *row, size_t region)
{
    const __m256i a = fold_four(row, region), b = fold_four(row, region + 4);
    const __m256i both = _mm256_min_epu8(_mm256_unpacklo_epi32(a, b), _mm256_unpackhi_epi32(a, b));
    const __m128i half =
        _mm_min_epu8(_mm256_castsi256_si128(both), _mm256_extracti128_si256(both, 1));
    _mm_storel_epi64((__m128i *)&out[region], _mm_min_epu8(half, _mm_srli_si128(half, 8)));
}

/* The last eight may overlap those before. */
static void region_minima(uint8_t *out, const uint8_t *row, uint32_t regions)
{
    enum { AT_ONCE = 8 };
    if (regions < AT_ONCE) {
        scan_kernels_scalar().region_minima(out, row, regions);
        return;
    }
    for (size_t region = 0; region < regions; region += AT_ONCE)
        eight_minima(out, row, MIN(region, regions - AT_ONCE));
}

static inline uint64_t bytes_within(const uint8_t *bounds, uint8_t least, uint8_t most)
{
    const __m256i given = load(bounds);
    const __m256i above = _mm256_subs_epu8(given, _mm256_set1_epi8((char)most));
    const __m256i below = _mm256_subs_epu8(_mm256_set1_epi8((char)least), given);
    return (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_or_si256(above, below), all(0)));
}

static uint32_t list_within(uint32_t *passed, const uint8_t *bounds, uint32_t count, uint8_t least,
                            uint8_t most)
{
    uint32_t found = 0;
    for (uint32_t first = 0; first < count; first += LISTED_AT_ONCE) {
        const uint64_t bits = bytes_within(&bounds[first], least, most) |
                              bytes_within(&bounds[first + VECTOR_BYTES], least, most)
                                  << VECTOR_BYTES;
        found = list_passed(passed, found, first,
                            lowest_bits(bits, MIN(count - first, LISTED_AT_ONCE)));
    }
    return found;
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
static inline __m256i look_up(const uint8_t *row, const uint16_t *place, int32_t unit)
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
    return _mm256_mullo_epi32(_mm256_cvtepu8_epi32(bytes), all(unit));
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
    __m256i to = look_up(test->row, &spans->from, test->unit);
    __m256i from = look_up(test->row, &spans->to, test->unit);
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

/* The least drive from a pickup to the ends of eight gaps. They often all end too late for a rider
 * to stay aboard, which saves two of the three look-ups. */
static inline __m256i drives_onward(const gap_span *spans, __m256i ends, const gap_test *test)
{
    __m256i by_dropoff =
        _mm256_add_epi32(all(test->ride), look_up(test->near_dropoffs, &spans->to, test->unit));
    if (lane_bits(_mm256_cmpgt_epi32(ends, all(test->arrival_deadline))) == UINT8_MAX)
        return by_dropoff;
    __m256i straight = look_up(test->near_pickups, &spans->to, test->unit);
    __m256i arrival = _mm256_add_epi32(ends, look_up(test->to_destination, &spans->to, test->unit));
    return _mm256_blendv_epi8(_mm256_min_epi32(straight, by_dropoff), by_dropoff,
                              _mm256_cmpgt_epi32(arrival, all(test->arrival_deadline)));
}

/* As gap_excess(). Too few blocks fail by their starts alone for an early return to pay. */
static inline __m256i gap_excesses(const gap_span *spans, const gap_test *test)
{
    const span_words words = load_words(spans);
    __m256i slack = _mm256_and_si256(words.fourth, all(UINT16_MAX));
    __m256i credit = _mm256_slli_epi32(_mm256_srli_epi32(words.fourth, 16), COARSE_SHIFT);
    __m256i drive = look_up(test->near_pickups, &spans->from, test->unit);
    __m256i to = _mm256_add_epi32(drive, _mm256_sign_epi32(all(test->pause), drive));
    __m256i start = _mm256_max_epi32(words.departure, all(test->free_from));
    __m256i leave = _mm256_max_epi32(_mm256_add_epi32(start, to), all(test->earliest));
    __m256i late = _mm256_sub_epi32(leave, words.third);
    __m256i lateness =
        _mm256_min_epi32(_mm256_sub_epi32(leave, all(test->earliest)), all(LONGEST_LATENESS));
    __m256i for_lateness =
        _mm256_srli_epi32(_mm256_mullo_epi32(lateness, all(test->lateness_rate)), LATENESS_SHIFT);
    __m256i over_budget = _mm256_sub_epi32(_mm256_add_epi32(to, for_lateness), all(test->budget));

    __m256i onward = drives_onward(spans, words.third, test);
    __m256i misfits = _mm256_or_si256(_mm256_cmpgt_epi32(leave, all(test->deadline)),
                                      exceeds(_mm256_add_epi32(late, onward), slack));
    __m256i work = _mm256_min_epi32(_mm256_add_epi32(over_budget, onward), all(LONGEST_COARSE));
    return _mm256_max_epi32(_mm256_sub_epi32(work, credit),
                            _mm256_xor_si256(misfits, all(INT32_MIN)));
}

static inline __m256i arrivals(const open_span *spans, __m256i drive, const approach_test *test)
{
    __m256i lead = _mm256_sub_epi32(load_words(spans).departure, all(test->now));
    return _mm256_add_epi32(_mm256_max_epi32(lead, all(0)), drive);
}

static inline uint32_t failing_approaches(const open_span *spans, const approach_test *test)
{
    __m256i drive = look_up(test->to_row, &spans->from, test->unit);
    return lane_bits(
        _mm256_or_si256(_mm256_cmpgt_epi32(drive, all(test->farthest)),
                        _mm256_cmpgt_epi32(arrivals(spans, drive, test), all(test->deadline))));
}

/* The body of a scan of `count` spans. `failing` is an expression in `at` and `held`, with a bit
 * for each of the eight spans from `at` on that fails. */
#define SCAN(test_type, failing)                                                                   \
    const test_type held = *test; /* a copy, which stores to `passed` cannot change */             \
    uint32_t found = 0;                                                                            \
    for (uint32_t first = 0; first < count; first += LISTED_AT_ONCE) {                             \
        const uint32_t length = MIN(count - first, LISTED_AT_ONCE);                                \
        uint64_t bits = 0;                                                                         \
        for (uint32_t at = first; at < first + length; at += VECTOR_LANES)                         \
            bits |= (uint64_t)(failing) << (at - first);                                           \
        found = list_passed(passed, found, first, lowest_bits(~bits, length));                     \
    }                                                                                              \
    return found

static uint32_t scan_detours(uint32_t *passed, const leg_span *spans, uint32_t count,
                             const detour_test *test)
{
    SCAN(detour_test, failing_detours(&spans[at], &held));
}

static uint32_t scan_approaches(uint32_t *passed, const open_span *spans, uint32_t count,
                                const approach_test *test)
{
    SCAN(approach_test, failing_approaches(&spans[at], &held));
}

static inline uint32_t failing_gaps(int32_t *excesses, const gap_span *spans, const gap_test *test)
{
    const __m256i lanes = gap_excesses(spans, test);
    store(excesses, lanes);
    return lane_bits(_mm256_cmpgt_epi32(lanes, all(0)));
}

static uint32_t scan_gaps(uint32_t *passed, int32_t *excesses, const gap_span *spans,
                          uint32_t count, const gap_test *test)
{
    SCAN(gap_test, failing_gaps(&excesses[at], &spans[at], &held));
}

static int32_t soonest_approach(const open_span *spans, uint32_t count, const approach_test *test)
{
    __m256i lanes = all(INT32_MAX);
    __m256i places = _mm256_setr_epi32(1, 2, 3, 4, 5, 6, 7, 8);
    for (uint32_t k = 0; k < count; k += VECTOR_LANES) {
        const __m256i padding =
            _mm256_srli_epi32(_mm256_cmpgt_epi32(places, all((int32_t)count)), 1);
        const __m256i own =
            arrivals(&spans[k], look_up(test->to_row, &spans[k].from, test->unit), test);
        lanes = _mm256_min_epi32(lanes, _mm256_max_epi32(own, padding));
        if (lane_bits(_mm256_cmpeq_epi32(lanes, all(0))))
            return 0; /* as in a dense fleet nearly always */
        places = _mm256_add_epi32(places, all(VECTOR_LANES));
    }
    return least_lane(lanes);
}

scan_kernels scan_kernels_avx2(void)
{
    return (scan_kernels){merge_bounds,    region_minima, list_within,     scan_detours,
                          scan_approaches, scan_gaps,     soonest_approach};
}
#endif
