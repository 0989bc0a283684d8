/* Writes numbers exactly, and users' text so that it stays text. */
#include "text.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

void put_fixed(FILE *file, int64_t number, int decimals)
{
    char digits[32], *at = &digits[sizeof digits - 1];
    *at = '\0';
    uint64_t left = number < 0 ? -(uint64_t)number : (uint64_t)number;
    for (int place = 0; left > 0 || place <= decimals; place++, left /= 10) {
        if (place > 0 && place == decimals)
            *--at = '.';
        *--at = (char)('0' + left % 10);
    }
    if (number < 0)
        *--at = '-';
    put(file, at);
}

void put_rounded(FILE *file, double number, int decimals)
{
    static const double scales[] = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6};
    put_fixed(file, llround(number * scales[decimals]), decimals);
}

/* A sign before a number is no formula, nor in ids of reversed links such as -42#1 and -5~1. */
static bool looks_like_formula(const char *text)
{
    while (*text == ' ' || *text == '\t' || *text == '\r' || *text == '\n')
        text++;
    if (*text == '-' || *text == '+')
        return text[1 + strspn(text + 1, "0123456789._#~")] != '\0';
    return *text == '=' || *text == '@';
}

/* Spreadsheets may also split at semicolons and tabs, and readers trim what is not quoted. */
static bool needs_quotes(const char *text)
{
    static const bool is_special[256] = {
        [','] = true, [';'] = true, ['\t'] = true, ['"'] = true, ['\r'] = true, ['\n'] = true};
    for (const char *at = text; *at; at++)
        if (is_special[(unsigned char)*at] || (*at == ' ' && (at == text || !at[1])))
            return true;
    return false;
}

void put_csv_text(FILE *file, const char *text)
{
    const char *quote = needs_quotes(text) ? "\"" : "";
    put(file, quote);
    if (looks_like_formula(text))
        put(file, "'");
    for (; *text; text++) {
        if (*text == '"')
            put(file, "\"");
        putc_unlocked(*text, file);
    }
    put(file, quote);
}

void text_cell(FILE *file, const char *text)
{
    put(file, ",");
    put_csv_text(file, text);
}

/* The bytes of the character beyond ASCII that starts here, or 0 if it is not valid UTF-8. */
static int utf8_length(const unsigned char *text)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    if (text[0] < 0xc0 || text[0] >= 0xf8)
        return 0;
    int length = 2 + (text[0] >= 0xe0) + (text[0] >= 0xf0);
    uint32_t code = text[0] & (0x7fU >> length);
    for (int i = 1; i < length; i++) {
        if ((text[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (text[i] & 0x3fU);
    }
    bool surrogate = code >= 0xd800 && code < 0xe000;
    return code < least[length] || code > 0x10ffff || surrogate ? 0 : length;
}

void put_json_text(FILE *file, const char *text)
{
    put(file, "\"");
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        int length = utf8_length(at);
        if (length > 0) {
            fprintf(file, "%.*s", length, (const char *)at);
            at += length - 1;
        } else if (*at < ' ' || *at > '~' || strchr("\"\\<>&", *at)) {
            fprintf(file, "\\u%04x", *at); /* a stray byte of a path is taken as Latin-1 */
        } else {
            putc_unlocked(*at, file);
        }
    }
    put(file, "\"");
}
