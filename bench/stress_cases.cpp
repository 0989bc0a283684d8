#include "bench/stress_cases.hpp"

#include "bench/private.hpp"

#include <cmath>

namespace
{

constexpr karri_time HOUR = 3600 * KARRI_SECOND;
constexpr double METERS_A_DEGREE = 111195;
constexpr karri_node GRID_SIDE = 60, GRID_CENTRE = GRID_SIDE * (GRID_SIDE + 1) / 2;

class Builder
{
  public:
    void add_node(double east, double north)
    {
        auto place = sized<karri_place>();
        place.longitude = east / METERS_A_DEGREE;
        place.latitude = north / METERS_A_DEGREE;
        call(karri_network_add_node, scenario.network.get(), &place, nullptr);
    }

    // Two-way. Cars take 25 to 50 km/h, and people 4.5.
    void add_street(karri_node one, karri_node other, int32_t meters)
    {
        auto edge = sized<karri_edge>();
        edge.drive = karri_time{meters} * 36 / dice.between(25, 50);
        edge.walk = karri_time{meters} * 8;
        for (const auto &[from, to] : {std::pair{one, other}, std::pair{other, one}}) {
            edge.from = from;
            edge.to = to;
            call(karri_network_add_edge, scenario.network.get(), &edge);
        }
    }

    void add_grid()
    {
        const int32_t block = 150;
        for (karri_node node = 0; node < GRID_SIDE * GRID_SIDE; node++) {
            const karri_node column = node % GRID_SIDE, row = node / GRID_SIDE;
            add_node(column * block, row * block);
            if (column > 0)
                add_street(node, node - 1, block);
            if (row > 0)
                add_street(node, node - GRID_SIDE, block);
        }
    }

    // Without a depot they start anywhere.
    void add_vehicles(size_t count, uint32_t capacity, karri_node depot = KARRI_NO_NODE)
    {
        for (size_t k = 0; k < count; k++) {
            auto vehicle = sized<karri_vehicle>();
            vehicle.id = k;
            vehicle.node = this_or_any(depot);
            vehicle.end = KARRI_NEVER;
            vehicle.capacity = capacity;
            scenario.vehicles.push_back(vehicle);
        }
    }

    // Evenly over a period, to anywhere.
    void add_requests(size_t count, karri_time period, karri_node origin = KARRI_NO_NODE)
    {
        for (size_t k = 0; k < count; k++) {
            auto request = sized<karri_request>();
            request.id = k;
            request.time = period * static_cast<karri_time>(k) / static_cast<karri_time>(count);
            request.origin = this_or_any(origin);
            request.destination = this_or_any(KARRI_NO_NODE);
            scenario.requests.push_back(request);
        }
    }

    Scenario finish()
    {
        call(karri_network_finish, scenario.network.get());
        return std::move(scenario);
    }

  private:
    karri_node this_or_any(karri_node node)
    {
        return node != KARRI_NO_NODE ? node
                                     : dice.below(karri_network_node_count(scenario.network.get()));
    }

    Dice dice;
    Scenario scenario{
        create(karri_network_free, karri_network_new, nullptr), {nullptr, karri_ch_free}, {}, {}};
};

// The measure for the others on the grid: the same growth of fleet and demand, spread evenly.
Scenario ordinary(size_t size)
{
    return spread_evenly(size, 2 * size, 2 * HOUR);
}

Scenario one_depot(size_t size)
{
    Builder town;
    town.add_grid();
    town.add_vehicles(size, 4, GRID_CENTRE);
    town.add_requests(2 * size, 2 * HOUR);
    return town.finish();
}

Scenario stadium(size_t size)
{
    Builder town;
    town.add_grid();
    town.add_vehicles(size, 4);
    town.add_requests(size, 0, GRID_CENTRE);
    return town.finish();
}

// Most vehicles are too small for a party, and a quarter end their shift half-way.
Scenario unfit_fleet(size_t size)
{
    Scenario scenario = ordinary(size);
    for (karri_vehicle &vehicle : scenario.vehicles) {
        vehicle.capacity = vehicle.id % 50 == 0 ? 8 : 3;
        if (vehicle.id % 4 == 1)
            vehicle.end = HOUR;
    }
    for (karri_request &request : scenario.requests)
        request.riders = request.id % 4 == 0 ? 5 : 1;
    return scenario;
}

// The fleet starts work too late for most requests.
Scenario late_fleet(size_t size)
{
    Scenario scenario = ordinary(size);
    for (karri_vehicle &vehicle : scenario.vehicles)
        vehicle.start = 3 * HOUR / 2;
    return scenario;
}

Scenario small_fleet(size_t size)
{
    Builder town;
    town.add_grid();
    town.add_vehicles(5, 8);
    town.add_requests(size / 5, HOUR);
    return town.finish();
}

// A wheel. Its spokes are too long to walk, or the hub would make all nodes meeting points.
Scenario crowded_node(size_t size)
{
    const auto spokes = static_cast<karri_node>(2 * size);
    const int32_t spoke_meters = 2000;
    Builder town;
    town.add_node(0, 0);
    for (karri_node k = 0; k < spokes; k++) {
        const double angle = 2 * std::acos(-1) * k / spokes;
        town.add_node(spoke_meters * std::cos(angle), spoke_meters * std::sin(angle));
    }
    for (karri_node rim = 1; rim <= spokes; rim++) {
        town.add_street(0, rim, spoke_meters);
        town.add_street(rim, rim % spokes + 1, 100);
    }
    town.add_vehicles(size / 10, 4);
    town.add_requests(size, 2 * HOUR);
    return town.finish();
}

// Trips grow with the road.
Scenario long_road(size_t size)
{
    const int32_t step = 50;
    Builder town;
    for (karri_node node = 0; node < 10 * size; node++) {
        town.add_node(static_cast<double>(node) * step, 0);
        if (node > 0)
            town.add_street(node, node - 1, step);
    }
    town.add_vehicles(size / 10, 4);
    town.add_requests(size / 2, static_cast<karri_time>(size) * HOUR / 50);
    return town.finish();
}

Scenario no_vehicles(size_t size)
{
    Builder town;
    town.add_grid();
    town.add_requests(2 * size, 2 * HOUR);
    return town.finish();
}

Scenario no_requests(size_t size)
{
    Builder town;
    town.add_grid();
    town.add_vehicles(10 * size, 4);
    return town.finish();
}

} // namespace

Scenario spread_evenly(size_t vehicles, size_t requests, karri_time period)
{
    Builder town;
    town.add_grid();
    town.add_vehicles(vehicles, 4);
    town.add_requests(requests, period);
    return town.finish();
}

std::vector<StressCase> stress_cases()
{
    // Riders who may walk would do so before a route grew long.
    return {{"ordinary", ordinary, 0},
            {"one_depot", one_depot, 0},
            {"stadium", stadium, 0},
            {"small_fleet", small_fleet, KARRI_NO_WALK},
            {"crowded_node", crowded_node, 0},
            {"long_road", long_road, 0},
            {"no_vehicles", no_vehicles, 0},
            {"no_requests", no_requests, 0},
            {"unfit_fleet", unfit_fleet, 0},
            {"late_fleet", late_fleet, KARRI_HARD_WAIT | KARRI_HARD_TRIP}};
}
