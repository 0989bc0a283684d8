/* The portable kernels on buckets, which define the right answers. */
#include "simd/bucket.h"

uint32_t bucket_count_within(const label_entry *entries, uint32_t count, int32_t limit)
{
    uint32_t e = 0;
    while (e < count && entries[e].distance <= limit)
        e++;
    return e;
}

uint32_t bucket_copy_within(label_entry *out, const label_entry *entries, uint32_t count,
                            int32_t limit)
{
    uint32_t kept = 0;
    for (uint32_t e = 0; e < count; e++) {
        out[kept] = entries[e];
        kept += entries[e].distance <= limit;
    }
    return kept;
}

uint32_t bucket_copy_listed(label_entry *out, const label_entry *entries, uint32_t count,
                            const uint32_t *row_of)
{
    uint32_t kept = 0;
    for (uint32_t e = 0; e < count; e++) {
        const label_entry listed = {row_of[entries[e].hub], entries[e].distance};
        out[kept] = listed;
        kept += listed.hub != 0;
    }
    return kept;
}

uint32_t bucket_find_owner(const label_entry *entries, uint32_t count, uint32_t owner)
{
    uint32_t e = 0;
    while (e < count && entries[e].hub != owner)
        e++;
    return e;
}

bucket_kernels bucket_kernels_scalar(void)
{
    return (bucket_kernels){bucket_count_within, bucket_copy_within, bucket_copy_listed,
                            bucket_find_owner};
}
