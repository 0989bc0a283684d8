/* What every policy works with: a fleet, its index, and the calling thread's search. A policy puts
 * the two together that the library is made of: searches, which only read, and transactions. */
#ifndef LIB_POLICY_ENGINE_H
#define LIB_POLICY_ENGINE_H

#include "lib/fleet/edits.h"
#include "lib/insert/search.h"

typedef struct engine {
    karri_fleet *fleet;
    fleet_index *index;
    search *search;
    struct territory *territory;      /* NULL until the fleet is first rebalanced */
    struct journey_planner *journeys; /* NULL without a timetable */
} engine;

/* Leaves the fleet as it is, and so the index empty. On failure `self` is zeroed. */
bool engine_init(engine *self, karri_fleet *fleet, const karri_ch *ch, const model_rules *rules,
                 const search_settings *settings, profile *timing);
void engine_free(engine *self);

/* Takes over from an engine that is about to be freed what still holds for this one's network. */
void engine_inherit(engine *self, engine *old);

static inline editor engine_editor(const engine *self, karri_error *error)
{
    return (editor){self->fleet, self->search->queries[KARRI_DRIVE], error};
}

/* After an edit or a step of the clock: updates the index at once if that is quick, so that the
 * next request does not pay for it. Whatever fails is tried again before the next search. */
void engine_catch_up(engine *self);

/* Runs a prepared search on the fleet as it stands, open transactions included. If the trip's
 * filter is soft and no ride passes it, any vehicle will do. False if memory runs out. */
bool engine_search(engine *self, search *worker);

/* Searches for the cheapest place of a ride that is in no route, at its own meeting points and
 * within its promises. The result is in the engine's search. */
bool engine_search_ride(engine *self, const ride *placed);

/* Puts a ride where a search has found a place for it, within an open transaction. */
static inline karri_status engine_place(engine *self, const candidate *found, const ride *placed,
                                        karri_error *error)
{
    return edit_insert_ride(engine_editor(self, error), found->slot, &found->where, *placed);
}

#endif
