/* The kernels on rows and spans: worked values, and each AVX2 kernel against its scalar twin.
 * Arrays are as short as the headers allow, so that a sanitizer sees any step beyond. */
#include "simd/kernels.h"
#include "test/support/sample_graph.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

enum { ROUNDS = 2000, FAR = UNREACHED, READABLE_BEYOND = 3 };

#define assert_array_equal(array, ...)                                                             \
    assert_memory_equal(array, (__VA_ARGS__), sizeof(__VA_ARGS__))

static void a_label_merges_to_the_least_sums(void **state)
{
    (void)state;
    const int32_t values[] = {FAR, FAR, FAR, FAR, FAR, FAR, FAR,     FAR, /* no row */
                              0,   5,   FAR, 30,  9,   FAR, FAR - 4, 1,   /* hub 2 */
                              7,   20,  2,   FAR, 1,   FAR, FAR,     0};  /* hub 0 */
    const hub_rows rows = {(const uint32_t[]){16, 0, 8}, values, 8};
    const label_entry label[] = {{0, 2}, {1, 0}, {2, 10}};
    int32_t out[8];
    row_kernels_scalar().merge_label(out, label, 3, &rows);
    assert_array_equal(out, (int32_t[]){9, 15, 4, 40, 3, FAR, FAR, 2});
    row_kernels_scalar().merge_label(out, label, 0, &rows);
    assert_memory_equal(out, values, sizeof out);
}

static void rows_reduce_to_their_best_lane(void **state)
{
    (void)state;
    const row_kernels rows = row_kernels_scalar();
    const int32_t to[8] = {10, 1, FAR, 30, FAR, FAR, FAR, 4};
    const int32_t ready[8] = {0, 50, 0, 0, 0, 0, 0, 12};
    const int32_t onward[8] = {9, 2, 0, 0, FAR, FAR, FAR, 8};
    const int32_t none[8] = {FAR, FAR, FAR, FAR, FAR, FAR, FAR, FAR};
    assert_int_equal(rows.least_sum(to, onward, 8), 1 + 2);
    assert_int_equal(rows.least_sum(to, none, 8), FAR);
    assert_int_equal(rows.soonest_via(to, 0, ready, onward, 8), 10 + 9);
    assert_int_equal(rows.soonest_via(to, 5, ready, onward, 8), 12 + 8);
    assert_int_equal(rows.soonest_via(to, 100, ready, onward, 8), 101 + 2);
    assert_int_equal(rows.soonest_via(to, -25, ready, onward, 8), 5 + 0);
    assert_int_equal(rows.soonest_via(none, FAR, none, none, 8), FAR);
    int32_t scaled[8];
    rows.scale_row(scaled, to, (row_scale){3 << (SCALE_BITS - 1), 20}, 8);
    assert_array_equal(scaled, (int32_t[]){15, 1, FAR, 30, FAR, FAR, FAR, 6});
}

static void bounds_merge_without_wrapping(void **state)
{
    (void)state;
    uint8_t near[2 * REGION_BYTES], far[2 * REGION_BYTES], out[2 * REGION_BYTES], least[2];
    memset(near, 250, sizeof near);
    memset(far, 200, sizeof far);
    memcpy(near, (uint8_t[]){3, 90, 244}, 3);
    far[1] = 0;
    far[2 * REGION_BYTES - 1] = 20;
    const scan_kernels scans = scan_kernels_scalar();
    offset_rows given = {(const uint8_t *[]){near, far}, (uint8_t[]){10, 60}, 2};
    scans.merge_bounds(out, &given, 0, sizeof out);
    assert_array_equal(out, (uint8_t[]){13, 60, 254, 255});
    scans.region_minima(least, out, 2);
    assert_array_equal(least, (uint8_t[]){13, 80});
    given.offsets = NULL;
    scans.merge_bounds(out, &given, REGION_BYTES, sizeof out);
    scans.region_minima(least, out, 2);
    assert_array_equal(least, (uint8_t[]){13, 20});
    uint32_t listed[4];
    assert_int_equal(scans.list_within(listed, out, 4, 60, 254), 2);
    assert_array_equal(listed, (uint32_t[]){1, 2});
}

