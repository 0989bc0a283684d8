/* Individual BCH searches for last stops: each bundle scans the bucket at each of its hubs. Low
 * hubs come first. They hold the nearest vehicles, so the limit falls before the large buckets. */
#include "lib/methods/paper/last_stop_search.h"

bool search_last_stops_individually(last_stop_search *self)
{
    const space_list *list = point_spaces_search(&self->finder->spaces, self->kind, self->width);
    if (!list)
        return false;
    for (size_t s = 0; s < list->spaces.count; s++) {
        const space *each = &list->spaces.items[s];
        for (uint32_t k = 0; k < each->hub_count; k++) {
            const label_entry hub = space_hub(list, each, k);
            if (hub.distance <= self->limit &&
                !scan_last_stops(self, hub.hub, self->limit - hub.distance, each->points,
                                 space_row(list, each, k)))
                return false;
        }
    }
    return true;
}
