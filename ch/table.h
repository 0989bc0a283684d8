/* The distances from each of some vertices to each of some others. */
#ifndef CH_TABLE_H
#define CH_TABLE_H

#include "ch/hub_matrix.h"
#include "ch/query.h"

/* Scratch space, which grows with its first use. */
typedef struct table_maker {
    hub_matrix targets;
    row_kernels rows;
    ARRAY(label_entry) sources; /* their labels, one after the other */
} table_maker;

/* Some nodes of the host's, and the vertex of each. */
typedef struct table_side {
    const uint32_t *nodes, *vertex_of;
    size_t count;
} table_side;

/* For graphs of so many vertices. On failure `out` can still be freed. */
bool table_maker_init(table_maker *out, const karri_allocator *memory, uint32_t vertex_count);
void table_maker_free(table_maker *self);

/* Writes a row for each source, with KARRI_NEVER for no path. False if memory runs out. */
bool table_fill(table_maker *self, ch_query *query, table_side from, table_side to,
                karri_time *out);

#endif
