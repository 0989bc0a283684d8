/* Seeded graphs for the tests of the hierarchy, and their distances by plain Dijkstra. */
#ifndef TEST_SUPPORT_SAMPLE_GRAPH_H
#define TEST_SUPPORT_SAMPLE_GRAPH_H

#include "ch/graph.h"

typedef struct sample_graph {
    uint32_t vertex_count;
    ARRAY(graph_edge) edges;
} sample_graph;

/* The next number of a seeded sequence, below `bound`. */
uint32_t sample_below(uint64_t *state, uint32_t bound);

void sample_add_edge(sample_graph *self, uint32_t tail, uint32_t head, int32_t length);
void sample_add_street(sample_graph *self, uint32_t one, uint32_t other, int32_t length);
void sample_free(sample_graph *self);

/* Has loops, parallel edges, one-way streets and islands. The seed also decides how common ties and
 * zero lengths are, from rare to universal. */
sample_graph sample_awkward(uint64_t seed, uint32_t vertex_count);

/* Streets of lengths from 1 to `longest`. */
sample_graph sample_grid(uint64_t seed, uint32_t side, uint32_t longest);

/* A grid with more streets, from each vertex to some of those up to three blocks away. Its
 * contraction soon becomes dense. */
sample_graph sample_mesh(uint64_t seed, uint32_t side, uint32_t longest);

/* The distance to each vertex, or UNREACHED. Release it with free(). */
int32_t *sample_distances(const graph *roads, uint32_t source);

/* A finished network whose node numbers are the vertices. Walking an edge takes `pace` times as
 * long as driving it, and it is a meter longer than its time. */
karri_network *sample_network(const sample_graph *self, int32_t pace,
                              const karri_allocator *allocator);

#endif
