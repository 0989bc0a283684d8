/* A partition of the vertices into small cells, and a lower bound on the distance between the
 * vertices of any two.
 *
 * One bound serves both directions. Between cells the two differ by little, so that costs a few
 * more candidates, and saves half of the table and half of the rows that a request reads. */
#ifndef CH_CELLS_H
#define CH_CELLS_H

#include "ch/labels.h"

#define CELLS_MAX 16384
#define CELLS_ALIGNMENT 64

typedef struct cell_table {
    uint32_t cell_count; /* a multiple of CELLS_ALIGNMENT; some cells may be empty */
    uint32_t shift;      /* an element e stands for a distance of at least e << shift; at most 16 */
    uint16_t *cell;      /* of each vertex */
    uint8_t *bounds;     /* square and symmetric */
} cell_table;

static inline const uint8_t *cell_row(const cell_table *table, uint32_t cell)
{
    return &table->bounds[(size_t)cell * table->cell_count];
}

/* `road` holds the graph in both directions. On failure `out` can still be freed. */
bool cells_build(cell_table *out, const team *workers, const graph road[2],
                 const hub_labels *labels);

/* Lowers each bound of a table that has one for each direction to the less of the two. */
void cells_make_symmetric(cell_table *self, const team *workers);

void cells_free(cell_table *self, const karri_allocator *memory);

#endif
