/* Searching early: finding a request's best option on the fleet as it stands, before the requests
 * ahead of it are committed and the clock has come to it.
 *
 * An option depends on its own vehicle alone, and the order of options is total. So the result
 * still holds among the vehicles that have not changed, and only the others need another look. */
#ifndef LIB_BATCH_EARLY_SEARCH_H
#define LIB_BATCH_EARLY_SEARCH_H

#include "lib/insert/search.h"

enum { JOURNAL_LENGTH = 64 };

/* The slots of the latest changes to the fleet. */
typedef struct change_journal {
    uint32_t slots[JOURNAL_LENGTH];
    uint64_t count; /* of all so far */
} change_journal;

/* Enters what the fleet has logged. Call it before the index works that off. */
void journal_note(change_journal *self, const karri_fleet *fleet);

/* For changes that it has missed. */
static inline void journal_note_unknown(change_journal *self)
{
    self->count += JOURNAL_LENGTH + 1;
}

/* Runs a prepared search on a fleet whose index is up to date, passing over the vehicles that the
 * clock is about to change. It only reads. False if this request cannot be searched early. */
bool search_early(search *worker);

/* Completes that once the fleet stands at the request's time. `seen` is what the journal's count
 * was then. False if the search has to be done again. */
bool search_complete(search *worker, const change_journal *journal, uint64_t seen);

#endif
