/* The cell table and the hub matrix, against Dijkstra. */
#include "ch/cells.h"
#include "ch/hub_matrix.h"
#include "simd/kernels.h"
#include "test/support/failing_allocator.h"
#include "test/support/sample_graph.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

typedef struct fixture {
    failing_allocator counted;
    const karri_allocator *memory;
    uint32_t vertex_count;
    graph roads[2];
    hub_labels labels;
    label_entry *unpacked[2]; /* each vertex has room for the longest label */
    int32_t **truth;          /* [from][to] */
} fixture;

static void prepare(fixture *self, sample_graph sample)
{
    *self = (fixture){.memory = &self->counted.allocator, .vertex_count = sample.vertex_count};
    failing_allocator_init(&self->counted);
    for (int way = FORWARD; way <= BACKWARD; way++)
        assert_true(graph_build(&self->roads[way], self->memory, sample.vertex_count,
                                sample.edges.items, sample.edges.count, way));
    sample_free(&sample);
    hierarchy ch;
    const team alone = team_of_one(self->memory);
    assert_int_equal(hierarchy_build(&ch, &alone, &self->roads[FORWARD], (contraction_plan){0}),
                     KARRI_OK);
    assert_int_equal(labels_build(&self->labels, &alone, &ch), KARRI_OK);
    hierarchy_free(&ch, self->memory);
    for (int way = FORWARD; way <= BACKWARD; way++)
        self->unpacked[way] = memory_allocate(self->memory, self->vertex_count,
                                              self->labels.longest * sizeof(label_entry));
    self->truth = memory_allocate(self->memory, self->vertex_count, sizeof *self->truth);
    for (uint32_t from = 0; from < self->vertex_count; from++)
        self->truth[from] = sample_distances(&self->roads[FORWARD], from);
}

static void release(fixture *self)
{
    for (uint32_t from = 0; from < self->vertex_count; from++)
        free(self->truth[from]);
    memory_release(self->memory, self->truth);
    memory_release(self->memory, self->unpacked[FORWARD]);
    memory_release(self->memory, self->unpacked[BACKWARD]);
    labels_free(&self->labels, self->memory);
    graph_free(&self->roads[FORWARD], self->memory);
    graph_free(&self->roads[BACKWARD], self->memory);
    assert_int_equal(self->counted.live_blocks, 0);
}

/* The least distance between each two cells, as a square table. */
static int32_t *cell_distances(const fixture *self, const cell_table *table)
{
    const size_t cells = table->cell_count;
    int32_t *least = memory_allocate(self->memory, cells * cells, sizeof *least);
    for (size_t k = 0; k < cells * cells; k++)
        least[k] = k / cells == k % cells ? 0 : UNREACHED;
    for (uint32_t from = 0; from < self->vertex_count; from++)
        assert_true(table->cell[from] < cells);
    for (uint32_t from = 0; from < self->vertex_count; from++) {
        for (uint32_t to = 0; to < self->vertex_count; to++) {
            int32_t *pair = &least[table->cell[from] * cells + table->cell[to]];
            *pair = MIN(*pair, self->truth[from][to]);
        }
    }
    return least;
}

/* A bound is the least distance either way, rounded down: valid for every pair of vertices, and
 * within a unit for one, unless it is too far for a byte. */
static void check_table(const fixture *self, const cell_table *table)
{
    const uint32_t cells = table->cell_count;
    assert_true(cells > 0 && cells <= CELLS_MAX && cells % CELLS_ALIGNMENT == 0);
    assert_true(table->shift <= 16);
    int32_t *least = cell_distances(self, table);
    for (uint32_t from = 0; from < cells; from++) {
        for (uint32_t to = 0; to < cells; to++) {
            const int32_t either_way = MIN(least[from * cells + to], least[to * cells + from]);
            assert_int_equal(cell_row(table, from)[to], MIN(either_way >> table->shift, UINT8_MAX));
        }
    }
    memory_release(self->memory, least);
}

/* Returns the table's shift. */
static uint32_t check_cells_of(sample_graph sample)
{
    fixture made;
    prepare(&made, sample);
    cell_table table;
    const team alone = team_of_one(made.memory);
    assert_true(cells_build(&table, &alone, made.roads, &made.labels));
    check_table(&made, &table);
    const uint32_t shift = table.shift;
    cells_free(&table, made.memory);
    release(&made);
    return shift;
}

static void bounds_are_valid_and_tight_on_awkward_graphs(void **state)
{
    (void)state;
    static const uint32_t sizes[] = {1, 2, 7, 63, 65, 200, 650};
    for (uint32_t seed = 0; seed < 35; seed++)
        check_cells_of(sample_awkward(seed, sizes[seed % 7]));
}

static void the_unit_follows_the_lengths(void **state)
{
    (void)state;
    sample_graph far_apart = {.vertex_count = 2};
    sample_add_street(&far_apart, 0, 1, HIERARCHY_MAX_CLIMB - 1);
    assert_int_equal(check_cells_of(sample_grid(1, 22, 5)), 0);
    assert_in_range(check_cells_of(sample_grid(2, 22, 2000)), 4, 7);
    assert_int_equal(check_cells_of(far_apart), 16);
}

