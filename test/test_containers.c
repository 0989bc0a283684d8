/* The heap, the sort, the id map and the timers, each against a model made of a plain array. */
#include "ch/base/heap.h"
#include "ch/base/sort.h"
#include "lib/fleet/id_map.h"
#include "lib/fleet/timers.h"
#include "test/support/failing_allocator.h"
#include "test/support/sample_graph.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

enum { STEPS = 20000, SLOTS = 150 };

#define ABSENT INT64_MAX

/* Filling and draining by turns takes a container through all of its sizes. */
static bool should_add(uint64_t *random, uint32_t step)
{
    return sample_below(random, 10) < (step / 1000 % 2 == 0 ? 9 : 2);
}

/* The first slot with the least key. */
static uint32_t least_slot(const int64_t keys[SLOTS])
{
    uint32_t least = 0;
    for (uint32_t slot = 1; slot < SLOTS; slot++)
        least = keys[slot] < keys[least] ? slot : least;
    return least;
}

static void empty_model(int64_t keys[SLOTS])
{
    for (uint32_t slot = 0; slot < SLOTS; slot++)
        keys[slot] = ABSENT;
}

static void the_heap_gives_the_least_key_then_the_least_id(void **state)
{
    (void)state;
    static const int32_t keys[] = {INT32_MIN, -70000, -1, 0, 1, 2, 3, 50, UNREACHED, INT32_MAX};
    const karri_allocator memory = memory_default();
    heap queue;
    assert_true(heap_init(&queue, &memory, SLOTS));
    int64_t model[SLOTS];
    empty_model(model);
    uint64_t random = 1;
    for (uint32_t step = 0; step < STEPS; step++) {
        const uint32_t id = sample_below(&random, SLOTS), least = least_slot(model);
        assert_int_equal(queue.count == 0, model[least] == ABSENT);
        if (step % 4000 == 500) {
            heap_clear(&queue);
            empty_model(model);
        } else if (should_add(&random, step)) {
            model[id] = keys[sample_below(&random, sizeof keys / sizeof *keys)];
            heap_set(&queue, id, model[id]);
        } else if (queue.count > 0) {
            assert_int_equal(heap_min_key(&queue), model[least]);
            assert_int_equal(heap_pop(&queue), least);
            model[least] = ABSENT;
        }
    }
    heap_free(&queue, &memory);
}

typedef struct record {
    uint32_t key, origin;
    size_t *comparisons;
} record;

static bool record_less(const record *a, const record *b)
{
    ++*a->comparisons;
    return a->key < b->key;
}

DEFINE_SORT(sort_records, record, record_less)

enum { RANDOM, TIED, RISING, FALLING, PEAKED, PATTERNS, MOST_RECORDS = 4096 };

/* Returns the number of comparisons. */
static size_t check_sort(uint32_t count, int pattern)
{
    static uint32_t keys[MOST_RECORDS];
    record *records = calloc(MAX(count, 1), sizeof *records);
    assert_non_null(records);
    uint64_t random = count;
    size_t comparisons = 0;
    for (uint32_t k = 0; k < count; k++) {
        const uint32_t any = sample_below(&random, 1000000);
        keys[k] = (uint32_t[PATTERNS]){any, any % 3, k, count - k, MIN(k, count - k)}[pattern];
        records[k] = (record){keys[k], k, &comparisons};
    }
    sort_records(records, count);
    for (uint32_t k = 0; k < count; k++) {
        assert_true(k == 0 || records[k - 1].key <= records[k].key);
        assert_int_equal(records[k].key, keys[records[k].origin]);
        keys[records[k].origin] = UINT32_MAX; /* so that none comes twice */
    }
    free(records);
    return comparisons;
}

static void the_sort_orders_any_pattern_in_n_log_n(void **state)
{
    (void)state;
    const size_t log_of_most = 12;
    for (int pattern = 0; pattern < PATTERNS; pattern++) {
        for (uint32_t count = 0; count < 4 * SORT_SHORT_RUN; count++)
            check_sort(count, pattern);
        assert_true(check_sort(MOST_RECORDS, pattern) < 3 * log_of_most * MOST_RECORDS);
    }
}

/* Ids as hosts make them: counted up from 0, down from the top, or in the high bits. */
static karri_id id_of(uint32_t index)
{
    const karri_id number = index / 3;
    return (karri_id[]){number, UINT64_MAX - number, (number + 1) << 48}[index % 3];
}