static void a_gap_is_in_excess_by_its_least_work(void **state)
{
    (void)state;
    const uint8_t near_pickups[REGION_BYTES] = {0, 10, 40}, near_dropoffs[REGION_BYTES] = {0, 0, 5};
    const gap_test test = {.near_pickups = near_pickups,
                           .near_dropoffs = near_dropoffs,
                           .to_destination = near_dropoffs,
                           .unit = 1,
                           .deadline = 100,
                           .arrival_deadline = 505,
                           .pause = 6,
                           .ride = 50,
                           .budget = 30};
    /* The last two fields count eights. */
    const gap_span gaps[VECTOR_LANES] = {
        {1, 2, 0, 500, 0, 4},  /* 10 + 6, then 40 with the rider still aboard */
        {1, 2, 0, 501, 0, 4},  /* too late for that: 50 + 5 by way of a dropoff */
        {1, 2, 85, 500, 0, 4}, /* the pickup is left after the deadline */
        {1, 2, 0, 47, 1, 4},   /* back at 56, one more than the slack allows */
    };
    uint32_t passed[4];
    int32_t excesses[4];
    assert_int_equal(scan_kernels_scalar().scan_gaps(passed, excesses, gaps, 4, &test), 1);
    assert_int_equal(passed[0], 0);
    assert_array_equal(excesses, (int32_t[]){56 - 30 - 32, 71 - 30 - 32, INT32_MAX, INT32_MAX});
}

static void the_sieve_keeps_the_pickups_within_both_budgets(void **state)
{
    (void)state;
    const sieve_rows rows = {.to = (const int32_t[8]){10, 4, 4, FAR, 4, 21, 4, 0},
                             .from = (const int32_t[8]){0, 0, 0, 0, 13, 0, 9, 0},
                             .walk = (const int32_t[8]){0, 8, 13, 0, 0, 0, 0, FAR},
                             .rider_time = (const int32_t[8]){7, 7, 7, 7, 7, 7, 7, 7},
                             .weighted = (const int32_t[8]){7, 6, 5, 5, 5, 5, 9, 5},
                             .lanes = 8};
    const pickup_sieve sieve = {.least_rider_time = 7,
                                .least_weighted = 5,
                                .latest_pickup = 20,
                                .latest_end = FAR,
                                .latest_arrival = FAR,
                                .vehicle_rate = 2,
                                .trip_rate = 1,
                                .waiting = {.limit = 11, .rate = 3},
                                .for_work = 44,
                                .for_detour = 37};
    uint32_t passed[8];
    int32_t costs[8];
    const sieve_result sifted = sift_pickups_scalar(passed, costs, &rows, &sieve);
    /* Lane 2 waits for its walk: 3 * 13 + 3 * 2 is 45. Lane 4's detour is 3 * 4 + 2 * 13, 38. */
    assert_int_equal(sifted.count, 3);
    assert_array_equal(passed, (uint32_t[]){0, 1, 6});
    assert_array_equal(costs, (int32_t[]){3 * (10 + 2), 3 * (8 + 1), 45});
    assert_int_equal(sifted.likeliest, 6);
}

static void a_detour_passes_up_to_each_limit(void **state)
{
    (void)state;
    enum { AMPLE = UINT16_MAX };
    const uint8_t row[REGION_BYTES] = {0, 5, 9};
    const detour_test test = {.row = row,
                              .unit = 4,
                              .now = 100,
                              .pause = 8,
                              .deadline = 200,
                              .work_deadline = 150,
                              .onward = 28};
    /* In pairs: one that just passes, and one that just fails. The last two fields count eights. */
    const leg_span spans[2 * VECTOR_LANES] = {
        {1, 2, 100, 0, 8, AMPLE},  {1, 2, 99, 0, 7, AMPLE},   /* 20 + 8 + 36 within the leeway */
        {0, 2, 96, 0, 5, AMPLE},   {0, 2, 95, 0, 5, AMPLE},   /* no pause at no distance */
        {1, 0, 28, 0, 10, AMPLE},  {1, 0, 27, 0, 10, AMPLE},  /* no sooner than now + pause */
        {1, 0, 132, 10, 4, AMPLE}, {1, 0, 132, 9, 4, AMPLE},  /* the work deadline */
        {1, 0, 172, 99, 4, AMPLE}, {1, 0, 173, 99, 4, AMPLE}, /* the deadline */
        {1, 0, 80, 0, AMPLE, 7},   {1, 0, 79, 0, AMPLE, 7},   /* 28 + 28 onward before it is full */
    };
    uint32_t passed[12];
    assert_int_equal(scan_kernels_scalar().scan_detours(passed, spans, 12, &test), 6);
    assert_array_equal(passed, (uint32_t[]){0, 2, 4, 6, 8, 10});
}

