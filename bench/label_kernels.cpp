// The kernels of the method labels.
#include "bench/kernels.hpp"
#include "bench/suites.hpp"

#include <algorithm>

namespace
{

using benchmark::DoNotOptimize;
using benchmark::State;

constexpr uint32_t CELLS = 4096, CELL_UNIT = 64;

std::vector<uint8_t> random_bounds(Dice &dice, size_t count)
{
    return random_values<uint8_t>(dice, count + 3, UINT8_MAX);
}

std::vector<leg_span> random_spans(Dice &dice, uint32_t count)
{
    std::vector<leg_span> spans(padded_lanes(count));
    for (leg_span &item : spans) {
        item.from = static_cast<uint16_t>(dice.below(CELLS));
        item.to = static_cast<uint16_t>(dice.below(CELLS));
        item.departure = dice.between(0, HOUR / 4);
        item.leeway = coarse_duration(dice.between(0, HOUR / 4));
        item.full_in = UINT16_MAX;
    }
    return spans;
}

void merge_label(State &state, const kernels &table, uint32_t lanes)
{
    const uint32_t hubs = 256, label_size = 56;
    Dice dice;
    std::vector<int32_t> values = random_values<int32_t>(dice, size_t{hubs} * lanes, HOUR);
    std::fill_n(values.begin(), lanes, UNREACHED);
    std::vector<uint32_t> start(hubs);
    for (uint32_t hub = 0; hub < hubs; hub++)
        start[hub] = dice.below(4) > 0 ? hub * lanes : 0;
    std::vector<label_entry> label(label_size);
    for (label_entry &entry : label)
        entry = {dice.below(hubs), dice.between(0, HOUR)};
    const hub_rows rows = {start.data(), values.data(), lanes};
    std::vector<int32_t> out(lanes);
    for ([[maybe_unused]] auto iteration : state)
        table.rows.merge_label(out.data(), label.data(), label_size, &rows);
}

void merge_packed_label(State &state, const kernels &table, uint32_t places)
{
    const uint32_t hubs = 256, label_size = 56, lanes = packed_lanes(places);
    Dice dice;
    std::vector<uint16_t> values = random_values<uint16_t>(dice, size_t{hubs} * lanes, HOUR);
    std::fill_n(values.begin(), lanes, PACKED_FAR);
    std::vector<uint16_t> start(hubs);
    for (uint32_t hub = 0; hub < hubs; hub++)
        start[hub] = static_cast<uint16_t>(dice.below(4) > 0 ? hub * lanes / PACKED_STEP : 0);
    std::vector<packed_entry> entries(label_size, PACKED_FILLER);
    for (uint32_t e = 0; e + 1 < label_size; e++)
        entries[e] = pack_entry({1 + dice.below(hubs - 1), dice.between(0, HOUR)});
    std::sort(entries.begin(), entries.end());
    const packed_label label = {nullptr, entries.data(), 0};
    const packed_rows rows = {start.data(), values.data(), places};
    std::vector<int32_t> out(lanes);
    for ([[maybe_unused]] auto iteration : state)
        DoNotOptimize(table.packed.merge_label(out.data(), &label, &rows, PACKED_FAR - 1));
}

void sort_keys(State &state, const kernels &table, uint32_t count)
{
    Dice dice;
    std::vector<int32_t> keys(padded_lanes(count)), out(count);
    for (uint32_t k = 0; k < count; k++)
        keys[k] = static_cast<int32_t>(dice.below(HOUR) * count + k);
    for ([[maybe_unused]] auto iteration : state)
        table.rows.sort_keys(out.data(), keys.data(), count);
}

void least_sum(State &state, const kernels &table, uint32_t lanes)
{
    Dice dice;
    const auto a = random_values<int32_t>(dice, lanes, HOUR);
    const auto b = random_values<int32_t>(dice, lanes, HOUR);
    for ([[maybe_unused]] auto iteration : state)
        DoNotOptimize(table.rows.least_sum(a.data(), b.data(), lanes));
}

void soonest_via(State &state, const kernels &table, uint32_t lanes)
{
    Dice dice;
    const auto to = random_values<int32_t>(dice, lanes, HOUR);
    const auto ready = random_values<int32_t>(dice, lanes, HOUR);
    const auto onward = random_values<int32_t>(dice, lanes, HOUR);
    for ([[maybe_unused]] auto iteration : state)
        DoNotOptimize(table.rows.soonest_via(to.data(), 1, ready.data(), onward.data(), lanes));
}

void merge_bounds(State &state, const kernels &table, uint32_t row_count)
{
    Dice dice;
    const auto bounds = random_bounds(dice, size_t{row_count} * CELLS);
    const auto offsets = random_values<uint8_t>(dice, row_count, 40);
    std::vector<const uint8_t *> rows(row_count);
    for (size_t r = 0; r < row_count; r++)
        rows[r] = &bounds[r * CELLS];
    std::vector<uint8_t> out(CELLS);
    const offset_rows given = {rows.data(), offsets.data(), row_count};
    for ([[maybe_unused]] auto iteration : state)
        table.scans.merge_bounds(out.data(), &given, 0, CELLS);
}

void region_minima(State &state, const kernels &table, uint32_t regions)
{
    Dice dice;
    const auto row = random_bounds(dice, size_t{regions} * REGION_BYTES);
    std::vector<uint8_t> out(regions);
    for ([[maybe_unused]] auto iteration : state)
        table.scans.region_minima(out.data(), row.data(), regions);
}

// Of these spans a few in a hundred pass either test.
struct Scan {
    explicit Scan(uint32_t count) : spans(random_spans(dice, count)), passed(count)
    {
        for (const leg_span &leg : spans)
            vehicles.push_back({leg.from, 1, leg.departure, HOUR, 0});
        detour.row = approach.to_row = row.data();
        detour.unit = approach.unit = CELL_UNIT;
        detour.pause = HOUR / 60;
        detour.deadline = detour.work_deadline = HOUR / 4;
        approach.farthest = approach.deadline = HOUR / 12;
    }

