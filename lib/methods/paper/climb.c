#include "lib/methods/paper/climb.h"

bool climber_init(climber *self, const karri_allocator *memory, const hierarchy *ch,
                  profile *timing)
{
    *self = (climber){.ch = ch, .profile = timing, .core = ch->vertex_count};
    for (direction way = FORWARD; way <= BACKWARD; way++) {
        climb_side *side = &self->sides[way];
        side->distance = memory_allocate(memory, ch->vertex_count, sizeof *side->distance);
        side->reached = memory_allocate(memory, ch->vertex_count, sizeof *side->reached);
        if (!side->distance || !side->reached)
            return false;
        for (uint32_t rank = 0; rank < ch->vertex_count; rank++)
            side->distance[rank] = UNREACHED;
    }
    return rank_queue_init(&self->queue, memory, ch->vertex_count);
}

void climber_free(climber *self, const karri_allocator *memory)
{
    for (direction way = FORWARD; way <= BACKWARD; way++) {
        memory_release(memory, self->sides[way].distance);
        memory_release(memory, self->sides[way].reached);
        memory_release(memory, self->sides[way].core_hubs.items);
        memory_release(memory, self->sides[way].core_first.items);
    }
    rank_queue_free(&self->queue, memory);
}

/* The shortest way between a search's source and a rank that leads over a higher rank. The highest
 * rank on any shortest path is a hub of both its ends, so one that is reached as soon from above is
 * not needed. */
static inline int32_t from_above(const int32_t *distance, const graph *downward, uint32_t rank)
{
    int32_t least = UNREACHED;
    for (uint32_t k = downward->first[rank]; k < downward->first[rank + 1]; k++)
        least = MIN(least, distance[downward->arcs[k].head] + downward->arcs[k].length);
    return least;
}

static inline bool is_undercut(const int32_t *distance, const graph *downward, uint32_t rank)
{
    const arc *next = &downward->arcs[downward->first[rank]];
    const arc *end = &downward->arcs[downward->first[rank + 1]];
    for (; next < end; next++)
        if (distance[next->head] + next->length <= distance[rank])
            return true;
    return false;
}

/* With `stall` it does not go on from a rank that is known to be no hub, nor from the core. */
static void ascend(climber *self, direction way, uint32_t vertex, int32_t limit, bool stall)
{
    const graph upward = self->ch->upward[way], downward = self->ch->upward[opposite(way)];
    climb_side *side = &self->sides[way];
    rank_queue queue = self->queue; /* copies stay in registers */
    int32_t *distance = side->distance;
    const uint32_t core = stall ? self->core : NO_VERTEX;
    uint32_t count = 0, relaxed = 0;
    distance[self->ch->rank[vertex]] = 0;
    for (uint32_t rank = self->ch->rank[vertex]; rank != NO_VERTEX;
         rank = rank_queue_take(&queue)) {
        const int32_t here = distance[rank];
        if (rank >= core) {
            side->reached[count++] = (label_entry){rank, here};
            continue;
        }
        if (here > limit || (stall && is_undercut(distance, &downward, rank))) {
            distance[rank] = UNREACHED;
            continue;
        }
        side->reached[count++] = (label_entry){rank, here};
        const arc *next = &upward.arcs[upward.first[rank]];
        const arc *end = &upward.arcs[upward.first[rank + 1]];
        relaxed += (uint32_t)(end - next);
        for (; next < end; next++) {
            rank_queue_add(&queue, next->head);
            distance[next->head] = MIN(distance[next->head], here + next->length);
        }
    }
    side->count = count;
    side->hubs.count = 0;
    profile_work(self->profile)->edges_relaxed += relaxed;
}

static label core_hubs_of(const climber *self, direction way, uint32_t rank)
{
    const climb_side *side = &self->sides[way];
    const size_t *first = &side->core_first.items[self->ch->vertex_count - 1 - rank];
    return (label){&side->core_hubs.items[first[0]], (uint32_t)(first[1] - first[0])};
}

/* Replaces the ranks at which an ascent entered the core by their hubs. One that the hubs of a
 * lower one reach sooner adds nothing. */
static void cross_core(climber *self, direction way)
{
    climb_side *side = &self->sides[way];
    rank_queue queue = self->queue;
    int32_t *distance = side->distance;
    uint32_t count = side->count;
    while (count > 0 && side->reached[count - 1].hub >= self->core)
        count--;
    for (uint32_t k = count; k < side->count; k++) {
        const label_entry entry = side->reached[k];
        const label hubs = core_hubs_of(self, way, entry.hub);
        if (distance[entry.hub] < entry.distance)
            continue;
        for (uint32_t h = 0; h < hubs.count; h++) {
            const label_entry hub = hubs.entries[h];
            rank_queue_add(&queue, hub.hub);
            distance[hub.hub] = MIN(distance[hub.hub], entry.distance + hub.distance);
        }
        profile_work(self->profile)->entries_scanned += hubs.count;
    }
    for (uint32_t rank; (rank = rank_queue_take(&queue)) != NO_VERTEX;)
        side->reached[count++] = (label_entry){rank, distance[rank]};
    side->count = count;
}

