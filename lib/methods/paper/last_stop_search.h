/* What the two phases after the last stop ask of a strategy: to fill the finder's `from_last_stops`
 * with the drives from last stops to the pickups, or to the dropoffs. */
#ifndef LIB_METHODS_PAPER_LAST_STOP_SEARCH_H
#define LIB_METHODS_PAPER_LAST_STOP_SEARCH_H

#include "lib/methods/paper/finder.h"

typedef struct last_stop_search last_stop_search;
struct last_stop_search {
    paper_finder *finder;
    row_kind kind;  /* TO_PICKUPS or TO_DROPOFFS */
    uint32_t width; /* of a bundle */
    int32_t limit;  /* no longer drive can win */

    /* If this is set, every vehicle that is met gets a row, and this hears of the new ones from
     * `first_row` on. It may lower the limit. Otherwise only the rows that exist are filled. */
    void (*on_new_rows)(last_stop_search *self, size_t first_row);
};

/* The strategies. Each returns false if memory runs out. */
typedef bool last_stop_strategy(last_stop_search *self);
last_stop_strategy search_last_stops_by_dijkstra, search_last_stops_individually,
    search_pals_collectively, search_dals_collectively;

/* Scans a rank's bucket up to a key, given the row from that rank to some points. */
bool scan_last_stops(last_stop_search *self, uint32_t rank, int32_t key_limit, bundle points,
                     const int32_t *row);

/* Fills a vehicle's whole row from its own hubs: the collective searches' fallback. */
bool measure_last_stop(last_stop_search *self, uint32_t slot);

static inline void try_after_last_stop(search *owner, uint32_t slot, const int32_t *to_pickups)
{
    try_open_leg(owner, slot, last_stop(route_at(owner, slot)), to_pickups);
}

#endif
