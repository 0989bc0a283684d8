/* Reads JSON where it stands. It is as strict as a browser, which has to parse what we copy.
 * Each skip_ gives what follows the thing, or NULL if the text does not start with one. */
#include "json.h"

#include "../fail.h"
#include "../text.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_DEPTH = 32 };

static const char *skip_space(const char *at)
{
    return at + strspn(at, " \t\r\n");
}

static const char *skip_digits(const char *at)
{
    size_t digits = strspn(at, "0123456789");
    return digits ? at + digits : NULL;
}

static const char *skip_number(const char *at)
{
    at += *at == '-';
    at = *at == '0' ? at + 1 : skip_digits(at);
    if (at && *at == '.')
        at = skip_digits(at + 1);
    if (at && (*at == 'e' || *at == 'E'))
        at = skip_digits(at + 1 + (at[1] == '+' || at[1] == '-'));
    return at;
}

/* What follows a backslash. */
static const char *skip_escape(const char *at)
{
    if (*at == 'u')
        return strspn(at + 1, "0123456789abcdefABCDEF") >= 4 ? at + 5 : NULL;
    return *at && strchr("\"\\/bfnrt", *at) ? at + 1 : NULL;
}

static const char *skip_string(const char *at)
{
    if (*at++ != '"')
        return NULL;
    while (at && (unsigned char)*at >= ' ' && *at != '"')
        at = *at == '\\' ? skip_escape(at + 1) : at + 1;
    return at && *at == '"' ? at + 1 : NULL;
}

/* A member's name and its colon. */
static const char *skip_name(const char *at)
{
    at = skip_string(skip_space(at));
    return at && *skip_space(at) == ':' ? skip_space(at) + 1 : NULL;
}

static const char *skip_plain_value(const char *at)
{
    if (strncmp(at, "true", 4) == 0 || strncmp(at, "null", 4) == 0)
        return at + 4;
    if (strncmp(at, "false", 5) == 0)
        return at + 5;
    return *at == '"' ? skip_string(at) : skip_number(at);
}

static const char *skip_value(const char *at, int depth);

/* An object or an array. NOLINTNEXTLINE(misc-no-recursion): MAX_DEPTH bounds it. */
static const char *skip_container(const char *at, int depth)
{
    char closing = *at == '{' ? '}' : ']';
    if (*skip_space(at + 1) == closing)
        return skip_space(at + 1) + 1;
    do {
        at = closing == '}' ? skip_name(at + 1) : at + 1;
        at = at ? skip_value(at, depth + 1) : NULL;
    } while (at && *at == ',');
    return at && *at == closing ? at + 1 : NULL;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static const char *skip_value(const char *at, int depth)
{
    if (depth > MAX_DEPTH)
        return NULL;
    at = skip_space(at);
    at = *at == '{' || *at == '[' ? skip_container(at, depth) : skip_plain_value(at);
    return at ? skip_space(at) : NULL;
}

const char *json_end(const char *value)
{
    return skip_value(value, 0);
}

const char *json_first_name(const char *object)
{
    if (!object || *skip_space(object) != '{')
        return NULL;
    const char *first = skip_space(skip_space(object) + 1);
    return *first == '}' ? NULL : first;
}

const char *json_next_name(const char *name)
{
    return json_next(skip_name(name));
}

const char *json_member(const char *object, const char *name)
{
    for (const char *at = json_first_name(object); at; at = json_next_name(at))
        if (json_is_word(at, name))
            return skip_name(at);
    return NULL;
}

const char *json_first(const char *array)
{
    if (!array || *skip_space(array) != '[')
        return NULL;
    const char *first = skip_space(skip_space(array) + 1);
    return *first == ']' ? NULL : first;
}

const char *json_next(const char *element)
{
    const char *end = element ? json_end(element) : NULL;
    return end && *end == ',' ? end + 1 : NULL;
}

bool json_is_word(const char *value, const char *word)
{
    return json_is_text(value) && strncmp(skip_space(value) + 1, word, strlen(word)) == 0 &&
           skip_space(value)[1 + strlen(word)] == '"';
}

bool json_number(const char *value, double *number)
{
    if (!value || !skip_number(skip_space(value)))
        return false;
    *number = strtod(value, NULL);
    return fabs(*number) <= DBL_MAX;
}

bool json_is_text(const char *value)
{
    return value && *skip_space(value) == '"';
}

char *json_copy(const char *value)
{
    return value ? format_text("%.*s", (int)(json_end(value) - value), value) : NULL;
}

char *json_copy_plain(const char *value)
{
    value = skip_space(value ? value : "");
    if (*value == '"')
        return format_text("%.*s", (int)(skip_string(value) - value - 2), value + 1);
    return format_text("%.*s", skip_number(value) ? (int)(skip_number(value) - value) : 0, value);
}

void put_json_value(FILE *file, const char *value)
{
    value = value ? value : "null";
    for (const char *end = json_end(value); value < end; value++) {
        if (*value == '<') /* which only a string can hold */
            put(file, "\\u003c");
        else
            putc(*value, file);
    }
}