static void an_approach_passes_up_to_each_limit(void **state)
{
    (void)state;
    const scan_kernels scans = scan_kernels_scalar();
    const uint8_t to_row[REGION_BYTES] = {2, 5, 6};
    const approach_test test = {
        .to_row = to_row, .unit = 4, .now = 100, .farthest = 20, .deadline = 30};
    const open_span spans[VECTOR_LANES] = {{.from = 2, .departure = 0},
                                           {.from = 1, .departure = 110},
                                           {.from = 1, .departure = 111},
                                           {.from = 0, .departure = -500}};
    uint32_t passed[4];
    assert_int_equal(scans.scan_approaches(passed, spans, 4, &test), 2);
    assert_array_equal(passed, (uint32_t[]){1, 3});
    assert_int_equal(scans.soonest_approach(spans, 4, &test), 8);
    assert_int_equal(scans.soonest_approach(spans, 3, &test), 24);
    assert_int_equal(scans.soonest_approach(spans, 0, &test), INT32_MAX);
}

/* The scalar kernels and the AVX2 ones, with the input of one round. */
typedef struct trial {
    kernels twins[2];
    uint64_t random;
    int32_t scale; /* of most values; a small one makes ties common */
    void *blocks[16];
    size_t block_count;
} trial;

static uint32_t below(trial *self, uint32_t bound)
{
    return sample_below(&self->random, bound);
}

/* Random bytes, which last until the end of the round. */
static void *any_bytes(trial *self, size_t size)
{
    uint8_t *bytes = malloc(MAX(size, 1));
    assert_non_null(bytes);
    assert_true(self->block_count < sizeof self->blocks / sizeof *self->blocks);
    self->blocks[self->block_count++] = bytes;
    for (size_t k = 0; k < size; k++)
        bytes[k] = below(self, 256);
    return bytes;
}

static int32_t any_distance(trial *self)
{
    static const int32_t edges[] = {0, 1, FAR / 2 - 1, FAR - 1, FAR, FAR};
    return below(self, 8) == 0 ? edges[below(self, 6)] : (int32_t)below(self, self->scale);
}

static int32_t any_time(trial *self)
{
    return below(self, 4) == 0 ? -any_distance(self) : any_distance(self);
}

static int32_t *any_row(trial *self, uint32_t lanes)
{
    int32_t *row = any_bytes(self, lanes * sizeof *row);
    const bool sparse = below(self, 4) == 0;
    for (uint32_t l = 0; l < lanes; l++)
        row[l] = sparse && below(self, 16) > 0 ? FAR : any_distance(self);
    return row;
}

static uint8_t *any_bounds(trial *self, uint32_t length)
{
    uint8_t *row = any_bytes(self, length + READABLE_BEYOND);
    const uint32_t style = below(self, 3), floor = below(self, 256);
    for (uint32_t k = 0; k < length && style > 0; k++)
        row[k] = style == 1 ? row[k] % 4 : MAX(row[k], floor);
    return row;
}

/* Those beyond `count` keep their random bytes. */
static leg_span *any_legs(trial *self, uint32_t count, uint32_t places)
{
    leg_span *spans = any_bytes(self, padded_lanes(count) * sizeof *spans);
    for (uint32_t k = 0; k < count; k++) {
        spans[k].from = below(self, places);
        spans[k].to = below(self, places);
        spans[k].departure = any_time(self);
        spans[k].credit = any_time(self);
        spans[k].leeway = coarse_duration(any_distance(self));
        spans[k].full_in = coarse_duration(any_distance(self));
    }
    return spans;
}

