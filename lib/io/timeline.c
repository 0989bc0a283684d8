/* A stamp up to KARRI_MAX_TIME is itself a time on the clock. One above it is FIRST_DATED_STAMP
 * plus an index into the timeline's dated times. */
#include "lib/io/timeline.h"

#include "ch/base/invariant.h"
#include "lib/io/field.h"
#include "simd/basics.h"

#define FIRST_DATED_STAMP (KARRI_MAX_TIME + 1)

enum { ALL_ORDERS = (1 << DATE_ORDERS) - 1 };

/* ---- Reading a time ---- */

void timeline_start_row(timeline *times, const csv *file, int column)
{
    times->file.row_has_time = false;
    date_column_read(&times->file.dates, file, column);
}

static karri_status read_number(csv *file, int column, unsigned purpose, decimal number,
                                karri_time *time)
{
    /* Unix times in milliseconds since 2001 have 13 digits. */
    if (number.exponent == 0 && number.digits / 1000 >= FIRST_UNIX_TIME / KARRI_SECOND)
        return CSV_FAIL_FIELD(
            file, column, KARRI_ERR_LIMIT,
            "is above the limit of 3,484 years; write a Unix time in seconds, and "
            "a date as in 2024-03-01T08:30");
    TRY(field_parsed_seconds(file, column, number, KARRI_MAX_TIME, time));
    /* A spreadsheet saves 1709281800 as 1.70928E+09, which is up to an hour and a half off. */
    if (*time >= FIRST_UNIX_TIME && !(purpose & TIME_CLOSES) && number.exponent >= 4 &&
        number.digits >= 100)
        return CSV_FAIL_FIELD(file, column, KARRI_ERR_FORMAT,
                              "is a Unix time that has lost its last digits; write all of them");
    return KARRI_OK;
}

static karri_status read_text(const csv *file, int column, calendar_time *time)
{
    const char *fault = calendar_parse(csv_field(file, column), time);
    if (fault)
        return CSV_FAIL_FIELD(file, column, KARRI_ERR_FORMAT, "%s%s", fault,
                              fault == NOT_A_TIME ? field_thousands_advice(file, column) : "");
    if (time->since_midnight > KARRI_MAX_TIME)
        return CSV_FAIL_FIELD(file, column, KARRI_ERR_LIMIT, "is above the limit of 3,484 years");
    return KARRI_OK;
}

/* Notes what the date in a column says of the order and the offsets of the file's dates. */
static karri_status note_date(file_times *seen, const csv *file, int column, calendar_date date)
{
    int32_t reading = NO_DAY;
    for (int order = 0; order < DATE_ORDERS; order++) {
        if (date.day[order] == NO_DAY) {
            seen->excluded_orders |= 1U << order;
            continue;
        }
        if (reading != NO_DAY && reading != date.day[order])
            csv_note_doubt(file, column, &seen->open_order);
        reading = date.day[order];
    }
    if (seen->excluded_orders == ALL_ORDERS)
        return CSV_FAIL_FIELD(file, column, KARRI_ERR_FORMAT,
                              "has its day and month in another order than an earlier date; write "
                              "all as year-month-day");
    csv_note_doubt(file, column, date.has_offset ? &seen->with_offset : &seen->without_offset);
    return KARRI_OK;
}

static karri_status stamp_dated(timeline *times, const csv *file, dated_time time, int64_t *stamp)
{
    time.line = file->row.line;
    *stamp = FIRST_DATED_STAMP + (int64_t)times->dated.count;
    return CSV_PUSH(file, times->dated, time);
}

/* A time without a date takes one from its row, if that has any. */
static karri_status stamp_undated(timeline *times, const csv *file, karri_time time,
                                  bool on_row_day, int64_t *stamp)
{
    file_times *seen = &times->file;
    *stamp = time;
    if (time >= FIRST_UNIX_TIME)
        return KARRI_OK;
    if (!seen->row_has_time)
        date_column_compare(&seen->dates, file, time);
    if (on_row_day && seen->row_first.dated && time <= DAY)
        return stamp_dated(
            times, file, (dated_time){.since_midnight = time, .date = seen->row_first.date}, stamp);
    /* A row that has shown a date of its own is not subject to the column. */
    if (!seen->dates.is_date || (seen->row_has_time && seen->row_first.dated))
        return KARRI_OK;
    TRY(note_date(seen, file, seen->dates.column, seen->dates.date));
    dated_time dated = {.since_midnight = time, .date = seen->dates.date, .by_column = true};
    return stamp_dated(times, file, dated, stamp);
}

karri_status timeline_read(timeline *times, csv *file, int column, unsigned purpose, int64_t *stamp)
{
    TRY(field_require(file, column));
    calendar_time time = {0};
    decimal number;
    bool is_number = decimal_parse(csv_field(file, column), &number);
    if (is_number) {
        TRY(read_number(file, column, purpose, number, &time.since_midnight));
        census_add(&times->file.numbers, file, column, number);
    } else {
        TRY(read_text(file, column, &time));
    }
    if (time.dated) {
        TRY(note_date(&times->file, file, column, time.date));
        TRY(stamp_dated(times, file,
                        (dated_time){.since_midnight = time.since_midnight, .date = time.date},
                        stamp));
    } else {
        epoch_note(&times->epochs, file, column, purpose, time.since_midnight, !is_number);
        TRY(stamp_undated(times, file, time.since_midnight, !is_number && (purpose & TIME_BOOKED),
                          stamp));
    }
    if (!times->file.row_has_time)
        times->file.row_first = time;
    times->file.row_has_time = true;
    times->file.last_is_time_of_day = !is_number && !time.dated;
    return KARRI_OK;
}

