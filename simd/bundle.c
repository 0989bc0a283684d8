/* The portable kernels of bundled searches, which define the right answers. */
#include "simd/bundle.h"

#include <string.h>

/* The kernels that dominate a search work on a block of lanes at a time. Its `width` is a constant
 * at every call, so compilers keep it in registers, and vectorize it where the target allows. */
#define IN_BLOCKS(lanes, block, ...)                                                               \
    for (uint32_t first = 0; first < (lanes);) {                                                   \
        if ((lanes)-first >= VECTOR_LANES) {                                                       \
            block(__VA_ARGS__, first, VECTOR_LANES);                                               \
            first += VECTOR_LANES;                                                                 \
        } else {                                                                                   \
            block(__VA_ARGS__, first++, 1);                                                        \
        }                                                                                          \
    }

static inline void clear(int32_t *row, size_t width)
{
    for (size_t l = 0; l < width; l++)
        row[l] = UNREACHED;
}

static inline void lower(int32_t *restrict to, const int32_t *restrict from, int32_t length,
                         size_t width)
{
    for (size_t l = 0; l < width; l++)
        to[l] = MIN(to[l], from[l] + length);
}

static inline void spread_block(strided_rows rows, const label_entry *entries, uint32_t count,
                                const int32_t *row, size_t first, size_t width)
{
    for (uint32_t e = 0; e < count; e++)
        lower(&rows.values[entries[e].hub * rows.stride + first], &row[first], entries[e].distance,
              width);
}

static void spread(const strided_rows *rows, const label_entry *entries, uint32_t count,
                   const int32_t *row)
{
    IN_BLOCKS(rows->lanes, spread_block, *rows, entries, count, row)
}

static inline void undercut_block(int32_t *least, int32_t *row, strided_rows rows,
                                  const label_entry *entries, uint32_t count, size_t first,
                                  size_t width)
{
    int32_t other[VECTOR_LANES], standing = *least;
    clear(other, width);
    for (uint32_t e = 0; e < count; e++)
        lower(other, &rows.values[entries[e].hub * rows.stride + first], entries[e].distance,
              width);
    for (size_t l = 0; l < width; l++) {
        const int32_t own = row[first + l] < other[l] ? row[first + l] : UNREACHED;
        standing = MIN(standing, own);
    }
    lower(&row[first], other, 0, width);
    *least = standing;
}

static int32_t undercut(int32_t *row, const strided_rows *rows, const label_entry *entries,
                        uint32_t count)
{
    int32_t least = UNREACHED;
    IN_BLOCKS(rows->lanes, undercut_block, &least, row, *rows, entries, count)
    return least;
}

static int32_t relax(int32_t *to, const int32_t *from, int32_t length, uint32_t lanes)
{
    int32_t least = UNREACHED;
    bool fell = false;
    for (uint32_t l = 0; l < lanes; l++) {
        fell |= from[l] + length < to[l];
        to[l] = MIN(to[l], from[l] + length);
        least = MIN(least, to[l]);
    }
    return fell ? least : UNREACHED;
}

static inline void meet_block(int32_t *out, uint32_t source, const row_pair *pairs, uint32_t count,
                              size_t first, size_t width)
{
    int32_t least[VECTOR_LANES];
    clear(least, width);
    for (uint32_t p = 0; p < count; p++)
        lower(least, &pairs[p].down[first], pairs[p].up[source], width);
    memcpy(&out[first], least, width * sizeof *least);
}

static void meet(const strided_rows *out, uint32_t row_count, const row_pair *pairs, uint32_t count)
{
    for (uint32_t source = 0; source < row_count; source++)
        IN_BLOCKS(out->lanes, meet_block, &out->values[source * out->stride], source, pairs, count)
}

static int32_t shift(int32_t *out, const int32_t *row, int32_t offset, uint32_t lanes)
{
    int32_t least = UNREACHED;
    for (uint32_t l = 0; l < lanes; l++) {
        out[l] = MIN(row[l] + offset, UNREACHED);
        least = MIN(least, out[l]);
    }
    return least;
}

bundle_kernels bundle_kernels_scalar(void)
{
    return (bundle_kernels){spread, undercut, relax, meet, shift};
}
