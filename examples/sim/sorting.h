/* Sorting, for the long lists of a large day. */
#ifndef SIM_SORTING_H
#define SIM_SORTING_H

#include <stddef.h>
#include <stdint.h>

/* Ascending. A radix sort, and several times as fast as qsort(). */
void sort_keys(uint64_t *keys, size_t count);

/* The least value that `percent` of the values do not exceed, or 0 of none. It reorders them. */
double percentile(double *values, size_t count, size_t percent);

#endif
