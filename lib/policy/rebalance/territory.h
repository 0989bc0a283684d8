/* What rebalancing keeps from call to call: the zones, and which of them a vehicle can serve from
 * which. All of that is in lengths of the host's own network. Traffic and new driving times only
 * change the pace at which those are driven. */
#ifndef LIB_POLICY_REBALANCE_TERRITORY_H
#define LIB_POLICY_REBALANCE_TERRITORY_H

#include "lib/fleet/fleet.h"
#include "lib/plan/rules.h"
#include "lib/policy/rebalance/dijkstra.h"
#include "lib/policy/rebalance/zones.h"

enum { FULL_STRENGTH = 16, DISTANCE_STEPS = 64, FULL_PACE = 256 };

/* A zone that a vehicle can serve from another, and how far off it is. */
typedef struct served_zone {
    uint32_t zone : 26, step : 6;
} served_zone;

typedef struct served_list {
    size_t first, end; /* places in `served` */
} served_list;

typedef struct territory {
    zone_map map;
    int32_t radius;           /* the widest of a zone */
    int32_t longest_approach; /* the length that the lists are made for */

    /* Most zones never see a rider or a vehicle, so each list is made when it is first needed. */
    served_list *lists; /* by zone; empty until then */
    ARRAY(served_zone) served;
    dijkstra search;
    bool out_of_memory; /* since territory_update(); a list was left empty for it */

    /* The mean speed of a network with these streets, in parts of FULL_PACE: */
    uint64_t fingerprint;
    int64_t network_speed;

    /* For the call at hand: */
    int32_t pace;                      /* a length of FULL_PACE takes this long */
    uint8_t strengths[DISTANCE_STEPS]; /* how well a zone is served, from 0 to FULL_STRENGTH */
} territory;

/* Makes `*self`, which may be NULL, fit the fleet's present speeds and the rules.
 * It must be of the fleet's streets. False if memory runs out. */
bool territory_update(territory **self, const karri_fleet *fleet, const model_rules *rules);
void territory_free(territory *self);

void territory_list_served(territory *self, uint32_t from);

/* Asking for another list may move `served`. */
static inline served_list served_from(territory *self, uint32_t from)
{
    if (self->lists[from].end == 0)
        territory_list_served(self, from);
    return self->lists[from];
}

/* About how long a link of the zones takes. */
static inline int32_t time_of_link(const territory *self, int32_t length)
{
    return (int32_t)((int64_t)length * self->pace / FULL_PACE);
}

#endif
