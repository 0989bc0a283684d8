/* Writes numbers exactly, and users' text so that it stays text. */
#include "text.h"

#include <inttypes.h>
#include <stdbool.h>
#include <string.h>

void put(FILE *file, const char *text)
{
    fputs(text, file);
}

void put_fixed(FILE *file, int64_t number, int decimals)
{
    static const int64_t scales[] = {1, 10, 100, 1000};
    if (decimals == 0)
        fprintf(file, "%" PRId64, number);
    else
        fprintf(file, "%" PRId64 ".%0*d", number / scales[decimals], decimals,
                (int)(number % scales[decimals]));
}

/* A sign before a number is no formula, nor in ids of reversed links such as -42#1 and -5~1. */
static bool looks_like_formula(const char *text)
{
    text += strspn(text, " \t\r\n");
    if (*text == '-' || *text == '+')
        return text[1 + strspn(text + 1, "0123456789._#~")] != '\0';
    return *text == '=' || *text == '@';
}

/* Spreadsheets may also split at semicolons and tabs, and readers trim what is not quoted. */
static bool needs_quotes(const char *text)
{
    size_t length = strlen(text);
    return strpbrk(text, ",;\t\"\r\n") || (length && (text[0] == ' ' || text[length - 1] == ' '));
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
        putc(*text, file);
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
            putc(*at, file);
        }
    }
    put(file, "\"");
}
