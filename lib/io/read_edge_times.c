/* The table of new driving times for single streets. Its rows come in order of time, and those of
 * one time make a period. A city's day has millions, so each takes only eight bytes. */
#include "ch/base/sort.h"
#include "lib/io/field.h"
#include "lib/io/scenario_reader.h"
#include "simd/basics.h"

#include <string.h>

enum { TIME, FROM, TO, DRIVE, DATE };
enum { LONGEST_TIME = 64 }; /* in bytes; a longer field is just read again */

typedef struct out_edge {
    karri_node to;
    uint32_t index;
} out_edge;

typedef struct spelling {
    char text[LONGEST_TIME];
    size_t length;
} spelling;

typedef struct edge_reader {
    scenario_reader *owner;
    const karri_network *network;
    uint32_t *first_out; /* of each node, in the list below */
    out_edge *out;       /* by tail, and then by head */
    size_t *last_change; /* of each edge: its index among the changes, plus one */
    spelling time, date; /* of the row before */
} edge_reader;

static bool has_lower_head(const out_edge *a, const out_edge *b)
{
    return a->to != b->to ? a->to < b->to : a->index < b->index;
}

DEFINE_SORT(sort_by_head, out_edge, has_lower_head)

static void index_edges(edge_reader *self)
{
    const network_edge *edges = self->network->edges.items;
    const uint32_t count = (uint32_t)self->network->edges.count;
    uint32_t *first = self->first_out;
    for (uint32_t e = 0; e < count; e++)
        first[edges[e].from]++;
    for (karri_node node = 0; node < self->network->node_count; node++)
        first[node + 1] += first[node];
    for (uint32_t e = count; e-- > 0;)
        self->out[--first[edges[e].from]] = (out_edge){edges[e].to, e};
    for (karri_node node = 0; node < self->network->node_count; node++)
        sort_by_head(&self->out[first[node]], first[node + 1] - first[node]);
}

/* Sets *found to the edges between two nodes, and returns how many there are. */
static uint32_t find_edges(const edge_reader *self, karri_node from, karri_node to,
                           const out_edge **found)
{
    uint32_t low = self->first_out[from], count = 0;
    const uint32_t end = self->first_out[from + 1];
    for (uint32_t high = end; low < high;) {
        const uint32_t middle = low + (high - low) / 2;
        if (self->out[middle].to < to)
            low = middle + 1;
        else
            high = middle;
    }
    while (low + count < end && self->out[low + count].to == to)
        count++;
    *found = &self->out[low];
    return count;
}

/* Says whether a field is as it was in the row before, and remembers it. */
static bool repeats(spelling *before, text field)
{
    const size_t length = text_length(field);
    const bool fits = length <= LONGEST_TIME;
    if (fits && length == before->length &&
        (length == 0 || !memcmp(before->text, field.at, length)))
        return true;
    before->length = length;
    if (fits && length > 0)
        memcpy(before->text, field.at, length);
    return false;
}

static karri_status read_time(edge_reader *self, csv *file)
{
    karri_scenario *scenario = self->owner->scenario;
    TRY(field_require(file, TIME));
    const text time = csv_field(file, TIME);
    const bool same_time = repeats(&self->time, time);
    if (repeats(&self->date, csv_field(file, DATE)) && same_time)
        return KARRI_OK;
    period_row period = {.first = scenario->edge_times.count, .line = file->row.line};
    const bool is_zero = text_length(time) == 1 && *time.at == '0'; /* which fits any epoch */
    timeline_start_row(&self->owner->times, file, DATE);
    TRY(timeline_read(&self->owner->times, file, TIME, is_zero ? TIME_OPENS : TIME_EXACT,
                      &period.time));
    return CSV_PUSH(file, scenario->periods, period);
}

static bool is_road(const edge_reader *self, out_edge edge)
{
    return self->network->edges.items[edge.index].length[KARRI_DRIVE] != CLOSED;
}

