/* A small town for the tests of stored state, and tools to tamper with what is stored of it. The
 * files in test/data/ were made for this network, so it must never change. */
#ifndef TEST_SUPPORT_STORED_TOWN_H
#define TEST_SUPPORT_STORED_TOWN_H

#include "test/support/failing_allocator.h"

#include <karri/files.h>
#include <karri/journeys.h>

/* A square of streets, and one more node that has no edge. */
enum { STORED_SIDE = 5, STORED_ISLAND = STORED_SIDE * STORED_SIDE, STORED_NODES };

typedef struct stored_town {
    failing_allocator memory;
    karri_network *network;
    karri_ch *ch;
    karri_timetable *timetable; /* one line, from a hub at node 4 to node 24 */
    karri_fleet *fleet;
    karri_dispatcher *dispatcher; /* with the default options and no vehicle */
    karri_error error;
    char folder[256], path[280]; /* a temporary folder, and a name in it */
} stored_town;

/* `delay` is added to the time of every street, and makes it another network. */
stored_town *stored_town_new(int32_t delay);

/* Returns false if memory leaked, or a file other than `path` was left in the folder. */
bool stored_town_free(stored_town *self);

/* Starts over with another dispatcher. `options` may be NULL. */
void stored_town_reset(stored_town *self, const karri_options *options);

/* Starts over, and plays a morning that leaves a vehicle in each state. */
void stored_town_play(stored_town *self);

/* The same with all that format 2 added: bookings, terms, loads, tags, breaks and a late ride. */
void stored_town_play_service(stored_town *self);

/* The same with all that format 3 added: traffic, a journey, a private ride, a paused vehicle, an
 * overdue report and a change that is yet to be told. The dispatcher keeps the timetable. */
void stored_town_play_live(stored_town *self);

/* Makes a few calls of every kind, and aborts if one fails for a reason that it should not have. */
void stored_town_exercise(stored_town *self);

/* For fuzzers: one town, which lasts until the program ends. */
stored_town *stored_town_shared(void);

/* For cmocka: put a new town in *state before a test, and free it after. */
int stored_town_set_up(void **state);
int stored_town_tear_down(void **state);
#define STORED_TEST(test)                                                                          \
    cmocka_unit_test_setup_teardown(test, stored_town_set_up, stored_town_tear_down)

/* Release `bytes` with free(). */
typedef struct blob {
    uint8_t *bytes;
    size_t length;
} blob;

blob blob_copy(const void *bytes, size_t length);
blob blob_read(const char *path);
blob blob_snapshot(const karri_dispatcher *dispatcher);
void blob_write(blob self, const char *path);

/* Where the content of a section starts. */
size_t blob_find_section(blob self, const char *tag);

/* Sets the stored length and both checksums to fit, as a forger would. */
void blob_seal(blob self);

#endif
