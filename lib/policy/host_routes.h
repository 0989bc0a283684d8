/* Routes of the host's own making: built from its visits, and checked against the model. */
#ifndef LIB_POLICY_HOST_ROUTES_H
#define LIB_POLICY_HOST_ROUTES_H

#include "lib/policy/request.h"

/* A host's visit whose fields have been checked. */
typedef struct visit {
    uint32_t kind;         /* KARRI_VISIT_ */
    uint32_t slot, number; /* of its vehicle */
    size_t index;          /* in the host's list */
    karri_id id;
    uint32_t part; /* of a ride's key */
    /* For a new ride: */
    const karri_request *request; /* checked; or NULL */
    karri_node node;
    karri_time time;
} visit;

static inline ride_key visited_ride(const visit *at)
{
    return (ride_key){at->id, at->part};
}

/* An edit, which needs an open transaction. It sorts the visits by vehicle. With
 * KARRI_ERR_INFEASIBLE, *reason is the rule that is broken. */
karri_status set_host_routes(engine *self, visit *visits, size_t count, bool may_be_late,
                             uint32_t *reason, karri_error *error);

/* ---- Between its two files ---- */

/* A ride that the visits name. */
typedef struct listed_ride {
    ride ride;
    uint32_t slot;       /* of its new vehicle */
    ride_times promises; /* of a new ride: the host's, or 0 */
    bool has_dropoff;
    bool has_left; /* its former route, which may have been built anew with it */
} listed_ride;

typedef struct host_plan {
    engine *engine;
    id_map place_in_route; /* of each ride of the routes that a listed one is in */
    bool may_be_late;      /* the routes are reported as they are, and not proposed */
    uint32_t *reason;
    karri_error *error;
    ARRAY(listed_ride) rides;
    id_map ride_index; /* into `rides` */
} host_plan;

/* Finds or makes the ride of each visit, and checks that each is listed whole. */
karri_status list_rides(host_plan *self, const visit *visits, size_t count);

/* The listed ride with this key, or NULL. */
listed_ride *find_listed(const host_plan *self, ride_key key);

/* Fails with KARRI_ERR_INFEASIBLE, and sets the reason. */
karri_status refuse_route(const host_plan *self, uint32_t slot, uint32_t reason, karri_id subject);

#endif
