/* Random towns, settings, vehicles and requests, made to be awkward: one-way streets, islands,
 * loops, parallel and empty edges, nodes without a road or a stop, short and late shifts, parties,
 * settings of zero, and ties everywhere. */
#ifndef TEST_SUPPORT_AWKWARD_H
#define TEST_SUPPORT_AWKWARD_H

#include "test/support/dice.h"
#include "test/support/town.h"

/* A time that does not fit 32 bits. */
#define AGES (INT64_C(1) << 32)

typedef struct awkward {
    dice dice;
    /* Every time is a multiple of `tick`, and a street takes about `grain` ticks to drive. The
     * coarser the grain, the more ties there are. */
    karri_time tick;
    uint32_t grain;
    bool service; /* whether there are bookings, own terms, loads and tags */
} awkward;

/* Rolls the tick, the grain and whether it is a service. */
awkward awkward_new(dice source);

/* A time between none and that of driving so many streets. */
karri_time awkward_time(awkward *self, uint32_t streets);

/* An unprepared grid of this size, with its flaws. At least one node is on the road. */
town *awkward_grid(awkward *self, uint32_t columns, uint32_t rows);

/* A finished town of up to 42 nodes. */
town *awkward_town(awkward *self);

/* A finished town with the same nodes, other travel times, and a few streets closed. */
town *awkward_rush_hour(awkward *self, const town *usual);

/* Speeds that change sharply, over a period that a run may pass several times; or none. */
speed_table awkward_traffic(awkward *self);

/* The model's settings, hard limits included. The way of searching is left to its defaults. */
karri_options awkward_options(awkward *self);

karri_node awkward_road_node(awkward *self, const town *place);
karri_vehicle awkward_vehicle(awkward *self, const town *place, karri_id id, karri_time now);
karri_break awkward_break(awkward *self, const town *place, const karri_vehicle *vehicle,
                          karri_time now);

/* One that names a vehicle leaves it to the caller to say which. */
karri_request awkward_request(awkward *self, const town *place, karri_id id, karri_time time);

#endif
