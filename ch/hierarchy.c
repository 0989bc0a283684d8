/* Linking a hierarchy: what follows from its order and its shortcuts, built or loaded alike. */
#include "ch/hierarchy.h"

#include <math.h>

bool hierarchy_allocate_ranks(hierarchy *self, const karri_allocator *memory, uint32_t count)
{
    self->vertex_count = count;
    self->rank = memory_allocate(memory, count, sizeof *self->rank);
    self->vertex = memory_allocate(memory, count, sizeof *self->vertex);
    return self->rank && self->vertex;
}

bool hierarchy_allocate_arcs(hierarchy *self, const karri_allocator *memory, direction way,
                             size_t count)
{
    graph *upward = &self->upward[way];
    upward->vertex_count = self->vertex_count;
    upward->first = memory_allocate(memory, (size_t)self->vertex_count + 1, sizeof *upward->first);
    upward->arcs = memory_allocate(memory, count, sizeof *upward->arcs);
    self->shortcuts[way] = memory_allocate(memory, count, sizeof *self->shortcuts[way]);
    return upward->first && upward->arcs && self->shortcuts[way];
}

typedef struct linker {
    hierarchy *ch;
    const graph *input;
    const float *meters;
    uint32_t *hops[2]; /* the edges in each arc */
    int32_t *climb[2]; /* the longest upward path to each rank */
} linker;

static bool may_lie_on_empty_cycle(const graph *input, arc edge)
{
    const uint32_t first = input->first[edge.head], count = input->first[edge.head + 1] - first;
    /* Where several arcs lead on, looking through them could take the square of a node's degree. */
    enum { FEW_ARCS = 16 };
    if (edge.length > 0 || count > FEW_ARCS)
        return edge.length == 0;
    for (uint32_t k = first; k < first + count; k++)
        if (input->arcs[k].length == 0)
            return true;
    return false;
}

/* `from` and `to` are ranks, in the direction of travel. */
static bool link_edge(linker *self, direction way, uint32_t index, uint32_t from, uint32_t to)
{
    hierarchy *ch = self->ch;
    uint32_t edge = hierarchy_find_arc(self->input, ch->vertex[from], ch->vertex[to]);
    if (edge == NO_ARC)
        return false;
    ch->shortcuts[way][index] = (shortcut){NO_VERTEX, 0, {NO_ARC, NO_ARC}};
    ch->upward[way].arcs[index].length = MIN(self->input->arcs[edge].length, HIERARCHY_MAX_CLIMB);
    self->hops[way][index] = 1;
    if (self->meters)
        ch->meters[way][index] =
            may_lie_on_empty_cycle(self->input, self->input->arcs[edge]) ? NAN : self->meters[edge];
    return true;
}

static bool find_halves(const hierarchy *ch, shortcut *linked, uint32_t from, uint32_t to)
{
    if (linked->via >= ch->vertex_count)
        return false;
    const uint32_t via = ch->rank[linked->via];
    linked->half[BACKWARD] = hierarchy_find_arc(&ch->upward[BACKWARD], via, from);
    linked->half[FORWARD] = hierarchy_find_arc(&ch->upward[FORWARD], via, to);
    return linked->half[BACKWARD] != NO_ARC && linked->half[FORWARD] != NO_ARC;
}

/* Links a rank's edges, and finds the halves of its shortcuts. */
static bool look_up_arcs_of(linker *self, direction way, uint32_t rank)
{
    const graph *upward = &self->ch->upward[way];
    for (uint32_t index = upward->first[rank]; index < upward->first[rank + 1]; index++) {
        const uint32_t head = upward->arcs[index].head;
        const uint32_t from = way == FORWARD ? rank : head, to = way == FORWARD ? head : rank;
        shortcut *inside = &self->ch->shortcuts[way][index];
        if (inside->via == NO_VERTEX ? !link_edge(self, way, index, from, to)
                                     : !find_halves(self->ch, inside, from, to))
            return false;
    }
    return true;
}

