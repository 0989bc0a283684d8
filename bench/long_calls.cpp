// Calls whose job is a long route or a long list. Each is timed at two sizes, and the `ratio` of
// the best times should be near ten.
#include "bench/service.hpp"
#include "bench/stress_cases.hpp"
#include "bench/suites.hpp"

#include <algorithm>

namespace
{

constexpr karri_time HOUR = 3600 * KARRI_SECOND;

// Gives the microseconds of the call, for a fresh service and a size.
using TimedCall = double (*)(const Service &, const Scenario &, size_t);

template <typename Call> double microseconds_of(Call make)
{
    const Stopwatch watch;
    make();
    return watch.microseconds_each(1);
}

// Vehicle 0 gets a booking for each hour.
void book_first_vehicle(const Service &service, const Scenario &scenario, size_t bookings)
{
    service.add_vehicles({scenario.vehicles[0]});
    for (size_t k = 0; k < bookings; k++) {
        karri_request booking = scenario.requests[k];
        booking.flags = KARRI_REQUEST_EARLIEST | KARRI_REQUEST_NO_WALK;
        booking.earliest = HOUR * static_cast<karri_time>(k + 1);
        service.dispatch({booking});
    }
}

double list_options(const Service &service, const Scenario &scenario, size_t size)
{
    service.add_vehicles(scenario.vehicles);
    service.quote(scenario.requests[0]);
    std::vector<karri_decision> options(size, sized<karri_decision>());
    size_t count = 0;
    return microseconds_of([&] {
        call(karri_quote_options, service.dispatcher.get(), scenario.requests.data(),
             options.data(), size, &count);
    });
}

double add_break(const Service &service, const Scenario &scenario, size_t size)
{
    book_first_vehicle(service, scenario, size);
    auto anytime = sized<karri_break>();
    anytime.node = scenario.vehicles[0].node;
    anytime.latest = HOUR * static_cast<karri_time>(size + 1);
    anytime.duration = HOUR / 60;
    call(karri_add_break, service.dispatcher.get(), &anytime);
    call(karri_remove_break, service.dispatcher.get(), anytime.vehicle, anytime.id);
    return microseconds_of([&] { call(karri_add_break, service.dispatcher.get(), &anytime); });
}

double remove_vehicle(const Service &service, const Scenario &scenario, size_t size)
{
    book_first_vehicle(service, scenario, size);
    service.add_vehicles({scenario.vehicles[1]});
    std::vector<karri_decision> rides(size, sized<karri_decision>());
    size_t count = 0;
    return microseconds_of([&] {
        call(karri_remove_vehicle, service.dispatcher.get(), karri_id{0}, rides.data(), size,
             &count);
    });
}

double snapshot_and_restore(const Service &service, const Scenario &scenario, size_t size)
{
    book_first_vehicle(service, scenario, size);
    return microseconds_of([&] { service.restore(service.snapshot()); });
}

void run_at_two_sizes(benchmark::State &state, TimedCall timed, size_t size)
{
    constexpr int TURNS = 3;
    Scenario scenario = spread_evenly(20 * size, 10 * size, 0);
    scenario.ch = build_hierarchy(scenario.network.get());
    double small = 1e9, large = 1e9;
    for ([[maybe_unused]] auto iteration : state)
        for (int turn = 0; turn < TURNS; turn++) {
            small = std::min(small, timed({scenario, options_for(LABELS)}, scenario, size));
            large = std::min(large, timed({scenario, options_for(LABELS)}, scenario, 10 * size));
        }
    state.counters["small_us"] = small;
    state.counters["us"] = large;
    state.counters["ratio"] = large / std::max(small, 1.0);
}

} // namespace

void add_long_call_benchmarks(Study &study)
{
    const size_t size = std::clamp<size_t>(study.settings().stress / 5, 1, 200);
    const std::pair<const char *, TimedCall> calls[] = {{"quote_options", list_options},
                                                        {"add_break", add_break},
                                                        {"remove_vehicle", remove_vehicle},
                                                        {"snapshot", snapshot_and_restore}};
    for (const auto &each : calls)
        add_long_benchmark(std::string("tenfold/") + each.first, [=](benchmark::State &state) {
            run_at_two_sizes(state, each.second, size);
        });
}
