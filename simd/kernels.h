/* The table of kernels. Each has a portable version, which defines the right answer, and an AVX2
 * twin. A handle fills its own table, so handles with different kernels can run side by side. */
#ifndef SIMD_KERNELS_H
#define SIMD_KERNELS_H

#include "simd/bucket.h"
#include "simd/bundle.h"
#include "simd/packed.h"
#include "simd/rows.h"
#include "simd/scans.h"
#include "simd/sieve.h"

typedef struct kernels {
    row_kernels rows;
    packed_kernels packed;
    scan_kernels scans;
    bundle_kernels bundles;
    bucket_kernels buckets;
    sieve_kernel *sift_pickups;
} kernels;

/* Whether this build has the AVX2 kernels, and both the CPU and the system support them. */
bool cpu_has_avx2(void);

/* `avx2` may be true only if cpu_has_avx2() is. */
kernels kernels_choose(bool avx2);

#endif
