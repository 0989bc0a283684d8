/* Building and freeing the hierarchy handle. */
#include "lib/hierarchy/prepared.h"

#include "lib/base/errors.h"
#include "lib/hierarchy/parallel.h"

karri_ch *prepared_new(const karri_network *network, bool with_labels, uint32_t threads)
{
    karri_ch *ch = memory_allocate(&network->memory, 1, sizeof *ch);
    if (ch)
        *ch = (karri_ch){.network = network,
                         .memory = network->memory,
                         .threads = threads,
                         .has_labels = with_labels};
    return ch;
}

static karri_status complete_hierarchy(karri_ch *ch, karri_mode mode, const karri_allocator *memory)
{
    if (ch->modes[mode].rank)
        return KARRI_OK;
    return hierarchy_build(&ch->modes[mode], memory, &ch->network->graphs[mode][FORWARD]);
}

static karri_status complete_driving(void *context, const karri_allocator *memory)
{
    karri_ch *ch = context;
    TRY(complete_hierarchy(ch, KARRI_DRIVE, memory));
    if (!ch->has_labels)
        return KARRI_OK;
    if (!ch->labels.first)
        TRY(labels_build(&ch->labels, memory, &ch->modes[KARRI_DRIVE]));
    if (!ch->cells.cell &&
        !cells_build(&ch->cells, memory, ch->network->graphs[KARRI_DRIVE], &ch->labels))
        return KARRI_ERR_NOMEM;
    return KARRI_OK;
}

static karri_status complete_walking(void *context, const karri_allocator *memory)
{
    karri_ch *ch = context;
    TRY(complete_hierarchy(ch, KARRI_WALK, memory));
    if (!ch->foot_landmarks)
        ch->foot_landmarks = landmarks_build(memory, &ch->modes[KARRI_WALK]);
    return ch->foot_landmarks ? KARRI_OK : KARRI_ERR_NOMEM;
}

karri_status prepared_complete(karri_ch **out, karri_ch *ch, karri_error *error)
{
    karri_status status = run_both((job){complete_walking, ch}, (job){complete_driving, ch},
                                   &ch->memory, ch->threads);
    if (status == KARRI_OK) {
        *out = ch;
        return status;
    }
    prepared_free(ch);
    if (status == KARRI_ERR_LIMIT)
        return FAIL(error, status,
                    "the network is too large: paths through it can take over 155 days, or its "
                    "hierarchy needs billions of entries");
    return FAIL_NOMEM(error);
}

void prepared_free(karri_ch *ch)
{
    if (!ch)
        return;
    const karri_allocator memory = ch->memory;
    hierarchy_free(&ch->modes[KARRI_DRIVE], &memory);
    hierarchy_free(&ch->modes[KARRI_WALK], &memory);
    memory_release(&memory, ch->foot_landmarks);
    labels_free(&ch->labels, &memory);
    cells_free(&ch->cells, &memory);
    memory_release(&memory, ch);
}

ch_query *prepared_query_new(const karri_ch *ch, karri_mode mode, const karri_allocator *memory)
{
    bool labelled = mode == KARRI_DRIVE && ch->has_labels;
    return ch_query_new(memory, &ch->modes[mode], labelled ? &ch->labels : NULL);
}
