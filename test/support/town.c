#include "test/support/town.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void *must_resize(void *block, size_t count, size_t size)
{
    void *resized = realloc(block, count * size + 1);
    if (!resized)
        abort();
    return resized;
}

void must_succeed(karri_status status, const karri_error *error)
{
    if (status == KARRI_OK)
        return;
    (void)fprintf(stderr, "cannot set the test up: %s\n", error->message);
    abort();
}

static bool *new_marks(size_t count)
{
    return memset(must_resize(NULL, count, sizeof(bool)), 0, count * sizeof(bool));
}

town *town_new(uint32_t node_count)
{
    town *self = must_resize(NULL, 1, sizeof *self);
    *self = (town){.node_count = node_count,
                   .no_stop = new_marks(node_count),
                   .on_road = new_marks(node_count)};
    return self;
}

void town_free(town *self)
{
    if (!self)
        return;
    karri_ch_free(self->ch);
    if (!self->built)
        karri_network_free(self->network);
    free(self->times[KARRI_DRIVE]);
    free(self->times[KARRI_WALK]);
    free(self->edges);
    free(self->on_road);
    free(self->no_stop);
    free(self);
}

void town_add_edge(town *self, karri_node from, karri_node to, karri_time drive, karri_time walk)
{
    size_t count = self->edge_count++;
    if ((count & (count - 1)) == 0)
        self->edges = must_resize(self->edges, 2 * count + 1, sizeof *self->edges);
    self->edges[count] = (karri_edge){
        .size = sizeof(karri_edge), .from = from, .to = to, .drive = drive, .walk = walk};
    if (drive != KARRI_NEVER)
        self->on_road[from] = self->on_road[to] = true;
}

void town_add_street(town *self, karri_node from, karri_node to, karri_time drive, karri_time walk)
{
    town_add_edge(self, from, to, drive, walk);
    town_add_edge(self, to, from, drive, walk);
}

town *town_prepare(town *self, uint32_t ch_flags)
{
    karri_error error = {.size = sizeof error};
    must_succeed(karri_network_new(&self->network, NULL, &error), &error);
    for (karri_node node = 0; node < self->node_count; node++) {
        /* No decision depends on positions, so these have nothing to do with the edges. */
        karri_place place = {.size = sizeof place,
                             .flags = self->no_stop[node] ? KARRI_NODE_NO_STOP : 0,
                             .latitude = 0.001 * (node % 71),
                             .longitude = 0.001 * (node % 73)};
        must_succeed(karri_network_add_node(self->network, &place, NULL, &error), &error);
    }
    for (size_t edge = 0; edge < self->edge_count; edge++)
        must_succeed(karri_network_add_edge(self->network, &self->edges[edge], &error), &error);
    must_succeed(karri_network_finish(self->network, &error), &error);
    karri_ch_options options = {.size = sizeof options, .flags = ch_flags};
    must_succeed(karri_ch_build(&self->ch, self->network, &options, &error), &error);
    return self;
}

/* Bellman and Ford: relaxes every edge until nothing changes. */
static void measure_from(const town *self, karri_mode mode, karri_node source, karri_time *times)
{
    for (karri_node node = 0; node < self->node_count; node++)
        times[node] = node == source ? 0 : KARRI_NEVER;
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t at = 0; at < self->edge_count; at++) {
            const karri_edge *edge = &self->edges[at];
            karri_time length = mode == KARRI_DRIVE ? edge->drive : edge->walk;
            if (length < times[edge->to] - times[edge->from] && length != KARRI_NEVER) {
                times[edge->to] = times[edge->from] + length;
                changed = true;
            }
        }
    }
}

static void measure_all(town *self)
{
    size_t nodes = self->node_count;
    for (int mode = KARRI_DRIVE; mode <= KARRI_WALK; mode++) {
        self->times[mode] = must_resize(NULL, nodes * nodes, sizeof(karri_time));
        for (karri_node source = 0; source < nodes; source++)
            measure_from(self, (karri_mode)mode, source, self->times[mode] + source * nodes);
    }
}

town *town_finish(town *self)
{
    measure_all(self);
    return town_prepare(self, 0);
}

town *town_renew(const town *old, const uint32_t *edges, const karri_time *drives, size_t count)
{
    karri_error error = {.size = sizeof error};
    town *self = town_new(old->node_count);
    memcpy(self->no_stop, old->no_stop, old->node_count * sizeof(bool));
    for (size_t at = 0, k = 0; at < old->edge_count; at++) {
        const karri_edge *edge = &old->edges[at];
        const karri_time drive = k < count && edges[k] == at ? drives[k++] : edge->drive;
        town_add_edge(self, edge->from, edge->to, drive, edge->walk);
    }
    measure_all(self);
    self->built = old->built ? old->built : old;
    self->network = old->network;
    must_succeed(karri_ch_renew(&self->ch, old->ch, edges, drives, count, NULL, &error), &error);
    return self;
}

static bool has_road(const town *self, karri_node from, karri_node to, karri_time drive)
{
    for (size_t at = 0; at < self->edge_count; at++) {
        const karri_edge *edge = &self->edges[at];
        if (edge->from == from && edge->to == to && edge->drive == drive)
            return true;
    }
    return false;
}

bool town_is_shortest_path(const town *self, karri_node from, karri_node to,
                           const karri_waypoint *path, size_t count)
{
    if (count == 0 || path[0].node != from || path[0].time != 0)
        return false;
    for (size_t at = 1; at < count; at++)
        if (!has_road(self, path[at - 1].node, path[at].node, path[at].time - path[at - 1].time))
            return false;
    return path[count - 1].node == to &&
           path[count - 1].time == town_time(self, KARRI_DRIVE, from, to);
}

town *town_grid(uint32_t side, karri_time across, karri_time down)
{
    town *self = town_new(side * side);
    for (karri_node node = 0; node < side * side; node++) {
        if (side > 0 && node % side > 0)
            town_add_street(self, node - 1, node, (across + node % 7) * KARRI_SECOND, KARRI_NEVER);
        if (node >= side)
            town_add_street(self, node - side, node, down * KARRI_SECOND, KARRI_NEVER);
    }
    return self;
}