static open_span *any_vehicles(trial *self, uint32_t count, uint32_t places)
{
    open_span *spans = any_bytes(self, padded_lanes(count) * sizeof *spans);
    for (uint32_t k = 0; k < count; k++) {
        spans[k].from = below(self, places);
        spans[k].departure = any_time(self);
    }
    return spans;
}

/* Now and then so many that a place needs all sixteen bits. */
static uint32_t any_place_count(trial *self)
{
    return below(self, 100) == 0 ? UINT16_MAX + 1 : REGION_BYTES * (1 + below(self, 5));
}

static int32_t any_unit(trial *self)
{
    return below(self, self->scale < FAR ? 5 : 1 << 16);
}

static void compare_merged_labels(trial *self)
{
    const uint32_t lanes = VECTOR_LANES * below(self, 21), hubs = 6, count = below(self, 10);
    int32_t *values = any_row(self, hubs * lanes);
    for (uint32_t l = 0; l < lanes; l++)
        values[l] = FAR;
    uint32_t start[6];
    for (uint32_t hub = 0; hub < hubs; hub++)
        start[hub] = lanes * below(self, hubs);
    label_entry *label = any_bytes(self, count * sizeof *label);
    for (uint32_t e = 0; e < count; e++) {
        label[e].hub = below(self, hubs);
        label[e].distance = any_distance(self);
    }
    int32_t *out[2];
    for (int k = 0; k < 2; k++) {
        out[k] = any_bytes(self, lanes * sizeof **out);
        self->twins[k].rows.merge_label(out[k], label, count, &(hub_rows){start, values, lanes});
    }
    assert_memory_equal(out[0], out[1], lanes * sizeof **out);
}

static void compare_reductions(trial *self)
{
    const row_kernels scalar = self->twins[0].rows, avx2 = self->twins[1].rows;
    const uint32_t lanes = VECTOR_LANES * below(self, 10);
    const int32_t *to = any_row(self, lanes), *ready = any_row(self, lanes);
    const int32_t *onward = any_row(self, lanes), lead = any_time(self);
    assert_int_equal(avx2.least_sum(to, onward, lanes), scalar.least_sum(to, onward, lanes));
    assert_int_equal(avx2.soonest_via(to, lead, ready, onward, lanes),
                     scalar.soonest_via(to, lead, ready, onward, lanes));
    const row_scale scale = {below(self, 20 << SCALE_BITS), below(self, FAR / 20)};
    int32_t *scaled[] = {any_row(self, lanes), any_row(self, lanes)};
    scalar.scale_row(scaled[0], to, scale, lanes);
    avx2.scale_row(scaled[1], to, scale, lanes);
    assert_memory_equal(scaled[0], scaled[1], lanes * sizeof *to);
}

static void compare_bounds(trial *self)
{
    const uint32_t regions = below(self, 20), length = regions * REGION_BYTES;
    const uint32_t first = REGION_BYTES * below(self, regions + 1);
    const uint8_t *rows[5], *offsets = any_bounds(self, 5);
    const offset_rows given = {rows, below(self, 2) ? offsets : NULL, 1 + below(self, 5)};
    for (uint32_t r = 0; r < given.count; r++)
        rows[r] = any_bounds(self, length);
    uint8_t *merged[2], *minima[2];
    for (int k = 0; k < 2; k++) {
        merged[k] = memset(any_bytes(self, length), 1, length);
        minima[k] = any_bytes(self, regions);
        self->twins[k].scans.merge_bounds(merged[k], &given, first, length);
        self->twins[k].scans.region_minima(minima[k], rows[0], regions);
    }
    assert_memory_equal(merged[0], merged[1], length);
    assert_memory_equal(minima[0], minima[1], regions);
}

