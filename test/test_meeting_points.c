/* Meeting points against Dijkstra: from small searches and large ones, and from the cache. */
#include "lib/insert/meeting_points.h"
#include "simd/kernels.h"
#include "test/support/failing_allocator.h"
#include "test/support/sample_graph.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

typedef struct fixture {
    failing_allocator counted;
    karri_network *network;
    point_finder finder;
    point_set points;
} fixture;

static void prepare(fixture *self, sample_graph sample, size_t cache_bytes, bool avx2)
{
    failing_allocator_init(&self->counted);
    const karri_allocator *memory = &self->counted.allocator;
    const kernels table = kernels_choose(avx2 && cpu_has_avx2());
    self->network = sample_network(&sample, 1, memory);
    assert_true(point_set_init(&self->points, memory, sample.vertex_count));
    assert_true(point_finder_init(&self->finder, memory, self->network, &table.rows, cache_bytes));
    sample_free(&sample);
}

static void release(fixture *self)
{
    point_finder_free(&self->finder);
    point_set_free(&self->points, &self->counted.allocator);
    karri_network_free(self->network);
    assert_int_equal(self->counted.live_blocks, 0);
}

static void check_order(const fixture *self)
{
    const waypoint *points = self->points.points.items;
    const karri_node *node_of = self->network->node_of;
    for (uint32_t lane = 1; lane < self->points.count; lane++) {
        const waypoint a = points[lane - 1], b = points[lane];
        assert_true(a.distance < b.distance ||
                    (a.distance == b.distance && node_of[a.vertex] < node_of[b.vertex]));
    }
    for (uint32_t lane = 0; lane < self->points.lanes; lane++)
        assert_int_equal(self->points.walks.items[lane],
                         lane < self->points.count ? points[lane].distance : UNREACHED);
}

static void check_area(fixture *self, walk_area area)
{
    point_finder_prefetch(&self->finder, area);
    assert_int_equal(find_meeting_points(&self->points, &self->finder, area, 0, NULL), KARRI_OK);
    int32_t *truth = sample_distances(&self->network->graphs[KARRI_WALK][area.way], area.center);
    uint32_t count = 0;
    for (uint32_t v = 0; v < self->network->node_count; v++) {
        const uint32_t lane = lane_of(&self->points, v);
        if (truth[v] > area.radius || !(self->network->flags[v] & KARRI_NODE_MEETING_POINT)) {
            assert_int_equal(lane, NO_LANE);
            continue;
        }
        assert_true(lane < self->points.count);
        assert_int_equal(self->points.points.items[lane].vertex, v);
        assert_int_equal(self->points.points.items[lane].distance, truth[v]);
        count++;
    }
    assert_int_equal(self->points.count, count);
    check_order(self);
    free(truth);
}

/* Few centers and radii, so that each comes up again. */
static void check_areas(fixture *self, uint64_t seed, int32_t step)
{
    const int32_t radii[] = {0, step, 4 * step, 16 * step, KARRI_MAX_RADIUS};
    for (int k = 0; k < 80; k++) {
        const direction way = sample_below(&seed, 2);
        const uint32_t center = sample_below(&seed, 5) * 7919 % self->network->node_count;
        check_area(self, (walk_area){way, center, radii[sample_below(&seed, 5)]});
    }
}

/* The caches are none, one that keeps filling up, and one with room for all. */
static void points_agree_with_dijkstra(void **state)
{
    (void)state;
    for (uint32_t seed = 0; seed < 30; seed++) {
        const uint32_t size = seed < 6 ? 30 * 30 : 1 + seed * 37 % 200;
        const size_t cache_bytes[] = {0, 20 * (size_t)size, 1 << 20};
        fixture made;
        prepare(&made, seed < 6 ? sample_grid(seed, 30, 9) : sample_awkward(seed, size),
                cache_bytes[seed % 3], seed % 2);
        check_areas(&made, seed, seed < 6 ? 5 : (int32_t)seed);
        release(&made);
    }
}

static void a_junction_may_have_any_number_of_paths(void **state)
{
    (void)state;
    for (uint32_t paths = 509; paths <= 515; paths++) {
        sample_graph star = {.vertex_count = paths + 1};
        for (uint32_t v = 1; v <= paths; v++)
            sample_add_street(&star, 0, v, 1 + v % 50);
        fixture made;
        prepare(&made, star, 0, paths % 2);
        for (int32_t radius = 0; radius <= 60; radius += 10)
            check_area(&made, (walk_area){FORWARD, made.network->vertex_of[0], radius});
        release(&made);
    }
}

static void a_known_place_needs_no_search(void **state)
{
    (void)state;
    fixture made;
    prepare(&made, sample_grid(1, 10, 9), 1 << 16, false);
    check_area(&made, (walk_area){FORWARD, 40, 20});
    check_area(&made, (walk_area){BACKWARD, 40, 20});
    const uint64_t relaxed = made.finder.search.arcs_relaxed;
    check_area(&made, (walk_area){FORWARD, 40, 20});
    assert_int_equal(made.finder.search.arcs_relaxed, relaxed);
    check_area(&made, (walk_area){FORWARD, 40, 21});
    assert_true(made.finder.search.arcs_relaxed > relaxed);
    release(&made);
}

static void the_cache_keeps_to_its_bound(void **state)
{
    (void)state;
    for (size_t bytes = 0; bytes < 50000; bytes = 3 * bytes + 1) {
        failing_allocator counted;
        failing_allocator_init(&counted);
        point_cache cache;
        assert_true(point_cache_init(&cache, &counted.allocator, 100, bytes));
        assert_true(counted.peak_bytes <= bytes);
        point_cache_free(&cache, &counted.allocator);
    }
}

static void a_fixed_point_replaces_all_others(void **state)
{
    (void)state;
    fixture made;
    prepare(&made, sample_grid(1, 10, 9), 0, false);
    check_area(&made, (walk_area){FORWARD, 40, 20});
    assert_true(point_set_fix(&made.points, &made.counted.allocator, (waypoint){7, 123}));
    assert_int_equal(made.points.count, 1);
    assert_int_equal(made.points.walks.items[0], 123);
    for (uint32_t v = 0; v < made.network->node_count; v++)
        assert_int_equal(lane_of(&made.points, v), v == 7 ? 0 : NO_LANE);
    check_order(&made);
    release(&made);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(points_agree_with_dijkstra),
        cmocka_unit_test(a_junction_may_have_any_number_of_paths),
        cmocka_unit_test(a_known_place_needs_no_search),
        cmocka_unit_test(the_cache_keeps_to_its_bound),
        cmocka_unit_test(a_fixed_point_replaces_all_others),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
