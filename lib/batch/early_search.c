#include "lib/batch/early_search.h"

#include "lib/insert/insertions.h"

/* Beyond these, too much changes for the first search to save anything. */
enum { MOST_DUE = 48, FARTHEST_AHEAD = 3600 * KARRI_SECOND };

void journal_note(change_journal *self, const karri_fleet *fleet)
{
    for (size_t k = 0; k < fleet->changed.count; k++)
        self->slots[self->count++ % JOURNAL_LENGTH] = fleet->changed.items[k];
}

static bool can_search_early(const search *worker)
{
    const karri_time lead = worker->terms.now - worker->fleet->now;
    return worker->method->least_length && lead >= 0 && lead <= FARTHEST_AHEAD &&
           shorter_stop_time(&worker->terms) >= worker->index->least_stop_time &&
           !worker->filter.is_soft && !worker->request.is_banded;
}

bool search_early(search *worker)
{
    uint32_t due[MOST_DUE];
    if (!can_search_early(worker))
        return false;
    const size_t count = timers_list_due(&worker->fleet->timers, worker->terms.now, due, MOST_DUE);
    bool searched = count <= MOST_DUE;
    for (size_t k = 0; searched && k < count; k++)
        searched = search_pass_over(worker, due[k]);
    if (searched && search_best(worker))
        return true;
    search_pass_over_none(worker);
    worker->out_of_memory = false;
    return false;
}

/* Adds the changed vehicles to those that were passed over. False if the winner is among them. */
static bool list_changed(search *worker, const change_journal *journal, uint64_t seen)
{
    if (journal->count - seen > JOURNAL_LENGTH)
        return false;
    for (; seen < journal->count; seen++) {
        const uint32_t slot = journal->slots[seen % JOURNAL_LENGTH];
        if (slot == worker->best.slot ||
            (!search_passes_over(worker, slot) && !search_pass_over(worker, slot)))
            return false;
    }
    return true;
}

bool search_complete(search *worker, const change_journal *journal, uint64_t seen)
{
    const bool still_holds = list_changed(worker, journal, seen);
    const bool may_ride = worker->request.onward.vehicle_drive < UNREACHED;
    const size_t count = still_holds && may_ride ? worker->passed_over.count : 0;
    search_pass_over_none(worker);
    profile_enter(worker->profile, PHASE_ORDINARY);
    for (size_t k = 0; k < count; k++)
        try_whole_route(worker, worker->passed_over.items[k]);
    const bool complete = still_holds && !worker->out_of_memory;
    worker->out_of_memory = false;
    return complete;
}
