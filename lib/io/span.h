/* A piece of text, and the steps that parsers take through one. None of it reads the locale. */
#ifndef LIB_IO_SPAN_H
#define LIB_IO_SPAN_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

typedef struct span {
    const char *at, *end;
} span;

static inline span span_of(const char *text)
{
    return (span){text, text + strlen(text)};
}

static inline size_t span_length(span text)
{
    return (size_t)(text.end - text.at);
}

static inline bool span_is_empty(span text)
{
    return text.at == text.end;
}

static inline bool span_at_digit(span text)
{
    return text.at < text.end && *text.at >= '0' && *text.at <= '9';
}

static inline size_t span_count(span text, char wanted)
{
    size_t count = 0;
    for (; !span_is_empty(text); text.at++)
        count += *text.at == wanted;
    return count;
}

static inline bool utf8_is_continuation(char byte)
{
    return ((unsigned char)byte & 0xc0) == 0x80;
}

/* Steps over one character if it is `wanted`. */
static inline bool span_take(span *text, char wanted)
{
    bool found = text->at < text->end && *text->at == wanted;
    text->at += found;
    return found;
}

static inline span span_without_spaces(span text)
{
    while (span_take(&text, ' '))
        continue;
    while (!span_is_empty(text) && text.end[-1] == ' ')
        text.end--;
    return text;
}

/* A character as names are compared: in lower case, and with '_' for a space or a hyphen. */
static inline char span_fold(char c)
{
    if (c == ' ' || c == '-')
        return '_';
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

/* Steps over a lower-case word, written in any case, and with a space or hyphen for each '_'. */
static inline bool span_take_word(span *text, const char *word)
{
    const char *at = text->at;
    for (; *word; word++, at++)
        if (at == text->end || span_fold(*at) != *word)
            return false;
    text->at = at;
    return true;
}

static inline bool span_is_word(span text, const char *word)
{
    return span_take_word(&text, word) && span_is_empty(text);
}

/* Whether the text is one of the words in a list that ends with NULL. */
static inline bool span_is_among(span text, const char *const *words)
{
    for (; *words; words++)
        if (span_is_word(text, *words))
            return true;
    return false;
}

static inline bool span_is_same_name(span a, span b)
{
    if (span_length(a) != span_length(b))
        return false;
    for (; !span_is_empty(a); a.at++, b.at++)
        if (span_fold(*a.at) != span_fold(*b.at))
            return false;
    return true;
}

#endif
