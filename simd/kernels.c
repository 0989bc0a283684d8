/* Asking the CPU what it supports, and filling the table of kernels. */
#include "simd/kernels.h"

#ifdef SIMD_X86_64
#include <cpuid.h>

bool cpu_has_avx2(void)
{
    unsigned eax = 0, ebx = 0, ecx = 0, edx = 0;
    const unsigned needed = bit_OSXSAVE | bit_AVX | bit_POPCNT;
    if (!__get_cpuid(1, &eax, &ebx, &ecx, &edx) || (ecx & needed) != needed)
        return false;
    /* The system must also save the XMM and YMM registers when it switches tasks. */
    const unsigned vector_state = 6;
    __asm__("xgetbv" : "=a"(eax), "=d"(edx) : "c"(0));
    if ((eax & vector_state) != vector_state)
        return false;
    return __get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx) && (ebx & bit_AVX2);
}
#else
bool cpu_has_avx2(void)
{
    return false;
}
#endif

kernels kernels_choose(bool avx2)
{
#ifdef SIMD_X86_64
    if (avx2)
        return (kernels){row_kernels_avx2(),    packed_kernels_avx2(), scan_kernels_avx2(),
                         bundle_kernels_avx2(), bucket_kernels_avx2(), sift_pickups_avx2};
#endif
    (void)avx2;
    return (kernels){row_kernels_scalar(),    packed_kernels_scalar(), scan_kernels_scalar(),
                     bundle_kernels_scalar(), bucket_kernels_scalar(), sift_pickups_scalar};
}
