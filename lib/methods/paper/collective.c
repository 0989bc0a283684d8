#include "lib/methods/paper/collective.h"

#include "ch/base/sort.h"

bool collective_init(collective_search *self, search *owner)
{
    *self = (collective_search){.owner = owner, .ch = &owner->ch->modes[KARRI_DRIVE]};
    self->latest_label =
        memory_zeroed(owner->memory, self->ch->vertex_count, sizeof *self->latest_label);
    return self->latest_label &&
           rank_queue_init(&self->queue, owner->memory, self->ch->vertex_count);
}

void collective_free(collective_search *self, const karri_allocator *memory)
{
    rank_queue_free(&self->queue, memory);
    memory_release(memory, self->latest_label);
    memory_release(memory, self->labels.items);
    memory_release(memory, self->at_rank.items);
}

static void arrive(collective_search *self, const collective_rules *rules, uint32_t rank,
                   point_label arrival)
{
    if (self->out_of_memory || !rules->assess(rules->context, &arrival))
        return;
    arrival.next = self->latest_label[rank];
    self->out_of_memory =
        self->labels.count == UINT32_MAX || !ARRAY_PUSH(self->owner->memory, self->labels, arrival);
    if (self->out_of_memory)
        return;
    self->latest_label[rank] = (uint32_t)self->labels.count;
    rank_queue_add(&self->queue, rank);
}

void collective_start(collective_search *self, const collective_rules *rules, uint32_t vertex,
                      point_label first)
{
    arrive(self, rules, self->ch->rank[vertex], first);
}

static bool is_more_promising(const point_label *a, const point_label *b)
{
    return a->bound != b->bound ? a->bound < b->bound : a->tie_order < b->tie_order;
}
DEFINE_SORT(sort_by_promise, point_label, is_more_promising)

static void climb_on(collective_search *self, const collective_rules *rules, uint32_t rank,
                     const point_label *settled)
{
    const graph *upward = &self->ch->upward[BACKWARD];
    for (uint32_t k = upward->first[rank]; k < upward->first[rank + 1]; k++) {
        point_label higher = *settled;
        higher.drive += upward->arcs[k].length;
        arrive(self, rules, upward->arcs[k].head, higher);
    }
    profile_work(self->owner->profile)->edges_relaxed +=
        upward->first[rank + 1] - upward->first[rank];
}

static bool settle(collective_search *self, const collective_rules *rules, uint32_t rank)
{
    self->at_rank.count = 0;
    for (uint32_t k = self->latest_label[rank]; k != 0; k = self->labels.items[k - 1].next)
        if (!ARRAY_PUSH(self->owner->memory, self->at_rank, self->labels.items[k - 1]))
            return false;
    point_label *labels = self->at_rank.items;
    sort_by_promise(labels, self->at_rank.count);
    size_t kept = 0;
    for (size_t k = 0; k < self->at_rank.count && labels[k].bound <= self->owner->best.cost; k++) {
        if (rules->is_dominated(rules->context, &labels[k], labels, kept))
            continue;
        labels[kept++] = labels[k];
        if (!rules->scan(rules->context, rank, &labels[k]))
            return false;
        climb_on(self, rules, rank, &labels[k]);
    }
    return !self->out_of_memory;
}

bool collective_run(collective_search *self, const collective_rules *rules)
{
    bool done = !self->out_of_memory;
    for (uint32_t rank; (rank = rank_queue_take(&self->queue)) != NO_VERTEX;) {
        done = done && settle(self, rules, rank);
        self->latest_label[rank] = 0;
    }
    self->labels.count = 0;
    self->out_of_memory = false;
    return done;
}
