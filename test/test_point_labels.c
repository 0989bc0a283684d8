/* Rows between meeting points and other vertices, against Dijkstra: in 16 bits and beyond, with
 * limits and without, and on both sets of kernels. */
#include "lib/methods/labels/point_labels.h"
#include "test/support/failing_allocator.h"
#include "test/support/sample_graph.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

enum { MOST_POINTS = 640 };

typedef struct fixture {
    failing_allocator counted;
    const karri_allocator *memory;
    uint64_t random;
    karri_network *network;
    karri_ch *ch;
    kernels table;
    point_set pickups, dropoffs;
    point_labels labels;
    int32_t zeros[MOST_POINTS], weighted_walks[MOST_POINTS], onward[OFFSET_ROWS][MOST_POINTS];
} fixture;

/* Each edge is made `stretch` times as long. */
static void prepare(fixture *self, sample_graph sample, int32_t stretch, uint32_t seed)
{
    *self = (fixture){.memory = &self->counted.allocator,
                      .random = seed,
                      .table = kernels_choose(seed % 2 && cpu_has_avx2())};
    failing_allocator_init(&self->counted);
    for (size_t e = 0; e < sample.edges.count; e++)
        sample.edges.items[e].length *= stretch;
    self->network = sample_network(&sample, 1, self->memory);
    assert_int_equal(karri_ch_build(&self->ch, self->network, NULL, NULL), KARRI_OK);
    assert_true(point_set_init(&self->pickups, self->memory, sample.vertex_count));
    assert_true(point_set_init(&self->dropoffs, self->memory, sample.vertex_count));
    assert_true(point_labels_init(&self->labels, self->memory, self->ch, &self->table));
    sample_free(&sample);
}

static void release(fixture *self)
{
    point_labels_free(&self->labels);
    point_set_free(&self->pickups, self->memory);
    point_set_free(&self->dropoffs, self->memory);
    karri_ch_free(self->ch);
    karri_network_free(self->network);
    assert_int_equal(self->counted.live_blocks, 0);
}

static uint32_t any_vertex(fixture *self)
{
    return sample_below(&self->random, self->network->node_count);
}

/* The points may lie anywhere: no row relies on their being near each other. */
static void choose_points(fixture *self, point_set *set, uint32_t count)
{
    set->count = count;
    set->lanes = padded_lanes(count);
    assert_true(ARRAY_RESERVE(self->memory, set->points, count));
    assert_true(ARRAY_RESERVE(self->memory, set->walks, set->lanes));
    int32_t walk = 0;
    for (uint32_t lane = 0; lane < set->lanes; lane++, walk += sample_below(&self->random, 40)) {
        set->walks.items[lane] = lane < count ? walk : UNREACHED;
        if (lane < count)
            set->points.items[lane] = (waypoint){any_vertex(self), walk};
    }
}

static void choose_request(fixture *self, uint32_t pickups, uint32_t dropoffs)
{
    choose_points(self, &self->pickups, pickups);
    choose_points(self, &self->dropoffs, dropoffs);
    for (uint32_t d = 0; d < self->dropoffs.lanes; d++)
        self->weighted_walks[d] = d < dropoffs ? 7 * self->dropoffs.walks.items[d] : UNREACHED;
}

static bool begin(fixture *self)
{
    return point_labels_begin(&self->labels, &self->pickups, &self->dropoffs,
                              (onward_rows){self->zeros, self->dropoffs.walks.items,
                                            self->weighted_walks, self->onward[0], self->onward[1],
                                            self->onward[2]});
}

static void check_onward(const fixture *self)
{
    const int32_t *offsets[] = {self->zeros, self->dropoffs.walks.items, self->weighted_walks};
    for (uint32_t p = 0; p < self->pickups.count; p++) {
        int32_t *truth = sample_distances(&self->network->graphs[KARRI_DRIVE][FORWARD],
                                          self->pickups.points.items[p].vertex);
        for (int k = 0; k < OFFSET_ROWS; k++) {
            int32_t least = UNREACHED;
            for (uint32_t d = 0; d < self->dropoffs.count; d++)
                least = MIN(least, truth[self->dropoffs.points.items[d].vertex] + offsets[k][d]);
            assert_int_equal(self->onward[k][p], least);
        }
        free(truth);
    }
    for (uint32_t p = self->pickups.count; p < self->pickups.lanes; p++)
        for (int k = 0; k < OFFSET_ROWS; k++)
            assert_int_equal(self->onward[k][p], UNREACHED);
}

/* Asks for a row with no limit, or with one that some lane just meets or just misses. Returns false
 * if memory runs out. */