static bool add_up_halves(linker *self, direction way, uint32_t index)
{
    hierarchy *ch = self->ch;
    shortcut *linked = &ch->shortcuts[way][index];
    const uint32_t descent = linked->half[BACKWARD], climb = linked->half[FORWARD];
    linked->to_via = ch->upward[BACKWARD].arcs[descent].length;
    /* All bits of NO_ARC are set, and a branch on the hops would be mispredicted. */
    linked->half[BACKWARD] |= NO_ARC * (self->hops[BACKWARD][descent] == 1);
    linked->half[FORWARD] |= NO_ARC * (self->hops[FORWARD][climb] == 1);
    ch->upward[way].arcs[index].length = linked->to_via + ch->upward[FORWARD].arcs[climb].length;
    self->hops[way][index] = self->hops[BACKWARD][descent] + self->hops[FORWARD][climb];
    if (self->meters)
        ch->meters[way][index] = ch->meters[BACKWARD][descent] + ch->meters[FORWARD][climb];
    return self->hops[way][index] < ch->vertex_count;
}

/* The halves of a shortcut leave a lower rank, so they are measured already. */
static karri_status measure_arcs_of(linker *self, direction way, uint32_t rank)
{
    const graph *upward = &self->ch->upward[way];
    for (uint32_t index = upward->first[rank]; index < upward->first[rank + 1]; index++) {
        if (self->ch->shortcuts[way][index].via != NO_VERTEX && !add_up_halves(self, way, index))
            return KARRI_ERR_FORMAT;
        const uint32_t head = upward->arcs[index].head;
        const int32_t climb = self->climb[way][rank] + upward->arcs[index].length;
        if (climb >= HIERARCHY_MAX_CLIMB)
            return KARRI_ERR_LIMIT;
        self->climb[way][head] = MAX(self->climb[way][head], climb);
    }
    return KARRI_OK;
}

/* Looking up goes by vertex, as neighbours then follow each other in memory. */
static karri_status link_all(linker *self)
{
    const hierarchy *ch = self->ch;
    for (uint32_t vertex = 0; vertex < ch->vertex_count; vertex++)
        for (direction way = FORWARD; way <= BACKWARD; way++)
            if (!look_up_arcs_of(self, way, ch->rank[vertex]))
                return KARRI_ERR_FORMAT;
    karri_status status = KARRI_OK;
    for (uint32_t rank = 0; rank < ch->vertex_count; rank++)
        for (direction way = FORWARD; way <= BACKWARD && status == KARRI_OK; way++)
            status = measure_arcs_of(self, way, rank);
    return status;
}

karri_status hierarchy_link(hierarchy *self, const karri_allocator *memory, const graph *input,
                            const float *meters)
{
    linker state = {.ch = self, .input = input, .meters = meters};
    karri_status status = KARRI_OK;
    for (direction way = FORWARD; way <= BACKWARD; way++) {
        uint32_t arc_count = self->upward[way].first[self->vertex_count];
        state.hops[way] = memory_allocate(memory, arc_count, sizeof *state.hops[way]);
        state.climb[way] = memory_zeroed(memory, self->vertex_count, sizeof *state.climb[way]);
        if (meters)
            self->meters[way] = memory_allocate(memory, arc_count, sizeof *self->meters[way]);
        if (!state.hops[way] || !state.climb[way] || (meters && !self->meters[way]))
            status = KARRI_ERR_NOMEM;
    }
    if (status == KARRI_OK)
        status = link_all(&state);
    for (direction way = FORWARD; way <= BACKWARD; way++) {
        memory_release(memory, state.hops[way]);
        memory_release(memory, state.climb[way]);
    }
    return status;
}

void hierarchy_free(hierarchy *self, const karri_allocator *memory)
{
    memory_release(memory, self->rank);
    memory_release(memory, self->vertex);
    for (direction way = FORWARD; way <= BACKWARD; way++) {
        graph_free(&self->upward[way], memory);
        memory_release(memory, self->shortcuts[way]);
        memory_release(memory, self->meters[way]);
    }
    *self = (hierarchy){0};
}
