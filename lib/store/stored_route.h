/* A vehicle with its route, as a snapshot holds it: the state, and nothing that is derived. */
#ifndef LIB_STORE_STORED_ROUTE_H
#define LIB_STORE_STORED_ROUTE_H

#include "lib/fleet/fleet.h"
#include "lib/store/reader.h"
#include "lib/store/writer.h"

/* In bytes, in any version. */
enum { SHORTEST_STORED_ROUTE = 52 };

/* No time in a route is later. A report can put a vehicle at the latest time, with all its stops
 * still ahead. */
#define LATEST_STORED_TIME (8 * KARRI_MAX_TIME)

void put_route(writer *out, const karri_network *network, const route *self);

/* Reads into a zeroed route, in the reader's version. Every number is then within its range, but
 * the route has yet to be checked as a whole. Returns whether all is still well. */
bool get_route(reader *in, const karri_fleet *fleet, const model_rules *rules, route *self);

void put_load(writer *out, load amount);
load get_load(reader *in);

/* ---- Between its files ---- */

enum { STORED_RETIRING = 1, STORED_MOVING = 2, STORED_HOLDING = 4, STORED_PAUSED = 8 };

uint32_t get_vertex(reader *in, const karri_network *network);

/* The shift, the phase and the flags up to `last_flag`. */
void get_shift_and_phase(reader *in, route *self, uint64_t last_flag);

/* Read the number of stops or of rides, and add that many, which are zeroed and UNMEASURED. Each
 * takes at least `size` bytes. */
bool get_stop_count(reader *in, route *self, size_t size);
bool get_ride_count(reader *in, route *self, size_t size);

/* A ride's status and its two stops. */
void get_ride_stops(reader *in, const route *vehicle, ride *out);

void put_trip(writer *out, const karri_network *network, const trip *self);
void get_trip(reader *in, const karri_fleet *fleet, trip *out);

void put_ride(writer *out, const karri_network *network, const ride *self);
void get_ride(reader *in, const karri_fleet *fleet, const route *vehicle, ride *out);

/* Format 1, whose rides did not keep their requests. */
bool get_route_1(reader *in, const karri_fleet *fleet, const model_rules *rules, route *self);

#endif
