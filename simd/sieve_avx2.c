/* The sieve, eight pickups at a time. */
#include "simd/sieve.h"

#ifdef SIMD_X86_64
#include "simd/avx2.h"

static inline __m256i capped(__m256i duration)
{
    return _mm256_min_epi32(duration, all(SIEVE_LONGEST));
}

static inline __m256i less_by(const int32_t *row, int32_t amount)
{
    return _mm256_sub_epi32(load(row), all(amount));
}

static inline __m256i plus_at_rate(__m256i cost, __m256i time, int32_t rate)
{
    return _mm256_add_epi32(cost, _mm256_mullo_epi32(time, all(rate)));
}

static inline __m256i plus_penalty(__m256i cost, __m256i time, const sieve_penalty *penalty)
{
    const __m256i past = _mm256_max_epi32(_mm256_sub_epi32(time, all(penalty->limit)), all(0));
    return plus_at_rate(cost, past, penalty->rate);
}

static inline __m256i or_above(__m256i failing, __m256i value, int32_t most)
{
    return _mm256_or_si256(failing, _mm256_cmpgt_epi32(value, all(most)));
}

static inline uint32_t failing_lanes(int32_t *costs, const sieve_rows *rows,
                                     const pickup_sieve *sieve, size_t first)
{
    const __m256i to = load(&rows->to[first]), drive_on = load(&rows->from[first]);
    const __m256i given = _mm256_or_si256(_mm256_or_si256(to, drive_on), load(&rows->walk[first]));
    __m256i failing = _mm256_cmpgt_epi32(given, all(UNREACHED - 1));
    const __m256i from = capped(drive_on);
    const __m256i time = capped(_mm256_max_epi32(less_by(&rows->to[first], sieve->early),
                                                 less_by(&rows->walk[first], sieve->late)));
    const __m256i rider_time = capped(less_by(&rows->rider_time[first], sieve->least_rider_time));
    const __m256i weighted = capped(less_by(&rows->weighted[first], sieve->least_weighted));
    const __m256i end = _mm256_add_epi32(time, from), arrival = _mm256_add_epi32(time, rider_time);
    failing = or_above(failing, time, sieve->latest_pickup);
    failing = or_above(failing, end, sieve->latest_end);
    failing = or_above(failing, arrival, sieve->latest_arrival);

    __m256i shared = _mm256_mullo_epi32(sieve->holds ? capped(to) : time, all(sieve->vehicle_rate));
    shared = plus_penalty(plus_at_rate(shared, time, sieve->trip_rate), time, &sieve->waiting);
    shared = plus_penalty(plus_penalty(shared, end, &sieve->delaying), arrival, &sieve->arriving);
    const __m256i by_work = plus_at_rate(shared, weighted, sieve->vehicle_rate + sieve->trip_rate);
    const __m256i by_detour =
        plus_at_rate(plus_at_rate(shared, from, sieve->vehicle_rate), rider_time, sieve->trip_rate);
    store(&costs[first], by_work);
    return lane_bits(
        or_above(or_above(failing, by_work, sieve->for_work), by_detour, sieve->for_detour));
}

sieve_result sift_pickups_avx2(uint32_t *passed, int32_t *costs, const sieve_rows *rows,
                               const pickup_sieve *sieve)
{
    uint32_t count = 0;
    for (uint32_t first = 0; first < rows->lanes; first += LISTED_AT_ONCE) {
        const uint32_t length = MIN(rows->lanes - first, LISTED_AT_ONCE);
        uint64_t bits = 0;
        for (uint32_t k = 0; k < length; k += VECTOR_LANES)
            bits |= (uint64_t)(failing_lanes(costs, rows, sieve, first + k) ^ UINT8_MAX) << k;
        count = list_passed(passed, count, first, bits);
    }
    return with_likeliest(passed, count, costs);
}
#endif
