/* The portable sieve, which defines the right answer. */
#include "simd/sieve.h"

static int32_t capped(int32_t duration)
{
    return MIN(duration, SIEVE_LONGEST);
}

static int32_t penalty_at(sieve_penalty penalty, int32_t time)
{
    return penalty.rate * MAX(time - penalty.limit, 0);
}

/* Sets the lane's cost by work. */
static bool passes(const sieve_rows *rows, const pickup_sieve *sieve, uint32_t lane, int32_t *cost)
{
    const int32_t to = rows->to[lane], from = capped(rows->from[lane]);
    const int32_t time = capped(MAX(to - sieve->early, rows->walk[lane] - sieve->late));
    const int32_t rider_time = capped(rows->rider_time[lane] - sieve->least_rider_time);
    const int32_t weighted = capped(rows->weighted[lane] - sieve->least_weighted);
    if (time > sieve->latest_pickup || time + from > sieve->latest_end ||
        time + rider_time > sieve->latest_arrival)
        return false;
    const int32_t shared = sieve->vehicle_rate * (sieve->holds ? capped(to) : time) +
                           sieve->trip_rate * time + penalty_at(sieve->waiting, time) +
                           penalty_at(sieve->delaying, time + from) +
                           penalty_at(sieve->arriving, time + rider_time);
    *cost = shared + (sieve->vehicle_rate + sieve->trip_rate) * weighted;
    return *cost <= sieve->for_work &&
           shared + sieve->vehicle_rate * from + sieve->trip_rate * rider_time <= sieve->for_detour;
}

sieve_result sift_pickups_scalar(uint32_t *passed, int32_t *costs, const sieve_rows *rows,
                                 const pickup_sieve *sieve)
{
    uint32_t count = 0;
    for (uint32_t lane = 0; lane < rows->lanes; lane++)
        if ((rows->to[lane] | rows->from[lane] | rows->walk[lane]) < UNREACHED &&
            passes(rows, sieve, lane, &costs[lane]))
            passed[count++] = lane;
    return with_likeliest(passed, count, costs);
}
