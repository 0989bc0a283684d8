/* Positions on the Earth, taken as a sphere. */
#ifndef LIB_NETWORK_GLOBE_H
#define LIB_NETWORK_GLOBE_H

#include <math.h>
#include <stdint.h>

#define EARTH_RADIUS 6371008.8 /* the mean, in meters */
#define RADIANS_PER_DEGREE (3.14159265358979323846 / 180)

enum { MAX_LATITUDE = 90, MAX_LONGITUDE = 180, GRID_STEPS_PER_DEGREE = 10000000 };

typedef struct coordinates {
    double latitude, longitude;
} coordinates;

/* A point of the unit sphere. Chords between them rank as great circles do, and know no date line
 * and no pole. */
typedef struct point {
    double axis[3];
} point;

/* Whole steps of about a centimetre from the south-west, the same on every platform. */
typedef struct grid_position {
    uint32_t north, east;
} grid_position;

static inline uint32_t grid_steps(double degrees, int64_t most)
{
    return (uint32_t)(llround(degrees * GRID_STEPS_PER_DEGREE) + most * GRID_STEPS_PER_DEGREE);
}

static inline grid_position grid_position_of(coordinates where)
{
    return (grid_position){grid_steps(where.latitude, MAX_LATITUDE),
                           grid_steps(where.longitude, MAX_LONGITUDE)};
}

static inline point point_of(coordinates where)
{
    double north = where.latitude * RADIANS_PER_DEGREE, east = where.longitude * RADIANS_PER_DEGREE;
    return (point){{cos(north) * cos(east), cos(north) * sin(east), sin(north)}};
}

static inline double chord_between(const point *a, const point *b)
{
    double x = a->axis[0] - b->axis[0], y = a->axis[1] - b->axis[1], z = a->axis[2] - b->axis[2];
    return sqrt(x * x + y * y + z * z);
}

static inline double meters_of_chord(double chord)
{
    return 2 * EARTH_RADIUS * asin(chord < 2 ? chord / 2 : 1);
}

#endif