/* Every growth fails once first, which must change nothing. */
static void reserve_id(id_map *map, failing_allocator *counted)
{
    failing_allocator_arm(counted, 0, false);
    const bool reserved = id_map_reserve(map, &counted->allocator, 1);
    assert_int_equal(failing_allocator_disarm(counted), !reserved);
    assert_true(id_map_reserve(map, &counted->allocator, 1));
}

static void check_id_map(uint32_t id_count)
{
    failing_allocator counted;
    failing_allocator_init(&counted);
    id_map map = {0};
    int64_t model[SLOTS];
    empty_model(model);
    uint64_t random = id_count;
    for (uint32_t step = 0; step < STEPS / 4; step++) {
        /* A window that slides over the ids, so that a small map sees many of them. */
        const uint32_t index = (step / 40 + sample_below(&random, id_count)) % SLOTS;
        const uint32_t left = (step / 40 + SLOTS - 1) % SLOTS;
        const bool adds = should_add(&random, step);
        const uint32_t gone = model[left] != ABSENT ? left : index;
        if (adds && model[index] == ABSENT && gone == index) {
            reserve_id(&map, &counted);
            id_map_add(&map, id_of(index), step);
            model[index] = step;
        } else if (model[gone] != ABSENT) {
            id_map_remove(&map, id_of(gone));
            model[gone] = ABSENT;
        }
        for (uint32_t k = 0; k < SLOTS; k++)
            assert_int_equal(id_map_find(&map, id_of(k)), model[k] == ABSENT ? NO_SLOT : model[k]);
    }
    assert_true(map.capacity <= 4 * (size_t)id_count + 16);
    id_map_free(&map, &counted.allocator);
    assert_int_equal(counted.live_blocks, 0);
}

static void the_id_map_finds_what_is_live_and_keeps_no_more(void **state)
{
    (void)state;
    assert_int_equal(id_map_find(&(id_map){0}, 0), NO_SLOT);
    for (uint32_t id_count = 12; id_count < SLOTS; id_count *= 2)
        check_id_map(id_count);
}

/* The model is indexed by vehicle number, whose order is not that of the slots. */
static timer timer_for(uint32_t number, karri_time time)
{
    return (timer){time, number, number ^ 1};
}

static void check_due(const timers *clock, const int64_t model[SLOTS])
{
    const uint32_t number = least_slot(model);
    if (model[number] == ABSENT) {
        assert_null(timers_due(clock, KARRI_MAX_TIME));
        return;
    }
    const timer expected = timer_for(number, model[number]);
    assert_null(timers_due(clock, expected.time - 1));
    const timer *due = timers_due(clock, expected.time);
    assert_non_null(due);
    assert_memory_equal(due, &expected, sizeof expected);
}

/* Also a list that is cut short names only slots that are due, each once. */
static void check_list(const timers *clock, const int64_t model[SLOTS], karri_time time,
                       size_t most)
{
    uint32_t slots[SLOTS];
    bool was_listed[SLOTS] = {false};
    size_t due = 0;
    for (uint32_t number = 0; number < SLOTS; number++)
        due += model[number] <= time;
    const size_t count = timers_list_due(clock, time, slots, most);
    assert_int_equal(count, MIN(due, most + 1));
    for (size_t k = 0; k < MIN(count, most); k++) {
        assert_true(model[slots[k] ^ 1] <= time && !was_listed[slots[k]]);
        was_listed[slots[k]] = true;
    }
}

static void timers_are_due_by_time_then_vehicle_number(void **state)
{
    (void)state;
    const karri_allocator memory = memory_default();
    timers clock = {0};
    int64_t model[SLOTS];
    empty_model(model);
    uint64_t random = 1;
    for (uint32_t step = 0; step < STEPS; step++) {
        const uint32_t slots = MIN(2 + step / 8 * 2, SLOTS);
        assert_true(timers_reserve(&clock, &memory, slots));
        uint32_t number = sample_below(&random, slots);
        karri_time time = KARRI_NEVER;
        if (should_add(&random, step))
            time = sample_below(&random, 30) * (KARRI_MAX_TIME / 32);
        else if (step % 2 == 0)
            number = least_slot(model);
        timers_set(&clock, timer_for(number, time));
        model[number] = time;
        check_due(&clock, model);
        check_list(&clock, model, step % 8 * (KARRI_MAX_TIME / 32), step % 13);
    }
    timers_free(&clock, &memory);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_heap_gives_the_least_key_then_the_least_id),
        cmocka_unit_test(the_sort_orders_any_pattern_in_n_log_n),
        cmocka_unit_test(the_id_map_finds_what_is_live_and_keeps_no_more),
        cmocka_unit_test(timers_are_due_by_time_then_vehicle_number),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
