/* The choices of a random test. They come from a seed, or from a fuzzer's bytes. */
#ifndef TEST_SUPPORT_DICE_H
#define TEST_SUPPORT_DICE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

typedef struct dice {
    uint64_t state;
    const uint8_t *bytes; /* used first, one for each roll */
    size_t bytes_left;
} dice;

/* One of 0 to sides - 1. */
static inline uint32_t roll(dice *self, size_t sides)
{
    if (self->bytes_left > 0 && sides <= 256) {
        self->bytes_left--;
        return (uint32_t)(*self->bytes++ % sides);
    }
    uint64_t bits = self->state += UINT64_C(0x9E3779B97F4A7C15); /* SplitMix64 */
    bits = (bits ^ bits >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94D049BB133111EB);
    return (uint32_t)((bits ^ bits >> 31) % sides);
}

static inline bool one_in(dice *self, size_t sides)
{
    return roll(self, sides) == sides - 1;
}

/* One of the numbers given. C leaves the order of evaluation open within a call or an initializer,
 * so roll at most once in each: a seed must mean the same to every compiler. */
#define PICK(self, ...)                                                                            \
    ((const int64_t[]){                                                                            \
        __VA_ARGS__}[roll(self, sizeof((const int64_t[]){__VA_ARGS__}) / sizeof(int64_t))])

/* How many seeds a test tries: its usual number, times KARRI_TEST_EFFORT if that is set. */
static inline uint64_t seed_count(uint64_t usual)
{
    const char *effort = getenv("KARRI_TEST_EFFORT");
    uint64_t factor = effort ? strtoull(effort, NULL, 10) : 1;
    return factor > 1 ? usual * factor : usual;
}

/* The longest tests try only every KARRI_TEST_STEP-th seed or allocation, for slow runners. */
static inline int sample_step(void)
{
    const char *given = getenv("KARRI_TEST_STEP");
    long step = given ? strtol(given, NULL, 10) : 1;
    return step > 1 && step < 100 ? (int)step : 1;
}

#endif
