/* Kernels on rows of distances. `lanes` is always a multiple of VECTOR_LANES, no distance is above
 * UNREACHED, and neither is a result. */
#ifndef SIMD_ROWS_H
#define SIMD_ROWS_H

#include "simd/basics.h"

/* Rows of `lanes` distances. A hub's row starts at values[start[hub]]; hubs without one have start
 * 0, where a row of UNREACHED stands. */
typedef struct hub_rows {
    const uint32_t *start;
    const int32_t *values;
    uint32_t lanes;
} hub_rows;

/* A distance counts up to `largest`, and is multiplied by factor >> SCALE_BITS. */
typedef struct row_scale {
    uint32_t factor;
    int32_t largest;
} row_scale;

enum { SCALE_BITS = 24 };

typedef struct row_kernels {
    /* out[l] = the least entry.distance + (its hub's row)[l] over a label's entries. */
    void (*merge_label)(int32_t *out, const label_entry *entries, uint32_t count,
                        const hub_rows *rows);

    /* The least a[l] + b[l]. */
    int32_t (*least_sum)(const int32_t *a, const int32_t *b, uint32_t lanes);

    /* The least max(to[l] + lead, ready[l]) + onward[l]: the soonest arrival by way of a lane, if
     * none is left before it is ready. |lead| is at most UNREACHED. */
    int32_t (*soonest_via)(const int32_t *to, int32_t lead, const int32_t *ready,
                           const int32_t *onward, uint32_t lanes);

    /* Scales each lane, rounding down. UNREACHED stays what it is. `out` may be `row`. */
    void (*scale_row)(int32_t *out, const int32_t *row, row_scale scale, uint32_t lanes);

    /* Sorts keys that all differ, by counting for each how many are less. That takes the square of
     * `count`, but has no branch to mispredict, which pays up to a few hundred. `keys` has room for
     * padded_lanes(count), and its padding is overwritten. */
    void (*sort_keys)(int32_t *out, int32_t *keys, uint32_t count);
} row_kernels;

static inline void pad_keys(int32_t *keys, uint32_t count)
{
    for (uint32_t k = count; k < padded_lanes(count); k++)
        keys[k] = INT32_MAX;
}

row_kernels row_kernels_scalar(void);
row_kernels row_kernels_avx2(void);

#endif
