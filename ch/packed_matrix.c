/* Merging labels into rows of 16 bits. This is the hottest loop of a request: one look-up and one
 * store for each entry, into rows that were cleared beforehand in one sweep. */
#include "ch/packed_matrix.h"

#include "ch/base/invariant.h"

#include <string.h>

/* What 16-bit starts can address. */
#define MOST_VALUES ((size_t)PACKED_STEP * UINT16_MAX)

bool packed_matrix_init(packed_matrix *self, const karri_allocator *memory,
                        const hub_labels *labels)
{
    *self =
        (packed_matrix){.memory = memory,
                        .longest = labels->longest + PACKED_BATCH,
                        .start = memory_zeroed(memory, labels->code_count, sizeof *self->start)};
    return self->start != NULL;
}

void packed_matrix_free(packed_matrix *self)
{
    memory_release(self->memory, self->start);
    memory_release(self->memory, self->hubs.items);
    memory_release(self->memory, self->rests.items);
    memory_release(self->memory, self->values.items);
}

static void set_far(uint16_t *values, size_t count)
{
    memset(values, UINT8_MAX, count * sizeof *values);
}

static void clear(packed_matrix *self)
{
    if (self->hubs.count == 0)
        return;
    for (size_t k = 0; k < self->hubs.count; k++)
        self->start[self->hubs.items[k]] = 0;
    set_far(self->values.items, (self->hubs.count + 1) * packed_lanes(self->count));
    self->hubs.count = 0;
}

/* Makes room for this many values, and for the hubs of as many rows as they can hold. */
static karri_status grow(packed_matrix *self, uint64_t needed)
{
    if (needed > MOST_VALUES)
        return KARRI_ERR_LIMIT;
    const size_t count = (size_t)needed;
    if (!ARRAY_RESERVE(self->memory, self->values, count) ||
        !ARRAY_RESERVE(self->memory, self->hubs, count / PACKED_LANES + 1))
        return KARRI_ERR_NOMEM;
    set_far(&self->values.items[self->values.count], count - self->values.count);
    self->values.count = count;
    return KARRI_OK;
}

/* What merging changes, as local variables that a store to a row cannot be taken to alter. */
typedef struct merging {
    uint16_t *start, *column;
    uint32_t *hubs;
    size_t rows, row_steps; /* `rows` includes the one of PACKED_FAR, so it numbers the next */
} merging;

static inline size_t add_row(merging *self, uint32_t hub)
{
    self->hubs[self->rows - 1] = hub;
    return self->start[hub] = (uint16_t)(self->rows++ * self->row_steps);
}

/* These two are given the start of the hub's row, or 0. */
static inline void put_entry(merging *self, packed_entry entry, size_t start)
{
    if (UNLIKELY(start == 0))
        start = add_row(self, entry_hub(entry));
    self->column[PACKED_STEP * start] = entry_distance(entry);
}

/* With no branch, for a hub that is as likely to be new as not. */
static inline void put_doubtful_entry(merging *self, uint32_t hub, uint16_t distance, size_t start)
{
    const size_t if_new = -(size_t)(start == 0);
    start |= self->rows * self->row_steps & if_new;
    self->hubs[self->rows - 1] = hub;
    self->rows -= if_new;
    self->start[hub] = (uint16_t)start;
    self->column[PACKED_STEP * start] = distance;
}

/* Returns the label's other entries. */
static inline const packed_entry *put_wide_entries(merging *self, packed_label place)
{
    for (const label_entry *next = place.wide; next < &place.wide[place.wide_count]; next++)
        put_doubtful_entry(self, next->hub, pack_distance(next->distance), self->start[next->hub]);
    return place.narrow;
}

/* All of a batch is looked up before any of it is stored: a CPU holds a load back if it may hit a
 * store whose address is not yet known. A label names no hub twice, and fillers store nothing new.
 */
typedef struct looked_up {
    packed_entry entries[PACKED_BATCH];
    size_t starts[PACKED_BATCH];
} looked_up;

static ALWAYS_INLINE looked_up look_up(const merging *self, const packed_entry *next)
{
    looked_up batch;
#pragma GCC unroll 2
    for (size_t e = 0; e < PACKED_BATCH; e += 2) {
        const uint64_t pair = next[e] | (uint64_t)next[e + 1] << 32; /* one load */
        batch.entries[e] = (packed_entry)pair;
        batch.entries[e + 1] = (packed_entry)(pair >> 32);
        batch.starts[e] = self->start[entry_hub(batch.entries[e])];
        batch.starts[e + 1] = self->start[entry_hub(batch.entries[e + 1])];
    }
    return batch;
}

