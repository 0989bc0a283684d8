/* Labels are made from the top down, a level of the hierarchy at a time. Those of one level do not
 * depend on each other, so threads share them out. At the end all are copied into vertex order. */
#include "ch/labeller.h"

#include "simd/kernels.h"

#include <string.h>

enum {
    TURN_VERTICES = 32,
    BLOCK_WORDS = 1 << 19,
    USUAL_WORDS = 64 /* of a label, to keep the blocks of a small graph small */
};

/* Where one thread puts its finished labels of one direction. They never move. */
typedef struct label_store {
    ARRAY(uint32_t *) blocks;
    uint32_t *spare;
    size_t spare_count;
} label_store;

typedef struct label_worker {
    labeller maker;
    label_store stores[2];
    uint32_t longest;
    bool failed;
    char apart[CACHE_LINE]; /* from the next thread's */
} label_worker;

typedef struct label_builder {
    hub_labels *out;
    const hierarchy *ch;
    const team *workers;
    row_kernels rows;
    label_worker *each;
    label_words *finished[2]; /* by rank */
    graph levels;             /* from each level, numbered after the vertices, to its vertices */
    uint32_t first, end;      /* the arcs of the level in hand */
    direction copied;
} label_builder;

/* A vertex's level is the most arcs, of either direction, on a path from it to the top. */
static bool list_levels(label_builder *self)
{
    const hierarchy *ch = self->ch;
    const uint32_t count = ch->vertex_count;
    graph_edge *members = memory_allocate(self->workers->memory, count, sizeof *members);
    if (!members)
        return false;
    uint32_t end = count;
    for (uint32_t rank = count; rank-- > 0;) {
        uint32_t level = count;
        for (const graph *upward = ch->upward; upward < ch->upward + 2; upward++)
            for (uint32_t k = upward->first[rank]; k < upward->first[rank + 1]; k++)
                level = MAX(level, members[upward->arcs[k].head].tail + 1);
        members[rank] = (graph_edge){level, ch->vertex[rank], 0};
        end = MAX(end, level + 1);
    }
    const bool listed =
        graph_build(&self->levels, self->workers->memory, end, members, count, FORWARD);
    memory_release(self->workers->memory, members);
    return listed;
}

static bool reserve_words(const label_builder *self, label_store *store, size_t count)
{
    if (count <= store->spare_count)
        return true;
    const karri_allocator *memory = self->workers->memory;
    const size_t usual = MIN((size_t)self->ch->vertex_count * USUAL_WORDS, BLOCK_WORDS);
    if (!ARRAY_RESERVE(memory, store->blocks, store->blocks.count + 1))
        return false;
    uint32_t *block = memory_allocate(memory, MAX(count, usual), sizeof *block);
    if (!block)
        return false;
    store->spare = store->blocks.items[store->blocks.count++] = block;
    store->spare_count = MAX(count, usual);
    return true;
}

static void release_store(label_store *store, const karri_allocator *memory)
{
    for (size_t k = 0; k < store->blocks.count; k++)
        memory_release(memory, store->blocks.items[k]);
    memory_release(memory, store->blocks.items);
}

static bool add_label(const label_builder *self, label_worker *own, direction way, uint32_t rank)
{
    const label made = labeller_run(&own->maker, way, rank);
    label_store *store = &own->stores[way];
    if (!reserve_words(self, store, label_packing_room(made.count)))
        return false;
    const size_t count = label_pack(store->spare, made, &self->rows);
    self->finished[way][rank] = (label_words){store->spare, store->spare + count};
    store->spare += count;
    store->spare_count -= count;
    own->longest = MAX(own->longest, made.count);
    return true;
}

static void add_some_labels(void *context, uint32_t worker, size_t turn)
{
    const label_builder *self = context;
    label_worker *own = &self->each[worker];
    const size_t first = self->first + turn * TURN_VERTICES;
    for (direction way = FORWARD; way <= BACKWARD; way++)
        for (size_t k = first; k < MIN(first + TURN_VERTICES, self->end) && !own->failed; k++)
            own->failed = !add_label(self, own, way, self->ch->rank[self->levels.arcs[k].head]);
}

