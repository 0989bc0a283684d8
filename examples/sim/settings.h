/* The command line. */
#ifndef SIM_SETTINGS_H
#define SIM_SETTINGS_H

#include <karri/karri.h>
#include <stdbool.h>

typedef struct settings {
    const char *network, *vehicles, *requests, *out; /* `vehicles` is NULL with --fleet */
    const char *breaks, *columns, *cache, *credit;   /* or NULL */
    int64_t first;
    uint32_t fleet, capacity; /* of the vehicles to place */
    uint32_t threads;
    uint32_t batch;   /* the most requests in one call of the library */
    int64_t max_snap; /* tenths of a meter */
    bool geojson;
    karri_options options;
} settings;

/* Exits after --help and --version, and with the reason if the flags make no sense. */
settings settings_parse(int count, char **arguments);

/* The words that the flags use for a KARRI_METHOD_ and for KARRI_KERNELS_. */
const char *method_name(uint32_t method);
const char *kernels_name(uint32_t kernels);

#endif
