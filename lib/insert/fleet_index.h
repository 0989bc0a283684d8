/* All that is derived from a fleet in order to search it: a method's index, a roster of tags
 * and room, and where driving vehicles were last found. One thread brings it up to date, and then
 * any number may search. None of it affects a decision, so a snapshot leaves it out. */
#ifndef LIB_INSERT_FLEET_INDEX_H
#define LIB_INSERT_FLEET_INDEX_H

#include "lib/fleet/fleet.h"
#include "lib/hierarchy/prepared.h"
#include "lib/insert/method.h"
#include "lib/insert/profile.h"
#include "lib/insert/roster.h"
#include "simd/kernels.h"

/* How to search, as in karri_options. */
typedef struct search_settings {
    const method *method;
    bool is_baseline; /* LOUD */
    bool uses_avx2;
    uint32_t pals, dals, buckets;
    uint32_t elliptic_bundle, pd_bundle, pals_bundle, dals_bundle;
    uint32_t threads, cache_kilobytes;
} search_settings;

/* Where a vehicle was found on the leg between these two ends. */
typedef struct cached_position {
    anchor leg_start, found;
    uint32_t leg_end;
    uint32_t slot;
} cached_position;

struct fleet_index {
    const karri_allocator *memory;
    const karri_fleet *fleet;
    const karri_ch *ch;
    model_rules rules;
    search_settings settings;
    kernels kernels;
    profile upkeep; /* the work of its updates, whichever thread makes them */

    void *of_method;
    /* The index may leave out what cannot take a stop this short. It is that of the rules until a
     * request brings a shorter one, and 0 from then on. */
    karri_time least_stop_time;
    ARRAY(cached_position) positions; /* by slot */
    roster roster;
};

/* NULL if memory runs out. It is empty until fleet_index_log_all() and an update. */
fleet_index *fleet_index_new(const karri_fleet *fleet, const karri_ch *ch, const model_rules *rules,
                             const search_settings *settings);
void fleet_index_free(fleet_index *self);

/* Logs every vehicle as wholly changed. */
void fleet_index_log_all(karri_fleet *fleet);

/* Works off the fleet's log of changes, so that it can be searched for stops of this length.
 * Returns false if memory runs out; what is left stays in the log. */
bool fleet_index_update(fleet_index *self, karri_fleet *fleet, karri_time stop_time);

/* Takes note of where a search found a vehicle, which tightens later bounds. */
void fleet_index_note_position(fleet_index *self, karri_fleet *fleet, cached_position seen);

/* As leg_start(), but for a driving vehicle the latest place where it was found. */
static inline anchor fleet_index_leg_start(const fleet_index *self, uint32_t slot, uint32_t k,
                                           karri_time now)
{
    const route *vehicle = fleet_route(self->fleet, slot);
    const anchor start = leg_start(vehicle, k, now);
    if (start.time >= now)
        return start;
    const cached_position *known = &self->positions.items[slot];
    const bool same_leg = known->found.time > start.time && known->leg_start.time == start.time &&
                          known->leg_start.vertex == start.vertex &&
                          known->leg_end == next_target(vehicle);
    return same_leg ? known->found : start;
}

#endif