    Dice dice;
    std::vector<uint8_t> row = random_bounds(dice, CELLS);
    std::vector<leg_span> spans;
    std::vector<open_span> vehicles;
    std::vector<uint32_t> passed;
    detour_test detour{};
    approach_test approach{};
};

void scan_detours(State &state, const kernels &table, uint32_t count)
{
    Scan scan(count);
    for ([[maybe_unused]] auto iteration : state)
        table.scans.scan_detours(scan.passed.data(), scan.spans.data(), count, &scan.detour);
}

void scan_approaches(State &state, const kernels &table, uint32_t count)
{
    Scan scan(count);
    for ([[maybe_unused]] auto iteration : state)
        table.scans.scan_approaches(scan.passed.data(), scan.vehicles.data(), count,
                                    &scan.approach);
}

void soonest_approach(State &state, const kernels &table, uint32_t count)
{
    const Scan scan(count);
    for ([[maybe_unused]] auto iteration : state)
        DoNotOptimize(table.scans.soonest_approach(scan.vehicles.data(), count, &scan.approach));
}

} // namespace

void add_label_kernel_benchmarks()
{
    add_kernel("merge_label/lanes", merge_label, {8, 24, 72});
    add_kernel("merge_packed_label/lanes", merge_packed_label, {8, 24, 72});
    add_kernel("sort_keys/keys", sort_keys, {24, 72});
    add_kernel("least_sum/lanes", least_sum, {24, 72});
    add_kernel("soonest_via/lanes", soonest_via, {24, 72});
    add_kernel("merge_bounds/rows", merge_bounds, {1, 8});
    add_kernel("region_minima/regions", region_minima, {CELLS / REGION_BYTES});
    add_kernel("scan_detours/spans", scan_detours, {32, 4096});
    add_kernel("scan_approaches/spans", scan_approaches, {32, 4096});
    add_kernel("soonest_approach/spans", soonest_approach, {32, 4096});
}
