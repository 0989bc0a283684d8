/* The hierarchy, its labels, landmarks and paths, against Dijkstra. */
#include "ch/landmarks.h"
#include "ch/query.h"
#include "test/support/sample_graph.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

typedef struct fixture {
    karri_allocator memory;
    graph roads;
    hierarchy ch;
    hub_labels labels;
    landmark_distances *landmarks;
    ch_query *queries[2]; /* without labels, and with */
} fixture;

typedef struct recording {
    const karri_allocator *memory;
    ARRAY(waypoint) path;
} recording;

static karri_status contract(fixture *self, sample_graph sample)
{
    *self = (fixture){.memory = memory_default()};
    assert_true(graph_build(&self->roads, &self->memory, sample.vertex_count, sample.edges.items,
                            sample.edges.count, FORWARD));
    sample_free(&sample);
    const team alone = team_of_one(&self->memory);
    return hierarchy_build(&self->ch, &alone, &self->roads, (contraction_plan){0});
}

static void prepare(fixture *self, sample_graph sample)
{
    assert_int_equal(contract(self, sample), KARRI_OK);
    const team alone = team_of_one(&self->memory);
    assert_int_equal(labels_build(&self->labels, &alone, &self->ch), KARRI_OK);
    self->landmarks = landmarks_build(&self->memory, &self->ch);
    self->queries[0] = ch_query_new(&self->memory, &self->ch, NULL);
    self->queries[1] = ch_query_new(&self->memory, &self->ch, &self->labels);
    assert_true(self->landmarks && self->queries[0] && self->queries[1]);
}

static void release(fixture *self)
{
    ch_query_free(self->queries[0], &self->memory);
    ch_query_free(self->queries[1], &self->memory);
    memory_release(&self->memory, self->landmarks);
    labels_free(&self->labels, &self->memory);
    hierarchy_free(&self->ch, &self->memory);
    graph_free(&self->roads, &self->memory);
}

static uint32_t arc_count(const fixture *self)
{
    uint32_t end = self->ch.vertex_count;
    return self->ch.upward[FORWARD].first[end] + self->ch.upward[BACKWARD].first[end];
}

static void record(void *context, waypoint reached)
{
    recording *self = context;
    assert_true(ARRAY_PUSH(self->memory, self->path, reached));
}

static void check_is_shortest_path(const fixture *self, const waypoint *path, size_t count,
                                   const int32_t *truth)
{
    for (size_t k = 1; k < count; k++) {
        uint32_t edge = hierarchy_find_arc(&self->roads, path[k - 1].vertex, path[k].vertex);
        assert_int_not_equal(edge, NO_ARC);
        assert_int_equal(path[k].distance, path[k - 1].distance + self->roads.arcs[edge].length);
        assert_int_equal(path[k].distance, truth[path[k].vertex]);
        for (size_t earlier = k; earlier-- > 0 && path[earlier].distance == path[k].distance;)
            assert_int_not_equal(path[earlier].vertex, path[k].vertex);
    }
}

/* Asks at both ends of an edge's span of distances, for some twenty edges of the path. */
static void check_locate(ch_query *query, const waypoint *path, size_t count)
{
    uint32_t from = path[0].vertex, to = path[count - 1].vertex;
    assert_int_equal(ch_locate(query, from, to, 0).vertex, from);
    for (size_t k = 1; k < count; k += 1 + count / 20) {
        if (path[k].distance == path[k - 1].distance)
            continue;
        waypoint early = ch_locate(query, from, to, path[k - 1].distance + 1);
        waypoint late = ch_locate(query, from, to, path[k].distance);
        assert_memory_equal(&early, &path[k], sizeof early);
        assert_memory_equal(&late, &path[k], sizeof late);
    }
}

