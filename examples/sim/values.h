/* Reads the value of a flag exactly from its digits, or exits with the reason. */
#ifndef SIM_VALUES_H
#define SIM_VALUES_H

#include <stdint.h>

/* A flag as it was given. The name is without its dashes. */
typedef struct flag {
    const char *name, *value;
} flag;

typedef struct choice {
    const char *word; /* NULL ends a list */
    uint32_t value;
} choice;

/* A number in units of its last decimal, as are the bounds. Only tenths are rounded: to the
 * nearest, halves up. */
int64_t read_number(flag given, int decimals, int64_t least, int64_t most);

uint32_t read_choice(flag given, const choice *choices);
const char *word_for(const choice *choices, uint32_t value);

#endif
