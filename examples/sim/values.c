/* Reads the value of a flag exactly from its digits, or exits with the reason. */
#include "values.h"

#include "fail.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#define DIGITS "0123456789"
#define PAST_ANY_BOUND (INT64_MAX / 100)

static int64_t append_digit(int64_t number, char digit)
{
    return number > PAST_ANY_BOUND ? number : number * 10 + (digit - '0');
}

int64_t read_number(flag given, int decimals, int64_t least, int64_t most)
{
    const char *whole = given.value + (given.value[0] == '-');
    size_t whole_length = strspn(whole, DIGITS);
    const char *rest = whole + whole_length + (whole[whole_length] == '.');
    if (whole_length + strlen(rest) == 0 || rest[strspn(rest, DIGITS)] != '\0')
        fail_usage("--%s: '%s' is not a number", given.name, given.value);
    if (whole != given.value)
        fail_usage("--%s: %s is negative", given.name, given.value);

    int64_t units = 0;
    for (size_t i = 0; i < whole_length; i++)
        units = append_digit(units, whole[i]);
    for (int i = 0; i < decimals; i++)
        units = append_digit(units, (char)(*rest ? *rest++ : '0'));
    double scale = pow(10, decimals);
    bool is_exact = rest[strspn(rest, "0")] == '\0';
    if (decimals == 1)
        units += *rest >= '5';
    else if (!is_exact && decimals == 0)
        fail_usage("--%s: %s is not a whole number", given.name, given.value);
    else if (!is_exact)
        fail_usage("--%s: %s is not a multiple of %g", given.name, given.value, 1 / scale);
    if (units < least || units > most)
        fail_usage("--%s: %s is not between %.15g and %.15g", given.name, given.value,
                   (double)least / scale, (double)most / scale);
    return units;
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
    fail_usage("--%s: '%s' is not one of %s", given.name, given.value, words);
}

const char *word_for(const choice *choices, uint32_t value)
{
    while (choices->word && choices->value != value)
        choices++;
    return choices->word ? choices->word : "unknown";
}
