/* Exact distances to and from a request's meeting points, from their labels.
 *
 * For each kind of row, the points' labels are merged into a matrix. Nearly always a packed one
 * does. A wide one is made only for a request that needs it: for thousands of points, or once a
 * drive turns out to take hours or to be impossible. */
#ifndef LIB_METHODS_LABELS_POINT_LABELS_H
#define LIB_METHODS_LABELS_POINT_LABELS_H

#include "ch/hub_matrix.h"
#include "ch/packed_matrix.h"
#include "lib/hierarchy/prepared.h"
#include "lib/insert/meeting_points.h"
#include "simd/kernels.h"

/* Rows with a lane for each pickup: the least, over the dropoffs, of the drive to one plus an
 * offset for it. */
typedef struct onward_rows {
    const int32_t *zeros, *walks,
        *weighted_walks;                    /* given: offsets, with a lane for each dropoff */
    int32_t *drive, *rider_time, *weighted; /* filled: with 0, the walk and the weighted walk */
} onward_rows;

/* The points' labels for one kind of row. */
typedef struct merged_points {
    enum { NOT_MERGED, MERGED_PACKED, MERGED_WIDE } form;
    label_words *places; /* by lane */
    packed_matrix packed;
    hub_matrix wide;
    ARRAY(int32_t) row; /* the latest that was asked for */
} merged_points;

typedef struct point_labels {
    const karri_allocator *memory;
    const karri_ch *ch;
    const kernels *kernels;
    const point_set *pickups, *dropoffs;
    uint64_t entries_scanned; /* of labels, for the profile; the caller may reset it */

    /* By row_kind. FROM_DROPOFFS is often not needed, and is merged when a row is asked for. */
    merged_points merged[ROW_KINDS];
    uint32_t trip_depth; /* covers the drives from the pickups to the dropoffs */
    bool out_of_memory;

    /* Scratch space: */
    ARRAY(label_words) places;
    ARRAY(label_entry) unpacked, collapsed;
    ARRAY(uint32_t) shared_hubs;
    ARRAY(uint16_t) offsets;
} point_labels;

/* The pointers are borrowed. On failure `self` can still be freed. */
bool point_labels_init(point_labels *self, const karri_allocator *memory, const karri_ch *ch,
                       const kernels *table);
void point_labels_free(point_labels *self);

/* Starts on a request, and fills its onward rows. Neither set is empty, and both must stay as they
 * are while rows are asked for. False if memory runs out. */
bool point_labels_begin(point_labels *self, const point_set *pickups, const point_set *dropoffs,
                        onward_rows onward);

/* The row between a vertex and the points, with UNREACHED for each distance above `limit`. The
 * lower the limit, the less of the labels is read. A row lasts until the next of its kind. If
 * memory runs out: NULL, and `out_of_memory` is set. */
const int32_t *point_labels_row(point_labels *self, row_kind kind, uint32_t vertex, int32_t limit);

/* Which label of the other vertex a row reads. The points give the opposite one. */
static inline direction label_way(row_kind kind)
{
    return kind == TO_PICKUPS || kind == TO_DROPOFFS ? FORWARD : BACKWARD;
}

/* Start loading the label that this row will read: first its place, and later itself. */
static inline void point_labels_prefetch_place(const point_labels *self, row_kind kind,
                                               uint32_t vertex)
{
    PREFETCH(&self->ch->labels.first[vertex][label_way(kind)]);
}

static inline void point_labels_prefetch(const point_labels *self, row_kind kind, uint32_t vertex)
{
    prefetch_label(label_words_of(&self->ch->labels, label_way(kind), vertex));
}

/* For a row whose limit is a few minutes, and which so reads only the label's start. */
static inline void point_labels_prefetch_near(const point_labels *self, row_kind kind,
                                              uint32_t vertex)
{
    const label_words words = label_words_of(&self->ch->labels, label_way(kind), vertex);
    const size_t last = (size_t)(words.end - words.first) - 1,
                 line = CACHE_LINE / sizeof *words.first;
    PREFETCH(words.first);
    PREFETCH(&words.first[MIN(line, last)]);
    PREFETCH(&words.first[MIN(3 * line / 2, last)]);
}

#endif
