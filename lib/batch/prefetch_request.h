/* Loading ahead for a request that is yet to be prepared. What search_prepare() reads is a chain of
 * cache misses, each of which tells where the next lies. Every step here follows one link, so other
 * work should come between them. They take a checked request, and change no result. */
#ifndef LIB_BATCH_PREFETCH_REQUEST_H
#define LIB_BATCH_PREFETCH_REQUEST_H

#include "lib/insert/search.h"

/* In order, they start loading: which vertices its nodes are; where the paths around those lie; the
 * paths, or the cached points. */
void prefetch_request_nodes(const search *self, const karri_request *request);
void prefetch_request_ends(const search *self, const karri_request *request);
void prefetch_request_paths(const search *self, const karri_request *request);

/* Finds the meeting points, leaves them in the cache, and starts loading where their labels lie.
 * True if it is then sure that only a lack of memory can make search_prepare() fail. */
bool prefetch_request_points(search *self, const karri_request *request);

/* Starts loading the first labels. */
void prefetch_request_labels(const search *self, const karri_request *request);

#endif
