/* The command line. */
#ifndef SIM_SETTINGS_H
#define SIM_SETTINGS_H

#include <karri/journeys.h>
#include <stdbool.h>

enum { NO_PRICE = -1 };

/* A text that was not given is NULL. */
typedef struct settings {
    const char *network, *requests, *vehicles, *breaks, *traffic, *edge_times, *columns;
    int64_t first;
    int64_t max_snap; /* tenths of a meter */
    bool all_roads;
    const char *access;
    uint32_t access_speed; /* centimeters a second, or 0 */

    /* The vehicles to place, with no vehicles file: */
    uint32_t fleet, capacity; /* 0 seats: as the parties need */
    const char *shifts, *depot;
    const char *room;       /* for other loads, as KIND=N,KIND=N */
    bool sizes_fleet;       /* --fleet auto */
    uint32_t target_share;  /* to carry, in thousandths of all requests */
    karri_time target_wait; /* for 95% of the rides */

    int64_t hour_price, km_price, vehicle_price; /* thousandths, or NO_PRICE */

    karri_options options;
    const char *timetable;
    uint32_t hubs; /* to place, with no timetable */
    karri_journey_options journey_options;
    bool rebalance;
    uint32_t rebalance_effort; /* hundredths */
    uint32_t improve;          /* trials for each request */
    uint64_t seed;

    uint32_t batch; /* the most requests in one call of the library */
    const char *cache, *out, *credit;
    bool geojson;

    /* With --compare, the folders of earlier runs. Only `out` counts beside them. */
    bool compares;
    const char **compared;
    size_t compared_count;
} settings;

/* Exits after --help and --version, and with the reason if the flags make no sense. */
settings settings_parse(int count, char **arguments);

/* Of all the flags that shape the day, but for --requests and --seed, and of the files that they
 * name. It is equal for runs that a comparison may group. */
uint64_t setup_checksum(void);

static inline bool has_prices(const settings *chosen)
{
    return chosen->hour_price != NO_PRICE || chosen->km_price != NO_PRICE ||
           chosen->vehicle_price != NO_PRICE;
}

static inline double price_of(int64_t thousandths)
{
    return thousandths == NO_PRICE ? 0 : (double)thousandths / 1000;
}

/* The words that the flags use for a KARRI_METHOD_ and for KARRI_KERNELS_. */
const char *method_name(uint32_t method);
const char *kernels_name(uint32_t kernels);

#endif
