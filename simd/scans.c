/* The portable scans and kernels on rows of bounds, which define the right answers. */
#include "simd/scans.h"

#include <string.h>

static void merge_bounds(uint8_t *out, const offset_rows *given, uint32_t first, uint32_t end)
{
    memset(&out[first], UINT8_MAX, end - first);
    for (uint32_t r = 0; r < given->count; r++) {
        const uint8_t *row = given->rows[r];
        const int offset = given->offsets ? given->offsets[r] : 0;
        for (uint32_t k = first; k < end; k++)
            out[k] = (uint8_t)MIN(out[k], row[k] + offset);
    }
}

static void region_minima(uint8_t *out, const uint8_t *row, uint32_t regions)
{
    for (uint32_t r = 0; r < regions; r++, row += REGION_BYTES) {
        uint8_t least = UINT8_MAX;
        for (uint32_t k = 0; k < REGION_BYTES; k++)
            least = MIN(least, row[k]);
        out[r] = least;
    }
}

static uint32_t list_within(uint32_t *passed, const uint8_t *bounds, uint32_t count, uint8_t least,
                            uint8_t most)
{
    uint32_t found = 0;
    for (uint32_t k = 0; k < count; k++)
        if (bounds[k] >= least && bounds[k] <= most)
            passed[found++] = k;
    return found;
}

static uint32_t scan_detours(uint32_t *passed, const leg_span *spans, uint32_t count,
                             const detour_test *test)
{
    uint32_t found = 0;
    for (uint32_t k = 0; k < count; k++)
        if (passes_detour(&spans[k], test))
            passed[found++] = k;
    return found;
}

static uint32_t scan_gaps(uint32_t *passed, int32_t *excesses, const gap_span *spans,
                          uint32_t count, const gap_test *test)
{
    const gap_test held = *test; /* a copy, which stores to `passed` cannot change */
    uint32_t found = 0;
    for (uint32_t k = 0; k < count; k++) {
        excesses[k] = gap_excess(&spans[k], &held);
        passed[found] = k;
        found += excesses[k] <= 0;
    }
    return found;
}

static uint32_t scan_approaches(uint32_t *passed, const open_span *spans, uint32_t count,
                                const approach_test *test)
{
    uint32_t found = 0;
    for (uint32_t k = 0; k < count; k++)
        if (passes_approach(&spans[k], test))
            passed[found++] = k;
    return found;
}

static int32_t soonest_approach(const open_span *spans, uint32_t count, const approach_test *test)
{
    int32_t soonest = INT32_MAX;
    for (uint32_t k = 0; k < count; k++) {
        int32_t arrival = approach_arrival(&spans[k], test);
        soonest = MIN(soonest, arrival);
    }
    return soonest;
}

scan_kernels scan_kernels_scalar(void)
{
    return (scan_kernels){merge_bounds,    region_minima, list_within,     scan_detours,
                          scan_approaches, scan_gaps,     soonest_approach};
}
