/* One clock for the times of several files.
 *
 * The clock starts at the midnight before the earliest date, which is known only when all files
 * have been read. And whether 03/04/2024 is in March is known only at the end of its file. So a
 * time is first held as a *stamp*, and resolved later. For each file:
 *
 *     for each row: timeline_start_row(), and timeline_read() for each of its times
 *     timeline_end_file()
 *
 * After the last file, timeline_resolve() turns each stamp into a time. */
#ifndef LIB_IO_TIMELINE_H
#define LIB_IO_TIMELINE_H

#include "lib/io/date_column.h"
#include "lib/io/epoch.h"
#include "lib/io/false_seconds.h"

/* A time on a date. At the end of its file, date.day[0] becomes the day that is meant, or NO_DAY if
 * the date does not count. */
typedef struct dated_time {
    karri_time since_midnight;
    calendar_date date;
    bool by_column; /* the date is that of the row's date column */
    size_t line;
} dated_time;

/* What the present file has shown. */
typedef struct file_times {
    size_t first_dated;                    /* where its dated times start in the timeline's */
    unsigned excluded_orders;              /* bit k: some date is no day under date_order k */
    csv_doubt open_order;                  /* a date that can be read in two ways */
    csv_doubt with_offset, without_offset; /* the first date of each sort */
    date_column dates;
    number_census numbers;
    bool row_has_time;        /* the present row's first time has been read, */
    calendar_time row_first;  /* and was this */
    bool last_is_time_of_day; /* the time last read was H:MM, with no date */
} file_times;

/* Empty when zeroed. */
typedef struct timeline {
    ARRAY(dated_time) dated;
    /* Of the dates of all ended files, if it `has_dates`. Instants count from before the year 0. */
    bool has_dates, has_offset;
    int16_t utc_offset; /* of the last */
    bool offsets_differ;
    karri_time first_midnight, first_instant, last_instant;
    epoch_check epochs;
    file_times file;
} timeline;

/* Reads the row's date, if the file has such a column. */
void timeline_start_row(timeline *times, const csv *file, int column);

/* Reads a field in any form of time. `purpose` is made of the TIME_ flags. */
karri_status timeline_read(timeline *times, csv *file, int column, unsigned purpose,
                           int64_t *stamp);

/* Settles the file's dates. Fails if its times allow two readings, or do not go with the others. */
karri_status timeline_end_file(timeline *times, const csv *file);

/* A stamp's time, from 0 to KARRI_MAX_TIME. */
karri_time timeline_resolve(const timeline *times, int64_t stamp);

void timeline_free(timeline *times, const karri_allocator *memory);

#endif
