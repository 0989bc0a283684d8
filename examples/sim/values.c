/* Reads the value of a flag exactly from its digits, or exits with the reason. */
#include "values.h"

#include "fail.h"

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#define DIGITS "0123456789"
#define PAST_ANY_BOUND (INT64_MAX / 100)

typedef struct decimal {
    int64_t units;    /* cut off after the decimals asked for */
    int64_t scale;    /* units in 1 */
    const char *rest; /* the digits that were cut off */
} decimal;

static int64_t append_digit(int64_t number, char digit)
{
    return number > PAST_ANY_BOUND ? number : number * 10 + (digit - '0');
}

static decimal read_decimal(flag given, size_t decimals)
{
    const char *whole = given.value + (given.value[0] == '-');
    size_t whole_length = strspn(whole, DIGITS);
    const char *fraction = whole + whole_length + (whole[whole_length] == '.');
    size_t fraction_length = strspn(fraction, DIGITS);
    if (whole_length + fraction_length == 0 || fraction[fraction_length] != '\0')
        fail_usage("%s: '%s' is not a number", given.name, given.value);
    if (whole != given.value)
        fail_usage("%s: %s is negative", given.name, given.value);

    decimal number = {.scale = 1, .rest = fraction};
    for (size_t i = 0; i < whole_length; i++)
        number.units = append_digit(number.units, whole[i]);
    for (size_t i = 0; i < decimals; i++) {
        number.units = append_digit(number.units, (char)(*number.rest ? *number.rest++ : '0'));
        number.scale *= 10;
    }
    return number;
}

static bool is_exact(decimal number)
{
    return number.rest[strspn(number.rest, "0")] == '\0';
}

static int64_t within(flag given, decimal number, int64_t least, int64_t most)
{
    if (number.units < least || number.units > most)
        fail_usage("%s: %s is not between %.15g and %.15g", given.name, given.value,
                   (double)least / (double)number.scale, (double)most / (double)number.scale);
    return number.units;
}

int64_t read_whole(flag given, int64_t least, int64_t most)
{
    decimal number = read_decimal(given, 0);
    if (!is_exact(number))
        fail_usage("%s: %s is not a whole number", given.name, given.value);
    return within(given, number, least, most);
}

int64_t read_tenths(flag given, int64_t least, int64_t most)
{
    decimal number = read_decimal(given, 1);
    number.units += number.rest[0] >= '5';
    return within(given, number, least, most);
}

static uint32_t read_multiple(flag given, size_t decimals, int64_t least, int64_t most)
{
    decimal number = read_decimal(given, decimals);
    if (!is_exact(number))
        fail_usage("%s: %s is not a multiple of %g", given.name, given.value,
                   1 / (double)number.scale);
    return (uint32_t)within(given, number, least, most);
}

uint32_t read_hundredths(flag given, int64_t least, int64_t most)
{
    return read_multiple(given, 2, least, most);
}

uint32_t read_thousandths(flag given, int64_t least, int64_t most)
{
    return read_multiple(given, 3, least, most);
}

uint32_t read_choice(flag given, const choice *choices)
{
    char words[128] = "";
    for (const choice *at = choices; at->word; at++) {
        if (strcmp(at->word, given.value) == 0)
            return at->value;
        size_t used = strlen(words);
        snprintf(words + used, sizeof words - used, "%s%s", used ? ", " : "", at->word);
    }
    fail_usage("%s: '%s' is not one of %s", given.name, given.value, words);
}

const char *word_for(const choice *choices, uint32_t value)
{
    while (choices->word && choices->value != value)
        choices++;
    return choices->word ? choices->word : "unknown";
}
