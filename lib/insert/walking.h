/* The option of walking all the way. The query is dear, so it runs only if walking can win. */
#ifndef LIB_INSERT_WALKING_H
#define LIB_INSERT_WALKING_H

#include "lib/insert/search.h"

/* Before the rides: offers a walk that beats a taxi at the door, whose cost then prunes them all.
 * Returns whether it did. */
bool try_short_walk(search *self);

/* After the rides: offers the walk if it costs no more than the best. */
void try_walk(search *self);

#endif
