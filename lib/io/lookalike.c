/* Compares ids by their value as numbers, without their case, and without their accents. */
#include "lib/io/lookalike.h"

#include "lib/csv/number.h"

#include <stdio.h>

static bool are_one_number(text a, text b)
{
    decimal first, second;
    return decimal_parse(a, &first) && decimal_parse(b, &second) &&
           decimal_to_double(first) == decimal_to_double(second);
}

/* U+0300 to U+033F: the accents that follow their letter in Unicode's decomposed form. */
static bool is_accent(const char *at)
{
    return (unsigned char)*at == 0xcc;
}

static bool has_loose_accent(text input)
{
    for (; !text_is_empty(input); input.at++)
        if (is_accent(input.at))
            return true;
    return false;
}

/* Steps to the next ASCII character that bears no accent. */
static void skip_accented(text *input)
{
    while (!text_is_empty(*input) && ((unsigned char)*input->at >= 0x80 ||
                                      (text_length(*input) > 1 && is_accent(input->at + 1))))
        input->at++;
}

static bool differ_in_accents(text a, text b)
{
    if (has_loose_accent(a) == has_loose_accent(b))
        return false;
    for (;; a.at++, b.at++) {
        skip_accented(&a);
        skip_accented(&b);
        if (text_is_empty(a) || text_is_empty(b) || *a.at != *b.at)
            return text_is_empty(a) && text_is_empty(b);
    }
}

lookalike_advice lookalike_find(const name_table *known, text id)
{
    lookalike_advice advice = {""};
    for (size_t k = 0; k < known->text.count && advice.text[0] == '\0'; k++) {
        if (!known->text.items[k])
            continue;
        text name = text_of(known->text.items[k]);
        bool accents = differ_in_accents(name, id);
        if (!accents && !are_one_number(name, id) && !text_is_same_name(name, id))
            continue;
        csv_quote quoted = csv_quoted(name);
        (void)snprintf(advice.text, sizeof advice.text,
                       "; there is %s, but ids must match exactly%s", quoted.text,
                       accents ? ", also in how Unicode composes their accents" : "");
    }
    return advice;
}
