/* Legs by time. A request looks only at the shelves whose windows overlap its own, so the evening's
 * bookings cost the morning nothing. Long windows go on wide shelves of their own: otherwise one
 * such leg would keep all its neighbours in view for hours. */
#include "lib/methods/labels/index.h"

#include <string.h>

/* A window is shorter than this many slices of its shelf. */
enum { SLICES_IN_WINDOW = 4 };

static bool comes_before(const shelf *a, const shelf *b)
{
    return a->opens != b->opens ? a->opens > b->opens : a->level > b->level;
}

static size_t first_not_before(const shelves *family, const shelf *wanted)
{
    size_t low = 0, high = family->count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (comes_before(&family->items[middle], wanted))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool is_empty(const labels_index *self, const shelf *each)
{
    for (uint32_t sector = 0; sector < self->sectors; sector++)
        if (self->lists.items[each->first_list + sector].spans.count > 0)
            return false;
    return true;
}

/* `spare_lists` has room for them all. */
static void drop_empty_shelves(labels_index *self, shelves *family, int64_t before)
{
    size_t kept = family->count;
    while (kept > 0 && family->items[kept - 1].opens < before)
        kept--;
    for (size_t k = kept; k < family->count; k++) {
        const shelf each = family->items[k];
        if (is_empty(self, &each))
            self->spare_lists.items[self->spare_lists.count++] = each.first_list;
        else
            family->items[kept++] = each;
    }
    family->count = kept;
}

/* A long route that goes or moves leaves weeks of empty shelves, which each search would step
 * through.
 */
void shelves_tidy(labels_index *self, size_t lost_legs)
{
    enum { FEW_SHELVES = 256 };
    const size_t count = self->gaps.count + self->tour_legs.count;
    self->churn += lost_legs;
    if (count <= FEW_SHELVES || self->churn < count / 2 ||
        !ARRAY_RESERVE(self->owner->memory, self->spare_lists, self->spare_lists.count + count))
        return;
    self->churn = 0;
    drop_empty_shelves(self, &self->gaps, INT64_MAX);
    drop_empty_shelves(self, &self->tour_legs, INT64_MAX);
}

static shelf *add_shelf(labels_index *self, shelves *family, shelf added)
{
    const karri_allocator *memory = self->owner->memory;
    if (!ARRAY_RESERVE(memory, *family, family->count + 1) ||
        !ARRAY_RESERVE(memory, self->spare_lists, self->spare_lists.count + family->count))
        return NULL;
    drop_empty_shelves(self, family, since_epoch(self->epoch, self->owner->fleet->now));
    added.first_list = (uint32_t)self->lists.count;
    if (self->spare_lists.count > 0)
        added.first_list = self->spare_lists.items[--self->spare_lists.count];
    else if (!ARRAY_EXTEND(memory, self->lists, added.first_list + self->sectors))
        return NULL;
    const size_t at = first_not_before(family, &added);
    memmove(&family->items[at + 1], &family->items[at], (family->count++ - at) * sizeof added);
    family->items[at] = added;
    self->churn++;
    return &family->items[at];
}

uint32_t shelves_list_for(labels_index *self, shelves *family, int32_t opens, int32_t closes,
                          uint32_t cell)
{
    shelf wanted = {.closes = closes};
    while ((closes - opens) >> (self->slice_shift + wanted.level) >= SLICES_IN_WINDOW)
        wanted.level++;
    const int32_t slice = INT32_C(1) << (self->slice_shift + wanted.level);
    wanted.opens = opens - ((opens + FAR_FUTURE) & (slice - 1));
    const size_t at = first_not_before(family, &wanted);
    shelf *found = at < family->count && !comes_before(&wanted, &family->items[at])
                       ? &family->items[at]
                       : add_shelf(self, family, wanted);
    if (!found)
        return NOWHERE;
    found->closes = MAX(found->closes, closes);
    return found->first_list + self->sector_of_region[cell / REGION_BYTES];
}
