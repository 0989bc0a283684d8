/* The kernel that weighs each pickup of a request on one leg, in 32 bits. */
#ifndef SIMD_SIEVE_H
#define SIMD_SIEVE_H

#include "simd/basics.h"

/* Times and rates count only up to these, so that no sum overflows. That can only lower a cost. */
enum { SIEVE_LONGEST = 1 << 16, SIEVE_HIGHEST_RATE = 2047 };

/* Rows with a lane for each pickup. A lane with a drive of UNREACHED does not pass. */
typedef struct sieve_rows {
    const int32_t *to, *from;             /* the drives from the leg's start, and to its end */
    const int32_t *walk;                  /* to the pickup */
    const int32_t *rider_time, *weighted; /* onward from it */
    uint32_t lanes;
} sieve_rows;

/* A rate that applies to the time past a limit, which is not negative. */
typedef struct sieve_penalty {
    int32_t limit, rate;
} sieve_penalty;

/* A pickup is left at max(to - early, walk - late). All times count from there being 0, and lie
 * within [-UNREACHED, UNREACHED]. The ways onward count beyond their least. */
typedef struct pickup_sieve {
    int32_t early, late; /* how long before or after the party the vehicle can set out */
    int32_t least_rider_time, least_weighted;
    int32_t latest_pickup, latest_end, latest_arrival; /* hard limits */
    int32_t vehicle_rate, trip_rate;
    sieve_penalty waiting, delaying, arriving; /* for the pickup, the leg's end, the destination */
    int32_t for_work, for_detour;              /* what each of the two costs may come to */
    bool holds;                                /* the time before the party comes is no work */
} pickup_sieve;

typedef struct sieve_result {
    uint32_t count;
    uint32_t likeliest; /* of those that pass, the first with the least cost by work */
} sieve_result;

/* Writes the lanes that pass, in order. `passed` and `costs`, which is scratch space, have room for
 * all lanes. */
typedef sieve_result sieve_kernel(uint32_t *passed, int32_t *costs, const sieve_rows *rows,
                                  const pickup_sieve *sieve);

sieve_kernel sift_pickups_scalar, sift_pickups_avx2;

static inline sieve_result with_likeliest(const uint32_t *passed, uint32_t count,
                                          const int32_t *costs)
{
    uint64_t least = UINT64_MAX;
    for (uint32_t k = 0; k < count; k++) {
        const uint64_t key = (uint64_t)costs[passed[k]] << 32 | passed[k];
        least = MIN(least, key);
    }
    const sieve_result result = {count, (uint32_t)least};
    return result;
}

#endif
