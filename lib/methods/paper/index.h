/* The index of the paper's methods: buckets for the legs and for the last stops. A gap is a leg
 * like any other, with a wide ellipse. */
#ifndef LIB_METHODS_PAPER_INDEX_H
#define LIB_METHODS_PAPER_INDEX_H

#include "lib/methods/paper/last_stop_buckets.h"
#include "lib/methods/paper/leg_buckets.h"

/* A vehicle on a move, and until when it is where it was entered. */
typedef struct entered_move {
    karri_time holds_until;
    uint32_t slot;
} entered_move;

typedef struct paper_index {
    const fleet_index *owner;
    climber climber;
    leg_buckets legs;
    last_stop_buckets last_stops;
    ARRAY(entered_move) moves;
    ARRAY(uint32_t) move_after; /* by slot: its place in `moves` plus one, or 0 */
} paper_index;

/* The settings with the last-stop searches and LOUD's choices filled in. */
search_settings paper_choices(search_settings given);

/* How many of the two last-stop phases use a strategy. */
int phases_using(const search_settings *choices, uint32_t strategy);

/* As in `method`. */
void *paper_index_new(fleet_index *owner);
void paper_index_free(void *index);
bool paper_index_update(void *index, uint32_t slot);
bool paper_index_follow_clock(void *index);

#endif
