/* The service area: the polygons of the network's area.geojson. */
#ifndef SIM_AREA_H
#define SIM_AREA_H

#include <stdbool.h>
#include <stddef.h>

/* A corner of a ring. The side from it leads to the next corner, unless it is the ring's last. */
typedef struct corner {
    double latitude, longitude;
    int turn; /* 1 or -1, so that sides wind once around what is inside; 0 at the end of a ring */
} corner;

typedef struct service_area {
    corner *corners;
    size_t count, capacity;
    double south, north;
    struct band *bands; /* of latitude, each with the sides that touch it */
} service_area;

/* NULL if the folder has no area.geojson. Ends the program if that holds no polygon. */
service_area *area_read(const char *network);
void area_free(service_area *served);

bool area_holds(const service_area *served, double latitude, double longitude);

#endif