/* These three merge batches up to the one that passes the depth, and return what follows that. */
static ALWAYS_INLINE const packed_entry *put_rest(merging *self, const packed_entry *next,
                                                  uint32_t depth)
{
    const packed_entry past = pack_entry((label_entry){0, (int32_t)depth + 1});
    for (packed_entry last = next[-1]; last < past; next += PACKED_BATCH) {
        const looked_up batch = look_up(self, next);
        last = batch.entries[PACKED_BATCH - 1];
#pragma GCC unroll 4
        for (size_t e = 0; e < PACKED_BATCH; e++)
            put_entry(self, batch.entries[e], batch.starts[e]);
    }
    return next;
}

/* The hubs nearest to a place are often its own. */
static ALWAYS_INLINE const packed_entry *put_label(merging *self, const packed_entry *next,
                                                   uint32_t depth)
{
    const looked_up batch = look_up(self, next);
#pragma GCC unroll 4
    for (size_t e = 0; e < PACKED_BATCH; e++)
        put_doubtful_entry(self, entry_hub(batch.entries[e]), entry_distance(batch.entries[e]),
                           batch.starts[e]);
    return put_rest(self, next + PACKED_BATCH, depth);
}

/* Into an empty matrix, where every hub is new. */
static ALWAYS_INLINE const packed_entry *put_first_label(merging *self, const packed_entry *next,
                                                         uint32_t depth)
{
    do {
        const packed_entry batch[PACKED_BATCH] = {next[0], next[1], next[2], next[3]};
#pragma GCC unroll 4
        for (size_t e = 0; e < PACKED_BATCH; e++)
            self->column[PACKED_STEP * add_row(self, entry_hub(batch[e]))] =
                entry_distance(batch[e]);
        next += PACKED_BATCH;
    } while (!batch_is_past(next, depth));
    return next;
}

static inline merging resume(const packed_matrix *self, uint32_t lane)
{
    return (merging){self->start, &self->values.items[lane], self->hubs.items, self->hubs.count + 1,
                     packed_lanes(self->count) / PACKED_STEP};
}

/* Merges places from `lane` on while the rows leave room for any label, and returns the next. */
static ALWAYS_INLINE uint32_t merge_some(packed_matrix *self, const label_words *places,
                                         uint32_t lane, bool anew)
{
    const uint32_t depth = self->depth;
    const size_t most_rows = self->values.count / packed_lanes(self->count) - self->longest;
    const packed_entry **rest = &self->rests.items[lane];
    const label_words *place = &places[lane], *end = &places[self->count];
    merging state = resume(self, lane);
    if (anew && lane == 0) {
        prefetch_label(place[PLACES_AHEAD]);
        *rest++ = put_first_label(&state, put_wide_entries(&state, label_open(*place++)), depth);
        state.column++;
    }
    for (; place < end && state.rows <= most_rows; place++, rest++, state.column++) {
        if (anew) {
            prefetch_label(place[PLACES_AHEAD]);
            *rest = put_label(&state, put_wide_entries(&state, label_open(*place)), depth);
        } else {
            *rest = put_rest(&state, *rest, depth);
        }
    }
    self->hubs.count = state.rows - 1;
    return (uint32_t)(place - places);
}

static ALWAYS_INLINE karri_status merge_places(packed_matrix *self, const label_words *places,
                                               bool anew)
{
    for (uint32_t lane = 0; lane < self->count; lane = merge_some(self, places, lane, anew)) {
        const uint64_t needed =
            (uint64_t)(self->hubs.count + 1 + self->longest) * packed_lanes(self->count);
        const karri_status status = needed > self->values.count ? grow(self, needed) : KARRI_OK;
        if (status != KARRI_OK)
            return status;
    }
    return KARRI_OK;
}

karri_status packed_matrix_fill(packed_matrix *self, const label_words *places, uint32_t count,
                                uint32_t depth)
{
    INVARIANT(count > 0 && depth < PACKED_FAR);
    clear(self);
    self->count = count;
    self->depth = depth;
    return ARRAY_RESERVE(self->memory, self->rests, count) ? merge_places(self, places, true)
                                                           : KARRI_ERR_NOMEM;
}

karri_status packed_matrix_extend(packed_matrix *self, const label_words *places, uint32_t depth)
{
    INVARIANT(self->depth < depth && depth < PACKED_FAR);
    self->depth = depth;
    return merge_places(self, places, false);
}

uint32_t packed_matrix_shared_hubs(const packed_matrix *self, const packed_matrix *other,
                                   uint32_t *out)
{
    uint32_t count = 0;
    for (size_t k = 0; k < self->hubs.count; k++) {
        const uint32_t hub = out[count] = self->hubs.items[k];
        count += other->start[hub] != 0;
    }
    return count;
}
