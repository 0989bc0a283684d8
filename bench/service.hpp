// A fleet with its dispatcher.
#ifndef BENCH_SERVICE_HPP
#define BENCH_SERVICE_HPP

#include "bench/scenario.hpp"

constexpr Choice LABELS{"labels", KARRI_METHOD_LABELS};
constexpr Choice KARRI{"karri", KARRI_METHOD_KARRI};
constexpr Choice LOUD{"loud", KARRI_METHOD_LOUD};

// The default options, but for these.
karri_options options_for(Choice method, int radius_seconds = 300, uint32_t flags = 0);

struct Service {
    Owned<karri_fleet> fleet;
    Owned<karri_dispatcher> dispatcher;

    // Starts with no vehicles.
    Service(const Scenario &scenario, const karri_options &options,
            const karri_allocator *allocator = nullptr);

    void add_vehicles(const std::vector<karri_vehicle> &vehicles) const;

    karri_decision quote(const karri_request &request) const;
    std::vector<char> snapshot() const;
    void restore(const std::vector<char> &snapshot) const;

    // Inserts the requests in turn, and returns their decisions. With a cutoff, in seconds, it may
    // stop before the last.
    std::vector<karri_decision> dispatch(const std::vector<karri_request> &requests,
                                         size_t cutoff = 0) const;

    // The same as a benchmark's one iteration. Reports `us` for a request, and any cutting off.
    std::vector<karri_decision> measure(benchmark::State &state,
                                        const std::vector<karri_request> &requests,
                                        size_t cutoff) const;
};

// A scenario's day after half of its requests, under the default options.
struct Midday {
    Midday(const Scenario &day, std::vector<karri_vehicle> fleet);

    Service resume() const;

    // Those that come next, all asked for at the present clock.
    std::vector<karri_request> next_requests(size_t most) const;

    const Scenario &scenario;
    const std::vector<karri_vehicle> vehicles;
    const std::vector<karri_request> morning;
    std::vector<char> snapshot;
};

#endif
