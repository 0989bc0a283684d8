/* Loading the hierarchy handle, straight into its arrays. A
 * forged file can give wrong distances, since checking them would cost as much as building, but
 * never an index or a sum out of range. */
#include "lib/base/errors.h"
#include "lib/hierarchy/parallel.h"
#include "lib/store/reader.h"
#include "lib/store/stored_ch.h"
#include "simd/kernels.h"

#include <string.h>

/* Whether the offsets start at 0 and grow by `least` or more each. */
static bool offsets_grow(const uint32_t *first, uint32_t count, uint32_t least)
{
    bool grow = first[0] == 0;
    for (uint32_t k = 0; k < count; k++)
        grow &= first[k + 1] >= (uint64_t)first[k] + least;
    return grow;
}

static bool invert_order(hierarchy *ch)
{
    memset(ch->rank, 0xff, ch->vertex_count * sizeof *ch->rank);
    for (uint32_t rank = 0; rank < ch->vertex_count; rank++) {
        const uint32_t vertex = ch->vertex[rank];
        if (vertex >= ch->vertex_count || ch->rank[vertex] != NO_VERTEX)
            return false;
        ch->rank[vertex] = rank;
    }
    return true;
}

static bool heads_ascend(const graph *upward)
{
    bool ascend = true;
    for (uint32_t rank = 0; rank < upward->vertex_count; rank++) {
        uint32_t below = rank;
        for (uint32_t k = upward->first[rank]; k < upward->first[rank + 1]; k++) {
            ascend &= upward->arcs[k].head > below;
            below = upward->arcs[k].head;
        }
        ascend &= below < upward->vertex_count;
    }
    return ascend;
}

/* The stored pairs land in the arcs, with each `via` in the place of the length. */
static bool get_arcs(reader *in, hierarchy *ch, direction way)
{
    const uint32_t count = (uint32_t)get_number(in, 4);
    if (!reader_has(in, count, sizeof(arc)) ||
        !reader_allocated(in, hierarchy_allocate_arcs(ch, in->memory, way, count)))
        return false;
    graph *upward = &ch->upward[way];
    get_array(in, upward->first, (size_t)ch->vertex_count + 1, 4);
    get_array(in, upward->arcs, 2 * (size_t)count, 4);
    for (uint32_t k = 0; k < count; k++)
        ch->shortcuts[way][k].via = (uint32_t)upward->arcs[k].length;
    return reader_expect(in,
                         upward->first[ch->vertex_count] == count &&
                             offsets_grow(upward->first, ch->vertex_count, 0) &&
                             heads_ascend(upward),
                         "a hierarchy's arcs are out of order");
}

static bool get_hierarchy(reader *in, const char *tag, hierarchy *ch, uint32_t vertex_count)
{
    if (!reader_require_section(in, tag) ||
        !reader_allocated(in, hierarchy_allocate_ranks(ch, in->memory, vertex_count)))
        return false;
    get_array(in, ch->vertex, vertex_count, 4);
    return reader_expect(in, invert_order(ch), "a hierarchy does not rank each vertex once") &&
           get_arcs(in, ch, FORWARD) && get_arcs(in, ch, BACKWARD);
}

static void get_landmarks(reader *in, karri_ch *ch)
{
    if (get_number(in, 4) != LANDMARK_COUNT)
        return;
    const uint64_t count = (uint64_t)ch->network->node_count * 2 * LANDMARK_COUNT;
    uint32_t *distances = get_new_array(in, count, 4);
    ch->foot_landmarks = (landmark_distances *)distances;
    uint32_t longest = 0;
    for (uint64_t k = 0; distances && k < count; k++)
        longest = MAX(longest, distances[k]);
    reader_expect(in, longest <= UNREACHED, "a landmark's distance is out of range");
}

static bool label_is_sound(label own, uint32_t rank, uint32_t vertex_count)
{
    bool sound = own.entries[0].hub == rank && own.entries[0].distance == 0 &&
                 own.entries[own.count - 1].hub < vertex_count;
    int32_t bits = 0;
    for (uint32_t k = 1; k < own.count; k++) {
        sound &= own.entries[k].hub > own.entries[k - 1].hub;
        bits |= own.entries[k].distance;
    }
    return sound && bits >= 0 && bits < HIERARCHY_MAX_CLIMB;
}

/* Format 1 has labels by rank. Reads one into `room`, which holds an entry for each vertex, and
 * packs it. */
static bool get_ranked_label(reader *in, karri_ch *ch, direction way, uint32_t vertex,
                             uint32_t length, label_entry *room, const row_kernels *rows)
{
    const hierarchy *road = &ch->modes[KARRI_DRIVE];
    const char *fault = "a label is out of order or out of range";
    if (!reader_expect(in, length <= road->vertex_count, fault))
        return false;
    get_array(in, room, 2 * (size_t)length, 4);
    const label own = {room, length};
    if (!reader_expect(in, label_is_sound(own, road->rank[vertex], road->vertex_count), fault))
        return false;
    hub_labels *labels = &ch->labels;
    for (uint32_t e = 0; e < length; e++)
        room[e].hub = labels->code_of_rank[room[e].hub];
    const uint64_t most = (uint64_t)labels->words[way].count + label_packing_room(length);
    if (!reader_expect(in, most <= UINT32_MAX, "the labels have too many entries") ||
        !reader_allocated(in, ARRAY_RESERVE(in->memory, labels->words[way], (size_t)most)))
        return false;
    labels->words[way].count +=
        label_pack(&labels->words[way].items[labels->words[way].count], own, rows);
    labels->first[vertex + 1][way] = (uint32_t)labels->words[way].count;
    labels->longest = MAX(labels->longest, length);
    return true;
}

