// Each call that a host makes, at the middle of the scenario's day. calls.py and Calls.java make
// the same calls under the same names. `us` is for one, in the best of several turns.
#include "bench/service.hpp"
#include "bench/suites.hpp"

#include <karri/journeys.h>

#include <filesystem>
#include <set>

namespace
{

constexpr size_t PROBES = 500, OPTIONS = 5, TRIALS = 100, SLOW_PROBES = 20;
constexpr karri_time HOUR = 3600 * KARRI_SECOND;
constexpr karri_speed RUSH_HOURS[] = {{sizeof(karri_speed), 70, 7 * HOUR},
                                      {sizeof(karri_speed), 90, 10 * HOUR},
                                      {sizeof(karri_speed), 70, 15 * HOUR},
                                      {sizeof(karri_speed), 100, 19 * HOUR}};

// What the calls are made with.
struct Host {
    explicit Host(Study &study);

    const Midday midday;
    const std::vector<karri_request> probes;
    std::vector<karri_id> vehicles; // those that the probes would get
    std::vector<karri_node> origins, destinations;
    std::vector<uint32_t> edges; // every tenth, with twice its time
    std::vector<karri_time> drives;
    mutable std::vector<karri_waypoint> path; // scratch space
    Owned<karri_query> query{nullptr, karri_query_free};
    Owned<karri_ch> renewed{nullptr, karri_ch_free};
    Owned<karri_timetable> timetable{nullptr, karri_timetable_free};
};

Owned<karri_ch> renew(const Host &host)
{
    return create(karri_ch_free, karri_ch_renew, host.midday.scenario.ch.get(), host.edges.data(),
                  host.drives.data(), host.edges.size(), nullptr);
}

bool has_timetable(const Settings &settings)
{
    return std::filesystem::exists(settings.timetable + "/stations.csv");
}

Host::Host(Study &study)
    : midday(study.scenario(), study.scenario().vehicles), probes(midday.next_requests(PROBES))
{
    const Service service = midday.resume();
    std::set<karri_id> chosen;
    for (const karri_request &probe : probes) {
        if (const karri_decision quote = service.quote(probe); quote.outcome == KARRI_OUTCOME_RIDE)
            chosen.insert(quote.vehicle);
        origins.push_back(probe.origin);
        destinations.push_back(probe.destination);
    }
    vehicles.assign(chosen.begin(), chosen.end());
    const karri_network *network = midday.scenario.network.get();
    for (uint32_t k = 0; k < karri_network_edge_count(network); k += 10) {
        auto edge = sized<karri_edge>();
        call(karri_network_get_edge, network, size_t{k}, &edge);
        edges.push_back(k);
        drives.push_back(edge.drive == KARRI_NEVER ? KARRI_NEVER : 2 * edge.drive);
    }
    path.assign(karri_network_node_count(network), sized<karri_waypoint>());
    query = create(karri_query_free, karri_query_new, midday.scenario.ch.get());
    renewed = renew(*this);
    if (has_timetable(study.settings()))
        timetable = create(karri_timetable_free, karri_timetable_read, network,
                           study.settings().timetable.c_str());
}

// Makes some calls, and returns how many.
using Calls = std::function<size_t(const Host &, const Service &)>;

template <typename Action> Calls for_probes(Action action, size_t most = PROBES)
{
    return [=](const Host &host, const Service &service) {
        const size_t count = std::min(most, host.probes.size());
        for (size_t k = 0; k < count; k++)
            action(service, host.probes[k]);
        return count;
    };
}

template <typename Action> Calls for_vehicles(Action action, size_t most = PROBES)
{
    return [=](const Host &host, const Service &service) {
        const size_t count = std::min(most, host.vehicles.size());
        for (size_t k = 0; k < count; k++)
            action(service.dispatcher.get(), host.vehicles[k]);
        return count;
    };
}

template <typename Action> Calls once(Action action)
{
    return [=](const Host &host, const Service &service) {
        action(host, service);
        return size_t{1};
    };
}

// ---- Requests ----

void quote(const Service &service, const karri_request &request)
{
    service.quote(request);
}

karri_decision insert(const Service &service, const karri_request &request)
{
    auto decision = sized<karri_decision>();
    call(karri_insert_request, service.dispatcher.get(), &request, &decision);
    return decision;
}

size_t insert_all(const Host &host, const Service &service)
{
    std::vector<karri_decision> decisions(host.probes.size(), sized<karri_decision>());
    size_t decided = 0;
    call(karri_insert_requests, service.dispatcher.get(), host.probes.data(), host.probes.size(),
         decisions.data(), &decided);
    return decided;
}

void quote_options(const Service &service, const karri_request &request)
{
    karri_decision quotes[OPTIONS] = {sized<karri_decision>()};
    size_t count = 0;
    call(karri_quote_options, service.dispatcher.get(), &request, quotes, OPTIONS, &count);
}

void insert_and_cancel(const Service &service, const karri_request &request)
{
    if (insert(service, request).outcome == KARRI_OUTCOME_RIDE)
        call(karri_cancel_request, service.dispatcher.get(), request.id);
}

void make_room(const Service &service, karri_request request)
{
    request.flags |= KARRI_REQUEST_MAX_WAIT | KARRI_REQUEST_HARD_WAIT | KARRI_REQUEST_NO_WALK;
    request.max_wait = 120 * KARRI_SECOND;
    auto options = sized<karri_room_options>();
    options.trials = TRIALS;
    auto decision = sized<karri_decision>();
    call(karri_make_room, service.dispatcher.get(), &request, &options, &decision, nullptr);
}

// ---- Vehicles ----

karri_vehicle_state get_vehicle(karri_dispatcher *dispatcher, karri_id vehicle)
{
    auto state = sized<karri_vehicle_state>();
    call(karri_get_vehicle, dispatcher, vehicle, &state);
    return state;
}

void get_stops(karri_dispatcher *dispatcher, karri_id vehicle)
{
    size_t count = 0;
    call(karri_get_stops, dispatcher, vehicle, nullptr, size_t{0}, &count);
    std::vector<karri_stop> stops(count, sized<karri_stop>());
    call(karri_get_stops, dispatcher, vehicle, stops.data(), count, &count);
}

void report_position(karri_dispatcher *dispatcher, karri_id vehicle)
{
    const karri_vehicle_state state = get_vehicle(dispatcher, vehicle);
    call(karri_report_position, dispatcher, vehicle, state.node, state.time + KARRI_SECOND);
}

void add_break(karri_dispatcher *dispatcher, karri_id vehicle)
{
    auto rest = sized<karri_break>();
    const karri_vehicle_state state = get_vehicle(dispatcher, vehicle);
    rest.vehicle = vehicle;
    rest.node = state.node;
    rest.earliest = state.time;
    rest.latest = state.time + KARRI_DAY;
    call(karri_set_shift_end, dispatcher, vehicle, KARRI_NEVER);
    call(karri_add_break, dispatcher, &rest);
}

void remove_vehicle(karri_dispatcher *dispatcher, karri_id vehicle)
{
    size_t count = 0;
    call(karri_get_rides, dispatcher, vehicle, nullptr, size_t{0}, &count);
    std::vector<karri_decision> rides(count, sized<karri_decision>());
    call(karri_remove_vehicle, dispatcher, vehicle, rides.data(), count, &count);
}

// ---- The whole fleet ----

void rebalance(const Host & /*host*/, const Service &service)
{
    auto options = sized<karri_rebalance_options>();
    options.flags = KARRI_REBALANCE_ADVISE;
    size_t count = 0;
    call(karri_rebalance, service.dispatcher.get(), &options, nullptr, size_t{0}, &count);
}

void improve(const Host & /*host*/, const Service &service)
{
    auto options = sized<karri_improve_options>();
    options.trials = TRIALS;
    call(karri_improve, service.dispatcher.get(), &options, nullptr);
}

void snapshot(const Host & /*host*/, const Service &service)
{
    service.snapshot();
}

void restore(const Host &host, const Service &service)
{
    service.restore(host.midday.snapshot);
}

void set_traffic(const Host & /*host*/, const Service &service)
{
    call(karri_set_traffic, service.dispatcher.get(), RUSH_HOURS, std::size(RUSH_HOURS), KARRI_DAY);
}

void set_timetable(const Host &host, const Service &service)
{
    call(karri_set_timetable, service.dispatcher.get(), host.timetable.get(), nullptr);
}

void switch_ch(const Host &host, const Service &service)
{
    call(karri_switch_ch, service.dispatcher.get(), host.renewed.get());
}

// ---- Queries ----

size_t query_times(const Host &host, const Service & /*service*/)
{
    karri_time time = 0;
    for (const karri_request &probe : host.probes)
        call(karri_query_time, host.query.get(), KARRI_DRIVE, probe.origin, probe.destination,
             &time);
    return host.probes.size();
}

size_t query_paths(const Host &host, const Service & /*service*/)
{
    size_t count = 0;
    for (const karri_request &probe : host.probes)
        call(karri_query_path, host.query.get(), KARRI_DRIVE, probe.origin, probe.destination,
             host.path.data(), host.path.size(), &count);
    return host.probes.size();
}

void query_matrix(const Host &host, const Service & /*service*/)
{
    const size_t side = host.origins.size();
    std::vector<karri_time> times(side * side);
    call(karri_query_matrix, host.query.get(), KARRI_DRIVE, host.origins.data(), side,
         host.destinations.data(), side, times.data());
}

struct Case {
    const char *name;
    Calls timed, before = nullptr;
};

std::vector<Case> cases(bool with_timetable)
{
    std::vector<Case> all = {
        {"insert_request", for_probes(insert)},
        {"insert_requests", insert_all},
        {"quote_request", for_probes(quote)},
        {"quote_options", for_probes(quote_options)},
        {"insert_and_cancel", for_probes(insert_and_cancel)},
        {"make_room", for_probes(make_room, SLOW_PROBES)},
        {"quote_in_traffic", for_probes(quote), once(set_traffic)},
        {"get_vehicle", for_vehicles(get_vehicle)},
        {"get_stops", for_vehicles(get_stops)},
        {"report_position", for_vehicles(report_position)},
        {"add_break", for_vehicles(add_break)},
        {"remove_vehicle", for_vehicles(remove_vehicle, SLOW_PROBES)},
        {"rebalance", once(rebalance), once(rebalance)},
        {"improve", once(improve)},
        {"snapshot", once(snapshot)},
        {"restore", once(restore)},
        {"set_traffic", once(set_traffic)},
        {"renew", once([](const Host &host, const Service &) { renew(host); })},
        {"switch_ch", once(switch_ch)},
        {"query_time", query_times},
        {"query_path", query_paths},
        {"query_matrix", once(query_matrix)}};
    if (with_timetable)
        all.insert(all.end(), {{"set_timetable", once(set_timetable)},
                               {"quote_journey", for_probes(quote), once(set_timetable)}});
    return all;
}

double one_turn(const Host &host, const Case &chosen)
{
    const Service service = host.midday.resume();
    if (chosen.before)
        chosen.before(host, service);
    const Stopwatch watch;
    const size_t count = chosen.timed(host, service);
    return watch.microseconds_each(count);
}

} // namespace

void add_call_benchmarks(Study &study)
{
    const auto host = std::make_shared<std::optional<Host>>();
    for (const Case &chosen : cases(has_timetable(study.settings())))
        add_long_benchmark(
            std::string("call/") + chosen.name, [=, &study](benchmark::State &state) {
                if (!*host)
                    host->emplace(study);
                for ([[maybe_unused]] auto iteration : state)
                    state.counters["us"] =
                        best_turn(study.settings(), [&] { return one_turn(**host, chosen); });
            });
}
