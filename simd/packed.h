/* Kernels on labels and rows whose distances have 16 bits.
 *
 * Sums saturate at PACKED_FAR, about 109 minutes. A least sum below that is exact, since no sum
 * that saturated could have been less. A least sum of PACKED_FAR says nothing, and the kernels
 * report it, so that the caller can measure again in 32 bits. */
#ifndef SIMD_PACKED_H
#define SIMD_PACKED_H

#include "simd/basics.h"

#define PACKED_FAR UINT16_MAX

/* Packed rows are padded with PACKED_FAR to whole vectors of this many lanes. */
#define PACKED_LANES 16

/* Rows are addressed in steps of this many lanes: 8 bytes, by which a CPU scales for free. */
#define PACKED_STEP 4

static inline uint32_t packed_lanes(uint32_t count)
{
    return (count + PACKED_LANES - 1) / PACKED_LANES * PACKED_LANES;
}

static inline uint16_t pack_distance(int32_t distance)
{
    return (uint16_t)MIN(distance, PACKED_FAR);
}

/* A label_entry whose hub and distance both fit into 16 bits. The distance is the upper half, so
 * entries compare by it. */
typedef uint32_t packed_entry;

static inline packed_entry pack_entry(label_entry entry)
{
    return (uint32_t)entry.distance << 16 | entry.hub;
}

static inline uint16_t entry_hub(packed_entry entry)
{
    return (uint16_t)entry;
}

static inline uint16_t entry_distance(packed_entry entry)
{
    return (uint16_t)(entry >> 16);
}

/* Packed entries are read this many at a time. */
#define PACKED_BATCH 4

/* What fills a label's last batch, and so ends it. No real hub is 0. */
#define PACKED_FILLER ((packed_entry)PACKED_FAR << 16)

/* A label in two parts. The few entries that need their full width come in no order. The others
 * come nearest first, so that a search for short distances can stop early, and end in one filler or
 * more. */
typedef struct packed_label {
    const label_entry *wide;
    const packed_entry *narrow;
    uint32_t wide_count;
} packed_label;

/* Whether the batch before `next` has reached past `limit`, which is below PACKED_FAR. */
static inline bool batch_is_past(const packed_entry *next, uint32_t limit)
{
    return entry_distance(next[-1]) > limit;
}

/* A row for each hub, with a lane for each of `count` places. A hub's row starts at
 * values[PACKED_STEP * start[hub]]; hubs without one have start 0, where a row of PACKED_FAR
 * stands. */
typedef struct packed_rows {
    const uint16_t *start;
    const uint16_t *values;
    uint32_t count;
} packed_rows;

static inline const uint16_t *packed_row(const packed_rows *rows, uint32_t hub)
{
    return &rows->values[PACKED_STEP * (size_t)rows->start[hub]];
}

/* How many rows of offsets collapse_rows() takes at once. */
enum { OFFSET_ROWS = 3 };

typedef struct packed_kernels {
    /* out[l] = the least entry.distance + (its hub's row)[l] over a label's entries, or UNREACHED
     * if that is above `limit`, which is below PACKED_FAR. Writes padded_lanes(count) lanes.
     * Returns the largest of the places' sums, or for one above the limit any higher value. */
    uint32_t (*merge_label)(int32_t *out, const packed_label *label, const packed_rows *rows,
                            uint32_t limit);

    /* For each of the hubs, and each row k of `offsets`, which are packed and follow each other:
     *     out[k * hub_count + h] = {hubs[h], the least (its row)[l] + offsets[k][l]} */
    void (*collapse_rows)(label_entry *out, const uint32_t *hubs, uint32_t hub_count,
                          const packed_rows *rows, const uint16_t *offsets);
} packed_kernels;

packed_kernels packed_kernels_scalar(void);
packed_kernels packed_kernels_avx2(void);

#endif
