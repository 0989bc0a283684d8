/* Queries for distances. Those for paths are in ch/path.c. */
#include "ch/search.h"

static bool side_init(upward_search *side, const karri_allocator *memory, uint32_t count)
{
    side->distance = memory_allocate(memory, (size_t)count + 1, sizeof *side->distance);
    side->reached = memory_allocate(memory, count, sizeof *side->reached);
    if (!side->distance || !side->reached)
        return false;
    for (uint32_t rank = 0; rank <= count; rank++)
        side->distance[rank] = UNREACHED;
    return heap_init(&side->queue, memory, count);
}

ch_query *ch_query_new(const karri_allocator *memory, const hierarchy *ch, const hub_labels *labels)
{
    ch_query *query = memory_allocate(memory, 1, sizeof *query);
    if (!query)
        return NULL;
    *query = (ch_query){.ch = ch, .labels = labels};
    query->pending = memory_allocate(memory, ch->vertex_count, sizeof *query->pending);
    if (query->pending && side_init(&query->sides[FORWARD], memory, ch->vertex_count) &&
        side_init(&query->sides[BACKWARD], memory, ch->vertex_count))
        return query;
    ch_query_free(query, memory);
    return NULL;
}

void ch_query_free(ch_query *query, const karri_allocator *memory)
{
    if (!query)
        return;
    for (direction way = FORWARD; way <= BACKWARD; way++) {
        heap_free(&query->sides[way].queue, memory);
        memory_release(memory, query->sides[way].distance);
        memory_release(memory, query->sides[way].reached);
    }
    memory_release(memory, query->pending);
    memory_release(memory, query);
}

int32_t ch_distance(ch_query *query, uint32_t from, uint32_t to, int32_t limit)
{
    if (query->labels) {
        const int32_t distance = labels_find_summit(query, from, to).length;
        return distance <= limit ? distance : UNREACHED;
    }
    const int32_t distance = search_run(query, from, to, limit);
    search_reset(&query->sides[FORWARD]);
    search_reset(&query->sides[BACKWARD]);
    return distance;
}

uint64_t ch_query_arcs_relaxed(const ch_query *query)
{
    return query->arcs_relaxed;
}
