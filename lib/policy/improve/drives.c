#include "lib/policy/improve/drives.h"

#include <string.h>

/* From 48 kB to 12 MB. */
enum { FIRST_BITS = 12, MORE_BITS = 2, MOST_BITS = 20 };

static bool replace_entries(drive_table *self, uint32_t bits)
{
    known_drive *entries = memory_zeroed(self->memory, (size_t)1 << bits, sizeof *entries);
    if (!entries)
        return false;
    memory_release(self->memory, self->entries);
    self->entries = entries;
    self->bits = bits;
    return true;
}

bool drive_table_init(drive_table *self, const karri_allocator *memory, ch_query *road)
{
    *self = (drive_table){.memory = memory, .road = road};
    return replace_entries(self, FIRST_BITS);
}

void drive_table_free(drive_table *self)
{
    memory_release(self->memory, self->entries);
}

/* A table that is half full starts afresh, larger if it can. */
int32_t drive_table_learn(drive_table *self, known_drive *entry, uint32_t from, uint32_t to)
{
    const int32_t drive = ch_distance(self->road, from, to, UNREACHED);
    *entry = (known_drive){from, to, drive};
    if (++self->count < UINT32_C(1) << (self->bits - 1))
        return drive;
    self->count = 0;
    if (self->bits == MOST_BITS || !replace_entries(self, self->bits + MORE_BITS))
        memset(self->entries, 0, sizeof *self->entries << self->bits);
    return drive;
}
