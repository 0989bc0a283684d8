/* Explains an id that is unknown because of how a program saved it: a spreadsheet dropped its
 * leading zeros, pandas added ".0", or macOS wrote an accent as a character of its own. The two ids
 * may look the same on the screen, so a message that only quotes one would not name the cause. */
#ifndef LIB_IO_LOOKALIKE_H
#define LIB_IO_LOOKALIKE_H

#include "lib/io/table.h"
#include "lib/network/names.h"

typedef struct lookalike_advice {
    char text[2 * CSV_QUOTE_SIZE + 80];
} lookalike_advice;

/* What to add to the message about an id that is not among `known`; empty if none is like it.
 * O(all the names), so it is for the message that ends a reading. */
lookalike_advice lookalike_find(const name_table *known, text id);

#endif