static void check_paths(const fixture *self, uint32_t from, uint32_t to, const int32_t *truth)
{
    recording seen[2] = {{.memory = &self->memory}, {.memory = &self->memory}};
    for (int k = 0; k < 2; k++)
        assert_int_equal(ch_visit_path(self->queries[k], from, to, record, &seen[k]),
                         truth[to] < UNREACHED);
    const waypoint *path = seen[0].path.items;
    size_t count = seen[0].path.count;
    assert_int_equal(seen[1].path.count, count);
    assert_int_equal(count > 0, truth[to] < UNREACHED);
    if (count > 0) {
        assert_memory_equal(path, seen[1].path.items, count * sizeof *path);
        assert_int_equal(path[0].vertex, from);
        assert_int_equal(path[count - 1].vertex, to);
        check_is_shortest_path(self, path, count, truth);
        check_locate(self->queries[0], path, count);
        check_locate(self->queries[1], path, count);
    }
    memory_release(&self->memory, seen[0].path.items);
    memory_release(&self->memory, seen[1].path.items);
}

static void check_distance(const fixture *self, uint32_t from, uint32_t to, int32_t truth)
{
    for (int k = 0; k < 2; k++) {
        assert_int_equal(ch_distance(self->queries[k], from, to, INT32_MAX), truth);
        assert_int_equal(ch_distance(self->queries[k], from, to, truth), truth);
        assert_int_equal(ch_distance(self->queries[k], from, to, truth - 1), UNREACHED);
    }
    assert_in_range(landmarks_lower_bound(&self->landmarks[from], &self->landmarks[to]), 0, truth);
}

static void check_label(const fixture *self, uint32_t vertex, const int32_t *truth)
{
    label_entry *room = memory_allocate(&self->memory, self->labels.longest, sizeof *room);
    const label own = label_unpack(label_of(&self->labels, FORWARD, vertex), UNREACHED, room);
    bool has_itself = false;
    for (uint32_t k = 0; k < own.count; k++) {
        const uint32_t rank = self->labels.rank_of_code[own.entries[k].hub];
        assert_true(rank >= self->ch.rank[vertex]);
        assert_int_equal(own.entries[k].distance, truth[self->ch.vertex[rank]]);
        has_itself |= rank == self->ch.rank[vertex];
    }
    assert_true(has_itself);
    memory_release(&self->memory, room);
}

static uint32_t count_entries(const fixture *self)
{
    label_entry *room = memory_allocate(&self->memory, self->labels.longest, sizeof *room);
    uint32_t count = 0;
    for (uint32_t vertex = 0; vertex < self->ch.vertex_count; vertex++)
        count += label_unpack(label_of(&self->labels, FORWARD, vertex), UNREACHED, room).count;
    memory_release(&self->memory, room);
    return count;
}

/* Tries `count` sources with `count` targets each. */
static void check_trips(const fixture *self, uint32_t count)
{
    uint64_t state = count;
    for (uint32_t source = 0; source < count; source++) {
        uint32_t from = sample_below(&state, self->ch.vertex_count);
        int32_t *truth = sample_distances(&self->roads, from);
        check_label(self, from, truth);
        for (uint32_t target = 0; target < count; target++) {
            uint32_t to = target == 0 ? from : sample_below(&state, self->ch.vertex_count);
            check_distance(self, from, to, truth[to]);
            check_paths(self, from, to, truth);
        }
        free(truth);
    }
}

static void awkward_graphs_agree_with_dijkstra(void **state)
{
    (void)state;
    for (uint32_t seed = 0; seed < 150; seed++) {
        fixture made;
        prepare(&made, sample_awkward(seed, 1 + seed * 37 % 160));
        check_trips(&made, 10);
        release(&made);
    }
}

static void grids_full_of_ties_agree_with_dijkstra(void **state)
{
    (void)state;
    for (uint32_t longest = 1; longest <= 3; longest++) {
        fixture made;
        prepare(&made, sample_grid(longest, 30, longest));
        check_trips(&made, 12);
        release(&made);
    }
}

/* The last has distances too long for the table of its core. */
static void dense_graphs_agree_with_dijkstra(void **state)
{
    (void)state;
    for (int32_t scale = 1; scale <= 350 * 350; scale *= 350) {
        uint64_t dice = (uint64_t)scale;
        sample_graph mesh = sample_mesh(dice, 43, 2);
        for (size_t e = 0; e < mesh.edges.count; e++)
            mesh.edges.items[e].length *= scale + (int32_t)sample_below(&dice, 3);
        fixture made;
        prepare(&made, mesh);
        check_trips(&made, 15);
        release(&made);
    }
}

/* Keeping every tie would take some 70 entries a label here. The streets of length zero are like
 * those that join a zone to a model's network. */
