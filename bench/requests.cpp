// Requests that few vehicles or few meeting points suit, each beside the same request without that
// demand. All are quotes at the middle of the scenario's day. `ratio` is `us` over `usual_us`.
#include "bench/service.hpp"
#include "bench/suites.hpp"

#include <algorithm>

namespace
{

constexpr size_t QUOTES = 300;

// One vehicle in so many has the tag. No vehicle has NO_ONES.
enum : uint64_t { ONE_IN_10 = 1, ONE_IN_100 = 2, ONE_IN_1000 = 4, NO_ONES = 8 };
enum { WHEELCHAIRS, STRETCHERS };
constexpr uint32_t BUS_SEATS = 20;

// One in a hundred is a bus with room for a wheelchair.
std::vector<karri_vehicle> equipped(std::vector<karri_vehicle> vehicles)
{
    for (karri_vehicle &vehicle : vehicles) {
        const auto one_in = [&](karri_id rarity) { return vehicle.id % rarity == 0; };
        vehicle.tags =
            one_in(10) * ONE_IN_10 | one_in(100) * ONE_IN_100 | one_in(1000) * ONE_IN_1000;
        vehicle.capacity = one_in(100) ? BUS_SEATS : vehicle.capacity;
        vehicle.capacities[WHEELCHAIRS] = one_in(100);
        vehicle.capacities[STRETCHERS] = 0;
    }
    return vehicles;
}

// Changes a request, given its time by private car.
using Demand = std::function<void(karri_request &, karri_time direct)>;

void nothing(karri_request & /*request*/, karri_time /*direct*/)
{
}

Demand tags(uint64_t wanted, uint32_t flags = 0)
{
    return [=](karri_request &request, karri_time) {
        request.all_tags = wanted;
        request.flags |= flags;
    };
}

Demand load(int kind)
{
    return [=](karri_request &request, karri_time) { request.loads[kind] = 1; };
}

Demand party(uint32_t riders)
{
    return [=](karri_request &request, karri_time) { request.riders = riders; };
}

Demand radius(int seconds)
{
    return [=](karri_request &request, karri_time) {
        request.flags |= KARRI_REQUEST_RADIUS;
        request.radius = seconds * KARRI_SECOND;
    };
}

Demand max_ride(int percent_of_direct)
{
    return [=](karri_request &request, karri_time direct) {
        request.flags |= KARRI_REQUEST_MAX_RIDE;
        request.max_ride = direct * percent_of_direct / 100;
    };
}

Demand arrive_by(int seconds, int percent_of_direct)
{
    return [=](karri_request &request, karri_time direct) {
        request.flags |= KARRI_REQUEST_ARRIVE_BY;
        request.arrive_by =
            request.time + seconds * KARRI_SECOND + direct * percent_of_direct / 100;
    };
}

void no_wait(karri_request &request, karri_time /*direct*/)
{
    request.flags |= KARRI_REQUEST_MAX_WAIT | KARRI_REQUEST_HARD_WAIT;
    request.max_wait = 0;
}

void first_vehicle(karri_request &request, karri_time /*direct*/)
{
    request.flags |= KARRI_REQUEST_VEHICLE;
}

// Changes the fleet.
using Upset = void (*)(const Service &, const karri_vehicle &);

void pause_nearly_all(const Service &service, const karri_vehicle &vehicle)
{
    call(karri_pause_vehicle, service.dispatcher.get(), vehicle.id, vehicle.id % 100 != 0);
}

// Five minutes after its last stop, which is too soon for most trips.
void end_shift_soon(const Service &service, const karri_vehicle &vehicle)
{
    karri_dispatcher *dispatcher = service.dispatcher.get();
    size_t count = 0;
    call(karri_get_stops, dispatcher, vehicle.id, nullptr, size_t{0}, &count);
    std::vector<karri_stop> stops(count, sized<karri_stop>());
    call(karri_get_stops, dispatcher, vehicle.id, stops.data(), count, &count);
    call(karri_set_shift_end, dispatcher, vehicle.id,
         std::max(stops.back().departure, karri_now(dispatcher)) + 300 * KARRI_SECOND);
}

struct Case {
    const char *name;
    Demand hard, usual = nothing; // the first comes on top of the second
    Upset upset = nullptr;
};

std::vector<Case> cases()
{
    return {{"tag_of_none", tags(NO_ONES)},
            {"tag_of_1_in_1000", tags(ONE_IN_1000)},
            {"tag_of_1_in_100", tags(ONE_IN_100)},
            {"tag_of_1_in_10", tags(ONE_IN_10)},
            {"preferred_tag", tags(ONE_IN_100, KARRI_REQUEST_SOFT_VEHICLES)},
            {"load_of_none", load(STRETCHERS)},
            {"load_of_1_in_100", load(WHEELCHAIRS)},
            {"party_for_none", party(BUS_SEATS + 1)},
            {"party_for_1_in_100", party(BUS_SEATS / 2)},
            {"named_vehicle", first_vehicle},
            {"impossible_arrival", arrive_by(0, 50)},
            {"tight_arrival", arrive_by(90, 100)},
            {"no_wait", no_wait},
            {"paused_fleet", nothing, nothing, pause_nearly_all},
            {"ending_shifts", nothing, nothing, end_shift_soon},
            {"max_ride_90", max_ride(90), radius(1200)},
            {"max_ride_70", max_ride(70), radius(1200)},
            {"max_ride_40", max_ride(40), radius(1200)},
            {"radius_2400", radius(2400), radius(900)}};
}

std::vector<karri_request> with_demand(std::vector<karri_request> requests, const Service &service,
                                       const Demand &demand)
{
    for (karri_request &request : requests) {
        const karri_time direct = service.quote(request).direct;
        demand(request, direct == KARRI_NEVER ? 0 : direct);
    }
    return requests;
}

double microseconds_each(const Service &service, const std::vector<karri_request> &requests)
{
    const Stopwatch watch;
    for (const karri_request &request : requests)
        service.quote(request);
    return watch.microseconds_each(requests.size());
}

void run_case(benchmark::State &state, const Midday &midday, const Case &chosen,
              const Settings &settings)
{
    const Service calm = midday.resume(), upset = midday.resume();
    for (size_t k = 0; chosen.upset && k < midday.vehicles.size(); k++)
        chosen.upset(upset, midday.vehicles[k]);
    const auto usual = with_demand(midday.next_requests(QUOTES), calm, chosen.usual);
    const auto hard = with_demand(usual, calm, chosen.hard);
    for ([[maybe_unused]] auto iteration : state) {
        const double usual_us = best_turn(settings, [&] { return microseconds_each(calm, usual); });
        const double us = best_turn(settings, [&] { return microseconds_each(upset, hard); });
        state.counters["usual_us"] = usual_us;
        state.counters["us"] = us;
        state.counters["ratio"] = us / usual_us;
    }
}

} // namespace

void add_request_benchmarks(Study &study)
{
    const auto midday = std::make_shared<std::optional<Midday>>();
    for (const Case &chosen : cases())
        add_long_benchmark(std::string("request/") + chosen.name,
                           [=, &study](benchmark::State &state) {
                               const Scenario &scenario = study.scenario();
                               if (!*midday)
                                   midday->emplace(scenario, equipped(scenario.vehicles));
                               run_case(state, **midday, chosen, study.settings());
                           });
}
