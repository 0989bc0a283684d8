#include "ch/contraction/overlay.h"

#include <string.h>

enum { SPARE_ARCS = 2, LEAST_SLOTS = 16, JUNCTION_ARCS = 32 };

static uint64_t ends_of(uint32_t tail, uint32_t head)
{
    return (uint64_t)tail << 32 | head;
}

/* The slot that holds an edge, or the free one where it belongs. Removed edges keep theirs. */
static overlay_slot *find_slot(const overlay *self, uint64_t ends)
{
    uint64_t hash = ends * UINT64_C(0x9e3779b97f4a7c15);
    hash = (hash ^ hash >> 32) * UINT64_C(0x9e3779b97f4a7c15);
    for (size_t at = (size_t)(hash >> 32);; at++) {
        overlay_slot *slot = &self->slots[at & (self->slot_count - 1)];
        if (slot->ends == 0 || slot->ends == ends)
            return slot;
    }
}

static bool reserve_slot(overlay *self)
{
    if (self->slots_taken < self->slot_count / 2)
        return true;
    overlay_slot *old = self->slots;
    const size_t old_count = self->slot_count, count = MAX(2 * old_count, LEAST_SLOTS);
    overlay_slot *slots = memory_zeroed(self->memory, count, sizeof *slots);
    if (!slots)
        return false;
    self->slots = slots;
    self->slot_count = count;
    for (size_t k = 0; k < old_count; k++)
        if (old[k].ends != 0)
            *find_slot(self, old[k].ends) = old[k];
    memory_release(self->memory, old);
    return true;
}

static bool is_hashed(const overlay *self, uint32_t tail, uint32_t head)
{
    return self->is_junction[tail] && self->is_junction[head];
}

static bool move_list(overlay *self, overlay_list *list, uint32_t capacity)
{
    if (!ARRAY_RESERVE(self->memory, self->arcs, self->arcs.count + capacity))
        return false;
    memcpy(&self->arcs.items[self->arcs.count], &self->arcs.items[list->first],
           list->count * sizeof *self->arcs.items);
    list->first = self->arcs.count;
    list->capacity = capacity;
    self->arcs.count += capacity;
    return true;
}

static overlay_arc *arc_of(const overlay *self, direction way, uint32_t vertex, uint32_t edge)
{
    return &overlay_neighbours(self, way, vertex).arcs[self->edges.items[edge].place[way]];
}

/* Adds an edge between vertices that have none. */
static karri_status add_edge(overlay *self, uint32_t tail, uint32_t head, weight path, uint32_t via)
{
    const uint32_t ends[2] = {tail, head}, index = (uint32_t)self->edges.count;
    if (index >= INT32_MAX)
        return KARRI_ERR_LIMIT;
    if (is_hashed(self, tail, head)) {
        if (!reserve_slot(self))
            return KARRI_ERR_NOMEM;
        *find_slot(self, ends_of(tail, head)) = (overlay_slot){ends_of(tail, head), index};
        self->slots_taken++;
    }
    overlay_edge edge = {.via = via};
    for (direction way = FORWARD; way <= BACKWARD; way++) {
        overlay_list *list = &self->lists[way][ends[way]];
        if (list->count == list->capacity && !move_list(self, list, 2 * list->count))
            return KARRI_ERR_NOMEM;
        edge.place[way] = list->count++;
        self->arcs.items[list->first + edge.place[way]] =
            (overlay_arc){ends[opposite(way)], index, path};
    }
    return ARRAY_PUSH(self->memory, self->edges, edge) ? KARRI_OK : KARRI_ERR_NOMEM;
}

overlay_arc *overlay_find(const overlay *self, uint32_t tail, uint32_t head)
{
    if (is_hashed(self, tail, head)) {
        const overlay_slot *slot = find_slot(self, ends_of(tail, head));
        return slot->ends == 0 ? NULL : arc_of(self, FORWARD, tail, slot->edge);
    }
    const neighbours out = overlay_neighbours(self, FORWARD, tail);
    const neighbours in = overlay_neighbours(self, BACKWARD, head);
    const neighbours shorter = out.count <= in.count ? out : in;
    const uint32_t other_end = out.count <= in.count ? head : tail;
    for (uint32_t k = 0; k < shorter.count; k++)
        if (shorter.arcs[k].head == other_end)
            return arc_of(self, FORWARD, tail, shorter.arcs[k].edge);
    return NULL;
}

