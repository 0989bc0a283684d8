/* Plain numbers are judged by whole columns: one vehicle that is never on duty, or one request in
 * the far future, is odd but means what it says. */
#include "lib/io/epoch.h"

/* Three years: as a Unix time, this is 1973. */
#define LAST_EARLY_TIME (100000000 * KARRI_SECOND)

void epoch_note(epoch_check *check, const csv *file, int column, unsigned purpose, karri_time time,
                bool is_clock)
{
    column_epoch *seen = &check->columns[column];
    csv_note_doubt(file, column, &seen->first);
    seen->purpose = purpose;
    seen->any_before_unix |= time < FIRST_UNIX_TIME;
    seen->any_late |= time > LAST_EARLY_TIME;
    if (time >= FIRST_UNIX_TIME && !(purpose & TIME_CLOSES))
        csv_note_doubt(file, column, &check->unix_time);
    if (is_clock && time <= LAST_EARLY_TIME && (time > 0 || !(purpose & TIME_OPENS)))
        csv_note_doubt(file, column, &check->time_of_day);
}

static void end_column(epoch_check *check, column_epoch *seen)
{
    if (!seen->any_before_unix && !(seen->purpose & TIME_CLOSES) &&
        !csv_in_doubt(&check->unix_column))
        check->unix_column = seen->first;
    if (!seen->any_late && !(seen->purpose & TIME_OPENS) && !csv_in_doubt(&check->early_column))
        check->early_column = seen->first;
    *seen = (column_epoch){0};
}

static karri_status check_apart(const csv_doubt *unix_time, const csv_doubt *early,
                                karri_error *error)
{
    if (!csv_in_doubt(unix_time) || !csv_in_doubt(early))
        return KARRI_OK;
    return CSV_FAIL_DOUBT(
        unix_time, error,
        "is a Unix time, but %s %s (%s:%zu) counts from midnight, and would lie in "
        "1970; give the shifts and the requests both as Unix times, or neither",
        early->column, early->value.text, early->file_name, early->line);
}

karri_status epoch_end_file(epoch_check *check, bool has_dates, karri_error *error)
{
    for (int column = 0; column < CSV_MAX_COLUMNS; column++)
        end_column(check, &check->columns[column]);
    if (has_dates && csv_in_doubt(&check->unix_time))
        return CSV_FAIL_DOUBT(&check->unix_time, error,
                              "mixes dates with Unix times, but dates count from the first day's "
                              "midnight; use one form for all times");
    TRY(check_apart(&check->unix_time, &check->time_of_day, error));
    return check_apart(&check->unix_column, &check->early_column, error);
}