static void compare_lists(trial *self)
{
    const uint32_t count = below(self, 200);
    const uint8_t *bounds =
        any_bounds(self, (count + REGION_BYTES - 1) / REGION_BYTES * REGION_BYTES);
    const uint8_t least = below(self, 2) * below(self, 256), most = below(self, 256);
    uint32_t *passed[2], found[2];
    for (int k = 0; k < 2; k++) {
        passed[k] = any_bytes(self, count * sizeof **passed);
        found[k] = self->twins[k].scans.list_within(passed[k], bounds, count, least, most);
    }
    assert_int_equal(found[0], found[1]);
    assert_memory_equal(passed[0], passed[1], found[0] * sizeof **passed);
}

static int32_t any_rate(trial *self)
{
    return below(self, 4) == 0 ? SIEVE_HIGHEST_RATE : (int32_t)below(self, 4);
}

static int32_t any_limit(trial *self)
{
    return below(self, 4) == 0 ? any_time(self) : FAR;
}

static pickup_sieve any_sieve(trial *self)
{
    pickup_sieve sieve = {.holds = below(self, 2)};
    *(below(self, 2) ? &sieve.early : &sieve.late) = any_distance(self);
    sieve.latest_pickup = any_limit(self);
    sieve.latest_end = any_limit(self);
    sieve.latest_arrival = any_limit(self);
    sieve.vehicle_rate = any_rate(self);
    sieve.trip_rate = any_rate(self);
    sieve_penalty *penalties[] = {&sieve.waiting, &sieve.delaying, &sieve.arriving};
    for (size_t k = 0; k < 3; k++) {
        penalties[k]->limit = any_distance(self);
        penalties[k]->rate = any_rate(self);
    }
    sieve.for_work = 3 * any_distance(self);
    sieve.for_detour = below(self, 2) ? INT32_MAX : 3 * any_distance(self);
    return sieve;
}

static void compare_sieves(trial *self)
{
    sieve_rows rows = {.lanes = VECTOR_LANES * below(self, 12)};
    rows.to = any_row(self, rows.lanes);
    rows.from = any_row(self, rows.lanes);
    rows.walk = any_row(self, rows.lanes);
    rows.rider_time = any_row(self, rows.lanes);
    rows.weighted = any_row(self, rows.lanes);
    const pickup_sieve sieve = any_sieve(self);
    uint32_t *passed[2];
    sieve_result sifted[2];
    for (int k = 0; k < 2; k++) {
        int32_t *costs = any_bytes(self, rows.lanes * sizeof *costs);
        passed[k] = any_bytes(self, rows.lanes * sizeof **passed);
        sifted[k] = self->twins[k].sift_pickups(passed[k], costs, &rows, &sieve);
    }
    assert_memory_equal(&sifted[0], &sifted[1], sizeof *sifted);
    assert_memory_equal(passed[0], passed[1], sifted[0].count * sizeof **passed);
}

static void compare_detours(trial *self)
{
    const uint32_t places = any_place_count(self), count = below(self, 70);
    const leg_span *spans = any_legs(self, padded_lanes(count), places);
    detour_test test = {.unit = any_unit(self)};
    test.row = any_bounds(self, places);
    test.now = any_time(self) / 4;
    test.pause = below(self, MIN(self->scale / 4, KARRI_MAX_RADIUS) + 1);
    test.deadline = any_time(self);
    test.work_deadline = any_time(self);
    test.onward = any_time(self);
    uint32_t *passed[2], found[2];
    for (int k = 0; k < 2; k++) {
        passed[k] = any_bytes(self, count * sizeof **passed);
        found[k] = self->twins[k].scans.scan_detours(passed[k], spans, count, &test);
    }
    assert_int_equal(found[0], found[1]);
    assert_memory_equal(passed[0], passed[1], found[0] * sizeof **passed);
}

