/* Reads a row's date, and compares each row with the one before. */
#include "lib/io/date_column.h"

#include "lib/csv/number.h"
#include "lib/network/hash.h"

/* A date, at most with the midnight that spreadsheets add; or eight digits, as in GTFS. */
static bool parse_date(text input, calendar_date *date)
{
    decimal number;
    if (decimal_parse(input, &number)) {
        *date = calendar_date_of(calendar_day_of_digits(number.digits));
        return number.exponent == 0 && !number.negative && date->day[YEAR_FIRST] != NO_DAY;
    }
    calendar_time time;
    if (calendar_parse(input, &time) != NULL || !time.dated || time.since_midnight != 0)
        return false;
    *date = time.date;
    return true;
}

void date_column_read(date_column *dates, const csv *file, int column)
{
    dates->column = column;
    dates->is_date =
        !csv_is_blank(file, column) && parse_date(csv_field(file, column), &dates->date);
}

void date_column_compare(date_column *dates, const csv *file, karri_time time)
{
    if (!csv_has(file, dates->column))
        return;
    text input = csv_field(file, dates->column);
    uint64_t hash = hash_text(0, input.at, text_length(input));
    if (dates->rows++ > 0) {
        bool new_date = hash != dates->last_text, new_day = time / DAY != dates->last_day;
        dates->varies |= new_date;
        dates->disagrees |= new_date != new_day;
    }
    dates->last_text = hash;
    dates->last_day = time / DAY;
    if (!dates->is_date)
        csv_note_doubt(file, dates->column, &dates->unreadable);
}
