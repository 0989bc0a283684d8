/* Which vehicles have which tags and how much room, turned round: each bit of those fields has a
 * column, with a bit for each slot. So the vehicles that suit a trip are found 64 at a time, and
 * with no look at any route. */
#ifndef LIB_INSERT_ROSTER_H
#define LIB_INSERT_ROSTER_H

#include "lib/plan/route.h"

/* Slots past its words are not in it. */
typedef ARRAY(uint64_t) slot_set;

typedef struct equipment {
    load capacity;
    uint64_t tags;
} equipment;

enum { TAG_BITS = 64, AMOUNT_BITS = 16 };

/* Empty when zeroed. A column that no vehicle is in takes no memory. */
typedef struct roster {
    ARRAY(equipment) listed; /* by slot; all 0 for a vehicle that takes no rider */
    slot_set tags[TAG_BITS], room[LOAD_LANES][AMOUNT_BITS];
    uint16_t fewest_seats; /* of any vehicle that was ever listed */
} roster;

void roster_free(roster *self, const karri_allocator *memory);

/* For a slot that may be new, changed or free. False if memory runs out, which changes nothing. */
bool roster_update(roster *self, const karri_allocator *memory, uint32_t slot,
                   const route *vehicle);

/* Whether some vehicle may lack the tags or the room. */
static inline bool roster_may_exclude(const roster *self, const vehicle_filter *filter, load amount)
{
    return filter->all_tags != 0 || filter->any_tags != 0 ||
           !load_fits(amount, (load){.of = {self->fewest_seats}});
}

/* Sets `out` to the vehicles that have both. False if memory runs out. */
bool roster_select(const roster *self, const karri_allocator *memory, const vehicle_filter *filter,
                   load amount, slot_set *out);

/* For a set with a word for every slot. */
static inline bool slot_set_has(const slot_set *self, uint32_t slot)
{
    return self->items[slot / 64] >> slot % 64 & 1;
}

#endif