/* Makes the distances true from the top down, and strikes the ranks that are no hubs. */
static void strike_undercut(climber *self, direction way)
{
    const graph *downward = &self->ch->upward[opposite(way)];
    climb_side *side = &self->sides[way];
    for (uint32_t k = side->count; k-- > 1;) {
        label_entry *each = &side->reached[k];
        const int32_t other = from_above(side->distance, downward, each->hub);
        side->distance[each->hub] = MIN(each->distance, other);
        each->distance = other <= each->distance ? UNREACHED : each->distance;
    }
}

/* Carries the other side's distances down to this side's ranks, to close the ellipse. */
static void strike_outside(climber *self, direction way, int32_t leeway)
{
    climb_side *side = &self->sides[way];
    int32_t *rest = self->sides[opposite(way)].distance;
    for (uint32_t k = side->count; k-- > 0;) {
        label_entry *each = &side->reached[k];
        const int32_t other = from_above(rest, &self->ch->upward[way], each->hub);
        rest[each->hub] = MIN(rest[each->hub], other);
        each->distance = each->distance + rest[each->hub] > leeway ? UNREACHED : each->distance;
    }
}

/* The same for the ranks of the core, from their hubs. The few ranks below it all stay. */
static void strike_outside_core(climber *self, direction way, int32_t leeway)
{
    climb_side *side = &self->sides[way];
    const int32_t *rest = self->sides[opposite(way)].distance;
    for (uint32_t k = side->count; k-- > 0 && side->reached[k].hub >= self->core;) {
        label_entry *each = &side->reached[k];
        const label hubs = core_hubs_of(self, way, each->hub);
        int32_t least = UNREACHED;
        for (uint32_t h = 0; h < hubs.count && each->distance <= leeway; h++)
            least = MIN(least, hubs.entries[h].distance + rest[hubs.entries[h].hub]);
        each->distance = each->distance + least > leeway ? UNREACHED : each->distance;
    }
}

static label finish(climber *self, direction way)
{
    climb_side *side = &self->sides[way];
    uint32_t kept = 0;
    for (uint32_t k = 0; k < side->count; k++) {
        const label_entry each = side->reached[k];
        self->sides[FORWARD].distance[each.hub] = UNREACHED;
        self->sides[BACKWARD].distance[each.hub] = UNREACHED;
        side->reached[kept] = each;
        kept += each.distance < UNREACHED;
    }
    return (label){side->reached, kept};
}

label climb(climber *self, direction way, uint32_t vertex)
{
    climb_side *side = &self->sides[way];
    if (side->hubs.count == 0 || side->hubs.entries[0].hub != self->ch->rank[vertex]) {
        ascend(self, way, vertex, UNREACHED, true);
        cross_core(self, way);
        side->hubs = finish(self, way);
    }
    return side->hubs;
}

label climb_pruned(climber *self, direction way, uint32_t vertex)
{
    climb_side *side = &self->sides[way];
    side->count = climb(self, way, vertex).count;
    for (uint32_t k = 0; k < side->count; k++)
        side->distance[side->reached[k].hub] = side->reached[k].distance;
    strike_undercut(self, way);
    return side->hubs = finish(self, way);
}

static bool keep_hubs(climber *self, const karri_allocator *memory, direction way, uint32_t rank)
{
    climb_side *side = &self->sides[way];
    const label hubs = climb_pruned(self, way, self->ch->vertex[rank]);
    for (uint32_t k = 0; k < hubs.count; k++)
        if (!ARRAY_PUSH(memory, side->core_hubs, hubs.entries[k]))
            return false;
    return ARRAY_EXTEND(memory, side->core_first, 1) &&
           ARRAY_PUSH(memory, side->core_first, side->core_hubs.count);
}

bool climber_keep_core(climber *self, const karri_allocator *memory)
{
    enum { SHARE = 10, MOST_RANKS = 8192 };
    const uint32_t ranks = self->ch->vertex_count;
    for (; self->core > ranks - MIN(ranks / SHARE, MOST_RANKS); self->core--)
        if (!keep_hubs(self, memory, FORWARD, self->core - 1) ||
            !keep_hubs(self, memory, BACKWARD, self->core - 1))
            return false;
    return true;
}

void climb_ellipse(climber *self, uint32_t from, uint32_t to, int32_t leeway, label hubs[2])
{
    const bool has_core = self->core < self->ch->vertex_count;
    for (direction way = FORWARD; way <= BACKWARD; way++) {
        ascend(self, way, way == FORWARD ? from : to, leeway, has_core);
        (has_core ? cross_core : strike_undercut)(self, way);
    }
    for (direction way = FORWARD; way <= BACKWARD; way++)
        (has_core ? strike_outside_core : strike_outside)(self, way, leeway);
    for (direction way = FORWARD; way <= BACKWARD; way++)
        hubs[way] = finish(self, way);
}