/* ---- Ending a file ---- */

static bool is_possible(const file_times *seen, int order)
{
    return !(seen->excluded_orders >> order & 1);
}

/* The first order that the file allows: MONTH_FIRST wherever that is possible. */
static int first_order(const file_times *seen)
{
    int order = 0;
    while (!is_possible(seen, order))
        order++;
    return order;
}

/* Whether the orders that the file allows disagree on a date. A publisher's habit settles that. */
static bool is_ambiguous(const file_times *seen, const csv *file, calendar_date date)
{
    if (file->layout && file->layout->month_first && !date.dotted && is_possible(seen, MONTH_FIRST))
        return false;
    for (int order = 0; order < DATE_ORDERS; order++)
        if (is_possible(seen, order) && date.day[order] != date.day[first_order(seen)])
            return true;
    return false;
}

/* Whether the dates of the date column are used. One that is not needed still is, where it is
 * beyond doubt: it places the file among the dates of the others. */
static bool uses_date_column(const timeline *times, const csv *file)
{
    const date_column *dates = &times->file.dates;
    if (dates->varies)
        return date_column_is_needed(dates);
    return dates->is_date && !is_ambiguous(&times->file, file, dates->date);
}

static karri_time midnight_of(const dated_time *time)
{
    return time->date.day[0] * DAY - time->date.utc_offset * MINUTE;
}

static karri_status check_offset(const timeline *times, const csv *file, bool has_offset)
{
    if (!times->has_dates || has_offset == times->has_offset)
        return KARRI_OK;
    return CSV_FAIL_DOUBT(has_offset ? &times->file.with_offset : &times->file.without_offset,
                          file->error,
                          "is ambiguous: it has %s time zone, unlike an earlier date; give a "
                          "time zone with all dates or with none",
                          has_offset ? "a" : "no");
}

/* Widens the timeline to take in a time whose day is settled. */
static karri_status take_in(timeline *times, const csv *file, const dated_time *time)
{
    TRY(check_offset(times, file, time->date.has_offset));
    /* 26:00 on the first date is on the second day, but the clock still starts on the first. */
    karri_time midnight = midnight_of(time), instant = midnight + time->since_midnight;
    karri_time rank = time->by_column ? midnight : instant;
    /* Of equal instants with different offsets, the one with the earlier midnight is the first. */
    if (!times->has_dates || rank < times->first_instant ||
        (rank == times->first_instant && midnight < times->first_midnight)) {
        times->first_instant = rank;
        times->first_midnight = midnight;
    }
    times->last_instant = MAX(times->last_instant, instant);
    times->offsets_differ |= times->has_dates && times->utc_offset != time->date.utc_offset;
    times->utc_offset = time->date.utc_offset;
    times->has_dates = true;
    times->has_offset = time->date.has_offset;
    if (times->last_instant - times->first_midnight <= KARRI_MAX_TIME)
        return KARRI_OK;
    return FAIL_AT(file->error, KARRI_ERR_LIMIT, file->row.source.name, time->line,
                   "a time is further from another date than the limit of 3,484 years");
}

static karri_status settle_dates(timeline *times, const csv *file)
{
    const file_times *seen = &times->file;
    const bool by_column = uses_date_column(times, file);
    for (size_t k = seen->first_dated; k < times->dated.count; k++) {
        dated_time *time = &times->dated.items[k];
        if (time->by_column && !by_column) {
            time->date.day[0] = NO_DAY;
            continue;
        }
        if (is_ambiguous(seen, file, time->date))
            return CSV_FAIL_DOUBT(
                &seen->open_order, file->error,
                "is ambiguous: the day or the month may come first%s, and no other "
                "date of the file settles it; write it as year-month-day, such as "
                "2024-03-01T08:30",
                is_possible(seen, YEAR_FIRST) ? ", or the year" : "");
        time->date.day[0] = time->date.day[first_order(seen)];
        INVARIANT(time->date.day[0] != NO_DAY);
        TRY(take_in(times, file, time));
    }
    return KARRI_OK;
}

karri_status timeline_end_file(timeline *times, const csv *file)
{
    const date_column *dates = &times->file.dates;
    TRY(census_check(&times->file.numbers, file->error));
    if (date_column_is_needed(dates) && csv_in_doubt(&dates->unreadable))
        return CSV_FAIL_DOUBT(&dates->unreadable, file->error,
                              "is not a date, such as 2024-03-01, and without it all days would "
                              "fall on one; leave out the column if that is meant");
    TRY(settle_dates(times, file));
    if (times->offsets_differ && csv_in_doubt(&times->epochs.time_of_day))
        return CSV_FAIL_DOUBT(
            &times->epochs.time_of_day, file->error,
            "is ambiguous: the dates have several offsets from UTC, as when summer "
            "time starts; write it with its date and offset too");
    TRY(epoch_end_file(&times->epochs, times->has_dates, file->error));
    times->file = (file_times){.first_dated = times->dated.count};
    return KARRI_OK;
}

/* ---- Resolving ---- */

karri_time timeline_resolve(const timeline *times, int64_t stamp)
{
    if (stamp < FIRST_DATED_STAMP)
        return stamp;
    INVARIANT((size_t)(stamp - FIRST_DATED_STAMP) < times->file.first_dated);
    const dated_time *dated = &times->dated.items[stamp - FIRST_DATED_STAMP];
    karri_time time = dated->since_midnight;
    if (dated->date.day[0] != NO_DAY)
        time += midnight_of(dated) - times->first_midnight;
    INVARIANT(time >= 0 && time <= KARRI_MAX_TIME);
    return time;
}

void timeline_free(timeline *times, const karri_allocator *memory)
{
    memory_release(memory, times->dated.items);
}
