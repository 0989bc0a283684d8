#include "test/support/worker.h"

#include "lib/api/dispatcher.h"

bool worker_ready_fleet(karri_dispatcher *dispatcher)
{
    return fleet_index_update(dispatcher->engine.index, dispatcher->engine.fleet, 0);
}

static bool search_one(search *worker, karri_request request, worker_find *found)
{
    request.time = worker->fleet->now;
    if (check_request(&request, worker->fleet->network, NULL) ||
        search_prepare(worker, &request, NULL) || !search_best(worker))
        return false;
    *found = (worker_find){worker->best.cost, worker->best.slot, search_has_ride(worker)};
    return true;
}

bool worker_search(const karri_dispatcher *dispatcher, const karri_request *requests, size_t count,
                   worker_find *found)
{
    profile timing = profile_new(false);
    search *worker = search_new(dispatcher->engine.index, &timing);
    bool searched = worker != NULL;
    for (size_t index = 0; index < count && searched; index++)
        searched = search_one(worker, requests[index], &found[index]);
    search_free(worker);
    return searched;
}
