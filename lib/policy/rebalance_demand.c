#include "lib/policy/rebalance_demand.h"

#define MINUTE (60 * KARRI_SECOND)
#define HOUR (60 * MINUTE)

/* A request counts for less as it ages, and for nothing after this long. */
#define MEMORY (240 * MINUTE)
/* The rate of requests is that of this last stretch of time, */
#define RECENT (60 * MINUTE)
/* which is cut to the age of the record, but to no less than this. */
#define SHORTEST_SAMPLE (10 * MINUTE)

enum { HEAVIEST = 1 << 20 }; /* the weight of the weightiest place */

static int64_t recent_riders_an_hour(const karri_fleet *fleet)
{
    karri_time oldest = 0;
    int64_t count = 0;
    for (uint32_t k = 0; k < fleet->demand.count; k++) {
        const karri_time age = fleet->now - demand_at(&fleet->demand, k).time;
        oldest = MAX(oldest, age);
        if (age < RECENT)
            count++;
    }
    return count * ONE_RIDER * HOUR / MAX(MIN(oldest, RECENT), SHORTEST_SAMPLE);
}

static void add_weight(coverage *cover, uint32_t vertex, int64_t weight)
{
    const uint32_t inside = cover->map->zone_of[vertex];
    if (inside != NO_ZONE)
        cover->zones[inside].riders += weight;
}

/* Turns the zones' weights into their parts of all riders. */
static void share_out(coverage *cover, int64_t riders)
{
    enum { ALL_PARTS = 1 << 22 };
    const size_t count = cover->map->zones.count;
    int64_t total = 0;
    for (size_t z = 0; z < count; z++)
        total += cover->zones[z].riders;
    const int64_t part = total / ALL_PARTS + 1; /* keeps the products below in range */
    for (size_t z = 0; z < count; z++)
        if (cover->zones[z].riders > 0)
            cover->zones[z].riders = cover->zones[z].riders / part * riders / (total / part);
}

void expect_recent_demand(coverage *cover, const karri_fleet *fleet)
{
    for (uint32_t k = 0; k < fleet->demand.count; k++) {
        const trip_start start = demand_at(&fleet->demand, k);
        const karri_time left = MEMORY - MAX(fleet->now - start.time, 0);
        if (left > 0)
            add_weight(cover, start.vertex, left * left / MEMORY);
    }
    share_out(cover, recent_riders_an_hour(fleet));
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
        add_weight(cover, places[k].vertex, (int64_t)(ratio * HEAVIEST));
    }
    const int64_t least = (int64_t)fleet->vehicle_slots.count * RIDERS_A_VEHICLE * ONE_RIDER;
    share_out(cover, MAX(recent_riders_an_hour(fleet), least));
}