static void ties_do_not_swell_the_labels(void **state)
{
    (void)state;
    enum { SIDE = 40, ZONES = 50 };
    sample_graph sample = sample_grid(0, SIDE, 1);
    for (uint32_t zone = 0; zone < ZONES; zone++)
        sample_add_street(&sample, sample.vertex_count++, zone * 31, 0);
    fixture made;
    prepare(&made, sample);
    assert_in_range(count_entries(&made), 1, 40 * SIDE * SIDE);
    check_trips(&made, 8);
    release(&made);
}

static void an_empty_graph_is_legal(void **state)
{
    (void)state;
    fixture made;
    prepare(&made, (sample_graph){0});
    assert_int_equal(arc_count(&made), 0);
    release(&made);
}

static void a_limit_makes_a_search_cheap(void **state)
{
    (void)state;
    fixture made;
    prepare(&made, sample_grid(1, 30, 100));
    assert_int_equal(ch_distance(made.queries[0], 0, 899, 50), UNREACHED);
    uint64_t limited = ch_query_arcs_relaxed(made.queries[0]);
    assert_true(ch_distance(made.queries[0], 0, 899, UNREACHED) < UNREACHED);
    assert_in_range(limited, 1, (ch_query_arcs_relaxed(made.queries[0]) - limited) / 5);
    release(&made);
}

/* A ring whose every vertex has a street to each of a few hubs. */
static void crowded_hubs_need_few_shortcuts(void **state)
{
    (void)state;
    enum { RING = 10000 };
    for (uint32_t hubs = 1; hubs <= 3; hubs++) {
        sample_graph sample = {.vertex_count = RING + hubs};
        uint64_t random = hubs;
        for (uint32_t at = 0; at < RING; at++) {
            sample_add_street(&sample, at, (at + 1) % RING, 10);
            for (uint32_t hub = RING; hub < RING + hubs; hub++)
                sample_add_street(&sample, at, hub, (int32_t)sample_below(&random, 1000));
        }
        size_t edges = sample.edges.count;
        fixture made;
        prepare(&made, sample);
        assert_in_range(arc_count(&made), edges, 2 * edges);
        check_trips(&made, 4);
        release(&made);
    }
}

static sample_graph long_road(uint32_t vertex_count, int32_t length)
{
    sample_graph sample = {.vertex_count = vertex_count};
    for (uint32_t at = 1; at < vertex_count; at++)
        sample_add_street(&sample, at - 1, at, length);
    return sample;
}

static void a_long_road_has_short_labels(void **state)
{
    (void)state;
    enum { VERTICES = 1 << 16 };
    fixture made;
    prepare(&made, long_road(VERTICES, 7));
    assert_in_range(count_entries(&made), VERTICES, 20 * VERTICES);
    assert_int_equal(landmarks_lower_bound(&made.landmarks[900], &made.landmarks[100]), 800 * 7);
    check_trips(&made, 3);
    release(&made);
}

static void a_climb_past_the_limit_is_refused(void **state)
{
    (void)state;
    fixture made;
    prepare(&made, long_road(2, HIERARCHY_MAX_CLIMB - 1));
    check_trips(&made, 4);
    release(&made);
    assert_int_equal(contract(&made, long_road(2, HIERARCHY_MAX_CLIMB)), KARRI_ERR_LIMIT);
    release(&made);
    for (uint32_t count = 5; count < 5000; count *= 3) {
        assert_int_equal(contract(&made, long_road(count, HIERARCHY_MAX_CLIMB / 2)),
                         KARRI_ERR_LIMIT);
        release(&made);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(awkward_graphs_agree_with_dijkstra),
        cmocka_unit_test(grids_full_of_ties_agree_with_dijkstra),
        cmocka_unit_test(dense_graphs_agree_with_dijkstra),
        cmocka_unit_test(ties_do_not_swell_the_labels),
        cmocka_unit_test(an_empty_graph_is_legal),
        cmocka_unit_test(a_limit_makes_a_search_cheap),
        cmocka_unit_test(crowded_hubs_need_few_shortcuts),
        cmocka_unit_test(a_long_road_has_short_labels),
        cmocka_unit_test(a_climb_past_the_limit_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
