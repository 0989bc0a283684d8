/* Choosing landmarks, each the farthest from those before it, and measuring to them. */
#include "ch/landmarks.h"

/* The distances between one rank and all, by a sweep up the hierarchy and a sweep down. FORWARD
 * gives those from it. */
static void sweep(const hierarchy *ch, direction way, uint32_t source, int32_t *distance)
{
    const graph *up = &ch->upward[way], *down = &ch->upward[opposite(way)];
    for (uint32_t rank = 0; rank < ch->vertex_count; rank++)
        distance[rank] = rank == source ? 0 : UNREACHED;
    for (uint32_t rank = source; rank < ch->vertex_count; rank++) {
        if (distance[rank] == UNREACHED)
            continue;
        for (uint32_t k = up->first[rank]; k < up->first[rank + 1]; k++) {
            arc next = up->arcs[k];
            distance[next.head] = MIN(distance[next.head], distance[rank] + next.length);
        }
    }
    for (uint32_t rank = ch->vertex_count; rank-- > 0;)
        for (uint32_t k = down->first[rank]; k < down->first[rank + 1]; k++) {
            arc next = down->arcs[k];
            distance[rank] = MIN(distance[rank], distance[next.head] + next.length);
        }
}

/* Counts another source in `nearest`, and returns the reached rank that is farthest from all. */
static uint32_t farthest_rank(int32_t *nearest, const int32_t *distance, uint32_t count)
{
    uint32_t farthest = 0;
    int32_t most = -1;
    for (uint32_t rank = 0; rank < count; rank++) {
        nearest[rank] = MIN(nearest[rank], distance[rank]);
        if (nearest[rank] < UNREACHED && nearest[rank] > most) {
            most = nearest[rank];
            farthest = rank;
        }
    }
    return farthest;
}

/* Starts from the top rank, which lies in the main part of the network and not on an island. */
static void place_landmarks(landmark_distances *table, const hierarchy *ch, int32_t *nearest,
                            int32_t *distance)
{
    sweep(ch, FORWARD, ch->vertex_count - 1, nearest);
    uint32_t landmark = farthest_rank(nearest, nearest, ch->vertex_count);
    for (uint32_t k = 0; k < LANDMARK_COUNT; k++) {
        for (direction way = FORWARD; way <= BACKWARD; way++) {
            sweep(ch, opposite(way), landmark, distance);
            for (uint32_t vertex = 0; vertex < ch->vertex_count; vertex++)
                table[vertex].way[way][k] = distance[ch->rank[vertex]];
        }
        landmark = farthest_rank(nearest, distance, ch->vertex_count);
    }
}

landmark_distances *landmarks_build(const karri_allocator *memory, const hierarchy *ch)
{
    int32_t *scratch = memory_allocate(memory, ch->vertex_count, 2 * sizeof *scratch);
    landmark_distances *table =
        scratch ? memory_allocate(memory, ch->vertex_count, sizeof *table) : NULL;
    if (table && ch->vertex_count > 0)
        place_landmarks(table, ch, scratch, scratch + ch->vertex_count);
    memory_release(memory, scratch);
    return table;
}

int32_t landmarks_lower_bound(const landmark_distances *from, const landmark_distances *to)
{
    int32_t bound = 0;
    for (uint32_t k = 0; k < LANDMARK_COUNT; k++) {
        int32_t ahead = from->way[FORWARD][k] - to->way[FORWARD][k];
        int32_t behind = to->way[BACKWARD][k] - from->way[BACKWARD][k];
        int32_t larger = MAX(ahead, behind);
        bound = MAX(bound, larger);
    }
    return bound;
}
