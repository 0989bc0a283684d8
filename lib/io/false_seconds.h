/* Times that are written as plain numbers but are not seconds.
 *
 * A spreadsheet that has lost a cell's format writes 8:30 as 0.354166667, and a timetable writes it
 * as 0830. Read as seconds, a whole day would be squeezed into a moment. One number cannot show
 * that, but all those of a file can. Each test here is narrow, so that true seconds pass. */
#ifndef LIB_IO_FALSE_SECONDS_H
#define LIB_IO_FALSE_SECONDS_H

#include "lib/csv/number.h"
#include "lib/io/table.h"

/* What the numbers of one file have in common. Empty when zeroed. */
typedef struct number_census {
    size_t count;
    double least, most;
    unsigned some, not_all;   /* traits that a number has, and that a number lacks */
    size_t width;             /* of the first, in characters */
    csv_doubt first, precise; /* the first number, and the first with many decimals */
} number_census;

void census_add(number_census *census, const csv *file, int column, decimal number);

/* Fails if the numbers look like something other than seconds. */
karri_status census_check(const number_census *census, karri_error *error);

#endif
