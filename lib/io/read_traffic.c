/* The table of speeds. It repeats, so it has a timeline of its own: a table that was measured last
 * year must not start the scenario's clock then. Its times are put on that clock at the end. */
#include "ch/base/sort.h"
#include "lib/io/field.h"
#include "lib/io/scenario_reader.h"

enum { TIME, SPEED, DATE };

#define WEEK (7 * KARRI_DAY)

typedef struct traffic_reader {
    scenario_reader *owner;
    timeline times;
    ARRAY(size_t) lines; /* of each speed */
} traffic_reader;

static karri_status read_header(csv *file, void *context)
{
    const traffic_reader *self = context;
    return csv_list_unread(file, &self->owner->scenario->unread[KARRI_FILE_TRAFFIC], NULL);
}

static karri_status read_row(csv *file, void *context)
{
    traffic_reader *self = context;
    karri_speed row = {0};
    int64_t speed = 0;
    if (self->lines.count == KARRI_MAX_SPEEDS)
        return CSV_FAIL(file, KARRI_ERR_LIMIT, "a table has at most %d speeds", KARRI_MAX_SPEEDS);
    timeline_start_row(&self->times, file, DATE);
    TRY(timeline_read(&self->times, file, TIME, TIME_OPENS, &row.time));
    TRY(field_hundredths(file, SPEED, &speed));
    if (speed < KARRI_SLOWEST || speed > KARRI_FASTEST)
        return CSV_FAIL_FIELD(file, SPEED, KARRI_ERR_FORMAT,
                              "is out of range: give a share of the network's own speed, from 0.05 "
                              "to 3, such as 0.5 or 50%% for half");
    row.speed = (uint32_t)speed;
    TRY(CSV_PUSH(file, self->lines, file->row.line));
    return CSV_PUSH(file, self->owner->scenario->speeds, row);
}

/* Unix times do not say when it is 8:00. Plain seconds count from midnight UTC. */
static karri_status check_epochs(const traffic_reader *self, const csv *file)
{
    const epoch_check *ours = &self->times.epochs, *theirs = &self->owner->times.epochs;
    const bool is_local = csv_in_doubt(&ours->time_of_day) || self->times.has_dates;
    if (csv_in_doubt(&theirs->unix_time) && is_local)
        return CSV_FAIL_DOUBT(
            &theirs->unix_time, file->error,
            "is a Unix time, but %s goes by a local clock; give its times as Unix "
            "times too, or as seconds since midnight UTC",
            file->row.source.name);
    if (csv_in_doubt(&ours->unix_time) && !csv_in_doubt(&theirs->unix_time))
        return CSV_FAIL_DOUBT(&ours->unix_time, file->error,
                              "is a Unix time, unlike those of the requests; write a time of day, "
                              "such as 8:30");
    return KARRI_OK;
}

/* No one means a speed to change several times in the first seconds of the day, and never again. */
static karri_status check_not_hours(const traffic_reader *self, karri_error *error)
{
    enum { SEVERAL = 4, LAST_HOUR = 24 };
    const number_census *numbers = &self->times.file.numbers;
    if (numbers->count < SEVERAL || numbers->count < self->lines.count || numbers->most > LAST_HOUR)
        return KARRI_OK;
    return CSV_FAIL_DOUBT(
        &numbers->first, error,
        "is ambiguous: the times count seconds, but look like hours; write them as H:MM");
}

/* A table that ends in mid-week would hold its last speed for days, so that is taken for a slip. */
static karri_status choose_period(const traffic_reader *self, karri_time *period)
{
    const karri_speed *speeds = self->owner->scenario->speeds.items;
    const karri_time start = csv_in_doubt(&self->times.epochs.unix_time) ? speeds->time : 0;
    const size_t last = self->lines.count - 1;
    const karri_time length = speeds[last].time - start;
    *period = length < KARRI_DAY ? KARRI_DAY : WEEK;
    if (length < *period && length >= *period - KARRI_DAY)
        return KARRI_OK;
    return FAIL_AT_LINE(
        self->owner, KARRI_ERR_FORMAT, self->owner->source->traffic_path, self->lines.items[last],
        "the time is out of range: a table for a day ends before 24:00, and one for "
        "a week on its seventh day");
}

static bool starts_before(const karri_speed *a, const karri_speed *b)
{
    return a->time < b->time;
}
DEFINE_SORT(sort_speeds, karri_speed, starts_before)

/* With dates in both, each row keeps its day of the week. */
static void align_with_scenario(const traffic_reader *self)
{
    karri_scenario *scenario = self->owner->scenario;
    const timeline *theirs = &self->owner->times;
    const karri_time period = scenario->period;
    const bool are_dated = self->times.has_dates && theirs->has_dates;
    const karri_time shift = are_dated ? self->times.first_midnight - theirs->first_midnight : 0;
    for (size_t k = 0; k < scenario->speeds.count; k++)
        scenario->speeds.items[k].time =
            (scenario->speeds.items[k].time + shift % period + period) % period;
    sort_speeds(scenario->speeds.items, scenario->speeds.count);
}

static karri_status end_file(csv *file, void *context)
{
    traffic_reader *self = context;
    karri_scenario *scenario = self->owner->scenario;
    if (self->lines.count == 0)
        return CSV_FAIL(file, KARRI_ERR_FORMAT, "the table has no speeds");
    TRY(check_not_hours(self, file->error));
    TRY(timeline_end_file(&self->times, file));
    TRY(check_epochs(self, file));
    for (size_t k = 0; k < self->lines.count; k++) {
        karri_speed *row = &scenario->speeds.items[k];
        row->time = timeline_resolve(&self->times, row->time);
        if (k > 0 && row->time <= row[-1].time)
            return FAIL_AT_LINE(self->owner, KARRI_ERR_FORMAT, self->owner->source->traffic_path,
                                self->lines.items[k],
                                "the time is out of order: it is not after that of line %zu",
                                self->lines.items[k - 1]);
    }
    TRY(choose_period(self, &scenario->period));
    align_with_scenario(self);
    return KARRI_OK;
}

karri_status read_traffic(scenario_reader *reader)
{
    static const csv_table table = {.columns = {"time", "speed", "date"},
                                    .required = 2,
                                    .read_header = read_header,
                                    .read_row = read_row,
                                    .end_file = end_file};
    const karri_allocator *memory = &reader->scenario->memory;
    traffic_reader self = {.owner = reader};
    const karri_status status =
        csv_read(&table, reader->source->traffic_path, NULL, memory, &self, reader->error);
    timeline_free(&self.times, memory);
    memory_release(memory, self.lines.items);
    return status;
}
