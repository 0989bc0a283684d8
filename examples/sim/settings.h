/* The command line. */
#ifndef SIM_SETTINGS_H
#define SIM_SETTINGS_H

#include <karri/karri.h>
#include <stdbool.h>

/* A text that was not given is NULL. */
typedef struct settings {
    const char *network, *requests, *vehicles, *breaks, *columns;
    int64_t first;
    int64_t max_snap; /* tenths of a meter */
    bool all_roads;

    /* The vehicles to place, with no vehicles file: */
    uint32_t fleet, capacity; /* 0 seats: as the parties need */
    const char *shifts, *depot;
    const char *room;       /* for other loads, as KIND=N,KIND=N */
    bool sizes_fleet;       /* --fleet auto */
    uint32_t target_share;  /* to carry, in thousandths of all requests */
    karri_time target_wait; /* for 95% of the rides */

    karri_options options;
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

/* The words that the flags use for a KARRI_METHOD_ and for KARRI_KERNELS_. */
const char *method_name(uint32_t method);
const char *kernels_name(uint32_t kernels);

#endif
