/* A search of its own on a dispatcher's fleet, which no public call gives. It is apart from the
 * tests since the library's private names clash with the oracle's. */
#ifndef TEST_SUPPORT_WORKER_H
#define TEST_SUPPORT_WORKER_H

#include <karri/karri.h>
#include <stdbool.h>

typedef struct worker_find {
    karri_cost cost;
    uint32_t slot;
    bool is_ride;
} worker_find;

/* Makes the fleet ready to be searched for any request. */
bool worker_ready_fleet(karri_dispatcher *dispatcher);

/* Searches for each request as if it were made now, and changes nothing. False on any error. */
bool worker_search(const karri_dispatcher *dispatcher, const karri_request *requests, size_t count,
                   worker_find *found);

#endif
