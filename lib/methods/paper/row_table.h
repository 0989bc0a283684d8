/* Rows of tentative distances for the few of many owners that a search meets: vertices, legs or
 * vehicles. Row 0 belongs to no one, and holds UNREACHED. */
#ifndef LIB_METHODS_PAPER_ROW_TABLE_H
#define LIB_METHODS_PAPER_ROW_TABLE_H

#include "ch/base/memory.h"
#include "simd/bundle.h"

/* Empty when zeroed. */
typedef struct row_table {
    const karri_allocator *memory;
    ARRAY(uint32_t) row_of; /* by owner; 0 if it has none */
    ARRAY(uint32_t) owners; /* by row */
    ARRAY(int32_t) values;
    size_t stride;
} row_table;

void row_table_free(row_table *self);

/* Forgets all rows. Later ones have `stride` lanes, and their owners are below `owner_bound`. */
bool row_table_reset(row_table *self, const karri_allocator *memory, size_t owner_bound,
                     size_t stride);

/* Gives an owner who has none a row of UNREACHED. This may move the other rows. */
bool row_table_add(row_table *self, uint32_t owner);

static inline bool row_table_admit(row_table *self, uint32_t owner)
{
    return self->row_of.items[owner] != 0 || row_table_add(self, owner);
}

static inline int32_t *row_at(const row_table *self, size_t row)
{
    return &self->values.items[row * self->stride];
}

static inline int32_t *row_of_owner(const row_table *self, uint32_t owner)
{
    return row_at(self, self->row_of.items[owner]);
}

/* The same lanes of every row. */
static inline strided_rows row_table_lanes(const row_table *self, size_t first, uint32_t lanes)
{
    return (strided_rows){&self->values.items[first], self->stride, lanes};
}

#endif