static void a_graph_without_arcs_has_a_table(void **state)
{
    (void)state;
    check_cells_of((sample_graph){.vertex_count = 0});
    sample_graph loops = {.vertex_count = 3};
    sample_add_edge(&loops, 1, 1, 40);
    check_cells_of(loops);
}

static void a_table_out_of_memory_leaks_nothing(void **state)
{
    (void)state;
    fixture made;
    prepare(&made, sample_awkward(4, 100));
    bool built = false;
    for (long successes = 0; !built; successes++) {
        cell_table table;
        failing_allocator_arm(&made.counted, successes, false);
        const team alone = team_of_one(made.memory);
        built = cells_build(&table, &alone, made.roads, &made.labels);
        assert_int_equal(failing_allocator_disarm(&made.counted), !built);
        if (built)
            check_table(&made, &table);
        cells_free(&table, made.memory);
    }
    release(&made);
}

enum { MOST_PLACES = 2 * HUB_BLOCK_LANES + 9 };

typedef struct place_set {
    direction way; /* of their labels */
    uint32_t count;
    uint32_t vertex[MOST_PLACES];
    label labels[MOST_PLACES];
} place_set;

static label unpacked_label(const fixture *self, direction way, uint32_t vertex)
{
    return label_unpack(label_of(&self->labels, way, vertex), UNREACHED,
                        &self->unpacked[way][(size_t)vertex * self->labels.longest]);
}

static place_set choose_places(const fixture *self, uint64_t seed, direction way, uint32_t count)
{
    place_set places = {.way = way, .count = count};
    for (uint32_t k = 0; k < count; k++) {
        places.vertex[k] = sample_below(&seed, self->vertex_count);
        places.labels[k] = unpacked_label(self, way, places.vertex[k]);
    }
    return places;
}

static int32_t true_distance(const fixture *self, const place_set *places, uint32_t lane,
                             uint32_t other)
{
    if (lane >= places->count)
        return UNREACHED;
    const uint32_t place = places->vertex[lane];
    return places->way == FORWARD ? self->truth[place][other] : self->truth[other][place];
}

static void check_matrix(const fixture *self, hub_matrix *matrix, const place_set *places)
{
    const row_kernels rows[2] = {kernels_choose(false).rows, kernels_choose(cpu_has_avx2()).rows};
    const uint32_t lanes = padded_lanes(places->count);
    int32_t *row = memory_allocate(self->memory, lanes, sizeof *row);
    for (uint32_t other = 0; other < self->vertex_count; other++) {
        const label theirs = unpacked_label(self, opposite(places->way), other);
        hub_matrix_distances(matrix, &rows[other % 2], theirs, row);
        for (uint32_t lane = 0; lane < lanes; lane++)
            assert_int_equal(row[lane], true_distance(self, places, lane, other));
    }
    memory_release(self->memory, row);
}

/* One matrix takes all the sets in turn, so whatever a set leaves behind would show. */
static void matrix_rows_are_true_distances(void **state)
{
    (void)state;
    static const uint32_t counts[] = {
        1, MOST_PLACES, 8, 0, HUB_BLOCK_LANES + 1, HUB_BLOCK_LANES, 9, HUB_BLOCK_LANES - 1, 30};
    for (uint32_t seed = 0; seed < 10; seed++) {
        fixture made;
        prepare(&made, sample_awkward(seed, 20 + 25 * seed));
        hub_matrix matrix;
        assert_true(hub_matrix_init(&matrix, made.memory, made.labels.code_count));
        for (uint32_t k = 0; k < sizeof counts / sizeof *counts; k++) {
            const place_set places = choose_places(&made, seed + k, (seed + k) % 2, counts[k]);
            assert_true(hub_matrix_fill(&matrix, places.labels, places.count));
            check_matrix(&made, &matrix, &places);
        }
        hub_matrix_free(&matrix);
        release(&made);
    }
}

static void a_matrix_out_of_memory_can_be_filled_again(void **state)
{
    (void)state;
    fixture made;
    prepare(&made, sample_awkward(4, 80));
    const place_set many = choose_places(&made, 1, FORWARD, MOST_PLACES);
    const place_set few = choose_places(&made, 2, BACKWARD, 20);
    bool filled = false;
    for (long successes = 0; !filled; successes++) {
        hub_matrix matrix;
        assert_true(hub_matrix_init(&matrix, made.memory, made.labels.code_count));
        failing_allocator_arm(&made.counted, successes, false);
        filled = hub_matrix_fill(&matrix, many.labels, many.count);
        assert_int_equal(failing_allocator_disarm(&made.counted), !filled);
        assert_true(hub_matrix_fill(&matrix, few.labels, few.count));
        check_matrix(&made, &matrix, &few);
        hub_matrix_free(&matrix);
    }
    release(&made);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bounds_are_valid_and_tight_on_awkward_graphs),
        cmocka_unit_test(the_unit_follows_the_lengths),
        cmocka_unit_test(a_graph_without_arcs_has_a_table),
        cmocka_unit_test(a_table_out_of_memory_leaks_nothing),
        cmocka_unit_test(matrix_rows_are_true_distances),
        cmocka_unit_test(a_matrix_out_of_memory_can_be_filled_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
