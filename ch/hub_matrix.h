/* The labels of a set of places, merged: a row for each hub and a lane for each place. The
 * distances between any vertex and all of the places then take one pass over that vertex's label.
 *
 * Most low hubs belong to one place, so a single matrix would grow with the square of a large set.
 * Places therefore come in blocks, each a matrix of its own. There is no limit on the set or
 * on its distances; ch/packed_matrix.h is the quicker form for most. */
#ifndef CH_HUB_MATRIX_H
#define CH_HUB_MATRIX_H

#include "ch/labels.h"
#include "simd/rows.h"

#define HUB_BLOCK_LANES 256

typedef struct hub_block {
    uint32_t first_lane, lanes;
    uint32_t first_hub, hub_count;
    size_t first_value; /* of a row of UNREACHED, which the hubs' rows follow in order */
} hub_block;

typedef struct hub_matrix {
    const karri_allocator *memory;
    uint32_t *start; /* of each hub's row in the open block, as in hub_rows */
    ARRAY(hub_block) blocks;
    ARRAY(uint32_t) hubs;
    ARRAY(int32_t) values;
    uint32_t place_count, added;
    uint32_t open; /* the block that `start` describes */
} hub_matrix;

/* On failure `self` can still be freed, as can one that is zeroed. */
bool hub_matrix_init(hub_matrix *self, const karri_allocator *memory, uint32_t hub_count);
void hub_matrix_free(hub_matrix *self);

/* Replaces the places: start, then add each in the order of its lane. False if memory runs out. */
void hub_matrix_start(hub_matrix *self, uint32_t place_count);
bool hub_matrix_add(hub_matrix *self, label place);

/* The same in one call. */
bool hub_matrix_fill(hub_matrix *self, const label *places, uint32_t count);

/* Writes the padded row of distances between the places and the owner of a label of the opposite
 * direction, whose entries may come in any order and repeat. */
void hub_matrix_distances(hub_matrix *self, const row_kernels *rows, label other, int32_t *out);

/* The places as one label, in which a hub has its least distance to a place plus that place's
 * offset. `room` holds an entry for each of `hubs`. */
label hub_matrix_collapse(const hub_matrix *self, const row_kernels *rows, const int32_t *offsets,
                          label_entry *room);

#endif
