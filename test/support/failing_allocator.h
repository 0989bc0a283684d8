/* An allocator that counts what is live, and fails the allocation that a test chooses. */
#ifndef TEST_SUPPORT_FAILING_ALLOCATOR_H
#define TEST_SUPPORT_FAILING_ALLOCATOR_H

#include <karri/karri.h>
#include <pthread.h>
#include <stdbool.h>

typedef struct failing_allocator {
    karri_allocator allocator; /* pass this one to the library */
    size_t live_blocks, live_bytes, peak_bytes;
    long countdown; /* allocations left before a failure; negative for never */
    bool lasting;   /* whether all later ones fail too */
    bool failed;
    pthread_mutex_t lock; /* a dispatcher's threads share it */
} failing_allocator;

/* The allocator points back at `self`, which must therefore stay where it is. */
void failing_allocator_init(failing_allocator *self);

/* Lets `successes` allocations through and fails the next. */
void failing_allocator_arm(failing_allocator *self, long successes, bool lasting);

/* Stops failing, and says whether an allocation failed since it was armed. */
bool failing_allocator_disarm(failing_allocator *self);

#endif
