/* Exact distances to and from a request's meeting points, from their labels. */
#ifndef LIB_METHODS_LABELS_POINT_LABELS_H
#define LIB_METHODS_LABELS_POINT_LABELS_H

#include "ch/hub_matrix.h"
#include "lib/hierarchy/prepared.h"
#include "lib/insert/meeting_points.h"
#include "simd/kernels.h"

/* Rows with a lane for each pickup: the least, over the dropoffs, of the drive to one plus an
 * offset for it. */
typedef struct onward_rows {
    const int32_t *zeros, *weighted_walks; /* given: offsets, with a lane for each dropoff */
    int32_t *drive, *reach, *weighted;     /* filled: with 0, the walk and the weighted walk */
} onward_rows;

/* A hub's row in the matrix of the dropoffs. */
typedef struct shared_hub {
    const int32_t *row;
    const hub_block *block;
} shared_hub;

typedef struct point_labels {
    const karri_allocator *memory;
    const karri_ch *ch;
    const kernels *kernels;
    const point_set *pickups, *dropoffs;
    uint64_t entries_scanned; /* of labels, for the profile; the caller may reset it */

    /* By row_kind. FROM_DROPOFFS is often not needed, and is filled when a row is asked for. */
    hub_matrix matrices[ROW_KINDS];
    bool filled[ROW_KINDS];
    ARRAY(int32_t) rows[ROW_KINDS];
    bool out_of_memory;

    ARRAY(label_entry) collapsed; /* the dropoffs as one label */
    ARRAY(shared_hub) shared;     /* for each of its entries */
} point_labels;

/* The pointers are borrowed. On failure `self` can still be freed. */
bool point_labels_init(point_labels *self, const karri_allocator *memory, const karri_ch *ch,
                       const kernels *table);
void point_labels_free(point_labels *self);

/* Starts on a request, and fills its onward rows. Neither set is empty, and both must stay as they
 * are while rows are asked for. False if memory runs out. */
bool point_labels_begin(point_labels *self, const point_set *pickups, const point_set *dropoffs,
                        onward_rows onward);

/* The row between a vertex and the points. If memory runs out: NULL, and `out_of_memory` is set. */
const int32_t *point_labels_row(point_labels *self, row_kind kind, uint32_t vertex);

/* Start loading the label that this row will read: first its place, and later itself. */
void point_labels_prefetch_place(const point_labels *self, row_kind kind, uint32_t vertex);
void point_labels_prefetch(const point_labels *self, row_kind kind, uint32_t vertex);

#endif
