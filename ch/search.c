/* Finding the summit of a shortest path: by two upward searches, or from stored labels. */
#include "ch/search.h"

#include "ch/base/sort.h"

static void start_at(upward_search *side, uint32_t rank)
{
    search_reach(side, rank, 0);
    heap_set(&side->queue, rank, 0);
}

/* Whether a path down from a higher rank is shorter, so that no shortest path climbs past here. */
static bool is_stalled(const upward_search *side, const graph *downward, uint32_t rank)
{
    for (uint32_t k = downward->first[rank]; k < downward->first[rank + 1]; k++)
        if (side->distance[downward->arcs[k].head] + downward->arcs[k].length <
            side->distance[rank])
            return true;
    return false;
}

static void relax_arcs(ch_query *query, direction way, uint32_t rank, int32_t limit)
{
    upward_search *side = &query->sides[way];
    const graph *upward = &query->ch->upward[way];
    const uint32_t end = upward->first[rank + 1];
    const int32_t start = side->distance[rank];
    query->arcs_relaxed += end - upward->first[rank];
    for (uint32_t k = upward->first[rank]; k < end; k++) {
        arc next = upward->arcs[k];
        if (start + next.length <= limit && search_reach(side, next.head, start + next.length))
            heap_set(&side->queue, next.head, start + next.length);
    }
}

static int32_t next_distance(const upward_search *side)
{
    return side->queue.count > 0 ? heap_min_key(&side->queue) : UNREACHED;
}

int32_t search_run(ch_query *query, uint32_t from, uint32_t to, int32_t limit)
{
    upward_search *sides = query->sides;
    int32_t best = UNREACHED;
    INVARIANT(sides[FORWARD].reached_count == 0 && sides[BACKWARD].reached_count == 0);
    limit = MIN(limit, UNREACHED - 1);
    start_at(&sides[FORWARD], query->ch->rank[from]);
    start_at(&sides[BACKWARD], query->ch->rank[to]);
    for (;;) {
        bool forward = next_distance(&sides[FORWARD]) <= next_distance(&sides[BACKWARD]);
        direction way = forward ? FORWARD : BACKWARD;
        if (next_distance(&sides[way]) > limit)
            return best;
        uint32_t rank = heap_pop(&sides[way].queue);
        int32_t through = sides[FORWARD].distance[rank] + sides[BACKWARD].distance[rank];
        if (through <= limit)
            best = limit = through;
        if (!is_stalled(&sides[way], &query->ch->upward[opposite(way)], rank))
            relax_arcs(query, way, rank, limit);
    }
}

label ch_label(ch_query *query, direction way, uint32_t vertex)
{
    upward_search *side = &query->sides[way];
    if (query->labels)
        return label_unpack(label_of(query->labels, way, vertex), UNREACHED, side->reached);
    label_entry *settled = query->sides[opposite(way)].reached;
    uint32_t count = 0;
    for (start_at(side, query->ch->rank[vertex]); side->queue.count > 0;) {
        const uint32_t rank = heap_pop(&side->queue);
        if (is_stalled(side, &query->ch->upward[opposite(way)], rank))
            continue;
        settled[count++] = (label_entry){rank, side->distance[rank]};
        relax_arcs(query, way, rank, UNREACHED);
    }
    search_reset(side);
    return (label){settled, count};
}

void search_reset(upward_search *side)
{
    heap_clear(&side->queue);
    while (side->reached_count > 0)
        side->distance[side->reached[--side->reached_count].hub] = UNREACHED;
}

static bool hub_is_lower(const label_entry *a, const label_entry *b)
{
    return a->hub < b->hub;
}

DEFINE_SORT(sort_by_hub, label_entry, hub_is_lower)

label search_to_label(upward_search *side, int32_t limit)
{
    uint32_t count = 0;
    for (uint32_t k = 0; k < side->reached_count; k++) {
        uint32_t rank = side->reached[k].hub;
        if (side->distance[rank] <= limit)
            side->reached[count++] = (label_entry){rank, side->distance[rank]};
        side->distance[rank] = UNREACHED;
    }
    side->reached_count = 0;
    heap_clear(&side->queue);
    sort_by_hub(side->reached, count);
    return (label){side->reached, count};
}

summit find_summit(label forward, label backward)
{
    summit best = {UNREACHED, 0, 0};
    for (uint32_t f = 0, b = 0; f < forward.count && b < backward.count;) {
        label_entry up = forward.entries[f], down = backward.entries[b];
        int32_t through = up.hub == down.hub ? up.distance + down.distance : INT32_MAX;
        if (through <= best.length)
            best = (summit){through, up.hub, up.distance};
        f += up.hub <= down.hub;
        b += down.hub <= up.hub;
    }
    return best;
}

/* Spreads one label over an idle search's distances, and looks up the hubs of the other. */
summit labels_find_summit(ch_query *query, uint32_t from, uint32_t to)
{
    const hub_labels *labels = query->labels;
    upward_search *sides = query->sides;
    prefetch_label(label_words_of(labels, FORWARD, from));
    prefetch_label(label_words_of(labels, BACKWARD, to));
    const label up =
        label_unpack(label_of(labels, FORWARD, from), UNREACHED, sides[FORWARD].reached);
    const label down =
        label_unpack(label_of(labels, BACKWARD, to), UNREACHED, sides[BACKWARD].reached);
    int32_t *to_hub = sides[FORWARD].distance;
    for (uint32_t e = 0; e < up.count; e++)
        to_hub[up.entries[e].hub] = up.entries[e].distance;
    summit best = {UNREACHED, 0, 0};
    for (uint32_t e = 0; e < down.count; e++)
        best.length = MIN(best.length, to_hub[down.entries[e].hub] + down.entries[e].distance);
    for (uint32_t e = 0; e < down.count; e++) {
        const label_entry entry = down.entries[e];
        if (to_hub[entry.hub] + entry.distance == best.length &&
            labels->rank_of_code[entry.hub] >= best.rank)
            best = (summit){best.length, labels->rank_of_code[entry.hub], to_hub[entry.hub]};
    }
    for (uint32_t e = 0; e < up.count; e++)
        to_hub[up.entries[e].hub] = UNREACHED;
    return best;
}

label labels_below_summit(ch_query *query, direction way, uint32_t vertex, summit top)
{
    label_entry *room = query->sides[way].reached;
    const int32_t limit = way == FORWARD ? top.climb : top.length - top.climb;
    const label near = label_unpack(label_of(query->labels, way, vertex), limit, room);
    uint32_t count = 0;
    for (uint32_t e = 0; e < near.count; e++) {
        room[count] = (label_entry){query->labels->rank_of_code[room[e].hub], room[e].distance};
        count += room[count].hub <= top.rank;
    }
    sort_by_hub(room, count);
    INVARIANT(count > 0 && room[0].hub == query->ch->rank[vertex] &&
              room[count - 1].hub == top.rank);
    return (label){room, count};
}