static bool add_all_labels(label_builder *self)
{
    for (uint32_t level = self->ch->vertex_count; level < self->levels.vertex_count; level++) {
        self->first = self->levels.first[level];
        self->end = self->levels.first[level + 1];
        team_for(self->workers, (self->end - self->first + TURN_VERTICES - 1) / TURN_VERTICES,
                 add_some_labels, self);
        for (uint32_t worker = 0; worker < self->workers->size; worker++) {
            if (self->each[worker].failed)
                return false;
            self->out->longest = MAX(self->out->longest, self->each[worker].longest);
        }
    }
    return true;
}

static void copy_some_labels(void *context, uint32_t worker, size_t part)
{
    (void)worker;
    const label_builder *self = context;
    const direction way = self->copied;
    const uint64_t count = self->ch->vertex_count, parts = self->workers->size;
    for (size_t vertex = count * part / parts; vertex < count * (part + 1) / parts; vertex++) {
        const label_words made = self->finished[way][self->ch->rank[vertex]];
        memcpy(&self->out->words[way].items[self->out->first[vertex][way]], made.first,
               (size_t)(made.end - made.first) * sizeof *made.first);
    }
}

static karri_status copy_by_vertex(label_builder *self, direction way)
{
    hub_labels *out = self->out;
    uint64_t total = 0;
    for (uint32_t vertex = 0; vertex < self->ch->vertex_count; vertex++) {
        const label_words made = self->finished[way][self->ch->rank[vertex]];
        total += (uint64_t)(made.end - made.first);
        out->first[vertex + 1][way] = (uint32_t)total;
    }
    if (total > UINT32_MAX)
        return KARRI_ERR_LIMIT;
    if (!ARRAY_RESERVE(self->workers->memory, out->words[way], (size_t)total))
        return KARRI_ERR_NOMEM;
    out->words[way].count = (size_t)total;
    self->copied = way;
    team_for(self->workers, self->workers->size, copy_some_labels, self);
    return KARRI_OK;
}

static bool start_building(label_builder *self)
{
    const karri_allocator *memory = self->workers->memory;
    for (direction way = FORWARD; way <= BACKWARD; way++)
        self->finished[way] = memory_allocate(memory, self->ch->vertex_count, sizeof(label_words));
    bool started = self->finished[FORWARD] && self->finished[BACKWARD] && list_levels(self);
    for (uint32_t worker = 0; started && worker < self->workers->size; worker++)
        started =
            labeller_init(&self->each[worker].maker, memory, self->ch, self->out, self->finished);
    return started;
}

karri_status labels_build(hub_labels *out, const team *workers, const hierarchy *ch)
{
    const karri_allocator *memory = workers->memory;
    label_builder self = {
        .out = out, .ch = ch, .workers = workers, .rows = kernels_choose(cpu_has_avx2()).rows};
    if (!labels_start(out, memory, ch))
        return KARRI_ERR_NOMEM;
    self.each = memory_zeroed(memory, workers->size, sizeof *self.each);
    if (!self.each)
        return KARRI_ERR_NOMEM;
    karri_status status =
        start_building(&self) && add_all_labels(&self) ? KARRI_OK : KARRI_ERR_NOMEM;
    /* One direction at a time, so that only half of the labels ever exist twice. */
    for (direction way = FORWARD; way <= BACKWARD; way++) {
        if (status == KARRI_OK)
            status = copy_by_vertex(&self, way);
        for (uint32_t worker = 0; worker < workers->size; worker++)
            release_store(&self.each[worker].stores[way], memory);
        memory_release(memory, self.finished[way]);
    }
    for (uint32_t worker = 0; worker < workers->size; worker++)
        labeller_free(&self.each[worker].maker, memory);
    memory_release(memory, self.each);
    graph_free(&self.levels, memory);
    return status;
}
