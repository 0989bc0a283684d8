// What all benchmarks share: the settings, handles that free themselves, and failing loudly.
#ifndef BENCH_HARNESS_HPP
#define BENCH_HARNESS_HPP

#include <benchmark/benchmark.h>
#include <karri/files.h>

#include <ctime>
#include <functional>
#include <memory>
#include <string>

struct Settings {
    std::string network, vehicles, requests, timetable;
    std::string scratch = "."; // a folder for the stored hierarchy
    size_t first = SIZE_MAX;   // requests of the scenario
    size_t cutoff = 20;        // seconds that one day may take; 0 for no limit
    size_t stress = 1000;      // the lesser size of each stress case
    size_t patience = 300;     // milliseconds for which best_turn() goes on
};

// A value of one of the library's options, and its name in a benchmark's.
struct Choice {
    const char *name;
    uint32_t value;
};

// A benchmark fails by throwing. The others still run, and the program then exits with 1.
using Body = std::function<void(benchmark::State &)>;
benchmark::internal::Benchmark *add_benchmark(const std::string &name, const Body &body);
size_t failed_benchmarks();

// The same for a body that takes so long that one iteration is enough.
benchmark::internal::Benchmark *add_long_benchmark(const std::string &name, const Body &body);

void require(bool condition, const char *complaint);

// Calls a function of the library, and throws its message if it fails.
template <typename Function, typename... Arguments>
void call(Function function, Arguments... arguments)
{
    karri_error error;
    error.size = sizeof error;
    require(function(arguments..., &error) == KARRI_OK, error.message);
}

// A zeroed struct of the library's, with its size set.
template <typename Struct> Struct sized()
{
    Struct value{};
    value.size = sizeof value;
    return value;
}

template <typename Handle> using Owned = std::unique_ptr<Handle, void (*)(Handle *)>;

template <typename Handle, typename Constructor, typename... Arguments>
Owned<Handle> create(void (*release)(Handle *), Constructor constructor, Arguments... arguments)
{
    Handle *handle = nullptr;
    call(constructor, &handle, arguments...);
    return {handle, release};
}

// Reads the CPU time of the process, which other programs disturb less than the wall's.
class Stopwatch
{
  public:
    double seconds() const
    {
        return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    }

    double microseconds_each(size_t count) const
    {
        return count > 0 ? seconds() * 1e6 / static_cast<double>(count) : 0;
    }

  private:
    std::clock_t start = std::clock();
};

// The least result of a measurement that is repeated for a while, and made at least once.
double best_turn(const Settings &settings, const std::function<double()> &turn);

#endif
