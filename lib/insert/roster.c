#include "lib/insert/roster.h"

#include <string.h>

void roster_free(roster *self, const karri_allocator *memory)
{
    memory_release(memory, self->listed.items);
    for (int bit = 0; bit < TAG_BITS; bit++)
        memory_release(memory, self->tags[bit].items);
    for (int lane = 0; lane < LOAD_LANES; lane++)
        for (int bit = 0; bit < AMOUNT_BITS; bit++)
            memory_release(memory, self->room[lane][bit].items);
}

/* These two take the columns of one field, and the bits of it that are meant. */
static bool extend(slot_set *columns, uint64_t bits, const karri_allocator *memory, uint32_t slot)
{
    for (; bits != 0; bits &= bits - 1)
        if (!ARRAY_EXTEND(memory, columns[lowest_bit(bits)], slot / 64 + 1))
            return false;
    return true;
}

static void flip(slot_set *columns, uint64_t bits, uint32_t slot)
{
    for (; bits != 0; bits &= bits - 1)
        columns[lowest_bit(bits)].items[slot / 64] ^= UINT64_C(1) << slot % 64;
}

static bool relist(roster *self, const karri_allocator *memory, uint32_t slot, equipment now)
{
    equipment *before = &self->listed.items[slot];
    bool has_room = extend(self->tags, now.tags, memory, slot);
    for (int lane = 0; lane < LOAD_LANES; lane++)
        has_room &= extend(self->room[lane], now.capacity.of[lane], memory, slot);
    if (!has_room)
        return false;
    flip(self->tags, before->tags ^ now.tags, slot);
    for (int lane = 0; lane < LOAD_LANES; lane++)
        flip(self->room[lane], before->capacity.of[lane] ^ now.capacity.of[lane], slot);
    *before = now;
    const uint16_t seats = now.capacity.of[SEATS];
    if (seats > 0 && (self->fewest_seats == 0 || seats < self->fewest_seats))
        self->fewest_seats = seats;
    return true;
}

bool roster_update(roster *self, const karri_allocator *memory, uint32_t slot, const route *vehicle)
{
    const bool takes_riders = vehicle->stops.count > 0 && !vehicle->closed;
    const equipment now =
        takes_riders ? (equipment){vehicle->capacity, vehicle->tags} : (equipment){0};
    return ARRAY_EXTEND(memory, self->listed, slot + 1) &&
           (memcmp(&self->listed.items[slot], &now, sizeof now) == 0 ||
            relist(self, memory, slot, now));
}

static uint64_t word_of(const slot_set *column, size_t word)
{
    return word < column->count ? column->items[word] : 0;
}

static void keep_tagged(const roster *self, const vehicle_filter *filter, slot_set *out)
{
    for (size_t word = 0; word < out->count; word++) {
        uint64_t with_any = filter->any_tags == 0 ? UINT64_MAX : 0;
        for (uint64_t bits = filter->any_tags; bits != 0; bits &= bits - 1)
            with_any |= word_of(&self->tags[lowest_bit(bits)], word);
        out->items[word] = with_any;
        for (uint64_t bits = filter->all_tags; bits != 0; bits &= bits - 1)
            out->items[word] &= word_of(&self->tags[lowest_bit(bits)], word);
    }
}

/* Compares from the lowest bit up, so that the highest in which two numbers differ decides. */
static void keep_at_least(const slot_set *columns, uint32_t amount, slot_set *out)
{
    int bits = AMOUNT_BITS;
    while (columns[bits - 1].count == 0 && amount >> (bits - 1) == 0)
        bits--;
    for (size_t word = 0; word < out->count; word++) {
        uint64_t enough = UINT64_MAX;
        for (int bit = 0; bit < bits; bit++) {
            const uint64_t has_bit = word_of(&columns[bit], word);
            enough = amount >> bit & 1 ? enough & has_bit : enough | has_bit;
        }
        out->items[word] &= enough;
    }
}

bool roster_select(const roster *self, const karri_allocator *memory, const vehicle_filter *filter,
                   load amount, slot_set *out)
{
    const size_t words = (self->listed.count + 63) / 64;
    if (!ARRAY_RESERVE(memory, *out, words))
        return false;
    out->count = words;
    keep_tagged(self, filter, out);
    for (int lane = 0; lane < LOAD_LANES; lane++)
        if (amount.of[lane] > 0)
            keep_at_least(self->room[lane], amount.of[lane], out);
    return true;
}
