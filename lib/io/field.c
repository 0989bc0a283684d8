/* Turns fields into ids, nodes and numbers. Points in time are in timeline.c, places in place.c. */
#include "lib/io/field.h"

#include "lib/io/calendar.h"
#include "lib/io/lookalike.h"

#include <inttypes.h>
#include <stdio.h>

karri_status field_require(const csv *file, int column)
{
    if (csv_is_blank(file, column))
        return CSV_FAIL(file, KARRI_ERR_FORMAT, "%s is blank", file->names[column]);
    return KARRI_OK;
}

karri_status field_id(const csv *file, int column, text *id)
{
    TRY(field_require(file, column));
    *id = csv_field(file, column);
    if (text_length(*id) > KARRI_MAX_NAME)
        return CSV_FAIL_FIELD(file, column, KARRI_ERR_LIMIT, "is longer than the limit of %d bytes",
                              KARRI_MAX_NAME);
    return KARRI_OK;
}

karri_status field_fail_duplicate(const csv *file, int column)
{
    return CSV_FAIL_FIELD(file, column, KARRI_ERR_FORMAT, "is a duplicate: an earlier row has it");
}

karri_status field_add_id(const csv *file, int column, name_table *names)
{
    char row_number[sizeof "18446744073709551615"];
    text id;
    if (csv_has(file, column)) {
        TRY(field_id(file, column, &id));
    } else {
        (void)snprintf(row_number, sizeof row_number, "%zu", names->text.count + 1);
        id = text_of(row_number);
    }
    karri_status status = names_add(names, file->memory, id.at, text_length(id));
    if (status == KARRI_ERR_DUPLICATE)
        return field_fail_duplicate(file, column);
    return status == KARRI_OK ? KARRI_OK : FAIL_NOMEM(file->error);
}

uint32_t field_find_id(const name_table *known, text id)
{
    uint32_t number = names_find(known, id.at, text_length(id));
    if (number == NO_NAME && text_take(&id, '\'') && !text_is_empty(id) && strchr("=+-@", *id.at))
        return names_find(known, id.at, text_length(id));
    return number;
}

karri_status field_known_id(const csv *file, int column, const name_table *known, const char *noun,
                            uint32_t *number)
{
    TRY(field_require(file, column));
    text id = csv_field(file, column);
    *number = field_find_id(known, id);
    if (*number != NO_NAME)
        return KARRI_OK;
    lookalike_advice advice = lookalike_find(known, id);
    return CSV_FAIL_FIELD(file, column, KARRI_ERR_FORMAT, "is an unknown %s%s", noun, advice.text);
}

karri_status field_node(const csv *file, int column, const karri_network *network, karri_node *node)
{
    return field_known_id(file, column, &network->names, "node", node);
}

/* Digits with the marks that group thousands: points, commas, apostrophes and kinds of space. */
static bool has_separated_digits(text input)
{
    size_t digits = 0;
    for (; input.at < input.end && strchr("0123456789.,' \xc2\xa0\xe2\x80\xaf\x99", *input.at);
         input.at++)
        digits = text_at_digit(input) ? digits + 1 : 0;
    return digits > 0 && text_is_empty(input);
}

const char *field_thousands_advice(const csv *file, int column)
{
    return has_separated_digits(csv_field(file, column)) ? "; leave out thousands separators" : "";
}

static karri_status fail_as_no_number(const csv *file, int column)
{
    return CSV_FAIL_FIELD(file, column, KARRI_ERR_FORMAT, "is not a number%s",
                          field_thousands_advice(file, column));
}

static karri_status parse_number(const csv *file, int column, decimal *number)
{
    TRY(field_require(file, column));
    return decimal_parse(csv_field(file, column), number) ? KARRI_OK
                                                          : fail_as_no_number(file, column);
}

/* Refuses a negative number, and notes what its decimal mark says about those of the file. */
static karri_status check_quantity(csv *file, int column, decimal number)
{
    csv_mark *mark = number.mark == ',' ? &file->comma : &file->point;
    if (number.might_be_thousands)
        csv_note_doubt(file, column, &mark->thousands);
    else
        mark->is_decimal |= number.mark != '\0';
    if (number.negative)
        return CSV_FAIL_FIELD(file, column, KARRI_ERR_FORMAT, "is negative");
    return KARRI_OK;
}

static karri_status parse_quantity(csv *file, int column, decimal *number)
{
    TRY(parse_number(file, column, number));
    return check_quantity(file, column, *number);
}

static karri_status check_limit(const csv *file, int column, bool within, int64_t most,
                                const char *unit)
{
    if (!within)
        return CSV_FAIL_FIELD(file, column, KARRI_ERR_LIMIT, "is above the limit of %" PRId64 "%s",
                              most, unit);
    return KARRI_OK;
}

karri_status field_parsed_seconds(csv *file, int column, decimal number, karri_time most,
                                  karri_time *time)
{
    TRY(check_quantity(file, column, number));
    *time = decimal_round(number, 1);
    return check_limit(file, column, *time <= most, most / KARRI_SECOND, " seconds");
}

