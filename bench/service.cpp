#include "bench/service.hpp"

karri_options options_for(Choice method, int radius_seconds, uint32_t flags)
{
    auto options = sized<karri_options>();
    call(karri_options_init, &options);
    options.method = method.value;
    options.radius = radius_seconds * KARRI_SECOND;
    options.flags = flags;
    return options;
}

Service::Service(const Scenario &scenario, const karri_options &options,
                 const karri_allocator *allocator)
    : fleet(create(karri_fleet_free, karri_fleet_new, scenario.network.get(), allocator)),
      dispatcher(create(karri_dispatcher_free, karri_dispatcher_new, scenario.ch.get(), fleet.get(),
                        &options))
{
}

void Service::add_vehicles(const std::vector<karri_vehicle> &vehicles) const
{
    for (const karri_vehicle &vehicle : vehicles)
        call(karri_fleet_add_vehicle, fleet.get(), &vehicle);
}

karri_decision Service::quote(const karri_request &request) const
{
    auto decision = sized<karri_decision>();
    call(karri_quote_request, dispatcher.get(), &request, &decision);
    return decision;
}

std::vector<char> Service::snapshot() const
{
    size_t length = 0;
    call(karri_snapshot, dispatcher.get(), nullptr, size_t{0}, &length);
    std::vector<char> bytes(length);
    call(karri_snapshot, dispatcher.get(), bytes.data(), length, &length);
    return bytes;
}

void Service::restore(const std::vector<char> &snapshot) const
{
    call(karri_restore, dispatcher.get(), snapshot.data(), snapshot.size());
}

std::vector<karri_decision> Service::dispatch(const std::vector<karri_request> &requests,
                                              size_t cutoff) const
{
    // Reading the CPU time is a system call, which would show beside a request.
    const size_t requests_a_reading = 64;
    const Stopwatch watch;
    std::vector<karri_decision> decisions;
    decisions.reserve(requests.size());
    for (const karri_request &request : requests) {
        call(karri_insert_request, dispatcher.get(), &request,
             &decisions.emplace_back(sized<karri_decision>()));
        if (cutoff > 0 && decisions.size() % requests_a_reading == 0 &&
            watch.seconds() > static_cast<double>(cutoff))
            break;
    }
    return decisions;
}

std::vector<karri_decision> Service::measure(benchmark::State &state,
                                             const std::vector<karri_request> &requests,
                                             size_t cutoff) const
{
    std::vector<karri_decision> decisions;
    const Stopwatch watch;
    for ([[maybe_unused]] auto iteration : state)
        decisions = dispatch(requests, cutoff);
    if (!decisions.empty())
        state.counters["us"] = watch.microseconds_each(decisions.size());
    if (decisions.size() < requests.size())
        state.SetLabel("CUT OFF after " + std::to_string(decisions.size()) + " requests");
    return decisions;
}

Midday::Midday(const Scenario &day, std::vector<karri_vehicle> fleet)
    : scenario(day), vehicles(std::move(fleet)),
      morning(day.requests.begin(),
              day.requests.begin() + static_cast<ptrdiff_t>(day.requests.size() / 2))
{
    require(!morning.empty(), "the scenario has too few requests");
    const Service service(scenario, options_for(LABELS));
    service.add_vehicles(vehicles);
    service.dispatch(morning);
    snapshot = service.snapshot();
}

Service Midday::resume() const
{
    Service service(scenario, options_for(LABELS));
    service.restore(snapshot);
    return service;
}

std::vector<karri_request> Midday::next_requests(size_t most) const
{
    std::vector<karri_request> requests;
    for (size_t k = morning.size(); k < scenario.requests.size() && requests.size() < most; k++)
        requests.emplace_back(scenario.requests[k]).time = morning.back().time;
    return requests;
}
