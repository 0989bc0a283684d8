#include "lib/policy/rebalance/demand.h"

/* The weight of a request that sets out now, and of a forecast's weightiest place. */
enum { FULL_WEIGHT = 1 << 20 };

/* Demand is blurred so many times, or until it lies in enough zones to draw a smooth map. */
enum { BLUR_PASSES = 3, ENOUGH_ZONES = 2000 };

/* The rate of the last 20 minutes. A quiet service looks further back for a fair sample, and a new
 * one does not take its first few requests for a rush. */
static int64_t recent_riders_an_hour(const karri_fleet *fleet)
{
    enum { FAIR_SAMPLE = 30 };
    karri_time period = 10 * MINUTE;
    int64_t count = 0;
    for (uint32_t k = fleet->demand.count; k-- > 0; count++) {
        const karri_time age = fleet->now - demand_at(&fleet->demand, k).time;
        const karri_time longest = count < FAIR_SAMPLE ? 2 * HOUR : 20 * MINUTE;
        period = MAX(period, MIN(age, longest));
        if (age > longest)
            break;
    }
    return count * ONE_RIDER * HOUR / period;
}

static void add_weight(coverage *cover, uint32_t vertex, int64_t weight)
{
    const uint32_t inside = cover->area->map.zone_of[vertex];
    if (inside != NO_ZONE)
        cover->zones[inside].riders += weight;
}

/* Turns the zones' weights into their parts of all riders. */
static void share_out(coverage *cover, int64_t riders)
{
    enum { ALL_PARTS = 1 << 22 };
    int64_t total = 0;
    for (uint32_t k = 0; k < cover->with_riders_count; k++)
        total += cover->zones[cover->with_riders[k]].riders;
    int shift = 0; /* keeps the products below in range */
    while (total >> shift > ALL_PARTS)
        shift++;
    const int64_t of_part = total > 0 ? riders * ONE_RIDER / (total >> shift) : 0;
    for (uint32_t k = 0; k < cover->with_riders_count; k++) {
        int64_t *weight = &cover->zones[cover->with_riders[k]].riders;
        *weight = (*weight >> shift) * of_part / ONE_RIDER;
    }
}

/* A lone request says little of the very zone that the next will come from, so each zone passes a
 * part of its weight to its neighbors. That is at most the weight of two new requests: demand
 * that keeps coming from one place is believed. `passed` has room for each zone with riders. */
static void blur(coverage *cover, int64_t *passed)
{
    const graph *links = &cover->area->map.neighbors[FORWARD];
    for (uint32_t k = 0; k < cover->with_riders_count; k++)
        passed[k] =
            MIN(cover->zones[cover->with_riders[k]].riders * 3 / 5, INT64_C(2) * FULL_WEIGHT);
    for (uint32_t k = 0; k < cover->with_riders_count; k++) {
        const uint32_t z = cover->with_riders[k];
        const uint32_t first = links->first[z], count = links->first[z + 1] - first;
        const int64_t part = count > 0 ? passed[k] / count : 0;
        cover->zones[z].riders -= part * count;
        for (uint32_t a = first; a < first + count; a++)
            cover->zones[links->arcs[a].head].riders += part;
    }
    coverage_list_riders(cover);
}

/* A request's weight halves in its first 40 minutes, and ever more slowly after that. So
 * the latest ones show where the demand is turning, and the many older ones fill in the map. */
static int64_t weight_at_age(karri_time age)
{
    const karri_time halving = 40 * MINUTE;
    return FULL_WEIGHT * halving / (halving + MAX(age, 0));
}

bool expect_recent_demand(coverage *cover, const karri_fleet *fleet)
{
    for (uint32_t k = 0; k < fleet->demand.count; k++) {
        const trip_start start = demand_at(&fleet->demand, k);
        add_weight(cover, start.vertex, weight_at_age(fleet->now - start.time));
    }
    coverage_list_riders(cover);
    int64_t *passed = memory_allocate(&fleet->memory, ENOUGH_ZONES, sizeof *passed);
    if (!passed)
        return false;
    for (int pass = 0; pass < BLUR_PASSES && cover->with_riders_count < ENOUGH_ZONES; pass++)
        blur(cover, passed);
    memory_release(&fleet->memory, passed);
    share_out(cover, recent_riders_an_hour(fleet));
    return true;
}

/* A forecast says where, but not how many. It may come before any request, so the fleet is expected
 * to have work at least. */
void expect_forecast(coverage *cover, const karri_fleet *fleet, const forecast_place *places,
                     size_t count)
{
    enum { RIDERS_A_VEHICLE = 2 };
    double heaviest = 0;
    for (size_t k = 0; k < count; k++)
        heaviest = MAX(heaviest, places[k].weight);
    for (size_t k = 0; k < count && heaviest > 0; k++) {
        const double ratio = places[k].weight / heaviest;
        add_weight(cover, places[k].vertex, (int64_t)(ratio * FULL_WEIGHT));
    }
    coverage_list_riders(cover);
    const int64_t least = (int64_t)fleet->vehicle_slots.count * RIDERS_A_VEHICLE * ONE_RIDER;
    share_out(cover, MAX(recent_riders_an_hour(fleet), least));
}
