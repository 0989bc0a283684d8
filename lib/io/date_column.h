/* A column that gives the date for the times beside it.
 *
 * It may also say nothing new: all rows have the same date, or the times go on counting past 24:00
 * as the dates advance. What it holds then need not be understood, and is no reason to refuse the
 * file. Which case it is shows only at the end. */
#ifndef LIB_IO_DATE_COLUMN_H
#define LIB_IO_DATE_COLUMN_H

#include "lib/io/calendar.h"
#include "lib/io/table.h"

/* Empty when zeroed. */
typedef struct date_column {
    /* Of the present row: */
    int column;
    bool is_date; /* false also if the file has no such column */
    calendar_date date;
    /* Of the rows so far whose first time has no date of its own: */
    size_t rows;
    uint64_t last_text; /* its hash */
    int64_t last_day;   /* the whole days in its time */
    bool varies;
    bool disagrees; /* from one row to the next, only one of the date and those days changed */
    csv_doubt unreadable;
} date_column;

void date_column_read(date_column *dates, const csv *file, int column);

/* Notes the present row's first time, which has no date of its own. */
void date_column_compare(date_column *dates, const csv *file, karri_time time);

/* Whether the times would be wrong without the column. */
static inline bool date_column_is_needed(const date_column *dates)
{
    return dates->varies && dates->disagrees;
}

#endif