karri_status overlay_connect(overlay *self, uint32_t tail, uint32_t head, weight path, uint32_t via)
{
    if (weight_length(path) >= HIERARCHY_MAX_CLIMB)
        return KARRI_ERR_LIMIT;
    overlay_arc *known = overlay_find(self, tail, head);
    if (!known)
        return add_edge(self, tail, head, path, via);
    if (path < known->weight) {
        known->weight = arc_of(self, BACKWARD, head, known->edge)->weight = path;
        self->edges.items[known->edge].via = via;
    }
    return KARRI_OK;
}

void overlay_remove(overlay *self, uint32_t vertex)
{
    for (direction way = FORWARD; way <= BACKWARD; way++) {
        direction back = opposite(way);
        neighbours own = overlay_neighbours(self, way, vertex);
        for (uint32_t k = 0; k < own.count; k++) {
            overlay_list *list = &self->lists[back][own.arcs[k].head];
            uint32_t place = self->edges.items[own.arcs[k].edge].place[back];
            overlay_arc last = self->arcs.items[list->first + --list->count];
            self->arcs.items[list->first + place] = last;
            self->edges.items[last.edge].place[back] = place;
        }
    }
}

void overlay_prefetch(const overlay *self, const uint32_t *next)
{
    for (direction way = FORWARD; way <= BACKWARD; way++) {
        PREFETCH(&self->lists[way][next[OVERLAY_FORESIGHT]]);
        PREFETCH(overlay_neighbours(self, way, next[OVERLAY_FORESIGHT / 2]).arcs);
        const neighbours later = overlay_neighbours(self, way, next[2]);
        for (const overlay_arc *each = later.arcs; each < later.arcs + later.count; each++) {
            PREFETCH(&self->edges.items[each->edge]);
            PREFETCH(&self->lists[opposite(way)][each->head]);
        }
        const neighbours soon = overlay_neighbours(self, way, next[1]);
        for (const overlay_arc *each = soon.arcs; each < soon.arcs + soon.count; each++)
            PREFETCH(overlay_neighbours(self, opposite(way), each->head).arcs);
    }
}

/* Gives each list room for its edges and a few shortcuts. */
static bool lay_out_lists(overlay *self, const graph *input)
{
    for (uint32_t tail = 0; tail < input->vertex_count; tail++)
        for (uint32_t k = input->first[tail]; k < input->first[tail + 1]; k++) {
            self->lists[FORWARD][tail].capacity++;
            self->lists[BACKWARD][input->arcs[k].head].capacity++;
        }
    size_t total = 0;
    for (direction way = FORWARD; way <= BACKWARD; way++)
        for (uint32_t vertex = 0; vertex < input->vertex_count; vertex++) {
            overlay_list *list = &self->lists[way][vertex];
            self->is_junction[vertex] |= list->capacity > JUNCTION_ARCS;
            list->first = total;
            list->capacity += SPARE_ARCS;
            total += list->capacity;
        }
    if (!ARRAY_RESERVE(self->memory, self->arcs, total + total / 2))
        return false;
    self->arcs.count = total;
    return true;
}

karri_status overlay_init(overlay *out, const karri_allocator *memory, const graph *input)
{
    *out = (overlay){.memory = memory, .vertex_count = input->vertex_count};
    for (direction way = FORWARD; way <= BACKWARD; way++)
        out->lists[way] = memory_zeroed(memory, input->vertex_count, sizeof *out->lists[way]);
    out->is_junction = memory_zeroed(memory, input->vertex_count, sizeof *out->is_junction);
    if (!out->lists[FORWARD] || !out->lists[BACKWARD] || !out->is_junction ||
        !lay_out_lists(out, input) || !reserve_slot(out) ||
        !ARRAY_RESERVE(memory, out->edges, 5 * (size_t)input->first[input->vertex_count] / 2))
        return KARRI_ERR_NOMEM;
    karri_status status = KARRI_OK;
    for (uint32_t tail = 0; tail < input->vertex_count; tail++)
        for (uint32_t k = input->first[tail]; k < input->first[tail + 1] && status == KARRI_OK; k++)
            status = add_edge(out, tail, input->arcs[k].head,
                              (weight)input->arcs[k].length << 32 | 1, NO_VERTEX);
    return status;
}

void overlay_free(overlay *self)
{
    memory_release(self->memory, self->lists[FORWARD]);
    memory_release(self->memory, self->lists[BACKWARD]);
    memory_release(self->memory, self->arcs.items);
    memory_release(self->memory, self->edges.items);
    memory_release(self->memory, self->is_junction);
    memory_release(self->memory, self->slots);
}
