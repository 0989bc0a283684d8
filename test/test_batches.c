/* karri_insert_requests() against single calls, on days too long for the oracle. ThreadSanitizer
 * shows that its threads only read what they share. */
#include "test/support/awkward.h"
#include "test/support/scene.h"
#include "test/support/stored_town.h"
#include "test/support/worker.h"

#include <pthread.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { VEHICLES = 24, REQUESTS = 300, SPOILT = 217 };

typedef struct day {
    awkward maker; /* of the fleet */
    town *town;
    karri_options options;
    karri_request requests[REQUESTS];
} day;

typedef struct run {
    karri_fleet *fleet;
    karri_dispatcher *dispatcher;
    karri_decision decisions[REQUESTS];
} run;

static void make_day(day *self, uint64_t seed)
{
    awkward maker = awkward_new((dice){.state = seed});
    self->town = town_prepare(awkward_grid(&maker, 8, 7), 0);
    self->options = with_search(awkward_options(&maker), search_for_seed(seed));
    self->options.flags |= KARRI_EVENTS | KARRI_RIDE_EVENTS | KARRI_ROUTE_EVENTS;
    karri_time time = 0;
    for (karri_id id = 0; id < REQUESTS; id++) {
        time += one_in(&maker.dice, 2) ? awkward_time(&maker, 2) : 0;
        self->requests[id] = awkward_request(&maker, self->town, id, time);
        self->requests[id].vehicle = id % VEHICLES;
    }
    self->maker = maker;
}

static void start_run(run *self, const day *given, uint32_t threads,
                      const karri_allocator *allocator)
{
    awkward maker = given->maker;
    karri_options options = given->options;
    options.threads = threads;
    memset(self, 0, sizeof *self);
    for (size_t index = 0; index < REQUESTS; index++)
        self->decisions[index].size = sizeof(karri_decision);
    assert_int_equal(karri_fleet_new(&self->fleet, given->town->network, allocator, NULL),
                     KARRI_OK);
    assert_int_equal(
        karri_dispatcher_new(&self->dispatcher, given->town->ch, self->fleet, &options, NULL),
        KARRI_OK);
    for (karri_id id = 0; id < VEHICLES; id++) {
        karri_vehicle vehicle = awkward_vehicle(&maker, given->town, id, 0);
        karri_break rest = awkward_break(&maker, given->town, &vehicle, 0);
        assert_int_equal(karri_fleet_add_vehicle(self->fleet, &vehicle, NULL), KARRI_OK);
        if (maker.service)
            karri_add_break(self->dispatcher, &rest, NULL); /* if it fits */
    }
}

static void end_run(run *self)
{
    karri_dispatcher_free(self->dispatcher);
    karri_fleet_free(self->fleet);
}

static void run_singly(run *self, const day *given, size_t count)
{
    start_run(self, given, 1, NULL);
    for (size_t index = 0; index < count; index++)
        assert_int_equal(karri_insert_request(self->dispatcher, &given->requests[index],
                                              &self->decisions[index], NULL),
                         KARRI_OK);
}

/* A snapshot holds the clock, every route and every event. */
static void assert_same_run(const run *given, const run *expected, size_t count)
{
    for (size_t index = 0; index < count; index++)
        assert_memory_equal(&given->decisions[index], &expected->decisions[index],
                            sizeof(karri_decision));
    blob one = blob_snapshot(given->dispatcher);
    blob other = blob_snapshot(expected->dispatcher);
    assert_int_equal(one.length, other.length);
    assert_memory_equal(one.bytes, other.bytes, one.length);
    free(one.bytes);
    free(other.bytes);
}

static karri_status insert_from(run *self, const day *given, size_t *next, size_t count,
                                karri_error *error)
{
    size_t decided = SIZE_MAX;
    karri_status status = karri_insert_requests(self->dispatcher, &given->requests[*next], count,
                                                &self->decisions[*next], &decided, error);
    assert_true(status == KARRI_OK ? decided == count : decided < count);
    *next += decided;
    return status;
}

