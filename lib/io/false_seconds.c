/* Notes a few traits of each number, and knows each disguise by those that some or all have. */
#include "lib/io/false_seconds.h"

#include "lib/io/calendar.h"

#include <math.h>

enum {
    FINER_THAN_TENTHS = 1 << 0,
    MANY_DECIMALS = 1 << 1,   /* five or more */
    RECURRING = 1 << 2,       /* four decimals or more, and not just short of a hundredth */
    SECOND_OF_DAY = 1 << 3,   /* as days, it is whole seconds, for all that its decimals show */
    QUARTER_OF_HOUR = 1 << 4, /* as days, it is exactly whole quarters of an hour */
    HOUR_DOT_MINUTE = 1 << 5, /* 8.30 */
    PACKED_CLOCK = 1 << 6,    /* 0830 or 083000, as wide as the file's first number */
    PADDED_HOUR = 1 << 7,     /* starts with 01 to 09 */
    PACKED_DATE = 1 << 8,     /* 20240301, or 2024030108 with the hour */
    SIX_DECIMALS = 1 << 9     /* or more: enough for SECOND_OF_DAY to be no accident */
};

/* A spreadsheet counts days from 1900. These are the years 2000 to 2099. */
enum { FIRST_DAY_NUMBER = 36526, LAST_DAY_NUMBER = 73051 };
enum { MONTH_OF_DAYS = 32, DECADE_OF_DAYS = 3660, SECONDS_A_DAY = 86400, QUARTERS_A_DAY = 96 };

enum {
    SEVERAL = 4, /* numbers: too many to share a trait by chance */
    CROWD = 20,  /* trips: too many to lie within one second, at odd hundredths */
    FIRST_WAKING_HOUR = 4
};

static bool is_nearly_whole(double value, double tolerance)
{
    return fabs(value - round(value)) <= tolerance;
}

static unsigned traits_of_fraction(double value, int decimals)
{
    /* Half of the last decimal, and what a double loses on a day number. */
    double rounding = 0.5 * pow(10, -decimals) + 1e-10;
    unsigned traits = 0;
    if (!is_nearly_whole(value * 10, 1e-9))
        traits |= FINER_THAN_TENTHS;
    if (decimals >= 5)
        traits |= decimals >= 6 ? MANY_DECIMALS | SIX_DECIMALS : MANY_DECIMALS;
    if (decimals >= 4 && !is_nearly_whole(value * 100, 0.02))
        traits |= RECURRING;
    if (is_nearly_whole(value * SECONDS_A_DAY, rounding * SECONDS_A_DAY))
        traits |= SECOND_OF_DAY;
    if (is_nearly_whole(value * QUARTERS_A_DAY, 1e-7))
        traits |= QUARTER_OF_HOUR;
    return traits;
}

static unsigned traits_of_digits(uint64_t digits, text input, size_t first_width)
{
    size_t width = text_length(input);
    unsigned traits = SECOND_OF_DAY | QUARTER_OF_HOUR;
    uint64_t clock = width == 4 ? digits * 100 : digits;
    if ((width == 4 || width == 6) && width == first_width && clock <= 240000 &&
        clock / 100 % 100 < 60 && clock % 100 < 60)
        traits |= *input.at == '0' && clock >= 10000 ? PACKED_CLOCK | PADDED_HOUR : PACKED_CLOCK;
    if (calendar_day_of_digits(digits) != NO_DAY ||
        (digits % 100 < 24 && calendar_day_of_digits(digits / 100) != NO_DAY))
        traits |= PACKED_DATE;
    return traits;
}

void census_add(number_census *census, const csv *file, int column, decimal number)
{
    text input = csv_field(file, column);
    double value = decimal_to_double(number);
    if (census->count++ == 0) {
        census->least = census->most = value;
        census->width = text_length(input);
    }
    census->least = fmin(census->least, value);
    census->most = fmax(census->most, value);
    unsigned traits = number.exponent == 0 ? traits_of_digits(number.digits, input, census->width)
                                           : traits_of_fraction(value, -number.exponent);
    if (number.exponent == -2 && number.digits % 100 < 60)
        traits |= HOUR_DOT_MINUTE;
    census->some |= traits;
    census->not_all |= ~traits;
    csv_note_doubt(file, column, &census->first);
    if (traits & (MANY_DECIMALS | RECURRING))
        csv_note_doubt(file, column, &census->precise);
}

static bool some_are(const number_census *census, unsigned trait)
{
    return census->some & trait;
}

static bool all_are(const number_census *census, unsigned trait)
{
    return !(census->not_all & trait);
}

/* Such as 0.25 and 0.75: too few decimals to tell by, but all are round times of day. */
static bool are_round_times(const number_census *census)
{
    return census->least < census->most && all_are(census, QUARTER_OF_HOUR) &&
           some_are(census, FINER_THAN_TENTHS);
}

static bool are_day_numbers(const number_census *census)
{
    double days = census->most - census->least;
    if (census->least < FIRST_DAY_NUMBER || census->most > LAST_DAY_NUMBER)
        return false;
    if (days <= MONTH_OF_DAYS)
        return some_are(census, MANY_DECIMALS) || are_round_times(census);
    return days <= DECADE_OF_DAYS && census->count >= SEVERAL && some_are(census, SIX_DECIMALS) &&
           some_are(census, RECURRING) && all_are(census, SECOND_OF_DAY);
}

/* A shift that goes past midnight ends above 1. */
static bool are_fractions_of_days(const number_census *census)
{
    if (census->most <= 1 && (are_round_times(census) ||
                              (census->count >= CROWD && some_are(census, FINER_THAN_TENTHS))))
        return true;
    double last_day = some_are(census, SIX_DECIMALS) ? MONTH_OF_DAYS : 2;
    return census->most < last_day && some_are(census, RECURRING) && all_are(census, SECOND_OF_DAY);
}

static const char *find_disguise(const number_census *census)
{
    if (are_day_numbers(census))
        return "a spreadsheet's day numbers; write dates as ISO 8601, or seconds with fewer "
               "decimals";
    if (are_fractions_of_days(census))
        return "a spreadsheet's fractions of a day; write them as H:MM, or seconds with one "
               "decimal";
    if (all_are(census, HOUR_DOT_MINUTE) && census->least >= FIRST_WAKING_HOUR &&
        census->least < census->most && census->most <= 24)
        return "hours and minutes; write them as H:MM, or seconds with one decimal";
    if (all_are(census, PACKED_CLOCK) && some_are(census, PADDED_HOUR))
        return "hours and minutes; write them as H:MM, or seconds without a leading zero";
    if (all_are(census, PACKED_DATE))
        return "dates; write them as ISO 8601, or seconds with a decimal";
    return NULL;
}

karri_status census_check(const number_census *census, karri_error *error)
{
    const char *disguise = census->count > 0 ? find_disguise(census) : NULL;
    if (!disguise)
        return KARRI_OK;
    return CSV_FAIL_DOUBT(csv_in_doubt(&census->precise) ? &census->precise : &census->first, error,
                          "is ambiguous: the times may be seconds, or %s", disguise);
}
