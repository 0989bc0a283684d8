/* Parses and rounds decimals by their digits: by way of a double, 0.35 would round down. */
#include "lib/csv/number.h"

#include "simd/basics.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { KEPT_DIGITS = 18, LARGEST_EXACT_POWER = 22, LARGEST_EXPONENT = 100000000 };

#define KEPT_LIMIT UINT64_C(1000000000000000000)

static const char UNICODE_MINUS[] = "\xe2\x88\x92";

static inline bool take_sign(text *input)
{
    return !text_take(input, '+') &&
           (text_take(input, '-') || text_take_word(input, UNICODE_MINUS));
}

/* Appends digits as if they were whole ones, and returns how many there were. */
static inline int take_digits(text *input, decimal *number)
{
    const char *start = input->at;
    for (; text_at_digit(*input) && number->digits < KEPT_LIMIT / 10; input->at++)
        number->digits = number->digits * 10 + (uint64_t)(*input->at - '0');
    for (; text_at_digit(*input); input->at++, number->exponent++)
        number->truncated |= *input->at != '0';
    return (int)(input->at - start);
}

static bool take_exponent(text *input, decimal *number)
{
    bool negative = take_sign(input), any = text_at_digit(*input);
    int exponent = 0;
    for (; text_at_digit(*input); input->at++)
        exponent = MIN(exponent * 10 + (*input->at - '0'), LARGEST_EXPONENT);
    number->exponent += negative ? -exponent : exponent;
    number->might_be_thousands = false;
    return any;
}

bool decimal_parse(text input, decimal *number)
{
    decimal read = {0};
    bool minus = !text_at_digit(input) && take_sign(&input);
    const char *first = input.at;
    int whole = take_digits(&input, &read), fraction = 0;
    if (text_take(&input, '.') || text_take(&input, ',')) {
        read.mark = input.at[-1];
        fraction = take_digits(&input, &read);
        read.exponent -= fraction;
        read.might_be_thousands = fraction == 3 && whole >= 1 && whole <= 3 && *first != '0';
    }
    if (whole + fraction == 0 || (text_take_word(&input, "e") && !take_exponent(&input, &read)))
        return false;
    read.negative = minus && read.digits > 0;
    if (read.digits == 0)
        read.exponent = 0;
    *number = read;
    return text_is_empty(input);
}

int64_t decimal_round(decimal number, int places)
{
    uint64_t value = number.digits;
    int exponent = number.exponent + places;
    if (exponent < -KEPT_DIGITS)
        return 0;
    for (; exponent < -1; exponent++)
        value /= 10;
    if (exponent == -1)
        return (int64_t)((value + 5) / 10);
    for (; exponent > 0 && value <= KEPT_LIMIT; exponent--)
        value *= 10;
    return value > KEPT_LIMIT ? INT64_MAX : (int64_t)value;
}

bool decimal_is_whole(decimal number)
{
    for (; number.exponent < 0 && number.digits % 10 == 0; number.exponent++)
        number.digits /= 10;
    return number.exponent >= 0 && !number.truncated;
}

double decimal_to_double(decimal number)
{
    static const double powers[LARGEST_EXACT_POWER + 1] = {
        1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
        1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    const double sign = number.negative ? -1 : 1;
    /* One division of exact doubles is rounded correctly, and covers nearly all coordinates. */
    if (number.digits >> 53 == 0 && number.exponent <= 0 && number.exponent >= -LARGEST_EXACT_POWER)
        return sign * (double)number.digits / powers[-number.exponent];
    char plain[48]; /* with no decimal mark, which strtod() would take from the locale */
    (void)snprintf(plain, sizeof plain, "%" PRIu64 "e%d", number.digits, number.exponent);
    return sign * strtod(plain, NULL);
}
