/* A network for tests, with its hierarchy and with travel times worked out the slow way. */
#ifndef TEST_SUPPORT_TOWN_H
#define TEST_SUPPORT_TOWN_H

#include <karri/karri.h>
#include <stdbool.h>

/* What karri_set_traffic() takes. */
enum { MOST_SPEEDS = 8 };

typedef struct speed_table {
    karri_speed speeds[MOST_SPEEDS];
    size_t count;
    karri_time period;
} speed_table;

typedef struct town {
    uint32_t node_count;
    size_t edge_count;
    bool *no_stop, *on_road;
    karri_edge *edges;
    karri_time *times[2]; /* for each mode, between all pairs; NULL until measured */
    karri_network *network;
    karri_ch *ch;
    const struct town *built; /* of a renewed town: the one whose network it borrows */
} town;

/* A realloc that ends the test program if it fails. */
void *must_resize(void *block, size_t count, size_t size);

/* Ends the test program if setting a test up has failed. */
void must_succeed(karri_status status, const karri_error *error);

town *town_new(uint32_t node_count);
void town_free(town *self);

/* Add an edge, or one in each direction. */
void town_add_edge(town *self, karri_node from, karri_node to, karri_time drive, karri_time walk);
void town_add_street(town *self, karri_node from, karri_node to, karri_time drive, karri_time walk);

/* Builds the network and its hierarchy, and returns the town. */
town *town_prepare(town *self, uint32_t ch_flags);

/* Prepares the town and measures all travel times, which the oracle needs. Returns the town. */
town *town_finish(town *self);

/* A finished town with new driving times for some edges in rising order, by karri_ch_renew(). */
town *town_renew(const town *old, const uint32_t *edges, const karri_time *drives, size_t count);

static inline karri_time town_time(const town *self, karri_mode mode, karri_node from,
                                   karri_node to)
{
    return self->times[mode][(size_t)from * self->node_count + to];
}

/* Whether the waypoints follow drivable edges and make a shortest path between the two nodes. */
bool town_is_shortest_path(const town *self, karri_node from, karri_node to,
                           const karri_waypoint *path, size_t count);

/* An unfinished square of streets for driving, which take `down` seconds one way, and from `across`
 * to six more the other. */
town *town_grid(uint32_t side, karri_time across, karri_time down);

#endif
