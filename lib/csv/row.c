/* A field without quotes stays where it lies, and one with quotes is copied. The zero byte after
 * the source's window ends every scan, so that none needs to test for the end. */
#include "lib/csv/row.h"

#include "lib/base/errors.h"

#include <karri/files.h>

/* The length of the padding character that starts or ends a text, or 0. Control-Z is the
 * end-of-file mark of old Windows programs. Beyond ASCII there are the no-break space, its narrow
 * and zero-width kin, and the ideographic space. */
static inline size_t padding_at(text input, bool back)
{
    static const char *const spaces[] = {
        " ",        "\t",           "\r",           "\n",           "\x1a",
        "\xc2\xa0", "\xe2\x80\xaf", "\xe2\x80\x8b", "\xef\xbb\xbf", "\xe3\x80\x80"};
    if (text_is_empty(input) || (signed char)(back ? input.end[-1] : *input.at) > ' ')
        return 0;
    for (size_t k = 0; k < sizeof spaces / sizeof *spaces; k++) {
        size_t length = strlen(spaces[k]);
        if (length <= text_length(input) &&
            memcmp(back ? input.end - length : input.at, spaces[k], length) == 0)
            return length;
    }
    return 0;
}

static text trim(text field)
{
    for (size_t padding; (padding = padding_at(field, false)) > 0;)
        field.at += padding;
    for (size_t padding; (padding = padding_at(field, true)) > 0;)
        field.end -= padding;
    return field;
}

static void skip_padding(text *rest, char separator)
{
    while ((*rest->at == ' ' || *rest->at == '\t' || *rest->at == '\x1a') && *rest->at != separator)
        rest->at++;
}

static bool ends_line(char c)
{
    return (unsigned char)c <= '\r' && (c == '\n' || c == '\r' || c == '\0');
}

static text scan_bare(text *rest, char separator)
{
    text field = {rest->at, rest->at};
    while (*field.end != separator && !ends_line(*field.end))
        field.end++;
    rest->at = field.end;
    return field;
}

/* Goes from the opening quote to the closing one, or to a zero byte. The opening quote is copied
 * too, so that a byte stands before every field but the first. */
static text scan_quoted(csv_row *row, text *rest)
{
    char *copy = row->unquoted.items + row->unquoted.count, *end = copy;
    const char *at = rest->at;
    for (*end++ = *at++; *at != '\0' && (*at != '"' || at[1] == '"'); at += *at == '"' ? 2 : 1) {
        row->lines += *at == '\n' || (*at == '\r' && at[1] != '\n');
        *end++ = *at;
    }
    rest->at = at;
    row->unquoted.count += (size_t)(end - copy);
    return (text){copy + 1, end};
}

/* Stops at the line's end or at a fault. False if memory runs out. */
static bool scan_fields(csv_row *row, text *rest, char separator)
{
    const size_t length = text_length(*rest);
    row->fields.count = row->unquoted.count = 0;
    row->lines = 1;
    row->result = ROW_OPEN_QUOTE;
    do {
        skip_padding(rest, separator);
        bool quoted = *rest->at == '"' && separator != WHOLE_LINE;
        if (quoted && !ARRAY_RESERVE(row->source.memory, row->unquoted, length))
            return false;
        text field = quoted ? scan_quoted(row, rest) : scan_bare(rest, separator);
        if (quoted && text_is_empty(*rest))
            return true;
        if (quoted && text_take(rest, '"'))
            skip_padding(rest, separator);
        if (!ARRAY_PUSH(row->source.memory, row->fields, trim(field)))
            return false;
    } while (separator != WHOLE_LINE && text_take(rest, separator));
    if (*rest->at == '\0' && !text_is_empty(*rest))
        row->result = ROW_ZERO_BYTE;
    else
        row->result = ends_line(*rest->at) ? ROW_WHOLE : ROW_AFTER_QUOTE;
    return true;
}

karri_status row_split(csv_row *row, char separator, karri_error *error)
{
    for (text_file *source = &row->source;;) {
        const char *start = source->window.items + source->start;
        text rest = {start, source->window.items + source->window.count};
        if (!scan_fields(row, &rest, separator))
            return FAIL_NOMEM(error);
        if (rest.at - start > KARRI_MAX_LINE)
            row->result = ROW_TOO_LONG;
        /* A CR at the end of the window may be half of a CRLF, so it too needs more. */
        (void)text_take(&rest, '\r');
        if (source->ended || !text_is_empty(rest) || row->result == ROW_TOO_LONG) {
            (void)text_take(&rest, '\n');
            row->taken = (size_t)(rest.at - start);
            return KARRI_OK;
        }
        TRY(text_file_extend(source, error));
    }
}

karri_status row_check(const csv_row *row, karri_error *error)
{
    static const char *const faults[] = {
        [ROW_OPEN_QUOTE] = "the row is cut off: a quote is never closed",
        [ROW_AFTER_QUOTE] = "text follows a closing quote; a quote within quotes is written \"\"",
        [ROW_ZERO_BYTE] =
            ("the line has a zero byte or half a character: the file is damaged, is not "
             "text, or is UTF-16 without a byte-order mark")};
    if (row->result == ROW_WHOLE)
        return KARRI_OK;
    if (row->result == ROW_TOO_LONG)
        return FAIL_AT(error, KARRI_ERR_LIMIT, row->source.name, row->line,
                       "the row is longer than the limit of %d bytes%s", KARRI_MAX_LINE,
                       row->lines > 1 ? "; is a quote not closed?" : "");
    return FAIL_AT(error, KARRI_ERR_FORMAT, row->source.name, row->line, "%s", faults[row->result]);
}

void row_close(csv_row *row)
{
    memory_release(row->source.memory, row->fields.items);
    memory_release(row->source.memory, row->unquoted.items);
    text_file_close(&row->source);
}