/* A spreadsheet shows a duration as 0:30:00. With one colon it might be hours or minutes. */
static karri_status read_clock_duration(const csv *file, int column, karri_time most,
                                        karri_time *time)
{
    text input = csv_field(file, column);
    bool has_seconds = text_count(input, ':') == 2;
    calendar_time clock;
    if (!has_seconds || !text_at_digit((text){input.end - 1, input.end}) ||
        calendar_parse(input, &clock) != NULL || clock.dated)
        return CSV_FAIL_FIELD(file, column, KARRI_ERR_FORMAT,
                              "is not a duration: write seconds (1800) or H:MM:SS (0:30:00)");
    *time = clock.since_midnight;
    return check_limit(file, column, *time <= most, most / KARRI_SECOND, " seconds");
}

karri_status field_seconds(csv *file, int column, karri_time most, karri_time *time)
{
    TRY(field_require(file, column));
    text input = csv_field(file, column);
    decimal number;
    if (decimal_parse(input, &number))
        return field_parsed_seconds(file, column, number, most, time);
    if (text_count(input, ':') > 0)
        return read_clock_duration(file, column, most, time);
    return fail_as_no_number(file, column);
}

karri_status field_travel_time(csv *file, int column, int32_t *length)
{
    karri_time time = CLOSED;
    if (!csv_is_blank(file, column))
        TRY(field_seconds(file, column, KARRI_MAX_DURATION, &time));
    *length = (int32_t)time;
    return KARRI_OK;
}

karri_status field_count(csv *file, int column, uint32_t least, uint32_t *count)
{
    decimal number;
    TRY(parse_quantity(file, column, &number));
    int64_t value = decimal_round(number, 0);
    TRY(check_limit(file, column, value <= KARRI_MAX_CAPACITY, KARRI_MAX_CAPACITY, ""));
    if (!decimal_is_whole(number) || value < least)
        return CSV_FAIL_FIELD(file, column, KARRI_ERR_FORMAT,
                              "must be a whole number, at least %" PRIu32, least);
    *count = (uint32_t)value;
    return KARRI_OK;
}

karri_status field_flag(csv *file, int column, bool *flag)
{
    text input = csv_field(file, column);
    decimal number;
    bool numeric = decimal_parse(input, &number);
    *flag = numeric ? number.digits > 0 : text_is_word(input, "true") || text_is_word(input, "yes");
    if (numeric || *flag || text_is_word(input, "false") || text_is_word(input, "no"))
        return KARRI_OK;
    return CSV_FAIL_FIELD(file, column, KARRI_ERR_FORMAT, "must be 0 or 1");
}

karri_status field_hundredths(csv *file, int column, int64_t *hundredths)
{
    TRY(field_require(file, column));
    text digits = csv_field(file, column);
    const bool is_percent = !text_is_empty(digits) && digits.end[-1] == '%';
    if (is_percent)
        digits.end--;
    decimal number;
    if (!decimal_parse(text_without_spaces(digits), &number))
        return fail_as_no_number(file, column);
    number.might_be_thousands = false; /* no share is that large */
    *hundredths = decimal_round(number, is_percent ? 0 : 2);
    return check_quantity(file, column, number);
}

karri_status field_meters(csv *file, int column, double *meters)
{
    decimal number;
    TRY(parse_quantity(file, column, &number));
    *meters = decimal_to_double(number);
    return check_limit(file, column, *meters <= MAX_EDGE_METERS, MAX_EDGE_METERS, " meters");
}

/* No angle is in the thousands, so 52.520 is in no doubt. Nor does it settle any: coordinates are
 * often pasted in as text, with a mark that is not the spreadsheet's. */
static karri_status parse_degrees(const csv *file, int column, double *degrees)
{
    decimal number;
    TRY(parse_number(file, column, &number));
    *degrees = decimal_to_double(number);
    return KARRI_OK;
}

bool field_try_position(const csv *file, int column, coordinates *where)
{
    decimal north, east;
    if (csv_is_blank(file, column) || csv_is_blank(file, column + 1) ||
        !decimal_parse(csv_field(file, column), &north) ||
        !decimal_parse(csv_field(file, column + 1), &east))
        return false;
    *where = (coordinates){decimal_to_double(north), decimal_to_double(east)};
    return fabs(where->latitude) <= MAX_LATITUDE && fabs(where->longitude) <= MAX_LONGITUDE;
}

karri_status field_position(csv *file, int column, coordinates *where)
{
    TRY(parse_degrees(file, column, &where->latitude));
    TRY(parse_degrees(file, column + 1, &where->longitude));
    double north = fabs(where->latitude), east = fabs(where->longitude);
    if (north > MAX_LATITUDE)
        return CSV_FAIL_FIELD(file, column, KARRI_ERR_FORMAT, "is not from -90 to 90 degrees%s",
                              north <= MAX_LONGITUDE && east <= MAX_LATITUDE
                                  ? "; latitude and longitude seem to be swapped"
                                  : "");
    if (east > MAX_LONGITUDE)
        return CSV_FAIL_FIELD(file, column + 1, KARRI_ERR_FORMAT,
                              "is not from -180 to 180 degrees");
    return KARRI_OK;
}
