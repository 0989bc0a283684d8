/* Decimal numbers, read exactly from their digits. */
#ifndef LIB_CSV_NUMBER_H
#define LIB_CSV_NUMBER_H

#include "lib/csv/text.h"

#include <stdint.h>

/* digits * 10^exponent. It keeps 18 significant digits, more than any rounding here looks at. */
typedef struct decimal {
    uint64_t digits;
    int exponent;
    bool negative;           /* and not zero */
    bool truncated;          /* digits other than 0 were dropped */
    char mark;               /* '.', ',' or 0 */
    bool might_be_thousands; /* as in 1,234 and 12.500 */
} decimal;

/* Takes a sign, digits with a decimal point or comma, and an exponent. False if there is more. */
bool decimal_parse(text input, decimal *number);

/* The magnitude times 10^places, rounded with halves up, or INT64_MAX if that is over 10^18. */
int64_t decimal_round(decimal number, int places);

bool decimal_is_whole(decimal number);

/* The nearest double. */
double decimal_to_double(decimal number);

#endif
