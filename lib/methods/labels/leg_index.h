/* Every leg on which someone could still board, as a span: two cells, a departure and a leeway. */
#ifndef LIB_METHODS_LABELS_LEG_INDEX_H
#define LIB_METHODS_LABELS_LEG_INDEX_H

#include "lib/insert/search.h"
#include "lib/methods/labels/span_list.h"

typedef struct indexed_legs {
    ARRAY(uint32_t) positions; /* of each leg of the plan in the list, or NO_SLOT */
    uint32_t plan, passed;
} indexed_legs;

/* Empty when zeroed. */
typedef struct leg_index {
    span_list list;
    ARRAY(indexed_legs) vehicles; /* by slot */
} leg_index;

/* The stop at which an indexed leg starts, by its place in the route now. */
static inline uint32_t leg_place(const route *vehicle, const span_owner *whose)
{
    return whose->leg - vehicle->stops_passed;
}

/* `anew` rewrites the spans even if the plan is the same. */
bool leg_index_update(leg_index *self, const search *owner, karri_time epoch, uint32_t slot,
                      bool anew);
void leg_index_free(leg_index *self, const karri_allocator *memory);

/* Lets a first leg's span start where its vehicle was last seen, which tightens its bounds. */
void leg_index_note_sighting(leg_index *self, const search *owner, karri_time epoch, uint32_t at);

/* The scan's second deadline, for a cost of `ceiling`. */
int32_t leg_index_graced_deadline(const search *owner, karri_time epoch, karri_cost ceiling);

#endif
