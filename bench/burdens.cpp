// States of a fleet that should cost a request little: each case times the same requests on a calm
// fleet and on a burdened one, taking turns, and reports the best of each and their `ratio`.
#include "bench/private.hpp"
#include "bench/service.hpp"
#include "bench/stress_cases.hpp"
#include "bench/suites.hpp"

#include <algorithm>
#include <chrono>

namespace
{

constexpr karri_time HOUR = 3600 * KARRI_SECOND, DAY = 24 * HOUR;

using Preparation = void (*)(const Service &, const Scenario &);

struct Burden {
    const char *name;
    size_t vehicles, requests; // in thousandths of the stress size; at least one request
    karri_time period;         // of the requests
    Preparation calm, burdened;
    int turns = 3;
    uint32_t flags = 0; // of the burdened dispatcher
};

karri_node any_node(Dice &dice, const Scenario &scenario)
{
    return dice.below(karri_network_node_count(scenario.network.get()));
}

void leave_alone(const Service & /*service*/, const Scenario & /*scenario*/)
{
}

void send_all(const Service &service, const Scenario &scenario)
{
    Dice dice;
    for (const karri_vehicle &vehicle : scenario.vehicles)
        call(karri_send_vehicle, service.dispatcher.get(), vehicle.id, any_node(dice, scenario));
}

// In the order that is worst for a queue that is walked from either end.
void report_all_at_one_depot(const Service &service, const Scenario &scenario)
{
    const size_t count = scenario.vehicles.size();
    for (size_t k = 0; k < count; k++) {
        const karri_id vehicle = k % 2 == 0 ? k / 2 : count - 1 - k / 2;
        call(karri_report_position, service.dispatcher.get(), vehicle, karri_node{0},
             karri_time{0});
    }
}

void give_breaks(const Service &service, const Scenario &scenario)
{
    for (const karri_vehicle &vehicle : scenario.vehicles) {
        auto lunch = sized<karri_break>();
        lunch.vehicle = vehicle.id;
        lunch.node = vehicle.node;
        lunch.earliest = 5 * HOUR;
        lunch.latest = 6 * HOUR;
        lunch.duration = HOUR / 2;
        call(karri_add_break, service.dispatcher.get(), &lunch);
    }
}

void give_breaks_at_one_depot(const Service &service, const Scenario &scenario)
{
    report_all_at_one_depot(service, scenario);
    give_breaks(service, scenario);
}

// Sixteen trips a day for each vehicle, as in Berlin, from tomorrow on.
void book_a_week(const Service &service, const Scenario &scenario)
{
    const size_t days = 7, count = days * 16 * scenario.vehicles.size();
    Dice dice;
    for (size_t k = 0; k < count; k++) {
        auto booking = sized<karri_request>();
        booking.id = scenario.requests.size() + k;
        booking.origin = any_node(dice, scenario);
        booking.destination = any_node(dice, scenario);
        booking.flags = KARRI_REQUEST_EARLIEST;
        booking.earliest = DAY * (1 + dice.below(days)) + dice.below(16 * HOUR);
        auto decision = sized<karri_decision>();
        call(karri_insert_request, service.dispatcher.get(), &booking, &decision);
    }
}

// Where the host drives and reports nothing, each vehicle is then soon overdue.
void give_each_a_rider(const Service &service, const Scenario &scenario)
{
    Dice dice;
    for (const karri_vehicle &vehicle : scenario.vehicles) {
        auto request = sized<karri_request>();
        request.id = scenario.requests.size() + vehicle.id;
        request.origin = any_node(dice, scenario);
        request.destination = any_node(dice, scenario);
        request.flags = KARRI_REQUEST_VEHICLE | KARRI_REQUEST_NO_WALK;
        request.vehicle = vehicle.id;
        auto decision = sized<karri_decision>();
        call(karri_insert_request, service.dispatcher.get(), &request, &decision);
    }
}

void restore_snapshot(const Service &service, const Scenario & /*scenario*/)
{
    service.restore(service.snapshot());
}

// A single request is too short for the clock of CPU time.
double microseconds_each(const Scenario &scenario, Preparation prepare, uint32_t flags = 0)
{
    karri_options options = options_for(LABELS);
    options.flags = flags;
    const Service service(scenario, options);
    service.add_vehicles(scenario.vehicles);
    prepare(service, scenario);
    const Stopwatch running;
    const auto start = std::chrono::steady_clock::now();
    const size_t count = service.dispatch(scenario.requests).size();
    const std::chrono::duration<double, std::micro> real = std::chrono::steady_clock::now() - start;
    return count == 1 ? real.count() : running.microseconds_each(count);
}

void run_burden(benchmark::State &state, const Burden &burden, size_t size)
{
    Scenario scenario =
        spread_evenly(std::max<size_t>(burden.vehicles * size / 1000, 1),
                      std::max<size_t>(burden.requests * size / 1000, 1), burden.period);
    scenario.ch = build_hierarchy(scenario.network.get());
    double calm = 1e9, burdened = 1e9;
    for ([[maybe_unused]] auto iteration : state)
        for (int turn = 0; turn < burden.turns; turn++) {
            calm = std::min(calm, microseconds_each(scenario, burden.calm));
            burdened =
                std::min(burdened, microseconds_each(scenario, burden.burdened, burden.flags));
        }
    state.counters["calm_us"] = calm;
    state.counters["us"] = burdened;
    state.counters["ratio"] = burdened / calm;
}

} // namespace

void add_burden_benchmarks(Study &study)
{
    const size_t size = study.settings().stress;
    const Burden burdens[] = {
        {"all_moving", 4000, 400, 400 * KARRI_SECOND, leave_alone, send_all},
        {"reports_at_one_depot", 20000, 0, 0, leave_alone, report_all_at_one_depot},
        {"after_a_restore", 20000, 0, 0, leave_alone, restore_snapshot},
        {"breaks", 1000, 2000, 2 * HOUR, leave_alone, give_breaks},
        {"breaks_at_one_depot", 10000, 2000, HOUR, report_all_at_one_depot,
         give_breaks_at_one_depot},
        {"all_silent", 10000, 10000, HOUR, give_each_a_rider, give_each_a_rider, 1,
         KARRI_HOST_DRIVES},
        {"week_of_bookings", 1000, 2000, 2 * HOUR, leave_alone, book_a_week, 1}};
    for (const Burden &burden : burdens)
        add_long_benchmark(std::string("stress/burden/") + burden.name,
                           [=](benchmark::State &state) { run_burden(state, burden, size); });
}