/* Parallel edges may each have a row, and then the quickest counts, as it would for a vehicle. */
static karri_status add_change(edge_reader *self, csv *file, edge_time change, bool has_twins)
{
    karri_scenario *scenario = self->owner->scenario;
    size_t *last = &self->last_change[change.edge];
    if (*last <= scenario->periods.items[scenario->periods.count - 1].first) {
        *last = scenario->edge_times.count + 1;
        return CSV_PUSH(file, scenario->edge_times, change);
    }
    int32_t *known = &scenario->edge_times.items[*last - 1].length;
    if (*known != change.length && !has_twins)
        return CSV_FAIL(file, KARRI_ERR_FORMAT,
                        "an earlier row gives this edge another drive from the same time on");
    if (*known == CLOSED || (change.length != CLOSED && change.length < *known))
        *known = change.length;
    return KARRI_OK;
}

static karri_status read_row(csv *file, void *context)
{
    edge_reader *self = context;
    karri_node from = 0, to = 0;
    int32_t length = CLOSED;
    TRY(read_time(self, file));
    TRY(field_node(file, FROM, self->network, &from));
    TRY(field_node(file, TO, self->network, &to));
    TRY(field_travel_time(file, DRIVE, &length));
    const out_edge *edges = NULL;
    const uint32_t count = find_edges(self, from, to, &edges);
    if (count == 0)
        return CSV_FAIL(file, KARRI_ERR_FORMAT, "no edge of the network leads from %s to %s%s",
                        csv_quoted(csv_field(file, FROM)).text,
                        csv_quoted(csv_field(file, TO)).text,
                        find_edges(self, to, from, &edges) ? ", only the other way" : "");
    /* A footpath beside a road stays one. */
    bool has_road = false;
    for (uint32_t k = 0; count > 1 && k < count; k++)
        has_road |= is_road(self, edges[k]);
    for (uint32_t k = 0; k < count; k++)
        if (!has_road || is_road(self, edges[k]))
            TRY(add_change(self, file, (edge_time){edges[k].index, length}, count > 1));
    return KARRI_OK;
}

static karri_status read_header(csv *file, void *context)
{
    const edge_reader *self = context;
    return csv_list_unread(file, &self->owner->scenario->unread[KARRI_FILE_EDGE_TIMES], NULL);
}

static karri_status end_file(csv *file, void *context)
{
    const edge_reader *self = context;
    return timeline_end_file(&self->owner->times, file);
}

karri_status read_edge_times(scenario_reader *reader)
{
    static const csv_table table = {.columns = {"time", "from", "to", "drive", "date"},
                                    .required = 4,
                                    .read_header = read_header,
                                    .read_row = read_row,
                                    .end_file = end_file};
    const karri_allocator *memory = &reader->scenario->memory;
    const karri_network *network = reader->places.network;
    edge_reader self = {.owner = reader, .network = network};
    self.first_out = memory_zeroed(memory, (size_t)network->node_count + 1, sizeof *self.first_out);
    self.out = memory_allocate(memory, network->edges.count, sizeof *self.out);
    self.last_change = memory_zeroed(memory, network->edges.count, sizeof *self.last_change);
    karri_status status = KARRI_OK;
    if (self.first_out && self.out && self.last_change) {
        index_edges(&self);
        status =
            csv_read(&table, reader->source->edge_times_path, NULL, memory, &self, reader->error);
    } else {
        status = FAIL_NOMEM(reader->error);
    }
    memory_release(memory, self.first_out);
    memory_release(memory, self.out);
    memory_release(memory, self.last_change);
    return status;
}

/* Two spellings of one time make one period. */
karri_status resolve_edge_times(scenario_reader *reader)
{
    period_row *periods = reader->scenario->periods.items;
    size_t count = 0;
    for (size_t k = 0; k < reader->scenario->periods.count; k++) {
        period_row next = periods[k];
        next.time = timeline_resolve(&reader->times, next.time);
        if (count > 0 && next.time < periods[count - 1].time)
            return FAIL_AT_LINE(
                reader, KARRI_ERR_FORMAT, reader->source->edge_times_path, next.line,
                "the time is out of order: it is before that of line %zu", periods[count - 1].line);
        if (count == 0 || next.time > periods[count - 1].time)
            periods[count++] = next;
    }
    reader->scenario->periods.count = count;
    return KARRI_OK;
}