static const uint32_t thread_counts[] = {1, 2, 8};

static void any_number_of_threads_decides_as_single_calls_do(void **state)
{
    (void)state;
    static const size_t batches[] = {0, 1, 7, 92, REQUESTS - 100};
    day given;
    run single;
    run batched;
    for (uint64_t seed = 0; seed < seed_count(12); seed++) {
        make_day(&given, seed);
        run_singly(&single, &given, REQUESTS);
        for (size_t index = 0; index < 3; index++) {
            start_run(&batched, &given, thread_counts[index], NULL);
            for (size_t next = 0, batch = 0; next < REQUESTS; batch++)
                assert_int_equal(insert_from(&batched, &given, &next, batches[batch], NULL),
                                 KARRI_OK);
            assert_same_run(&batched, &single, REQUESTS);
            end_run(&batched);
        }
        end_run(&single);
        town_free(given.town);
    }
}

/* Spoils one request in the way that deserves this status. */
static void spoil(day *given, const run *before, karri_status status)
{
    karri_request *request = &given->requests[SPOILT];
    if (status == KARRI_ERR_INVALID)
        request->origin = KARRI_NO_NODE;
    if (status == KARRI_ERR_CLOCK)
        request->time = request[-1].time - 1;
    for (size_t index = 0; index < SPOILT && status == KARRI_ERR_DUPLICATE; index++)
        if (before->decisions[index].dropoff_time > request->time)
            request->id = index;
}

static void an_error_names_its_request_and_stops_the_rest(void **state)
{
    (void)state;
    static const karri_status statuses[] = {KARRI_ERR_INVALID, KARRI_ERR_CLOCK,
                                            KARRI_ERR_DUPLICATE};
    day given;
    run single;
    run batched;
    for (size_t kind = 0; kind < 9; kind++) {
        make_day(&given, 0);
        run_singly(&single, &given, SPOILT);
        spoil(&given, &single, statuses[kind % 3]);
        start_run(&batched, &given, thread_counts[kind / 3], NULL);
        karri_error error = {.size = sizeof error};
        size_t next = 0;
        assert_int_equal(insert_from(&batched, &given, &next, REQUESTS, &error),
                         statuses[kind % 3]);
        assert_int_equal(next, SPOILT);
        assert_non_null(strstr(error.message, "217"));
        assert_same_run(&batched, &single, SPOILT);
        end_run(&batched);
        end_run(&single);
        town_free(given.town);
    }
}

static void a_batch_that_runs_out_of_memory_can_be_resumed(void **state)
{
    (void)state;
    enum { COUNT = 40 };
    day given;
    run single;
    run batched;
    make_day(&given, 0);
    run_singly(&single, &given, COUNT);
    long successes = 0;
    for (bool failed = true; failed; successes++) {
        failing_allocator memory;
        failing_allocator_init(&memory);
        start_run(&batched, &given, 2, &memory.allocator);
        failing_allocator_arm(&memory, successes, false);
        size_t next = 0;
        karri_status status = insert_from(&batched, &given, &next, COUNT, NULL);
        failed = failing_allocator_disarm(&memory);
        if (failed && status == KARRI_ERR_NOMEM)
            status = insert_from(&batched, &given, &next, COUNT - next, NULL);
        assert_int_equal(status, KARRI_OK);
        assert_same_run(&batched, &single, COUNT);
        end_run(&batched);
        assert_int_equal(memory.live_blocks, 0);
    }
    assert_true(successes > 10);
    end_run(&single);
    town_free(given.town);
}

/* Neither ThreadSanitizer nor QEMU lets a forked child of a process with threads start one. */
#if defined(__SANITIZE_THREAD__) || defined(UNDER_QEMU)
#define CHILD_MAY_START_THREADS 0
#elif defined(__has_feature)
#define CHILD_MAY_START_THREADS (!__has_feature(thread_sanitizer))
#else
#define CHILD_MAY_START_THREADS 1
#endif

