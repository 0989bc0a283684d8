/* Parses H:MM[:SS] and dates by the Gregorian calendar, with no use of the system's zones. */
#include "lib/io/calendar.h"

#include "lib/io/number.h"

enum { MOST_HOUR_DIGITS = 12 };

static const char NOT_A_TIME[] =
    "is not a time: write seconds (30600), H:MM[:SS] (8:30) or ISO 8601 (2024-03-01T08:30)";
static const char NARROW_SPACE[] = "\xe2\x80\xaf";

/* Takes from `fewest` to `most` digits, or gives -1. */
static int64_t take_number(span *text, int fewest, int most)
{
    int64_t value = 0;
    int count = 0;
    for (; count < most && span_at_digit(*text); count++)
        value = value * 10 + (*text->at++ - '0');
    return count >= fewest ? value : -1;
}

static void skip_spaces(span *text)
{
    while (span_take(text, ' ') || span_take_word(text, NARROW_SPACE))
        continue;
}

/* Two digits below 60, or -1. */
static int64_t take_sixtieths(span *text)
{
    int64_t value = take_number(text, 2, 2);
    return value < 60 ? value : -1;
}

/* Seconds with their fraction, in tenths, or -1. */
static karri_time take_seconds(span *text)
{
    span seconds = *text;
    if (take_sixtieths(text) < 0)
        return -1;
    if (span_take(text, '.') || span_take(text, ','))
        while (span_at_digit(*text))
            text->at++;
    seconds.end = text->at;
    decimal number;
    return decimal_parse(seconds, &number) ? decimal_round(number, 1) : -1;
}

/* The hour by a clock of 24, given any AM or PM that follows, or -1. */
static int64_t take_half_of_day(span *text, int64_t hour)
{
    skip_spaces(text);
    bool morning = span_take_word(text, "am") || span_take_word(text, "a.m.");
    if (!morning && !span_take_word(text, "pm") && !span_take_word(text, "p.m."))
        return hour;
    return hour >= 1 && hour <= 12 ? hour % 12 + (morning ? 0 : 12) : -1;
}

/* H:MM[:SS], or HHMM[SS] in ISO's `basic` format. Gives -1 if it is neither. */
static karri_time take_time_of_day(span *text, bool basic)
{
    int64_t hour = basic ? take_number(text, 2, 2) : take_number(text, 1, MOST_HOUR_DIGITS);
    int64_t minute = basic || span_take(text, ':') ? take_sixtieths(text) : -1;
    karri_time tenths =
        (basic ? span_at_digit(*text) : span_take(text, ':')) ? take_seconds(text) : 0;
    hour = take_half_of_day(text, hour);
    return hour < 0 || minute < 0 || tenths < 0 ? -1 : hour * HOUR + minute * MINUTE + tenths;
}

/* Z, UTC, or an offset such as +02:00, +0200 and +02. False if what follows is none of them. */
static bool take_zone(span *text, calendar_time *time)
{
    skip_spaces(text);
    time->zoned = !span_is_empty(*text);
    if (!time->zoned || span_is_word(*text, "z") || span_is_word(*text, "utc"))
        return true;
    int ahead = span_take(text, '+') ? 1 : -span_take(text, '-');
    int64_t hours = take_number(text, 2, 2);
    int64_t minutes = span_take(text, ':') || !span_is_empty(*text) ? take_sixtieths(text) : 0;
    time->midnight -= ahead * (hours * HOUR + minutes * MINUTE);
    return ahead != 0 && hours >= 0 && hours < 24 && minutes >= 0 && span_is_empty(*text);
}

/* Counts from March 400 years before the year 0: leap days then come last, and all is positive. */
static int64_t days_to_month(int64_t year, int64_t month)
{
    int64_t months = (year + 400) * 12 + month - 3, years = months / 12;
    return years * 365 + years / 4 - years / 100 + years / 400 + (153 * (months % 12) + 2) / 5;
}

static const char *parse_date_time(span text, calendar_time *time)
{
    int64_t year = take_number(&text, 4, 4);
    char between = *text.at;
    bool basic = span_at_digit(text);
    text.at += !basic;
    int64_t month = take_number(&text, basic ? 2 : 1, 2);
    int64_t day = basic || span_take(&text, between) ? take_number(&text, basic ? 2 : 1, 2) : -1;
    if (month < 0 || day < 0 || span_at_digit(text))
        return NOT_A_TIME;
    int64_t days = days_to_month(year, month) + day - 1;
    if (month < 1 || month > 12 || day < 1 || days >= days_to_month(year, month + 1))
        return "is not a day of the calendar; the order is year, month, day";
    *time = (calendar_time){.dated = true, .midnight = days * DAY};
    if (span_is_empty(text))
        return NULL;
    if (!span_take_word(&text, "t"))
        skip_spaces(&text);
    time->since_midnight = take_time_of_day(&text, basic);
    bool valid = time->since_midnight >= 0 && time->since_midnight <= DAY;
    return valid && take_zone(&text, time) ? NULL : NOT_A_TIME;
}

static bool take_date_separator(span *text)
{
    return span_take(text, '-') || span_take(text, '/') || span_take(text, '.');
}

const char *calendar_parse(span text, calendar_time *time)
{
    span rest = text;
    bool negative = span_take(&rest, '-');
    (void)take_number(&rest, 0, MOST_HOUR_DIGITS);
    size_t digits = (size_t)(rest.at - text.at);
    if (span_take(&rest, ':')) {
        *time = (calendar_time){.since_midnight = take_time_of_day(&text, false)};
        if (negative)
            return "is negative";
        return time->since_midnight >= 0 && span_is_empty(text) ? NULL : NOT_A_TIME;
    }
    if (negative)
        return NOT_A_TIME;
    if ((digits == 4 && take_date_separator(&rest)) || (digits == 8 && span_take_word(&rest, "t")))
        return parse_date_time(text, time);
    if (digits <= 2 && take_date_separator(&rest) && take_number(&rest, 1, 2) >= 0 &&
        take_date_separator(&rest))
        return "has an ambiguous form of date, in which the day or the month may come first; write "
               "it as year-month-day, such as 2024-03-01T08:30";
    return NOT_A_TIME;
}
