/* Saving the hierarchy handle. lib/store/load_ch.c is the mirror of this file. */
#include "lib/store/stored_ch.h"
#include "lib/store/writer.h"

/* Lengths are left out: they follow from the network, and so cannot disagree with it. */
static void put_hierarchy(writer *out, const void *subject)
{
    const hierarchy *ch = subject;
    put_array(out, ch->vertex, ch->vertex_count, 4);
    for (direction way = FORWARD; way <= BACKWARD; way++) {
        const graph *upward = &ch->upward[way];
        put_number(out, upward->first[ch->vertex_count], 4);
        put_array(out, upward->first, (size_t)ch->vertex_count + 1, 4);
        for (uint32_t k = 0; k < upward->first[ch->vertex_count]; k++) {
            const uint32_t pair[] = {upward->arcs[k].head, ch->shortcuts[way][k].via};
            put_array(out, pair, 2, 4);
        }
    }
}

static void put_landmarks(writer *out, const void *subject)
{
    const karri_ch *ch = subject;
    put_number(out, LANDMARK_COUNT, 4);
    put_array(out, ch->foot_landmarks, (size_t)ch->network->node_count * 2 * LANDMARK_COUNT, 4);
}

static void put_labels(writer *out, const void *subject)
{
    const karri_ch *ch = subject;
    const hub_labels *labels = &ch->labels;
    put_array(out, labels->first, 2 * ((size_t)ch->network->node_count + 1), 4);
    for (direction way = FORWARD; way <= BACKWARD; way++)
        put_array(out, labels->words[way].items, labels->words[way].count, 4);
}

static void put_cells(writer *out, const void *subject)
{
    const karri_ch *ch = subject;
    const cell_table *table = &ch->cells;
    put_number(out, table->cell_count, 4);
    put_number(out, table->shift, 4);
    put_array(out, table->cell, ch->network->node_count, 2);
    put_array(out, table->bounds, (size_t)table->cell_count * table->cell_count, 1);
}

static void put_sections(writer *out, const void *subject)
{
    const karri_ch *ch = subject;
    put_section(out, "ROAD", put_hierarchy, &ch->modes[KARRI_DRIVE]);
    put_section(out, "FOOT", put_hierarchy, &ch->modes[KARRI_WALK]);
    put_section(out, "MARK", put_landmarks, ch);
    if (ch->has_labels) {
        put_section(out, "NEAR", put_labels, ch);
        put_section(out, "GRID", put_cells, ch);
    }
}

karri_status stored_ch_write(const karri_ch *ch, const char *path, karri_error *error)
{
    const document file = {STORED_HIERARCHY, ch->network->fingerprint, put_sections, ch};
    return document_to_file(&file, path, &ch->memory, error);
}
