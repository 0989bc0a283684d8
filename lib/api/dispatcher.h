/* The dispatcher handle, and what its public calls share. */
#ifndef LIB_API_DISPATCHER_H
#define LIB_API_DISPATCHER_H

#include "lib/api/boundary.h"
#include "lib/batch/batch.h"

struct karri_dispatcher {
    engine engine;
    batch_threads threads;
    karri_options options; /* with the method and the kernels resolved */
    bool chooses_method;   /* the host left that to us, for each hierarchy */
    profile profile;

    /* The latest quote. It can be committed as it is while the fleet's revision is its own. */
    bool has_quote;
    karri_request quoted;
    verdict quote;
};

/* Makes an engine for these options. The dispatcher is unchanged. */
karri_status dispatcher_make_engine(karri_dispatcher *self, const karri_ch *ch,
                                    const karri_options *options, engine *out, karri_error *error);

/* Puts such an engine in place of the dispatcher's. */
void dispatcher_install(karri_dispatcher *self, engine fresh, const karri_options *options);

/* Ends a call that may have changed the fleet, and passes its status on. */
karri_status dispatcher_leave(karri_dispatcher *self, karri_status status);

/* Begins a transaction, and ends it and the call:
 *
 *     const editor edit = dispatcher_begin(self, error);
 *     return dispatcher_end(self, edit_something(edit, ...), error); */
editor dispatcher_begin(karri_dispatcher *self, karri_error *error);
karri_status dispatcher_end(karri_dispatcher *self, karri_status status, karri_error *error);

/* Checks the handle too. */
karri_status dispatcher_find_vehicle(const karri_dispatcher *self, karri_id id, uint32_t *slot,
                                     karri_error *error);

enum { SHORTEST_REQUEST = offsetof(karri_request, flags) };

/* Checks the fields of our copy of a request, and fills in its riders. */
karri_status check_request(karri_request *ours, const karri_network *network, karri_error *error);

/* Copies a host's request, and does the same. */
karri_status read_request(karri_request *ours, const karri_request *theirs,
                          const karri_network *network, karri_error *error);

/* Copies a host's vehicle, and checks all but its depot and its shift. */
karri_status read_vehicle(karri_vehicle *ours, const karri_vehicle *theirs, karri_error *error);

/* Checks the amounts of each kind of load. */
karri_status check_loads(const uint32_t amounts[KARRI_LOAD_KINDS], const char *name,
                         karri_error *error);

#endif
