/* The labels of a set of places, merged in 16 bits: a row for each hub and a lane for each place.
 * The distances between any vertex and all of the places then take one pass over that vertex's
 * label.
 *
 * Only the hubs within some `depth` of a place are merged at first, since both halves of a path are
 * no longer than the whole: every distance up to the depth comes out exact, and every other too
 * high. The depth can be extended.
 *
 * This is the quick form, for a few hundred places and drives below PACKED_FAR. It says when a set
 * or a distance is beyond it; ch/hub_matrix.h has no such limits. */
#ifndef CH_PACKED_MATRIX_H
#define CH_PACKED_MATRIX_H

#include "ch/labels.h"

/* While one label is merged, the one this many places later starts loading. */
enum { PLACES_AHEAD = 8 };

typedef struct packed_matrix {
    const karri_allocator *memory;
    uint16_t *start;        /* by code: of each hub's row, as in packed_rows */
    ARRAY(uint32_t) hubs;   /* the codes that have a row */
    ARRAY(uint16_t) values; /* up to its count, all lanes past the rows are PACKED_FAR */
    uint32_t count;         /* of places */
    uint32_t depth;
    uint32_t longest;                  /* the most rows that one label can add */
    ARRAY(const packed_entry *) rests; /* for each place: its first entry that is not yet merged */
} packed_matrix;

/* On failure `self` can still be freed. */
bool packed_matrix_init(packed_matrix *self, const karri_allocator *memory,
                        const hub_labels *labels);
void packed_matrix_free(packed_matrix *self);

/* Replaces the places by `count` > 0 others. PLACES_AHEAD more labels must follow theirs, and are
 * only prefetched. `depth` is below PACKED_FAR. Returns KARRI_OK, KARRI_ERR_NOMEM, or
 * KARRI_ERR_LIMIT if the set is too large. After a failure the matrix can only be filled again. */
karri_status packed_matrix_fill(packed_matrix *self, const label_words *places, uint32_t count,
                                uint32_t depth);

/* The same for a greater depth, given the same places. */
karri_status packed_matrix_extend(packed_matrix *self, const label_words *places, uint32_t depth);

static inline packed_rows packed_matrix_rows(const packed_matrix *self)
{
    return (packed_rows){self->start, self->values.items, self->count};
}

/* Lists the hubs of `self` that `other` has too, and returns their number. `out` has room for all
 * hubs of `self`. */
uint32_t packed_matrix_shared_hubs(const packed_matrix *self, const packed_matrix *other,
                                   uint32_t *out);

#endif
