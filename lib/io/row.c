/* One pass finds a row's fields where they lie. Only a row with quotes in its fields, or with more
 * than ASCII, takes a second one that rewrites them. */
#include "lib/io/row.h"

#include "ch/base/invariant.h"

typedef struct scanner {
    span rest;
    char separator;
    bool plain; /* nothing so far needs rewriting */
    size_t lines;
} scanner;

/* Control-Z is the end-of-file mark of old Windows programs. */
static bool is_padding(char c)
{
    return c == ' ' || c == '\t' || c == '\x1a';
}

static bool is_line_end(char c)
{
    return c == '\n' || c == '\r';
}

static bool is_ascii(char c)
{
    return (unsigned char)c < 0x80;
}

static inline span trim(span text)
{
    while (text.at < text.end && is_padding(*text.at))
        text.at++;
    while (text.at < text.end && is_padding(text.end[-1]))
        text.end--;
    return text;
}

static void skip_padding(scanner *scan)
{
    while (is_padding(*scan->rest.at) && *scan->rest.at != scan->separator)
        scan->rest.at++;
}

/* Gives a field without quotes. Most bytes are above '\r' and need no second look; as signed
 * chars, those beyond ASCII are below it. */
static span scan_bare(scanner *scan)
{
    const char *start = scan->rest.at, *at = start;
    for (; *at != scan->separator; at++) {
        if ((signed char)*at > '\r')
            continue;
        if (*at == '\0' || is_line_end(*at))
            break;
        scan->plain &= is_ascii(*at);
    }
    scan->rest.at = at;
    return trim((span){start, at});
}

/* Gives the field with its opening quote, and stops at the closing one or at a zero byte. */
static span scan_quoted(scanner *scan)
{
    const char *start = scan->rest.at, *at = start + 1;
    for (; *at != '\0' && (*at != '"' || at[1] == '"'); at += *at == '"' ? 2 : 1) {
        scan->plain &= is_ascii(*at) && *at != '"' && !is_line_end(*at);
        scan->lines += *at == '\n' || (*at == '\r' && at[1] != '\n');
    }
    scan->rest.at = at;
    return (span){start, at};
}

/* The length of the padding character that starts or ends a text, or 0. Beyond ASCII these are the
 * no-break space, its narrow and zero-width kin, and the ideographic space. */
static size_t padding_at(span text, bool back)
{
    static const char *const spaces[] = {
        " ",           "\t", "\r", "\n", "\xc2\xa0", "\xe2\x80\xaf", "\xe2\x80\x8b", "\xef\xbb\xbf",
        "\xe3\x80\x80"};
    for (size_t k = 0; k < sizeof spaces / sizeof *spaces; k++) {
        size_t length = strlen(spaces[k]);
        if (length <= span_length(text) &&
            memcmp(back ? text.end - length : text.at, spaces[k], length) == 0)
            return length;
    }
    return 0;
}

/* Copies a field without its quotes and padding. */
static span rewrite(span field, char **spare)
{
    bool quoted = span_take(&field, '"');
    const char *copy = *spare;
    while (!span_is_empty(field)) {
        field.at += quoted && *field.at == '"'; /* the first of a pair */
        *(*spare)++ = *field.at++;
    }
    field = (span){copy, *spare};
    for (size_t padding; (padding = padding_at(field, false)) > 0;)
        field.at += padding;
    for (size_t padding; (padding = padding_at(field, true)) > 0;)
        field.end -= padding;
    return field;
}

/* Takes the quotes and the padding off the fields: in place if the row is `plain`, else in a copy.
 */
static row_result tidy_fields(csv_row *row, const karri_allocator *memory, bool plain)
{
    if (!plain && !ARRAY_RESERVE(memory, row->rewritten, row->length))
        return ROW_NO_MEMORY;
    char *spare = row->rewritten.items;
    for (size_t k = 0; k < row->fields.count; k++) {
        span *field = &row->fields.items[k];
        if (!plain)
            *field = rewrite(*field, &spare);
        else if (span_take(field, '"'))
            *field = trim(*field);
    }
    INVARIANT(plain || spare <= row->rewritten.items + row->rewritten.capacity);
    return ROW_WHOLE;
}

static row_result scan_fields(csv_row *row, const karri_allocator *memory, scanner *scan)
{
    row->fields.count = 0;
    do {
        skip_padding(scan);
        bool quoted = *scan->rest.at == '"';
        span field = quoted ? scan_quoted(scan) : scan_bare(scan);
        if (quoted && span_is_empty(scan->rest))
            return ROW_OPEN_QUOTE;
        if (quoted && span_take(&scan->rest, '"'))
            skip_padding(scan);
        if (!ARRAY_PUSH(memory, row->fields, field))
            return ROW_NO_MEMORY;
    } while (span_take(&scan->rest, scan->separator));
    if (span_is_empty(scan->rest) || is_line_end(*scan->rest.at))
        return ROW_WHOLE;
    return *scan->rest.at == '\0' ? ROW_ZERO_BYTE : ROW_AFTER_QUOTE;
}

row_result row_split(csv_row *row, const karri_allocator *memory, span text, bool last,
                     char separator)
{
    INVARIANT(*text.end == '\0'); /* it ends every scan, so that none needs to test for the end */
    scanner scan = {.rest = text, .separator = separator, .plain = true, .lines = 1};
    row_result result = scan_fields(row, memory, &scan);
    row->length = (size_t)(scan.rest.at - text.at);
    row->lines = scan.lines;
    /* A CR at the end of the text may be half of a CRLF, so it too needs more. */
    (void)span_take(&scan.rest, '\r');
    if (!last && span_is_empty(scan.rest) && result != ROW_NO_MEMORY)
        return ROW_NEEDS_MORE;
    (void)span_take(&scan.rest, '\n');
    row->taken = (size_t)(scan.rest.at - text.at);
    return result == ROW_WHOLE ? tidy_fields(row, memory, scan.plain) : result;
}

void row_free(csv_row *row, const karri_allocator *memory)
{
    memory_release(memory, row->fields.items);
    memory_release(memory, row->rewritten.items);
}
