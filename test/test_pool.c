/* The pool for a fleet's small blocks, in front of an allocator that counts. */
#include "lib/base/pool.h"
#include "test/support/failing_allocator.h"
#include "test/support/sample_graph.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

enum { POOL_BYTES = 1 << 21, OWN_BLOCKS = 2 };

static void a_released_block_is_reused_and_a_large_one_is_the_parents(void **state)
{
    (void)state;
    failing_allocator parent;
    failing_allocator_init(&parent);
    karri_allocator memory = parent.allocator;
    pool_open(&memory, POOL_BYTES);
    void *small = memory_allocate(&memory, 100, 1);
    memory_release(&memory, small);
    assert_ptr_equal(memory_allocate(&memory, 128, 1), small);
    assert_int_equal(parent.live_blocks, OWN_BLOCKS);
    void *large = memory_allocate(&memory, (1 << 20) + 1, 1);
    assert_int_equal(parent.live_blocks, OWN_BLOCKS + 1);
    void *sparse = memory_allocate(pool_parent(&memory), 100, 1);
    assert_int_equal(parent.live_blocks, OWN_BLOCKS + 2);
    assert_ptr_equal(pool_parent(&parent.allocator), &parent.allocator);
    memory_release(pool_parent(&memory), sparse);
    memory_release(&memory, large);
    memory_release(&memory, small);
    pool_close(&memory);
    assert_int_equal(parent.live_blocks, 0);
}

static void blocks_never_overlap_also_once_the_pool_is_full(void **state)
{
    (void)state;
    enum { HELD = 200, ROUNDS = 3000 };
    failing_allocator parent;
    failing_allocator_init(&parent);
    karri_allocator memory = parent.allocator;
    pool_open(&memory, POOL_BYTES);
    uint8_t *blocks[HELD] = {0};
    size_t sizes[HELD] = {0}, most_of_parent = 0;
    uint64_t random = 1;
    for (size_t round = 0; round < ROUNDS + HELD; round++) {
        const size_t k = round < ROUNDS ? sample_below(&random, HELD) : round - ROUNDS;
        size_t intact = 0;
        while (intact < sizes[k] && blocks[k][intact] == k)
            intact++;
        assert_int_equal(intact, sizes[k]);
        memory_release(&memory, blocks[k]);
        if (round >= ROUNDS)
            continue;
        sizes[k] = 1 + sample_below(&random, 1U << sample_below(&random, 18));
        blocks[k] = memset(memory_allocate(&memory, sizes[k], 1), (int)k, sizes[k]);
        most_of_parent = parent.live_blocks > most_of_parent ? parent.live_blocks : most_of_parent;
    }
    assert_true(most_of_parent > OWN_BLOCKS);
    pool_close(&memory);
    assert_int_equal(parent.live_blocks, 0);
}

static void without_memory_for_a_pool_the_parent_serves(void **state)
{
    (void)state;
    for (long successes = 0; successes < OWN_BLOCKS; successes++) {
        failing_allocator parent;
        failing_allocator_init(&parent);
        karri_allocator memory = parent.allocator;
        failing_allocator_arm(&parent, successes, false);
        pool_open(&memory, POOL_BYTES);
        assert_ptr_equal(memory.context, parent.allocator.context);
        pool_close(&memory);
        assert_int_equal(parent.live_blocks, 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_released_block_is_reused_and_a_large_one_is_the_parents),
        cmocka_unit_test(blocks_never_overlap_also_once_the_pool_is_full),
        cmocka_unit_test(without_memory_for_a_pool_the_parent_serves),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
