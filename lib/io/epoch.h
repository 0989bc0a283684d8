/* Keeps a scenario in one epoch.
 *
 * Unix times count from 1970, and all other forms from the scenario's first midnight. A shift from
 * 6:00 to 22:00 beside Unix times would lie in 1970, and to move it we would have to guess the time
 * zone. So such a mix is refused. A shift from 0 to some huge number fits any epoch, and is not. */
#ifndef LIB_IO_EPOCH_H
#define LIB_IO_EPOCH_H

#include "lib/io/table.h"

/* Seconds from here on (September 2001) are surely not meant to count from a midnight. */
#define FIRST_UNIX_TIME (1000000000 * KARRI_SECOND)

/* What a column's times are for. The flags may be combined. */
enum {
    TIME_EXACT = 0,
    TIME_OPENS = 1,  /* a small number may stand for "from the beginning" */
    TIME_CLOSES = 2, /* a large number may stand for "never" */
    TIME_BOOKED = 4  /* a time of day lies on the day of the row's first time */
};

typedef struct column_epoch {
    csv_doubt first;
    unsigned purpose; /* TIME_ */
    bool any_before_unix;
    bool any_late; /* too many seconds to count from a midnight */
} column_epoch;

/* Empty when zeroed. */
typedef struct epoch_check {
    csv_doubt unix_time, time_of_day;      /* the first of each */
    csv_doubt unix_column, early_column;   /* the first value of a column that holds nothing else */
    column_epoch columns[CSV_MAX_COLUMNS]; /* of the present file */
} epoch_check;

/* Notes a time that has no date: a plain number, or with `is_clock` one written as H:MM. */
void epoch_note(epoch_check *check, const csv *file, int column, unsigned purpose, karri_time time,
                bool is_clock);

/* Fails if the files so far are in two epochs. `has_dates` says whether any has a date. */
karri_status epoch_end_file(epoch_check *check, bool has_dates, karri_error *error);

#endif
