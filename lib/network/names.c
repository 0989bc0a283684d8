/* A hash table with linear probing. The names themselves lie in blocks that are never moved or
 * grown, because hosts hold pointers to them. */
#include "lib/network/names.h"

#include "ch/base/invariant.h"
#include "lib/network/hash.h"
#include "simd/basics.h"

#include <string.h>

#define LONG_NAME UINT32_MAX

enum { HEAD_BYTES = 8, SHORT_NAME_BYTES = 11 };
enum { FIRST_SLOT_COUNT = 16, FIRST_BLOCK = 2 * KARRI_MAX_NAME, BLOCK_DOUBLINGS = 7 };

void names_free(name_table *table, const karri_allocator *memory)
{
    for (size_t k = 0; k < table->blocks.count; k++)
        memory_release(memory, table->blocks.items[k]);
    memory_release(memory, (void *)table->blocks.items);
    memory_release(memory, (void *)table->text.items);
    memory_release(memory, table->slots);
    *table = (name_table){0};
}

/* An address seeds the hashes, so that no file can be made in advance whose names all collide. */
static name_slot key_of(const name_table *table, const char *text, size_t length)
{
    if (length > SHORT_NAME_BYTES)
        return (name_slot){.head = hash_text((uintptr_t)table, text, length), .tail = LONG_NAME};
    uint64_t tail = length > HEAD_BYTES ? word_of_text(text + HEAD_BYTES, length - HEAD_BYTES) : 0;
    return (name_slot){.head = word_of_text(text, length), .tail = (uint32_t)tail};
}

static size_t home_of(const name_table *table, name_slot key)
{
    return (size_t)hash_word(hash_word((uintptr_t)table, key.head), key.tail);
}

/* The slot that holds the name, or the free one where it belongs. */
static name_slot *find_slot(const name_table *table, name_slot key, const char *text, size_t length)
{
    INVARIANT(table->named < table->slot_count); /* a free slot ends the search */
    for (size_t at = home_of(table, key);; at++) {
        name_slot *slot = &table->slots[at & (table->slot_count - 1)];
        if (slot->entry == 0)
            return slot;
        if (slot->head != key.head || slot->tail != key.tail)
            continue;
        if (key.tail != LONG_NAME)
            return slot;
        const char *stored = table->text.items[slot->entry - 1];
        if (strncmp(stored, text, length) == 0 && stored[length] == '\0')
            return slot;
    }
}

uint32_t names_find(const name_table *table, const char *text, size_t length)
{
    if (table->named == 0)
        return NO_NAME;
    uint32_t entry = find_slot(table, key_of(table, text, length), text, length)->entry;
    return entry > 0 ? entry - 1 : NO_NAME;
}

/* Puts a name that is not among `slots` into the first free one from its home on. */
static void place_slot(const name_table *table, name_slot *slots, size_t count, name_slot slot)
{
    size_t at = home_of(table, slot) & (count - 1);
    while (slots[at].entry != 0)
        at = (at + 1) & (count - 1);
    slots[at] = slot;
}

static bool reserve_slot(name_table *table, const karri_allocator *memory)
{
    if (table->named < table->slot_count / 4 * 3)
        return true;
    size_t count = MAX(2 * table->slot_count, FIRST_SLOT_COUNT);
    name_slot *slots = memory_zeroed(memory, count, sizeof *slots);
    if (!slots)
        return false;
    for (size_t k = 0; k < table->slot_count; k++)
        if (table->slots[k].entry != 0)
            place_slot(table, slots, count, table->slots[k]);
    memory_release(memory, table->slots);
    table->slots = slots;
    table->slot_count = count;
    return true;
}

static bool reserve_text(name_table *table, const karri_allocator *memory, size_t bytes)
{
    if (bytes <= table->spare_bytes)
        return true;
    size_t size = (size_t)FIRST_BLOCK << MIN(table->blocks.count, BLOCK_DOUBLINGS);
    char *block = memory_allocate(memory, size, 1);
    if (!block || !ARRAY_PUSH(memory, table->blocks, block)) {
        memory_release(memory, block);
        return false;
    }
    table->spare = block;
    table->spare_bytes = size;
    return true;
}

karri_status names_add(name_table *table, const karri_allocator *memory, const char *text,
                       size_t length)
{
    if (!text)
        return ARRAY_PUSH(memory, table->text, NULL) ? KARRI_OK : KARRI_ERR_NOMEM;
    INVARIANT(length <= KARRI_MAX_NAME);
    if (!reserve_slot(table, memory) || !reserve_text(table, memory, length + 1))
        return KARRI_ERR_NOMEM;
    name_slot key = key_of(table, text, length), *slot = find_slot(table, key, text, length);
    if (slot->entry != 0)
        return KARRI_ERR_DUPLICATE;
    if (!ARRAY_PUSH(memory, table->text, table->spare))
        return KARRI_ERR_NOMEM;
    memcpy(table->spare, text, length);
    table->spare[length] = '\0';
    table->spare += length + 1;
    table->spare_bytes -= length + 1;
    key.entry = (uint32_t)table->text.count;
    *slot = key;
    table->named++;
    return KARRI_OK;
}

/* Frees a slot. The names that follow it without a gap may have been pushed past it, so each is
 * placed afresh: otherwise a search for it would stop at the new gap. */
static void free_slot(name_table *table, name_slot *slot)
{
    const size_t mask = table->slot_count - 1;
    slot->entry = 0;
    for (size_t at = (size_t)(slot - table->slots) + 1; table->slots[at & mask].entry != 0; at++) {
        name_slot moved = table->slots[at & mask];
        table->slots[at & mask].entry = 0;
        place_slot(table, table->slots, table->slot_count, moved);
    }
    table->named--;
}

void names_truncate(name_table *table, size_t count)
{
    for (; table->text.count > count; table->text.count--) {
        const char *text = table->text.items[table->text.count - 1];
        if (!text)
            continue;
        size_t length = strlen(text);
        name_slot *slot = find_slot(table, key_of(table, text, length), text, length);
        INVARIANT(slot->entry == table->text.count);
        free_slot(table, slot);
    }
}
