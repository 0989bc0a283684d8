/* Loading ahead for a request that is yet to be prepared. What search_prepare() reads is a chain of
 * cache misses, each of which tells where the next lies. Every step here follows one link, so other
 * work should come between them. They take a checked request, and change no result. */
#ifndef LIB_INSERT_FORESIGHT_H
#define LIB_INSERT_FORESIGHT_H

#include "lib/insert/search.h"

void foresee_nodes(const search *self, const karri_request *request);
void foresee_ends(const search *self, const karri_request *request);
void foresee_paths(const search *self, const karri_request *request);

/* This step is work of its own: it finds the meeting points, and leaves them in the cache. */
void foresee_points(search *self, const karri_request *request);
void foresee_labels(search *self, const karri_request *request);

#endif
