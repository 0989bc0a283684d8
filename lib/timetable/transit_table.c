/* The table is filled for LANES groups at a time. Each round rides every line backwards and then
 * makes every change, until nothing gets shorter. */
#include "lib/timetable/transit_table.h"

#include "ch/base/sort.h"

#include <string.h>

enum { LANES = 32, LANE_SHIFT = 2, FARTHEST = UINT8_MAX << (TRANSIT_SHIFT - LANE_SHIFT) };

/* Times to LANES groups, in units of 2^LANE_SHIFT. Two of FARTHEST add up within a lane. */
typedef struct group_times {
    int16_t lanes[LANES];
} group_times;

typedef struct table_builder {
    const karri_timetable *timetable;
    const walk_lists *walks;
    group_times *alighted, *departing; /* by station */
} table_builder;

/* ---- Places and groups ---- */

static bool key_less(const uint64_t *a, const uint64_t *b)
{
    return *a < *b;
}
DEFINE_SORT(sort_keys, uint64_t, key_less)

static size_t divide_up(size_t count, size_t divisor)
{
    return (count + divisor - 1) / divisor;
}

/* As many as take about half a second to measure. */
static size_t affordable_groups(const karri_timetable *timetable, const walk_lists *walks)
{
    enum { MOST_GROUPS = 2048, MOST_STEPS = 400000000 };
    const size_t steps = timetable->hops.count + walks->all.count + 4 * timetable->stations.count;
    return MAX(MIN(MOST_STEPS / steps, MOST_GROUPS), LANES);
}

/* Hubs lie far apart, so they get up to half of the groups. */
static bool place_stations(transit_table *self, const karri_allocator *memory,
                           const karri_timetable *timetable, size_t groups)
{
    const size_t count = timetable->stations.count, hubs = timetable->hub_count;
    uint64_t *keys = memory_allocate(memory, count, sizeof *keys);
    if (!keys)
        return false;
    for (size_t s = 0; s < count; s++) {
        const station *each = &timetable->stations.items[s];
        keys[s] = (uint64_t)!each->is_hub << 63 | (uint64_t)each->vertex << 32 | s;
    }
    sort_keys(keys, count);
    const size_t hubs_in_group = MAX(divide_up(hubs, groups / 2), 1);
    const size_t hub_groups = divide_up(hubs, hubs_in_group);
    const size_t others_in_group = divide_up(count - hubs, groups - hub_groups);
    for (size_t k = 0; k < count; k++) {
        const size_t group =
            k < hubs ? k / hubs_in_group : hub_groups + (k - hubs) / others_in_group;
        self->places[(uint32_t)keys[k]] = (station_place){(uint32_t)k, (uint32_t)group};
        self->group_count = (uint32_t)group + 1;
    }
    memory_release(memory, keys);
    return true;
}

/* ---- Measuring ---- */

static int16_t in_lane_units(int32_t time)
{
    return (int16_t)MIN(time >> LANE_SHIFT, FARTHEST);
}

/* Lowers each of `least` to that of `other` plus a time. */
static inline void relax(group_times *restrict least, const group_times *restrict other,
                         int16_t time)
{
#pragma GCC unroll 32
    for (int lane = 0; lane < LANES; lane++) {
        const int16_t sum = (int16_t)(other->lanes[lane] + time);
        least->lanes[lane] = MIN(least->lanes[lane], sum);
    }
}

static group_times all_farthest(void)
{
    group_times far;
    for (int lane = 0; lane < LANES; lane++)
        far.lanes[lane] = FARTHEST;
    return far;
}

static void ride_lines(const table_builder *self)
{
    group_times aboard = all_farthest(); /* on leaving the hop's end */
    for (size_t k = self->timetable->hops.count; k-- > 0;) {
        const hop *each = &self->timetable->hops.items[k];
        group_times arriving = self->alighted[each->to];
        relax(&arriving, &aboard, in_lane_units(each->stay));
        aboard = all_farthest();
        relax(&aboard, &arriving, in_lane_units(each->run));
        relax(&self->departing[each->from], &aboard, 0);
    }
}

/* Returns whether any time got shorter. */
static bool make_changes(const table_builder *self)
{
    const station *stations = self->timetable->stations.items;
    bool has_changed = false;
    for (uint32_t s = 0; s < self->timetable->stations.count; s++) {
        group_times least = self->alighted[s];
        for (uint32_t k = self->walks->first[s]; k < self->walks->first[s + 1]; k++) {
            const arc walk = self->walks->all.items[k];
            relax(&least, &self->departing[walk.head],
                  in_lane_units(walk.length + stations[walk.head].change));
        }
        has_changed = has_changed || memcmp(&least, &self->alighted[s], sizeof least) != 0;
        self->alighted[s] = least;
    }
    return has_changed;
}

/* False if the times have yet to settle after more changes than any real timetable needs. */
static bool measure_groups(const table_builder *self, const station_place *places, uint32_t first)
{
    enum { MOST_ROUNDS = 40 };
    for (size_t s = 0; s < self->timetable->stations.count; s++) {
        self->alighted[s] = self->departing[s] = all_farthest();
        if (places[s].group - first < LANES)
            self->alighted[s].lanes[places[s].group - first] = 0;
    }
    for (int round = 0; round < MOST_ROUNDS; round++) {
        ride_lines(self);
        if (!make_changes(self))
            return true;
    }
    return false;
}

