/* A piece of text, and the steps that parsers take through one. None of it reads the locale. */
#ifndef LIB_CSV_TEXT_H
#define LIB_CSV_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

typedef struct text {
    const char *at, *end;
} text;

static inline text text_of(const char *input)
{
    return (text){input, input + strlen(input)};
}

static inline size_t text_length(text input)
{
    return (size_t)(input.end - input.at);
}

static inline bool text_is_empty(text input)
{
    return input.at == input.end;
}

static inline bool text_at_digit(text input)
{
    return input.at < input.end && *input.at >= '0' && *input.at <= '9';
}

static inline size_t text_count(text input, char wanted)
{
    size_t count = 0;
    for (; !text_is_empty(input); input.at++)
        count += *input.at == wanted;
    return count;
}

/* At most so many bytes of a text, cut between the characters of UTF-8. */
static inline text text_cut(text input, size_t most)
{
    if (text_length(input) > most)
        for (input.end = input.at + most; input.end > input.at && (*input.end & 0xc0) == 0x80;)
            input.end--;
    return input;
}

/* Steps over one character if it is `wanted`. */
static inline bool text_take(text *input, char wanted)
{
    bool found = input->at < input->end && *input->at == wanted;
    input->at += found;
    return found;
}

static inline text text_without_spaces(text input)
{
    while (text_take(&input, ' '))
        continue;
    while (!text_is_empty(input) && input.end[-1] == ' ')
        input.end--;
    return input;
}

/* A character as names are compared: in lower case, and with '_' for a space or a hyphen. */
static inline char text_fold(char c)
{
    if (c == ' ' || c == '-')
        return '_';
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

/* Steps over a lower-case word, written in any case, and with a space or hyphen for each '_'. */
static inline bool text_take_word(text *input, const char *word)
{
    const char *at = input->at;
    for (; *word; word++, at++)
        if (at == input->end || text_fold(*at) != *word)
            return false;
    input->at = at;
    return true;
}

static inline bool text_is_word(text input, const char *word)
{
    return text_take_word(&input, word) && text_is_empty(input);
}

/* Whether the text is one of the words in a list that ends with NULL. */
static inline bool text_is_among(text input, const char *const *words)
{
    for (; *words; words++)
        if (text_is_word(input, *words))
            return true;
    return false;
}

static inline bool text_is_same_name(text a, text b)
{
    if (text_length(a) != text_length(b))
        return false;
    for (; !text_is_empty(a); a.at++, b.at++)
        if (text_fold(*a.at) != text_fold(*b.at))
            return false;
    return true;
}

#endif
