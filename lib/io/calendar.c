/* Parses H:MM[:SS] and dates by the Gregorian calendar, with no use of the system's zones. */
#include "lib/io/calendar.h"

#include "lib/io/number.h"

enum { MOST_HOUR_DIGITS = 12 };

const char NOT_A_TIME[] =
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
static bool take_zone(span *text, calendar_date *date)
{
    skip_spaces(text);
    date->zoned = !span_is_empty(*text);
    if (!date->zoned || span_is_word(*text, "z") || span_is_word(*text, "utc"))
        return true;
    int ahead = span_take(text, '+') ? 1 : -span_take(text, '-');
    int64_t hours = take_number(text, 2, 2);
    int64_t minutes = span_take(text, ':') || !span_is_empty(*text) ? take_sixtieths(text) : 0;
    date->zone_minutes = (int16_t)(ahead * (hours * 60 + minutes));
    return ahead != 0 && hours >= 0 && hours < 24 && minutes >= 0 && span_is_empty(*text);
}

/* Counts from March 400 years before the year 0: leap days then come last, and all is positive. */
static int64_t days_to_month(int64_t year, int64_t month)
{
    int64_t months = (year + 400) * 12 + month - 3, years = months / 12;
    return years * 365 + years / 4 - years / 100 + years / 400 + (153 * (months % 12) + 2) / 5;
}

static int32_t day_of(int64_t year, int64_t month, int64_t day_of_month)
{
    if (month < 1 || month > 12 || day_of_month < 1)
        return NO_DAY;
    int64_t day = days_to_month(year, month) + day_of_month - 1;
    return day < days_to_month(year, month + 1) ? (int32_t)day : NO_DAY;
}

static int32_t day_of_basic_format(int64_t digits)
{
    return day_of(digits / 10000, digits / 100 % 100, digits % 100);
}

int32_t calendar_day_of_digits(uint64_t digits)
{
    return digits >= 19900101 && digits <= 20991231 ? day_of_basic_format((int64_t)digits) : NO_DAY;
}

/* The year, the month or the day of a date. */
typedef struct date_part {
    int64_t value;
    size_t digits; /* 0 for the name of a month */
} date_part;

/* Takes up to four digits, or a month's English name, whole or as its first three letters. */
static bool take_date_part(span *text, date_part *part)
{
    static const char *const months[12][2] = {{"jan", "uary"}, {"feb", "ruary"}, {"mar", "ch"},
                                              {"apr", "il"},   {"may", ""},      {"jun", "e"},
                                              {"jul", "y"},    {"aug", "ust"},   {"sep", "tember"},
                                              {"oct", "ober"}, {"nov", "ember"}, {"dec", "ember"}};
    const char *start = text->at;
    part->value = take_number(text, 1, 4);
    part->digits = (size_t)(text->at - start);
    for (int month = 0; month < 12 && part->value < 0; month++) {
        if (span_take_word(text, months[month][0])) {
            (void)span_take_word(text, months[month][1]);
            part->value = month + 1;
        }
    }
    return part->value >= 0 && part->digits != 3 && !span_at_digit(*text);
}

/* Takes what stands between two parts of a date, and gives its first character, or 0. */
static char take_date_separator(span *text)
{
    if (span_is_empty(*text) || !strchr("-/., ", *text->at))
        return '\0';
    char separator = *text->at++;
    skip_spaces(text);
    return separator;
}

/* The day, if the three parts have the shapes of a year, a month and a day. */
static int32_t day_of_parts(date_part year, date_part month, date_part day)
{
    if (year.digits < 2 || month.digits > 2 || day.digits < 1 || day.digits > 2)
        return NO_DAY;
    return day_of(year.value + (year.digits == 2 ? 2000 : 0), month.value, day.value);
}

static calendar_date date_of_parts(date_part first, date_part second, date_part third)
{
    if (first.digits == 4)
        return calendar_date_of(day_of_parts(first, second, third));
    if (first.digits == 0)
        return calendar_date_of(day_of_parts(third, first, second));
    if (second.digits == 0)
        return calendar_date_of(day_of_parts(third, second, first));
    return (calendar_date){.day = {[MONTH_FIRST] = day_of_parts(third, first, second),
                                   [DAY_FIRST] = day_of_parts(third, second, first),
                                   [YEAR_FIRST] = day_of_parts(first, second, third)}};
}

/* Takes three parts. Numbers alone need the same mark twice, or 1 2 2024 would pass for a date. */
static bool take_date(span *text, calendar_date *date)
{
    date_part parts[3];
    char separators[2];
    for (int k = 0; k < 3; k++) {
        if (!take_date_part(text, &parts[k]))
            return false;
        if (k < 2 && (separators[k] = take_date_separator(text)) == '\0')
            return false;
    }
    *date = date_of_parts(parts[0], parts[1], parts[2]);
    date->dotted = separators[0] == '.';
    bool names_month = parts[0].digits == 0 || parts[1].digits == 0;
    return names_month || (separators[0] == separators[1] && strchr("-/.", separators[0]));
}

/* ISO's basic format, 20240301T0830. Without the T it would be a number of seconds. */
static bool take_basic_date(span *text, calendar_date *date)
{
    span rest = *text;
    int64_t digits = take_number(&rest, 8, 8);
    if (digits < 0 || span_is_empty(rest) || span_fold(*rest.at) != 't')
        return false;
    *date = calendar_date_of(day_of_basic_format(digits));
    *text = rest;
    return true;
}

static const char *parse_date_time(span text, calendar_time *time)
{
    *time = (calendar_time){.dated = true};
    bool basic = take_basic_date(&text, &time->date);
    if (!basic && !take_date(&text, &time->date))
        return NOT_A_TIME;
    const int32_t *day = time->date.day;
    if (day[MONTH_FIRST] == NO_DAY && day[DAY_FIRST] == NO_DAY && day[YEAR_FIRST] == NO_DAY)
        return "is not a day of the calendar";
    if (span_is_empty(text))
        return NULL;
    if (!span_take_word(&text, "t")) {
        (void)span_take(&text, ',');
        skip_spaces(&text);
    }
    time->since_midnight = take_time_of_day(&text, basic);
    bool valid = time->since_midnight >= 0 && time->since_midnight <= DAY;
    return valid && take_zone(&text, &time->date) ? NULL : NOT_A_TIME;
}

const char *calendar_parse(span text, calendar_time *time)
{
    span rest = text;
    bool negative = span_take(&rest, '-');
    (void)take_number(&rest, 0, MOST_HOUR_DIGITS);
    if (!span_take(&rest, ':'))
        return parse_date_time(text, time);
    *time = (calendar_time){.since_midnight = take_time_of_day(&text, false)};
    if (negative)
        return "is negative";
    return time->since_midnight >= 0 && span_is_empty(text) ? NULL : NOT_A_TIME;
}