static void store_groups(transit_table *self, const table_builder *done, uint32_t first)
{
    const uint32_t lanes = MIN(self->group_count - first, LANES);
    for (size_t s = 0; s < done->timetable->stations.count; s++) {
        uint8_t *column = &self->to_group[first * self->row_length + self->places[s].place];
        relax(&done->alighted[s], &done->departing[s], 0);
        for (uint32_t lane = 0; lane < lanes; lane++)
            column[lane * self->row_length] =
                (uint8_t)(done->alighted[s].lanes[lane] >> (TRANSIT_SHIFT - LANE_SHIFT));
    }
}

static void turn_round(transit_table *self, const karri_timetable *timetable)
{
    memset(self->from_group, UINT8_MAX, self->group_count * self->hub_row_length);
    for (size_t s = 0; s < timetable->stations.count; s++) {
        const station_place hub = self->places[s];
        const uint8_t *to_hub = &self->to_group[hub.group * self->row_length];
        for (size_t k = 0; timetable->stations.items[s].is_hub && k < timetable->stations.count;
             k++) {
            const station_place from = self->places[k];
            uint8_t *entry = &self->from_group[from.group * self->hub_row_length + hub.place];
            *entry = MIN(*entry, to_hub[from.place]);
        }
    }
}

static bool fill(transit_table *self, const karri_allocator *memory,
                 const karri_timetable *timetable, const walk_lists *walks)
{
    const size_t count = timetable->stations.count;
    group_times *times = memory_allocate(memory, 2 * count, sizeof *times);
    if (!times)
        return false;
    const table_builder builder = {timetable, walks, times, times + count};
    for (uint32_t first = 0; first < self->group_count; first += LANES)
        if (measure_groups(&builder, self->places, first)) /* otherwise their bounds stay 0 */
            store_groups(self, &builder, first);
    memory_release(memory, times);
    turn_round(self, timetable);
    return true;
}

bool transit_table_build(transit_table *out, const karri_allocator *memory,
                         const karri_timetable *timetable, const walk_lists *walks,
                         const transit_table *same)
{
    const size_t count = timetable->stations.count;
    *out = (transit_table){.places = memory_allocate(memory, count, sizeof *out->places),
                           .row_length = divide_up(count, REGION_BYTES) * REGION_BYTES,
                           .hub_row_length =
                               divide_up(timetable->hub_count, REGION_BYTES) * REGION_BYTES};
    if (!out->places ||
        !place_stations(out, memory, timetable, affordable_groups(timetable, walks)))
        return false;
    const size_t both_rows = out->row_length + out->hub_row_length;
    out->to_group = memory_zeroed(memory, out->group_count, both_rows);
    if (!out->to_group)
        return false;
    out->from_group = &out->to_group[out->group_count * out->row_length];
    if (same)
        memcpy(out->to_group, same->to_group, out->group_count * both_rows);
    return same || fill(out, memory, timetable, walks);
}

void transit_table_free(transit_table *self, const karri_allocator *memory)
{
    memory_release(memory, self->places);
    memory_release(memory, self->to_group);
}

/* ---- Sets of stations ---- */

static size_t row_length_of(const station_set *self)
{
    return self->way == FORWARD ? self->table->hub_row_length : self->table->row_length;
}

bool station_set_init(station_set *self, const karri_allocator *memory, const transit_table *table,
                      const scan_kernels *kernels, direction way)
{
    *self = (station_set){.table = table, .kernels = kernels, .way = way};
    self->merged = memory_allocate(memory, row_length_of(self), 1);
    self->is_merged = memory_zeroed(memory, row_length_of(self) / REGION_BYTES, sizeof(bool));
    return self->merged && self->is_merged;
}

void station_set_free(station_set *self, const karri_allocator *memory)
{
    memory_release(memory, self->rows.items);
    memory_release(memory, self->offsets.items);
    memory_release(memory, self->merged);
    memory_release(memory, self->is_merged);
}

void station_set_clear(station_set *self)
{
    self->rows.count = self->offsets.count = 0;
    memset(self->is_merged, 0, row_length_of(self) / REGION_BYTES * sizeof(bool));
}

/* A group that is listed again costs a row, and changes no bound. */
bool station_set_add(station_set *self, const karri_allocator *memory, uint32_t at, int32_t offset)
{
    enum { LOOK_BACK = 8 };
    const uint8_t *rows = self->way == FORWARD ? self->table->from_group : self->table->to_group;
    const uint8_t *row = &rows[self->table->places[at].group * row_length_of(self)];
    const uint8_t entry = (uint8_t)MIN(offset >> TRANSIT_SHIFT, UINT8_MAX);
    for (size_t k = self->rows.count - MIN(self->rows.count, LOOK_BACK); k < self->rows.count; k++)
        if (self->rows.items[k] == row) {
            self->offsets.items[k] = MIN(self->offsets.items[k], entry);
            return true;
        }
    return ARRAY_PUSH(memory, self->offsets, entry) && ARRAY_PUSH(memory, self->rows, row);
}

void station_set_merge(station_set *self, uint32_t region)
{
    const offset_rows rows = {self->rows.items, self->offsets.items, (uint32_t)self->rows.count};
    self->kernels->merge_bounds(self->merged, &rows, region * REGION_BYTES,
                                (region + 1) * REGION_BYTES);
    self->is_merged[region] = true;
}
