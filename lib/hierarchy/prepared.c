/* Building and freeing the hierarchy handle. */
#include "lib/hierarchy/prepared.h"

#include "lib/base/errors.h"
#include "lib/hierarchy/parallel.h"

#include <stdatomic.h>

/* A smaller share of a network does not repay a thread. */
enum { NODES_PER_THREAD = 2048 };

/* The handles that use one hierarchy for walking. They may be freed on any threads. */
typedef struct share_count {
    atomic_size_t count;
} share_count;

karri_ch *prepared_new(const karri_network *network, bool with_labels, uint32_t threads)
{
    karri_ch *ch = memory_allocate(&network->memory, 1, sizeof *ch);
    if (ch)
        *ch = (karri_ch){.network = network,
                         .memory = network->memory,
                         .threads = MIN(threads, 2 + network->node_count / NODES_PER_THREAD),
                         .has_labels = with_labels};
    return ch;
}

typedef struct preparation {
    karri_ch *ch;
    const hierarchy *old_roads; /* whose order is kept, or NULL */
} preparation;

static karri_status complete_driving(void *context, const team *workers)
{
    const preparation *self = context;
    karri_ch *ch = self->ch;
    hierarchy *roads = &ch->modes[KARRI_DRIVE];
    const graph *both = ch->network->graphs[KARRI_DRIVE];
    contraction_plan plan = {.meters = ch->network->meters[KARRI_DRIVE]};
    if (self->old_roads) {
        plan.order = self->old_roads->vertex;
        plan.hasty = true;
        plan.two_way = graph_equals(&both[FORWARD], &both[BACKWARD]);
    }
    if (!roads->rank)
        TRY(hierarchy_build(roads, workers, &both[FORWARD], plan));
    if (!ch->has_labels)
        return KARRI_OK;
    if (!ch->labels.first)
        TRY(labels_build(&ch->labels, workers, roads));
    if (!ch->cells.cell && !cells_build(&ch->cells, workers, both, &ch->labels))
        return KARRI_ERR_NOMEM;
    return KARRI_OK;
}

static karri_status complete_walking(void *context, const team *workers)
{
    karri_ch *ch = context;
    hierarchy *paths = &ch->modes[KARRI_WALK];
    const contraction_plan plan = {.two_way = ch->network->walks_both_ways, .hasty = true};
    if (!paths->rank)
        TRY(hierarchy_build(paths, workers, &ch->network->graphs[KARRI_WALK][FORWARD], plan));
    if (!ch->foot_landmarks)
        ch->foot_landmarks = landmarks_build(workers->memory, paths);
    ch->walkers = memory_allocate(workers->memory, 1, sizeof *ch->walkers);
    if (ch->walkers)
        atomic_init(&ch->walkers->count, 1);
    return ch->foot_landmarks && ch->walkers ? KARRI_OK : KARRI_ERR_NOMEM;
}

static karri_status complete(karri_ch **out, preparation work, job walking, karri_error *error)
{
    karri_ch *ch = work.ch;
    karri_status status =
        run_jobs((job){complete_driving, &work}, walking, &ch->memory, ch->threads);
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

karri_status prepared_complete(karri_ch **out, karri_ch *ch, karri_error *error)
{
    return complete(out, (preparation){ch, NULL}, (job){complete_walking, ch}, error);
}

karri_status prepared_renew(karri_ch **out, karri_ch *ch, const karri_ch *old, karri_error *error)
{
    ch->modes[KARRI_WALK] = old->modes[KARRI_WALK];
    ch->foot_landmarks = old->foot_landmarks;
    ch->walkers = old->walkers;
    atomic_fetch_add(&ch->walkers->count, 1);
    return complete(out, (preparation){ch, &old->modes[KARRI_DRIVE]}, (job){0}, error);
}

void prepared_free(karri_ch *ch)
{
    if (!ch)
        return;
    const karri_allocator memory = ch->memory;
    hierarchy_free(&ch->modes[KARRI_DRIVE], &memory);
    if (!ch->walkers || atomic_fetch_sub(&ch->walkers->count, 1) == 1) {
        hierarchy_free(&ch->modes[KARRI_WALK], &memory);
        memory_release(&memory, ch->foot_landmarks);
        memory_release(&memory, ch->walkers);
    }
    if (ch->own_network)
        network_free(ch->own_network);
    labels_free(&ch->labels, &memory);
    cells_free(&ch->cells, &memory);
    memory_release(&memory, ch);
}

ch_query *prepared_query_new(const karri_ch *ch, karri_mode mode, const karri_allocator *memory)
{
    bool labelled = mode == KARRI_DRIVE && ch->has_labels;
    return ch_query_new(memory, &ch->modes[mode], labelled ? &ch->labels : NULL);
}
