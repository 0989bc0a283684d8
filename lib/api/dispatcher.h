/* The dispatcher handle: a fleet, and the search that decides for it. */
#ifndef LIB_API_DISPATCHER_H
#define LIB_API_DISPATCHER_H

#include "lib/insert/search.h"

struct karri_dispatcher {
    karri_fleet *fleet;
    search *search; /* holds the hierarchy and the options */
    profile profile;

    /* The latest quote, whose insertion is still search->best if `has_quote` is set. */
    bool has_quote;
    karri_request quoted;
    karri_decision quote;
};

static inline ch_query *dispatcher_road(const karri_dispatcher *self)
{
    return self->search->queries[KARRI_DRIVE];
}

/* Moves the clock to a checked time. With the present time, lets an edit take effect. */
void dispatcher_advance(karri_dispatcher *self, karri_time time);

/* Fails unless a time lies between the clock and the limit. */
karri_status dispatcher_check_time(const karri_dispatcher *self, karri_time time,
                                   karri_error *error);

/* Replaces the fleet's state by that of `restored`, and the model's options by those in `model`.
 * `restored` comes from karri_fleet_new() with the same network and allocator, has the rules of
 * `model`, and has had every vehicle re-planned. It receives the old state, and the caller frees
 * it either way. */
karri_status dispatcher_adopt(karri_dispatcher *self, karri_fleet *restored,
                              const karri_options *model, karri_error *error);

#endif
