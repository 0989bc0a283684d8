#include "lib/methods/paper/last_stop_search.h"

bool scan_last_stops(last_stop_search *self, uint32_t rank, int32_t key_limit, bundle points,
                     const int32_t *row)
{
    paper_finder *finder = self->finder;
    const buckets *entries = &finder->index->last_stops.entries;
    const label scanned = buckets_scan(entries, &finder->reader, rank, key_limit);
    if (scanned.count == 0)
        return true;
    const scan_target target = {.table = &finder->from_last_stops,
                                .kernels = kernels_for(&finder->spaces, points.lanes),
                                .first = points.first,
                                .lanes = points.lanes,
                                .admit = self->on_new_rows != NULL};
    const size_t first_row = target.table->owners.count;
    if (!buckets_spread(&finder->reader, scanned, row, &target))
        return false;
    if (self->on_new_rows)
        self->on_new_rows(self, first_row);
    return true;
}

bool measure_last_stop(last_stop_search *self, uint32_t slot)
{
    paper_finder *finder = self->finder;
    const space_list *points = point_spaces_search(&finder->spaces, self->kind, self->width);
    if (!points || !row_table_admit(&finder->from_last_stops, slot))
        return false;
    point_spaces_meet_hubs(&finder->spaces,
                           buckets_record(&finder->index->last_stops.entries, slot), points,
                           row_of_owner(&finder->from_last_stops, slot),
                           meeting_points_of(finder->owner, self->kind)->lanes);
    return true;
}
