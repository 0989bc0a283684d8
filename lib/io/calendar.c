/* Parses H:MM[:SS] and dates by the Gregorian calendar, with no use of the system's time zones. */
#include "lib/io/calendar.h"

#include "lib/csv/number.h"

enum { MOST_HOUR_DIGITS = 12 };

const char NOT_A_TIME[] =
    "is not a time: write seconds (30600), H:MM[:SS] (8:30) or ISO 8601 (2024-03-01T08:30)";
static const char NARROW_SPACE[] = "\xe2\x80\xaf";

/* Takes from `fewest` to `most` digits, or gives -1. */
static int64_t take_number(text *input, int fewest, int most)
{
    int64_t value = 0;
    int count = 0;
    for (; count < most && text_at_digit(*input); count++)
        value = value * 10 + (*input->at++ - '0');
    return count >= fewest ? value : -1;
}

static void skip_spaces(text *input)
{
    while (text_take(input, ' ') || text_take_word(input, NARROW_SPACE))
        continue;
}

/* Two digits below 60, or -1. */
static int64_t take_sixtieths(text *input)
{
    int64_t value = take_number(input, 2, 2);
    return value < 60 ? value : -1;
}

/* Seconds with their fraction, in tenths, or -1. */
static karri_time take_seconds(text *input)
{
    text seconds = *input;
    if (take_sixtieths(input) < 0)
        return -1;
    if (text_take(input, '.') || text_take(input, ','))
        while (text_at_digit(*input))
            input->at++;
    seconds.end = input->at;
    decimal number;
    return decimal_parse(seconds, &number) ? decimal_round(number, 1) : -1;
}

/* The hour by a clock of 24, given any AM or PM that follows, or -1. */
static int64_t take_half_of_day(text *input, int64_t hour)
{
    skip_spaces(input);
    bool morning = text_take_word(input, "am") || text_take_word(input, "a.m.");
    if (!morning && !text_take_word(input, "pm") && !text_take_word(input, "p.m."))
        return hour;
    return hour >= 1 && hour <= 12 ? hour % 12 + (morning ? 0 : 12) : -1;
}

/* H:MM[:SS], or HHMM[SS] in ISO's `basic` format. Gives -1 if it is neither. */
static karri_time take_time_of_day(text *input, bool basic)
{
    int64_t hour = basic ? take_number(input, 2, 2) : take_number(input, 1, MOST_HOUR_DIGITS);
    int64_t minute = basic || text_take(input, ':') ? take_sixtieths(input) : -1;
    karri_time tenths =
        (basic ? text_at_digit(*input) : text_take(input, ':')) ? take_seconds(input) : 0;
    hour = take_half_of_day(input, hour);
    return hour < 0 || minute < 0 || tenths < 0 ? -1 : hour * HOUR + minute * MINUTE + tenths;
}

/* Z, UTC, or an offset such as +02:00, +0200 and +02. False if what follows is none of them. */
static bool take_offset(text *input, calendar_date *date)
{
    skip_spaces(input);
    date->has_offset = !text_is_empty(*input);
    if (!date->has_offset || text_is_word(*input, "z") || text_is_word(*input, "utc"))
        return true;
    int ahead = text_take(input, '+') ? 1 : -text_take(input, '-');
    int64_t hours = take_number(input, 2, 2);
    int64_t minutes = text_take(input, ':') || !text_is_empty(*input) ? take_sixtieths(input) : 0;
    date->utc_offset = (int16_t)(ahead * (hours * 60 + minutes));
    return ahead != 0 && hours >= 0 && hours < 24 && minutes >= 0 && text_is_empty(*input);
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
static bool take_date_part(text *input, date_part *part)
{
    static const char *const months[12][2] = {{"jan", "uary"}, {"feb", "ruary"}, {"mar", "ch"},
                                              {"apr", "il"},   {"may", ""},      {"jun", "e"},
                                              {"jul", "y"},    {"aug", "ust"},   {"sep", "tember"},
                                              {"oct", "ober"}, {"nov", "ember"}, {"dec", "ember"}};
    const char *start = input->at;
    part->value = take_number(input, 1, 4);
    part->digits = (size_t)(input->at - start);
    for (int month = 0; month < 12 && part->value < 0; month++) {
        if (text_take_word(input, months[month][0])) {
            (void)text_take_word(input, months[month][1]);
            part->value = month + 1;
        }
    }
    return part->value >= 0 && part->digits != 3 && !text_at_digit(*input);
}

/* Takes what stands between two parts of a date, and gives its first character, or 0. */
static char take_date_separator(text *input)
{
    if (text_is_empty(*input) || !strchr("-/., ", *input->at))
        return '\0';
    char separator = *input->at++;
    skip_spaces(input);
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
static bool take_date(text *input, calendar_date *date)
{
    date_part parts[3];
    char separators[2];
    for (int k = 0; k < 3; k++) {
        if (!take_date_part(input, &parts[k]))
            return false;
        if (k < 2 && (separators[k] = take_date_separator(input)) == '\0')
            return false;
    }
    *date = date_of_parts(parts[0], parts[1], parts[2]);
    date->dotted = separators[0] == '.';
    bool names_month = parts[0].digits == 0 || parts[1].digits == 0;
    return names_month || (separators[0] == separators[1] && strchr("-/.", separators[0]));
}

/* ISO's basic format, 20240301T0830. Without the T it would be a number of seconds. */
static bool take_basic_date(text *input, calendar_date *date)
{
    text rest = *input;
    int64_t digits = take_number(&rest, 8, 8);
    if (digits < 0 || text_is_empty(rest) || text_fold(*rest.at) != 't')
        return false;
    *date = calendar_date_of(day_of_basic_format(digits));
    *input = rest;
    return true;
}

static const char *parse_date_time(text input, calendar_time *time)
{
    *time = (calendar_time){.dated = true};
    bool basic = take_basic_date(&input, &time->date);
    if (!basic && !take_date(&input, &time->date))
        return NOT_A_TIME;
    const int32_t *day = time->date.day;
    if (day[MONTH_FIRST] == NO_DAY && day[DAY_FIRST] == NO_DAY && day[YEAR_FIRST] == NO_DAY)
        return "is not a day of the calendar";
    if (text_is_empty(input))
        return NULL;
    if (!text_take_word(&input, "t")) {
        (void)text_take(&input, ',');
        skip_spaces(&input);
    }
    time->since_midnight = take_time_of_day(&input, basic);
    bool valid = time->since_midnight >= 0 && time->since_midnight <= DAY;
    return valid && take_offset(&input, &time->date) ? NULL : NOT_A_TIME;
}

const char *calendar_parse(text input, calendar_time *time)
{
    text rest = input;
    bool negative = text_take(&rest, '-');
    (void)take_number(&rest, 0, MOST_HOUR_DIGITS);
    if (!text_take(&rest, ':'))
        return parse_date_time(input, time);
    *time = (calendar_time){.since_midnight = take_time_of_day(&input, false)};
    if (negative)
        return "is negative";
    return time->since_midnight >= 0 && text_is_empty(input) ? NULL : NOT_A_TIME;
}
