/* The hierarchy handle: all that is precomputed for one network. */
#ifndef LIB_HIERARCHY_PREPARED_H
#define LIB_HIERARCHY_PREPARED_H

#include "ch/cells.h"
#include "ch/landmarks.h"
#include "ch/query.h"
#include "lib/network/network.h"

struct karri_ch {
    const karri_network *network;
    karri_allocator memory;
    uint32_t threads;                   /* for building it */
    hierarchy modes[2];                 /* by karri_mode */
    landmark_distances *foot_landmarks; /* by vertex */
    bool has_labels;                    /* and so the two below, both for driving */
    hub_labels labels;
    cell_table cells;

    /* A renewed handle owns its network, and shares all that is for walking with its kin. */
    karri_network *own_network;
    struct share_count *walkers;
};

/* An empty handle for a finished network. NULL if memory runs out. */
karri_ch *prepared_new(const karri_network *network, bool with_labels, uint32_t threads);
void prepared_free(karri_ch *ch);

/* Builds each part that the handle lacks and passes it to `out`, or frees it. */
karri_status prepared_complete(karri_ch **out, karri_ch *ch, karri_error *error);

/* The same for an empty handle with a network of its own, on the streets of `old`. */
karri_status prepared_renew(karri_ch **out, karri_ch *ch, const karri_ch *old, karri_error *error);

/* A query for one mode, on labels where there are some. NULL if memory runs out. */
ch_query *prepared_query_new(const karri_ch *ch, karri_mode mode, const karri_allocator *memory);

#endif
