/* Times of day, and the date-times of ISO 8601. */
#ifndef LIB_IO_CALENDAR_H
#define LIB_IO_CALENDAR_H

#include "lib/io/span.h"

#include <karri/karri.h>

#define MINUTE (60 * KARRI_SECOND)
#define HOUR (60 * MINUTE)
#define DAY (24 * HOUR)

typedef struct calendar_time {
    karri_time since_midnight;
    bool dated, zoned;
    karri_time midnight; /* of its date: since before the year 0, in UTC if it is zoned */
} calendar_time;

/* Returns NULL, or what is wrong with the text, as in "is negative". */
const char *calendar_parse(span text, calendar_time *time);

#endif
