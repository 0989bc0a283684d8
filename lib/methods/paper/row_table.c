#include "lib/methods/paper/row_table.h"

void row_table_free(row_table *self)
{
    memory_release(self->memory, self->row_of.items);
    memory_release(self->memory, self->owners.items);
    memory_release(self->memory, self->values.items);
}

static bool append_row(row_table *self, uint32_t owner)
{
    if (!ARRAY_RESERVE(self->memory, self->values, self->values.count + self->stride) ||
        !ARRAY_PUSH(self->memory, self->owners, owner))
        return false;
    int32_t *row = &self->values.items[self->values.count];
    self->values.count += self->stride;
    size_t lane = 0;
    for (; lane + VECTOR_LANES <= self->stride; lane += VECTOR_LANES) /* compilers vectorize this */
        for (size_t k = 0; k < VECTOR_LANES; k++)
            row[lane + k] = UNREACHED;
    for (; lane < self->stride; lane++)
        row[lane] = UNREACHED;
    return true;
}

bool row_table_reset(row_table *self, const karri_allocator *memory, size_t owner_bound,
                     size_t stride)
{
    for (size_t row = 1; row < self->owners.count; row++)
        self->row_of.items[self->owners.items[row]] = 0;
    self->memory = memory;
    self->owners.count = self->values.count = 0;
    self->stride = stride;
    return ARRAY_EXTEND(memory, self->row_of, owner_bound) && append_row(self, 0);
}

bool row_table_add(row_table *self, uint32_t owner)
{
    if (!append_row(self, owner))
        return false;
    self->row_of.items[owner] = (uint32_t)self->owners.count - 1;
    return true;
}
