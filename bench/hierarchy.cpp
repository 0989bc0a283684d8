// Building, renewing, storing and loading the scenario's hierarchy, and queries on it.
#include "bench/private.hpp"
#include "bench/suites.hpp"

#include <filesystem>

namespace
{

// Removes its file when it goes.
struct ScratchFile {
    std::string path;

    ~ScratchFile()
    {
        std::remove(path.c_str());
    }
};

void build(benchmark::State &state, Study &study, uint32_t flags, uint32_t threads)
{
    const karri_network *network = study.scenario().network.get();
    for ([[maybe_unused]] auto iteration : state)
        build_hierarchy(network, flags, threads);
}

// Each edge takes up to twice as long, by a draw of its own.
void renew(benchmark::State &state, Study &study, uint32_t flags)
{
    const Scenario &scenario = study.scenario();
    std::vector<karri_time> drives(karri_network_edge_count(scenario.network.get()));
    Dice dice;
    for (size_t index = 0; index < drives.size(); index++) {
        auto edge = sized<karri_edge>();
        call(karri_network_get_edge, scenario.network.get(), index, &edge);
        drives[index] =
            edge.drive == KARRI_NEVER ? KARRI_NEVER : edge.drive * dice.between(100, 200) / 100;
    }
    auto options = sized<karri_ch_options>();
    options.flags = flags;
    for ([[maybe_unused]] auto iteration : state)
        create(karri_ch_free, karri_ch_renew, scenario.ch.get(), nullptr, drives.data(),
               drives.size(), &options);
}

void save(benchmark::State &state, Study &study)
{
    const karri_ch *ch = study.scenario().ch.get();
    const ScratchFile file{study.settings().scratch + "/saved.ch"};
    for ([[maybe_unused]] auto iteration : state)
        call(karri_ch_save, ch, file.path.c_str());
    state.counters["file_MB"] = static_cast<double>(std::filesystem::file_size(file.path)) / 1e6;
}

// The file has just been written, so it comes from the system's cache.
void load(benchmark::State &state, Study &study, uint32_t flags)
{
    const Scenario &scenario = study.scenario();
    const ScratchFile file{study.settings().scratch + "/loaded.ch"};
    call(karri_ch_save, scenario.ch.get(), file.path.c_str());
    auto options = sized<karri_ch_options>();
    options.flags = flags;
    for ([[maybe_unused]] auto iteration : state)
        create(karri_ch_free, karri_ch_load, scenario.network.get(), file.path.c_str(), &options);
}

// Between random nodes, so that little of a search is in the processor's cache.
void query(benchmark::State &state, const karri_network *network, const karri_ch *ch,
           karri_mode mode, bool with_path)
{
    const auto scratch = create(karri_query_free, karri_query_new, ch);
    const size_t nodes = karri_network_node_count(network);
    std::vector<karri_waypoint> path(nodes, sized<karri_waypoint>());
    Dice dice;
    for ([[maybe_unused]] auto iteration : state) {
        const karri_node from = dice.below(nodes), to = dice.below(nodes);
        karri_time time = 0;
        size_t count = 0;
        call(karri_query_time, scratch.get(), mode, from, to, &time);
        if (with_path && time != KARRI_NEVER)
            call(karri_query_path, scratch.get(), mode, from, to, path.data(), nodes, &count);
    }
}

void add_queries(const std::string &prefix, Study &study,
                 const std::function<const karri_ch *()> &hierarchy)
{
    const auto add = [&](const char *name, karri_mode mode, bool with_path) {
        add_benchmark(prefix + name, [=, &study](benchmark::State &state) {
            query(state, study.scenario().network.get(), hierarchy(), mode, with_path);
        })->Unit(benchmark::kMicrosecond);
    };
    add("/drive_time", KARRI_DRIVE, false);
    add("/drive_path", KARRI_DRIVE, true);
    add("/walk_time", KARRI_WALK, false);
}

} // namespace

void add_hierarchy_benchmarks(Study &study)
{
    for (const Choice kind : {Choice{"labels", 0}, Choice{"no_labels", KARRI_CH_NO_LABELS}}) {
        const std::string name = kind.name;
        for (const uint32_t threads : {1U, 2U})
            add_long_benchmark(
                "hierarchy/build/" + name + "/threads:" + std::to_string(threads),
                [=, &study](benchmark::State &state) { build(state, study, kind.value, threads); })
                ->MeasureProcessCPUTime();
        add_long_benchmark("hierarchy/renew/" + name, [=, &study](benchmark::State &state) {
            renew(state, study, kind.value);
        });
        add_long_benchmark("hierarchy/load/" + name, [=, &study](benchmark::State &state) {
            load(state, study, kind.value);
        });
    }
    add_long_benchmark("hierarchy/save", [&study](benchmark::State &state) { save(state, study); });

    add_queries("hierarchy/query/labels", study, [&study] { return study.scenario().ch.get(); });
    add_queries("hierarchy/query/no_labels", study, [&study] { return study.bare_hierarchy(); });
}