static void get_ranked_one_way(reader *in, karri_ch *ch, direction way, label_entry *room)
{
    const uint32_t count = ch->network->node_count;
    uint32_t *first = get_new_array(in, (uint64_t)count + 1, 4);
    bool sound = first && reader_expect(in, offsets_grow(first, count, 1), "a label is empty") &&
                 reader_has(in, first[count], sizeof(label_entry));
    const row_kernels rows = kernels_choose(cpu_has_avx2()).rows;
    for (uint32_t vertex = 0; sound && vertex < count; vertex++)
        sound =
            get_ranked_label(in, ch, way, vertex, first[vertex + 1] - first[vertex], room, &rows);
    memory_release(in->memory, first);
}

static void get_ranked_labels(reader *in, karri_ch *ch)
{
    label_entry *room = memory_allocate(in->memory, ch->network->node_count, sizeof *room);
    const bool has_room = room && labels_start(&ch->labels, in->memory, &ch->modes[KARRI_DRIVE]);
    if (reader_allocated(in, has_room) && has_room) {
        get_ranked_one_way(in, ch, FORWARD, room);
        get_ranked_one_way(in, ch, BACKWARD, room);
    }
    memory_release(in->memory, room);
}

static void get_labels(reader *in, karri_ch *ch)
{
    const hierarchy *road = &ch->modes[KARRI_DRIVE];
    hub_labels *labels = &ch->labels;
    if (!reader_allocated(in, labels_start(labels, in->memory, road)))
        return;
    get_array(in, labels->first, 2 * ((size_t)road->vertex_count + 1), 4);
    for (direction way = FORWARD; way <= BACKWARD; way++) {
        const uint32_t count = labels->first[road->vertex_count][way];
        labels->words[way].items = get_new_array(in, count, 4);
        if (!labels->words[way].items)
            return;
        labels->words[way].count = labels->words[way].capacity = count;
        reader_expect(in, labels_check(labels, road, way),
                      "a label is out of order or out of range");
    }
}

static void get_cells(reader *in, cell_table *table, uint32_t vertex_count)
{
    const uint64_t count = get_number(in, 4), shift = get_number(in, 4);
    if (count == 0 || count > CELLS_MAX || count % CELLS_ALIGNMENT != 0 || shift > 16)
        return;
    *table = (cell_table){.cell_count = (uint32_t)count, .shift = (uint32_t)shift};
    table->cell = get_new_array(in, vertex_count, 2);
    table->bounds = get_new_array(in, count * count, 1);
    const team alone = team_of_one(in->memory);
    if (table->bounds && reader_is_at(in, "CELL")) /* format 1 has a bound for each direction */
        cells_make_symmetric(table, &alone);
    bool in_range = true;
    for (uint32_t vertex = 0; table->cell && vertex < vertex_count; vertex++)
        in_range &= table->cell[vertex] < count;
    reader_expect(in, in_range, "a vertex's cell is out of range");
}

/* A derived section that is unknown, unwanted or of a shape that we cannot use is passed over. */
static void get_derived(reader *in, karri_ch *ch)
{
    if (reader_is_at(in, "MARK") && !ch->foot_landmarks) {
        get_landmarks(in, ch);
    } else if (reader_is_at(in, "NEAR") && ch->has_labels && !ch->labels.first) {
        get_labels(in, ch);
    } else if (reader_is_at(in, "HUBS") && ch->has_labels && !ch->labels.first) {
        get_ranked_labels(in, ch);
    } else if ((reader_is_at(in, "GRID") || reader_is_at(in, "CELL")) && ch->has_labels &&
               !ch->cells.cell) {
        get_cells(in, &ch->cells, ch->network->node_count);
    }
}

typedef struct loading {
    reader in;
    karri_ch *ch;
} loading;

/* A failure stays in the reader. */
static karri_status get_all_derived(void *context, const team *workers)
{
    loading *self = context;
    self->in.memory = workers->memory;
    while (reader_next_section(&self->in))
        get_derived(&self->in, self->ch);
    self->in.memory = &self->ch->memory;
    return KARRI_OK;
}

static karri_status link_hierarchies(void *context, const team *workers)
{
    karri_ch *ch = context;
    const karri_network *network = ch->network;
    TRY(hierarchy_link(&ch->modes[KARRI_DRIVE], workers->memory,
                       &network->graphs[KARRI_DRIVE][FORWARD], network->meters[KARRI_DRIVE]));
    return hierarchy_link(&ch->modes[KARRI_WALK], workers->memory,
                          &network->graphs[KARRI_WALK][FORWARD], NULL);
}

karri_status stored_ch_read(karri_ch *ch, const char *path, karri_error *error)
{
    loading state = {reader_on_file(path, &ch->memory, error), ch};
    reader *in = &state.in;
    reader_check_header(in, STORED_HIERARCHY, ch->network->fingerprint);
    if (get_hierarchy(in, "ROAD", &ch->modes[KARRI_DRIVE], ch->network->node_count) &&
        get_hierarchy(in, "FOOT", &ch->modes[KARRI_WALK], ch->network->node_count)) {
        const karri_status linked =
            run_jobs((job){get_all_derived, &state}, (job){link_hierarchies, ch}, &ch->memory,
                     MIN(ch->threads, 2));
        reader_allocated(in, linked != KARRI_ERR_NOMEM);
        reader_expect(in, linked == KARRI_OK, "an arc is no path of the network");
    }
    return reader_close(in);
}