static bool check_row(fixture *self, row_kind kind)
{
    const point_set *set =
        kind == TO_PICKUPS || kind == FROM_PICKUPS ? &self->pickups : &self->dropoffs;
    const uint32_t vertex = any_vertex(self), choice = sample_below(&self->random, 4);
    int32_t *truth = sample_distances(&self->network->graphs[KARRI_DRIVE][label_way(kind)], vertex);
    const int32_t some = truth[set->points.items[sample_below(&self->random, set->count)].vertex];
    const int32_t limit = choice == 0 ? UNREACHED : MAX(some - (choice == 1), 0);
    const int32_t *row = point_labels_row(&self->labels, kind, vertex, limit);
    for (uint32_t lane = 0; row && lane < set->lanes; lane++) {
        const int32_t drive = lane < set->count ? truth[set->points.items[lane].vertex] : UNREACHED;
        assert_int_equal(row[lane], drive <= limit ? drive : UNREACHED);
    }
    free(truth);
    return row != NULL;
}

static bool check_request(fixture *self)
{
    if (!begin(self))
        return false;
    check_onward(self);
    for (uint32_t k = 0; k < 4 * ROW_KINDS; k++) {
        if (!check_row(self, k % ROW_KINDS)) {
            assert_true(self->labels.out_of_memory);
            return false;
        }
    }
    return true;
}

/* One handle takes all requests in turn, so whatever one leaves behind would show. */
static void check_requests(fixture *self)
{
    static const uint32_t counts[] = {1, 17, 8, 150, 2, 16, 33, 64, 65, 9, 90, 112, 128, 1, 1};
    for (size_t k = 1; k < sizeof counts / sizeof *counts; k++) {
        choose_request(self, counts[k - 1], counts[k]);
        assert_true(check_request(self));
    }
}

/* The longest stretch puts most drives beyond 16 bits, and the one before it some. */
static void rows_are_true_distances_on_grids(void **state)
{
    (void)state;
    static const int32_t stretches[] = {1, 30, 120, 2000};
    for (uint32_t seed = 0; seed < 8; seed++) {
        fixture made;
        prepare(&made, sample_grid(seed, 12, 100), stretches[seed / 2], seed);
        check_requests(&made);
        release(&made);
    }
}

static void rows_are_true_distances_on_awkward_graphs(void **state)
{
    (void)state;
    for (uint32_t seed = 0; seed < 12; seed++) {
        fixture made;
        prepare(&made, sample_awkward(seed, 5 + 13 * seed), seed % 3 ? 1 : 50, seed);
        check_requests(&made);
        release(&made);
    }
}

static void drives_are_exact_on_both_sides_of_16_bits(void **state)
{
    (void)state;
    for (uint32_t seed = 0; seed < 2; seed++) {
        sample_graph road = {.vertex_count = 6};
        for (uint32_t v = 0; v < 5; v++)
            sample_add_street(&road, v, v + 1, v == 0 ? PACKED_FAR - 2 : 1);
        fixture made;
        prepare(&made, road, 1, seed);
        for (uint32_t k = 0; k < 100; k++) {
            choose_request(&made, 1 + k % 2, 1 + k % 3);
            assert_true(check_request(&made));
        }
        release(&made);
    }
}

static void a_set_too_large_to_pack_is_merged_wide(void **state)
{
    (void)state;
    fixture made;
    prepare(&made, sample_grid(1, 32, 9), 1, 1);
    choose_request(&made, 3, MOST_POINTS);
    assert_true(check_request(&made));
    assert_int_equal(made.labels.merged[TO_DROPOFFS].form, MERGED_WIDE);
    choose_request(&made, 3, 40);
    assert_true(check_request(&made));
    assert_int_equal(made.labels.merged[TO_DROPOFFS].form, MERGED_PACKED);
    release(&made);
}

static void hubs_may_outnumber_16_bit_codes(void **state)
{
    (void)state;
    sample_graph tree = {.vertex_count = 80000};
    for (uint32_t v = 1; v < tree.vertex_count; v++)
        sample_add_street(&tree, v, v / 2, 1 + v % 500);
    fixture made;
    prepare(&made, tree, 1, 1);
    choose_request(&made, 10, 30);
    assert_true(check_request(&made));
    release(&made);
}

static void rows_are_right_again_after_memory_ran_out(void **state)
{
    (void)state;
    bool failed = true;
    for (long successes = 0; failed; successes++) {
        fixture made;
        prepare(&made, sample_grid(3, 7, 100), 200, 1);
        choose_request(&made, 20, 20);
        failing_allocator_arm(&made.counted, successes, false);
        const bool done = check_request(&made);
        failed = failing_allocator_disarm(&made.counted);
        assert_int_equal(done, !failed);
        choose_request(&made, 5, 30);
        assert_true(check_request(&made));
        release(&made);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rows_are_true_distances_on_grids),
        cmocka_unit_test(rows_are_true_distances_on_awkward_graphs),
        cmocka_unit_test(drives_are_exact_on_both_sides_of_16_bits),
        cmocka_unit_test(a_set_too_large_to_pack_is_merged_wide),
        cmocka_unit_test(hubs_may_outnumber_16_bit_codes),
        cmocka_unit_test(rows_are_right_again_after_memory_ran_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