/* Decides the requests from `next` up to `end` in a child, which then frees its dispatcher. */
static void assert_child_goes_on(run *batched, const run *single, const day *given, size_t next,
                                 size_t end)
{
    const pid_t child = fork();
    if (child == 0) {
        alarm(20);
        const bool same =
            insert_from(batched, given, &next, end - next, NULL) == KARRI_OK &&
            memcmp(batched->decisions, single->decisions, end * sizeof(karri_decision)) == 0;
        end_run(batched);
        _exit(!same);
    }
    int status = -1;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
}

static void a_forked_child_can_use_and_free_a_dispatcher(void **state)
{
    (void)state;
    day given;
    run single;
    run batched;
    make_day(&given, 0);
    run_singly(&single, &given, REQUESTS);
    start_run(&batched, &given, 2, NULL);
    size_t next = 0;
    assert_int_equal(insert_from(&batched, &given, &next, 100, NULL), KARRI_OK);
    assert_child_goes_on(&batched, &single, &given, next, next);
    if (CHILD_MAY_START_THREADS)
        assert_child_goes_on(&batched, &single, &given, next, REQUESTS);
    assert_int_equal(insert_from(&batched, &given, &next, REQUESTS - next, NULL), KARRI_OK);
    assert_same_run(&batched, &single, REQUESTS);
    end_run(&batched);
    end_run(&single);
    town_free(given.town);
}

enum { DECIDED = REQUESTS / 2, SEARCHED = REQUESTS - DECIDED };

/* One worker's search for the rest of a day's requests. */
typedef struct errand {
    const day *given;
    const karri_dispatcher *dispatcher;
    worker_find found[SEARCHED];
    bool done;
} errand;

static void *run_errand(void *argument)
{
    errand *self = argument;
    self->done =
        worker_search(self->dispatcher, &self->given->requests[DECIDED], SEARCHED, self->found);
    return NULL;
}

/* Returns how many of the finds are rides. */
static size_t assert_same_finds(const errand *given, const errand *expected)
{
    size_t rides = 0;
    assert_true(given->done && expected->done);
    for (size_t index = 0; index < SEARCHED; index++) {
        assert_int_equal(given->found[index].cost, expected->found[index].cost);
        assert_int_equal(given->found[index].slot, expected->found[index].slot);
        rides += given->found[index].is_ride;
    }
    return rides;
}

static void two_workers_search_one_fleet_at_once_and_find_what_one_finds(void **state)
{
    (void)state;
    day given;
    run morning;
    size_t rides = 0;
    for (uint64_t seed = 0; seed < seed_count(12); seed++) {
        make_day(&given, seed);
        run_singly(&morning, &given, DECIDED);
        assert_true(worker_ready_fleet(morning.dispatcher));
        errand alone = {.given = &given, .dispatcher = morning.dispatcher};
        errand first = alone;
        errand second = alone;
        pthread_t thread;
        assert_int_equal(pthread_create(&thread, NULL, run_errand, &first), 0);
        run_errand(&second);
        assert_int_equal(pthread_join(thread, NULL), 0);
        run_errand(&alone);
        rides += assert_same_finds(&first, &alone) + assert_same_finds(&second, &alone);
        end_run(&morning);
        town_free(given.town);
    }
    assert_true(rides > SEARCHED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_number_of_threads_decides_as_single_calls_do),
        cmocka_unit_test(an_error_names_its_request_and_stops_the_rest),
        cmocka_unit_test(a_batch_that_runs_out_of_memory_can_be_resumed),
        cmocka_unit_test(a_forked_child_can_use_and_free_a_dispatcher),
        cmocka_unit_test(two_workers_search_one_fleet_at_once_and_find_what_one_finds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
