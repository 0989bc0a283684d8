/* The state of a query, and the two upward searches that it runs where there are no labels. Only
 * the files behind ch/query.h use this. */
#ifndef CH_SEARCH_H
#define CH_SEARCH_H

#include "ch/base/heap.h"
#include "ch/query.h"

typedef struct upward_search {
    heap queue;
    int32_t *distance;    /* of each rank, or code; UNREACHED between queries */
    label_entry *reached; /* the ranks to reset; search_to_label fills in their distances */
    uint32_t reached_count;
} upward_search;

/* A part of a path: where it ends, and what it stands for (NULL for an edge). */
typedef struct stretch {
    const shortcut *inside;
    waypoint end;
} stretch;

struct ch_query {
    const hierarchy *ch;
    const hub_labels *labels;
    upward_search sides[2];
    stretch *pending; /* a stack of what is still to be unpacked */
    uint64_t arcs_relaxed;
};

/* Lowers the distance of a rank, and says whether it did. */
static inline bool search_reach(upward_search *side, uint32_t rank, int32_t distance)
{
    if (distance >= side->distance[rank])
        return false;
    if (side->distance[rank] == UNREACHED)
        side->reached[side->reached_count++].hub = rank;
    side->distance[rank] = distance;
    return true;
}

/* Returns the distance, or UNREACHED above `limit`. Every rank that a shortest path climbs to then
 * has its true distance on that side. */
int32_t search_run(ch_query *query, uint32_t from, uint32_t to, int32_t limit);

/* Each side ends with one of these. The label lasts until the next search. It has the ranks within
 * `limit` in increasing order, some of them at more than their true distance. */
void search_reset(upward_search *side);
label search_to_label(upward_search *side, int32_t limit);

/* The highest hub on a shortest path. */
typedef struct summit {
    int32_t length; /* of the path, or UNREACHED */
    uint32_t rank;
    int32_t climb; /* from the start of the path */
} summit;

/* The summit of two labels that are in order of rank. */
summit find_summit(label forward, label backward);

/* The same from the stored labels of two vertices. */
summit labels_find_summit(ch_query *query, uint32_t from, uint32_t to);

/* The part of a stored label that a path down from the summit can pass, in order of rank: it starts
 * with the vertex, and ends with the summit. It lasts until the next search. */
label labels_below_summit(ch_query *query, direction way, uint32_t vertex, summit top);

#endif
