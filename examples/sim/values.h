/* Reads the value of a flag exactly from its digits, or exits with the reason. */
#ifndef SIM_VALUES_H
#define SIM_VALUES_H

#include <stdint.h>

/* A flag as it was given. */
typedef struct flag {
    const char *name, *value;
} flag;

typedef struct choice {
    const char *word; /* NULL ends a list */
    uint32_t value;
} choice;

/* The bounds are in the unit of the result. Only tenths are rounded: to the nearest, halves up. */
int64_t read_whole(flag given, int64_t least, int64_t most);
int64_t read_tenths(flag given, int64_t least, int64_t most);
uint32_t read_hundredths(flag given, int64_t least, int64_t most);
uint32_t read_thousandths(flag given, int64_t least, int64_t most);

uint32_t read_choice(flag given, const choice *choices);
const char *word_for(const choice *choices, uint32_t value);

#endif
