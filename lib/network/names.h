/* Unique names, numbered in the order of their adding. A stored name never moves. */
#ifndef LIB_NETWORK_NAMES_H
#define LIB_NETWORK_NAMES_H

#include "ch/base/memory.h"

#define NO_NAME UINT32_MAX

/* A short name stands in its slot, so finding it touches one cache line. A long one leaves its hash
 * there. */
typedef struct name_slot {
    uint64_t head;  /* the first eight bytes, or the hash */
    uint32_t tail;  /* the next three, or a mark for a long name */
    uint32_t entry; /* the name's number plus one; 0 in a free slot */
} name_slot;

/* Empty when zeroed. It must stay where it is once it holds a name. */
typedef struct name_table {
    ARRAY(const char *) text; /* of each number; NULL for one without a name */
    ARRAY(char *) blocks;     /* where the text lives */
    char *spare;              /* the unused end of the last block */
    size_t spare_bytes;
    name_slot *slots; /* open addressing, at most three quarters full */
    size_t slot_count, named;
} name_table;

void names_free(name_table *table, const karri_allocator *memory);

/* The number of a name, or NO_NAME. Here and below the text holds no zero byte, and need not end
 * in one. */
uint32_t names_find(const name_table *table, const char *text, size_t length);

/* Gives the next number to a name of up to KARRI_MAX_NAME bytes, or to none if `text` is NULL.
 * Errors, without a message: DUPLICATE, NOMEM. */
karri_status names_add(name_table *table, const karri_allocator *memory, const char *text,
                       size_t length);

/* The name with a number, or NULL. */
static inline const char *names_at(const name_table *table, size_t number)
{
    return number < table->text.count ? table->text.items[number] : NULL;
}

/* Forgets the names from number `count` on. Their text is released only with the table. */
void names_truncate(name_table *table, size_t count);

#endif