static void compare_gaps(trial *self)
{
    const uint32_t places = any_place_count(self), count = below(self, 70);
    gap_span *spans = any_bytes(self, padded_lanes(count) * sizeof *spans);
    for (uint32_t k = 0; k < padded_lanes(count); k++) {
        spans[k].from = below(self, places);
        spans[k].to = below(self, places);
        spans[k].departure = any_time(self) / 2;
        spans[k].arrival = any_time(self) / 2;
        spans[k].slack = coarse_duration(any_distance(self));
        spans[k].credit = coarse_duration(any_distance(self));
    }
    gap_test test = {.unit = any_unit(self)};
    test.near_pickups = any_bounds(self, places);
    test.near_dropoffs = any_bounds(self, places);
    test.to_destination = any_bounds(self, places);
    test.free_from = any_time(self) / 2;
    test.earliest = any_time(self) / 2;
    test.deadline = any_distance(self);
    test.arrival_deadline = any_distance(self);
    test.pause = below(self, MIN(self->scale / 4, KARRI_MAX_RADIUS) + 1);
    test.ride = any_distance(self) / 2;
    test.budget = any_distance(self);
    test.lateness_rate = below(self, HIGHEST_LATENESS_RATE + 1);
    uint32_t *passed[2], found[2];
    int32_t *excesses[2];
    for (int k = 0; k < 2; k++) {
        passed[k] = any_bytes(self, count * sizeof **passed);
        excesses[k] = any_bytes(self, padded_lanes(count) * sizeof **excesses);
        found[k] = self->twins[k].scans.scan_gaps(passed[k], excesses[k], spans, count, &test);
    }
    assert_memory_equal(excesses[0], excesses[1], count * sizeof **excesses);
    assert_int_equal(found[0], found[1]);
    assert_memory_equal(passed[0], passed[1], found[0] * sizeof **passed);
}

static void compare_approaches(trial *self)
{
    const uint32_t places = any_place_count(self), count = below(self, 70);
    const open_span *spans = any_vehicles(self, padded_lanes(count), places);
    approach_test test = {.unit = any_unit(self)};
    test.to_row = any_bounds(self, places);
    test.now = any_time(self);
    test.farthest = any_time(self);
    test.deadline = any_time(self);
    uint32_t *passed[2], found[2];
    int32_t soonest[2];
    for (int k = 0; k < 2; k++) {
        passed[k] = any_bytes(self, count * sizeof **passed);
        found[k] = self->twins[k].scans.scan_approaches(passed[k], spans, count, &test);
        soonest[k] = self->twins[k].scans.soonest_approach(spans, count, &test);
    }
    assert_int_equal(soonest[0], soonest[1]);
    assert_int_equal(found[0], found[1]);
    assert_memory_equal(passed[0], passed[1], found[0] * sizeof **passed);
}

static void run_rounds(void (*compare)(trial *))
{
    static const int32_t scales[] = {16, 1000, FAR};
    if (!cpu_has_avx2())
        skip();
    trial self = {.twins = {kernels_choose(false), kernels_choose(true)}, .random = 1};
    assert_true(self.twins[0].rows.least_sum != self.twins[1].rows.least_sum);
    for (int round = 0; round < ROUNDS; round++) {
        self.scale = scales[round % 3];
        compare(&self);
        for (size_t k = 0; k < self.block_count; k++)
            free(self.blocks[k]);
        self.block_count = 0;
    }
}

static void avx2_agrees_on_rows(void **state)
{
    (void)state;
    run_rounds(compare_merged_labels);
    run_rounds(compare_reductions);
    run_rounds(compare_sieves);
}

static void avx2_agrees_on_bounds(void **state)
{
    (void)state;
    run_rounds(compare_bounds);
    run_rounds(compare_lists);
}

static void avx2_agrees_on_spans(void **state)
{
    (void)state;
    run_rounds(compare_detours);
    run_rounds(compare_gaps);
    run_rounds(compare_approaches);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_label_merges_to_the_least_sums),
        cmocka_unit_test(rows_reduce_to_their_best_lane),
        cmocka_unit_test(bounds_merge_without_wrapping),
        cmocka_unit_test(a_gap_is_in_excess_by_its_least_work),
        cmocka_unit_test(the_sieve_keeps_the_pickups_within_both_budgets),
        cmocka_unit_test(a_detour_passes_up_to_each_limit),
        cmocka_unit_test(an_approach_passes_up_to_each_limit),
        cmocka_unit_test(avx2_agrees_on_rows),
        cmocka_unit_test(avx2_agrees_on_bounds),
        cmocka_unit_test(avx2_agrees_on_spans),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
