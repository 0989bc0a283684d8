#include "bench/harness.hpp"

#include <algorithm>
#include <stdexcept>

static size_t failures;

size_t failed_benchmarks()
{
    return failures;
}

// NOLINTBEGIN(clang-analyzer-cplusplus.NewDeleteLeaks): the registry owns what it is given
benchmark::internal::Benchmark *add_benchmark(const std::string &name, const Body &body)
{
    return benchmark::RegisterBenchmark(name.c_str(), [body](benchmark::State &state) {
        try {
            body(state);
        } catch (const std::exception &failure) {
            failures++;
            state.SkipWithError(failure.what());
        }
    });
}

benchmark::internal::Benchmark *add_long_benchmark(const std::string &name, const Body &body)
{
    return add_benchmark(name, body)->Iterations(1)->Unit(benchmark::kMillisecond);
}
// NOLINTEND(clang-analyzer-cplusplus.NewDeleteLeaks)

void require(bool condition, const char *complaint)
{
    if (!condition)
        throw std::runtime_error(complaint);
}

double best_turn(const Settings &settings, const std::function<double()> &turn)
{
    const Stopwatch watch;
    double best = turn();
    while (watch.seconds() * 1e3 < static_cast<double>(settings.patience))
        best = std::min(best, turn());
    return best;
}
