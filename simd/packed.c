/* The portable kernels on packed rows. They go a vector at a time, which compilers turn into
 * whatever vector instructions the target has. */
#include "simd/packed.h"

static inline uint16_t saturating_sum(uint16_t a, uint16_t b)
{
    const uint16_t room = (uint16_t)(PACKED_FAR - b);
    return (uint16_t)(MIN(a, room) + b);
}

static inline void relax_vector(uint16_t *restrict least, const uint16_t *restrict row,
                                uint16_t distance)
{
    for (size_t l = 0; l < PACKED_LANES; l++) {
        const uint16_t sum = saturating_sum(row[l], distance);
        least[l] = MIN(least[l], sum);
    }
}

static uint32_t merge_label(int32_t *out, const packed_label *label, const packed_rows *rows,
                            uint32_t limit)
{
    uint32_t largest = 0;
    for (uint32_t first = 0; first < rows->count; first += PACKED_LANES) {
        uint16_t least[PACKED_LANES];
        for (size_t l = 0; l < PACKED_LANES; l++)
            least[l] = PACKED_FAR;
        for (uint32_t e = 0; e < label->wide_count; e++)
            relax_vector(least, packed_row(rows, label->wide[e].hub) + first,
                         pack_distance(label->wide[e].distance));
        const packed_entry *next = label->narrow;
        do {
            for (int e = 0; e < PACKED_BATCH; e++, next++)
                relax_vector(least, packed_row(rows, entry_hub(*next)) + first,
                             entry_distance(*next));
        } while (!batch_is_past(next, limit));
        for (uint32_t l = 0; l < MIN(PACKED_LANES, padded_lanes(rows->count) - first); l++) {
            out[first + l] = least[l] <= limit ? least[l] : UNREACHED;
            if (first + l < rows->count)
                largest = MAX(largest, least[l]);
        }
    }
    return largest;
}

static uint16_t least_sum(const uint16_t *row, const uint16_t *offsets, size_t lanes)
{
    uint16_t least = PACKED_FAR;
    for (size_t first = 0; first < lanes; first += PACKED_LANES) {
        for (size_t l = 0; l < PACKED_LANES; l++) {
            const uint16_t sum = saturating_sum(row[first + l], offsets[first + l]);
            least = MIN(least, sum);
        }
    }
    return least;
}

static void collapse_rows(label_entry *out, const uint32_t *hubs, uint32_t hub_count,
                          const packed_rows *rows, const uint16_t *offsets)
{
    const size_t lanes = packed_lanes(rows->count);
    for (size_t k = 0; k < OFFSET_ROWS; k++)
        for (uint32_t h = 0; h < hub_count; h++)
            *out++ = (label_entry){
                hubs[h], least_sum(packed_row(rows, hubs[h]), &offsets[k * lanes], lanes)};
}

packed_kernels packed_kernels_scalar(void)
{
    return (packed_kernels){merge_label, collapse_rows};
}
