// karri-bench: reads the command line and runs the benchmarks. bench.mk shows how it is called.
#include "bench/suites.hpp"

#include <charconv>
#include <cstdio>
#include <stdexcept>

static void print_usage()
{
    std::puts("karri-bench --network=DIR --vehicles=FILE --requests=FILE --timetable=DIR\n"
              "          [--first=REQUESTS] [--cutoff=SECONDS] [--stress=SIZE] [--patience=MS]\n"
              "          [--scratch=DIR], and the flags of");
    benchmark::PrintDefaultHelp();
}

static size_t read_count(const std::string &flag, const std::string &text)
{
    size_t count = 0;
    const char *end = text.data() + text.size();
    const std::from_chars_result read = std::from_chars(text.data(), end, count);
    if (read.ec != std::errc() || read.ptr != end)
        throw std::invalid_argument(flag + " takes a whole number, not '" + text + "'");
    return count;
}

static Settings read_settings(const std::vector<std::string> &arguments)
{
    Settings settings;
    const std::map<std::string, std::string *> paths = {{"--network", &settings.network},
                                                        {"--vehicles", &settings.vehicles},
                                                        {"--requests", &settings.requests},
                                                        {"--timetable", &settings.timetable},
                                                        {"--scratch", &settings.scratch}};
    const std::map<std::string, size_t *> counts = {{"--first", &settings.first},
                                                    {"--cutoff", &settings.cutoff},
                                                    {"--patience", &settings.patience},
                                                    {"--stress", &settings.stress}};
    for (const std::string &argument : arguments) {
        const size_t equals = argument.find('=');
        const std::string flag = argument.substr(0, equals), value = argument.substr(equals + 1);
        if (equals != std::string::npos && paths.count(flag))
            *paths.at(flag) = value;
        else if (equals != std::string::npos && counts.count(flag))
            *counts.at(flag) = read_count(flag, value);
        else
            throw std::invalid_argument("cannot read '" + argument + "'; see --help");
    }
    return settings;
}

static void run(const Settings &settings)
{
    Study study(settings);
    add_label_kernel_benchmarks();
    add_paper_kernel_benchmarks();
    add_hierarchy_benchmarks(study);
    add_dispatch_benchmarks(study);
    add_request_benchmarks(study);
    add_call_benchmarks(study);
    add_growth_benchmarks(study);
    add_stress_benchmarks(study);
    add_burden_benchmarks(study);
    add_long_call_benchmarks(study);
    require(benchmark::RunSpecifiedBenchmarks() > 0, "no benchmark has such a name");
    if (failed_benchmarks() > 0)
        throw std::runtime_error(std::to_string(failed_benchmarks()) + " of the benchmarks failed");
}

int main(int count, char **arguments)
{
    try {
        benchmark::Initialize(&count, arguments, print_usage);
        run(read_settings({arguments + 1, arguments + count}));
        benchmark::Shutdown();
        return 0;
    } catch (const std::exception &failure) {
        std::fprintf(stderr, "karri-bench: %s\n", failure.what());
        return 1;
    }
}
