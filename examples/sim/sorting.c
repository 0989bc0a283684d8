#include "sorting.h"

#include "fail.h"

#include <string.h>

enum { DIGIT_BITS = 11, DIGITS = 1 << DIGIT_BITS };

static void sort_by_digit(uint64_t *sorted, const uint64_t *keys, size_t count, int shift)
{
    size_t places[DIGITS + 1] = {0};
    for (size_t i = 0; i < count; i++)
        places[1 + (keys[i] >> shift) % DIGITS]++;
    for (size_t digit = 1; digit < DIGITS; digit++)
        places[digit] += places[digit - 1];
    for (size_t i = 0; i < count; i++)
        sorted[places[(keys[i] >> shift) % DIGITS]++] = keys[i];
}

void sort_keys(uint64_t *keys, size_t count)
{
    uint64_t *sorted = allocate(count, sizeof *sorted), differing = 0;
    for (size_t i = 0; i < count; i++)
        differing |= keys[i] ^ keys[0];
    for (int shift = 0; shift < 64 && differing >> shift; shift += DIGIT_BITS) {
        sort_by_digit(sorted, keys, count, shift);
        memcpy(keys, sorted, count * sizeof *keys);
    }
    free(sorted);
}

/* Hoare's selection. */
double percentile(double *values, size_t count, size_t percent)
{
    if (count == 0)
        return 0;
    const ptrdiff_t wanted = (ptrdiff_t)((count * percent + 99) / 100 - 1);
    for (ptrdiff_t first = 0, last = (ptrdiff_t)count - 1; first < last;) {
        const double pivot = values[first + (last - first) / 2];
        ptrdiff_t low = first, high = last;
        while (low <= high) {
            while (values[low] < pivot)
                low++;
            while (values[high] > pivot)
                high--;
            if (low <= high) {
                double held = values[low];
                values[low++] = values[high];
                values[high--] = held;
            }
        }
        first = high < wanted ? low : first;
        last = wanted < low ? high : last;
    }
    return values[wanted];
}
