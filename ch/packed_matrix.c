/* Merging labels into rows of 16 bits. This is the hottest loop of a request: one look-up and one
 * store for each entry, into rows that were cleared beforehand in one sweep. */
#include "ch/packed_matrix.h"

#include "ch/base/invariant.h"

#include <string.h>

/* What 16-bit starts can address. */
#define MOST_VALUES ((size_t)PACKED_STEP * UINT16_MAX)

bool packed_matrix_init(packed_matrix *self, const karri_allocator *memory, uint32_t hub_count)
{
    *self = (packed_matrix){.memory = memory,
                            .start = memory_zeroed(memory, hub_count, sizeof *self->start)};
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
    uint32_t *next_hub;
    size_t last_start, row_steps;
} merging;

static inline void put_entry(merging *self, uint32_t hub, uint16_t distance)
{
    size_t start = self->start[hub];
    if (UNLIKELY(start == 0)) {
        start = self->last_start += self->row_steps;
        self->start[hub] = (uint16_t)start;
        *self->next_hub++ = hub;
    }
    self->column[PACKED_STEP * start] = distance;
}

/* The same with no branch, for a hub that is as likely to be new as not. */
static inline void put_doubtful_entry(merging *self, packed_entry entry)
{
    size_t start = self->start[entry_hub(entry)];
    const size_t if_new = -(size_t)(start == 0);
    self->last_start += self->row_steps & if_new;
    start |= self->last_start & if_new;
    self->start[entry_hub(entry)] = (uint16_t)start;
    *self->next_hub = entry_hub(entry);
    self->next_hub -= (ptrdiff_t)if_new;
    self->column[PACKED_STEP * start] = entry_distance(entry);
}

/* Merges a label up to the batch that passes the reach, and returns what follows that. The hubs
 * of so many batches at its start are `doubtful`: those nearest to a place are often its own. */
static ALWAYS_INLINE const packed_entry *put_label(merging *self, packed_label place,
                                                   uint32_t reach, size_t doubtful)
{
    for (uint32_t e = 0; e < place.wide_count; e++)
        put_entry(self, place.wide[e].hub, pack_distance(place.wide[e].distance));
    const packed_entry *next = place.narrow;
    const packed_entry past = pack_entry((label_entry){0, (int32_t)reach + 1});
    packed_entry d = 0; /* the last that was merged */
    for (; doubtful > 0 && d < past; doubtful--, next += PACKED_BATCH) {
        put_doubtful_entry(self, next[0]);
        put_doubtful_entry(self, next[1]);
        put_doubtful_entry(self, next[2]);
        d = next[3];
        put_doubtful_entry(self, d);
    }
    for (; d < past; next += PACKED_BATCH) {
        const packed_entry a = next[0], b = next[1], c = next[2];
        d = next[3];
        put_entry(self, entry_hub(a), entry_distance(a));
        put_entry(self, entry_hub(b), entry_distance(b));
        put_entry(self, entry_hub(c), entry_distance(c));
        put_entry(self, entry_hub(d), entry_distance(d));
    }
    return next;
}

static inline merging resume(const packed_matrix *self)
{
    const size_t row_steps = packed_lanes(self->count) / PACKED_STEP;
    return (merging){self->start, NULL, &self->hubs.items[self->hubs.count],
                     self->hubs.count * row_steps, row_steps};
}

static ALWAYS_INLINE karri_status merge_places(packed_matrix *self, const label_words *places,
                                               bool anew)
{
    const uint32_t count = self->count, reach = self->reach;
    const packed_entry **rests = self->rests.items;
    merging state = resume(self);
    for (uint32_t lane = 0; lane < count; lane++) {
        if (anew)
            prefetch_label(places[lane + PLACES_AHEAD]);
        else if (batch_is_past(rests[lane], reach))
            continue;
        /* A label has more words than entries, and each entry may need a row. */
        const uint64_t words = (uint64_t)(places[lane].end - places[lane].first);
        const uint64_t most = PACKED_STEP * (state.last_start + words * state.row_steps);
        if (UNLIKELY(most > self->values.count)) {
            self->hubs.count = (size_t)(state.next_hub - self->hubs.items);
            const karri_status status = grow(self, most);
            if (status != KARRI_OK)
                return status;
            state = resume(self);
        }
        state.column = &self->values.items[lane];
        rests[lane] = put_label(
            &state, anew ? label_open(places[lane]) : (packed_label){.narrow = rests[lane]}, reach,
            lane == 0 ? SIZE_MAX : 1);
    }
    self->hubs.count = (size_t)(state.next_hub - self->hubs.items);
    return KARRI_OK;
}

karri_status packed_matrix_fill(packed_matrix *self, const label_words *places, uint32_t count,
                                uint32_t reach)
{
    INVARIANT(count > 0 && reach < PACKED_FAR);
    clear(self);
    self->count = count;
    self->reach = reach;
    if (!ARRAY_RESERVE(self->memory, self->rests, count) ||
        !ARRAY_RESERVE(self->memory, self->hubs, 1))
        return KARRI_ERR_NOMEM;
    return merge_places(self, places, true);
}

karri_status packed_matrix_extend(packed_matrix *self, const label_words *places, uint32_t reach)
{
    INVARIANT(self->reach < reach && reach < PACKED_FAR);
    self->reach = reach;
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
