#include "lib/timetable/station_walks.h"

#include "lib/base/errors.h"

#include <string.h>

bool list_stations(station_walks *out, const karri_timetable *timetable, walk_search *walker,
                   walk_area area, int32_t walked)
{
    const uint32_t count = area.radius < 0 ? 0 : walk_search_run(walker, area);
    for (uint32_t k = 0; k < count; k++) {
        const waypoint reached = walker->found[k];
        for (uint32_t at = timetable->first_at_vertex[reached.vertex]; at != NO_STATION;
             at = timetable->stations.items[at].next_at_vertex)
            if (!ARRAY_PUSH(walker->memory, *out, (arc){at, walked + reached.distance}))
                return false;
    }
    return true;
}

karri_status walk_lists_build(walk_lists *out, const karri_timetable *timetable,
                              walk_search *walker, int32_t longest_walk, karri_error *error)
{
    *out = (walk_lists){
        .first = memory_zeroed(walker->memory, timetable->stations.count + 1, sizeof *out->first)};
    if (!out->first)
        return FAIL_NOMEM(error);
    for (size_t s = 0; s < timetable->stations.count; s++) {
        const walk_area area = {FORWARD, timetable->stations.items[s].vertex, longest_walk};
        if (!list_stations(&out->all, timetable, walker, area, 0))
            return FAIL_NOMEM(error);
        if (out->all.count > KARRI_MAX_STATION_WALKS)
            return FAIL(error, KARRI_ERR_LIMIT,
                        "more than the limit of %d pairs of stations lie within station_walk",
                        KARRI_MAX_STATION_WALKS);
        out->first[s + 1] = (uint32_t)out->all.count;
    }
    return KARRI_OK;
}

void walk_lists_free(walk_lists *self, const karri_allocator *memory)
{
    memory_release(memory, self->first);
    memory_release(memory, self->all.items);
}

bool walk_lists_are_equal(const walk_lists *one, const walk_lists *other,
                          const karri_timetable *timetable)
{
    const size_t lists = timetable->stations.count + 1;
    return memcmp(one->first, other->first, lists * sizeof *one->first) == 0 &&
           memcmp(one->all.items, other->all.items, one->all.count * sizeof(arc)) == 0;
}
