/* The portable kernels on rows of distances, which define the right answers. */
#include "simd/rows.h"

static void merge_label(int32_t *out, const label_entry *entries, uint32_t count,
                        const hub_rows *rows)
{
    const uint32_t lanes = rows->lanes;
    for (uint32_t l = 0; l < lanes; l++)
        out[l] = UNREACHED;
    for (uint32_t e = 0; e < count; e++) {
        const uint32_t start = rows->start[entries[e].hub];
        const int32_t distance = entries[e].distance;
        if (start == 0)
            continue;
        const int32_t *row = &rows->values[start];
        for (uint32_t l = 0; l < lanes; l++)
            out[l] = MIN(out[l], row[l] + distance);
    }
}

static int32_t least_sum(const int32_t *a, const int32_t *b, uint32_t lanes)
{
    int32_t least = UNREACHED;
    for (uint32_t l = 0; l < lanes; l++)
        least = MIN(least, a[l] + b[l]);
    return least;
}

static void scale_row(int32_t *out, const int32_t *row, row_scale scale, uint32_t lanes)
{
    for (uint32_t l = 0; l < lanes; l++) {
        const uint64_t product = (uint64_t)MIN(row[l], scale.largest) * scale.factor;
        out[l] = row[l] == UNREACHED ? UNREACHED : (int32_t)(product >> SCALE_BITS);
    }
}

static int32_t soonest_via(const int32_t *to, int32_t lead, const int32_t *ready,
                           const int32_t *onward, uint32_t lanes)
{
    int32_t least = UNREACHED;
    for (uint32_t l = 0; l < lanes; l++) {
        int32_t arrival = MAX(to[l] + lead, ready[l]) + onward[l];
        least = MIN(least, arrival);
    }
    return least;
}

static void sort_keys(int32_t *out, int32_t *keys, uint32_t count)
{
    pad_keys(keys, count);
    for (uint32_t first = 0; first < count; first += VECTOR_LANES) {
        uint32_t places[VECTOR_LANES] = {0};
        for (uint32_t other = 0; other < count; other++)
            for (size_t l = 0; l < VECTOR_LANES; l++)
                places[l] += keys[other] < keys[first + l];
        for (uint32_t l = 0; l < MIN(VECTOR_LANES, count - first); l++)
            out[places[l]] = keys[first + l];
    }
}

row_kernels row_kernels_scalar(void)
{
    return (row_kernels){merge_label, least_sum, soonest_via, scale_row, sort_keys};
}
