/* Times of day and dates, as people and programs write them.
 *
 * A date such as 03/04/2024 does not say which day it is. The parser therefore gives the day under
 * each order of its parts, and leaves the choice to lib/io/timeline.c, which sees the whole file.
 */
#ifndef LIB_IO_CALENDAR_H
#define LIB_IO_CALENDAR_H

#include "lib/csv/text.h"

#include <karri/karri.h>

#define MINUTE (60 * KARRI_SECOND)
#define HOUR (60 * MINUTE)
#define DAY (24 * HOUR)

enum { NO_DAY = -1 };

typedef enum date_order { MONTH_FIRST, DAY_FIRST, YEAR_FIRST, DATE_ORDERS } date_order;

typedef struct calendar_date {
    /* The number of its day under each order, or NO_DAY. All are the same if the text leaves no
     * doubt, as in 2024-03-04 and 4 Mar 2024. */
    int32_t day[DATE_ORDERS];
    int16_t utc_offset; /* minutes ahead of UTC */
    bool has_offset;
    bool dotted; /* as in 03.04.2024, which no American writes */
} calendar_date;

typedef struct calendar_time {
    karri_time since_midnight;
    bool dated;
    calendar_date date;
} calendar_time;

/* The fault of a text that has none of the forms. */
extern const char NOT_A_TIME[];

/* Takes a time of day, a date, or both. Returns NULL, or what is wrong, as in "is negative". */
const char *calendar_parse(text input, calendar_time *time);

/* The day of a number such as 20240301, in the years 1990 to 2099, or NO_DAY. */
int32_t calendar_day_of_digits(uint64_t digits);

static inline calendar_date calendar_date_of(int32_t day)
{
    return (calendar_date){.day = {day, day, day}};
}

#endif
