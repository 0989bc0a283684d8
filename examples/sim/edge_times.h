/* The periods of --edge-times: the driving times of each, and how slow it is as a whole. */
#ifndef SIM_EDGE_TIMES_H
#define SIM_EDGE_TIMES_H

#include "inputs.h"

/* Period 0 has the network's own times, and the others follow as in the file. */
typedef struct edge_period {
    karri_time start;
    double slowing; /* its open edges' times over their times in the network */
} edge_period;

typedef struct edge_times {
    const inputs *given;
    edge_period *periods; /* and one more, which starts at KARRI_NEVER */
    size_t count;
    size_t edge_count;
    karri_time *drives; /* of each edge, in the period below */
    size_t loaded;
} edge_times;

edge_times edge_times_new(const inputs *given);
void edge_times_free(edge_times *self);

/* Brings `drives` forward to a period. */
void edge_times_load(edge_times *self, size_t period);

/* The period of a time. */
size_t edge_period_at(const edge_times *self, karri_time time);

/* A table for karri_set_traffic(). It holds up to `until`. */
typedef struct speed_table {
    karri_speed *speeds; /* for free() */
    size_t count;
    karri_time period, until;
} speed_table;

/* The speeds from `now` on, for a dispatcher that has the edges' times of now: those of --traffic,
 * and in each later period as much slower as its streets are on average. */
speed_table speeds_ahead(const edge_times *self, karri_time now);

static inline karri_time earlier(karri_time one, karri_time other)
{
    return one < other ? one : other;
}

#endif
