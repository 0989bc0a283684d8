/* Queries for paths.
 *
 * Of equally short paths, the one taken has the highest summit. From there each half goes down, at
 * every step to the highest rank that a shortest path climbs from. A search holds all such ranks at
 * their true distances, a stored label at least those that this rule picks, and a rank at more than
 * its true distance fits no step. So the same code finds the same path in either. */
#include "ch/search.h"

#include <math.h>

/* One half of a path, followed from the summit down. */
typedef struct descent {
    direction way;
    const label_entry *entries;
    uint32_t at;    /* the entry that it has come to; 0 is the end of the path */
    int32_t length; /* of the whole path */
} descent;

/* A path, by its summit. Without stored labels, those of the two searches stand in for them. */
typedef struct found_path {
    uint32_t ends[2];
    summit top;
    label searched[2];
} found_path;

static bool find_path(ch_query *query, uint32_t from, uint32_t to, found_path *out)
{
    *out = (found_path){.ends = {[FORWARD] = from, [BACKWARD] = to}};
    if (query->labels) {
        out->top = labels_find_summit(query, from, to);
    } else {
        const int32_t length = search_run(query, from, to, UNREACHED);
        for (direction way = FORWARD; way <= BACKWARD; way++)
            out->searched[way] = search_to_label(&query->sides[way], length);
        out->top = find_summit(out->searched[FORWARD], out->searched[BACKWARD]);
    }
    return out->top.length < UNREACHED;
}

static descent start_descent(ch_query *query, const found_path *path, direction way)
{
    const label half = path->searched[way].entries
                           ? path->searched[way]
                           : labels_below_summit(query, way, path->ends[way], path->top);
    uint32_t at = half.count - 1;
    while (at > 0 && half.entries[at].hub > path->top.rank)
        at--;
    return (descent){way, half.entries, at, path->top.length};
}

/* How far an entry lies from the start of the path. */
static int32_t position(const descent *half, uint32_t entry)
{
    int32_t distance = half->entries[entry].distance;
    return half->way == FORWARD ? distance : half->length - distance;
}

/* Goes down one arc, and gives it as it is travelled. Fails at the end of the path, and before it
 * only on labels from a forged file. */
static bool step_down(const hierarchy *ch, descent *half, stretch *step)
{
    const graph *upward = &ch->upward[half->way];
    const label_entry upper = half->entries[half->at];
    for (uint32_t entry = half->at; entry-- > 0;) {
        const label_entry lower = half->entries[entry];
        if (lower.distance > upper.distance)
            continue;
        uint32_t index = hierarchy_find_arc(upward, lower.hub, upper.hub);
        if (index == NO_ARC || lower.distance + upward->arcs[index].length != upper.distance)
            continue;
        uint32_t end = half->way == FORWARD ? half->at : entry;
        *step = (stretch){&ch->shortcuts[half->way][index],
                          {ch->vertex[half->entries[end].hub], position(half, end)}};
        half->at = entry;
        return true;
    }
    return false;
}

static bool is_edge(stretch part)
{
    return !part.inside || part.inside->via == NO_VERTEX;
}

static const shortcut *half_of(const hierarchy *ch, const shortcut *whole, direction way)
{
    return whole->half[way] == NO_ARC ? NULL : &ch->shortcuts[way][whole->half[way]];
}

static stretch first_half(const hierarchy *ch, stretch whole, int32_t start)
{
    return (stretch){half_of(ch, whole.inside, BACKWARD),
                     {whole.inside->via, start + whole.inside->to_via}};
}

static stretch second_half(const hierarchy *ch, stretch whole)
{
    return (stretch){half_of(ch, whole.inside, FORWARD), whole.end};
}

/* The stretch starts before `distance`, and ends at or after it. */
static waypoint locate_within(const hierarchy *ch, stretch part, int32_t start, int32_t distance)
{
    while (!is_edge(part)) {
        stretch first = first_half(ch, part, start);
        if (first.end.distance >= distance) {
            part = first;
        } else {
            part = second_half(ch, part);
            start = first.end.distance;
        }
    }
    return part.end;
}

waypoint ch_locate(ch_query *query, uint32_t from, uint32_t to, int32_t distance)
{
    found_path path;
    if (distance <= 0 || !find_path(query, from, to, &path))
        return (waypoint){from, 0};
    const bool climbing = distance <= path.top.climb;
    descent half = start_descent(query, &path, climbing ? FORWARD : BACKWARD);
    stretch step;
    for (uint32_t upper = half.at; step_down(query->ch, &half, &step); upper = half.at) {
        int32_t start = position(&half, climbing ? half.at : upper);
        if (start < distance && distance <= step.end.distance)
            return locate_within(query->ch, step, start, distance);
    }
    return (waypoint){to, half.length};
}

double ch_path_meters(ch_query *query, uint32_t from, uint32_t to)
{
    const hierarchy *ch = query->ch;
    found_path path;
    if (!ch->meters[FORWARD])
        return NAN;
    if (!find_path(query, from, to, &path))
        return -1;
    double meters = 0;
    for (direction way = FORWARD; way <= BACKWARD; way++) {
        descent half = start_descent(query, &path, way);
        for (stretch step; step_down(ch, &half, &step);)
            meters += ch->meters[way][step.inside - ch->shortcuts[way]];
    }
    return meters;
}

/* Cuts the cycles of length zero out of a path. Its vertices at one distance are held back in an
 * idle search, whose `distance` says where among them a vertex is. The first of them always stays,
 * so ch_locate need not care. */
typedef struct path_walker {
    upward_search *held;
    int32_t distance;
    path_visitor *visit;
    void *context;
} path_walker;

static void release_held(path_walker *self)
{
    for (uint32_t k = 0; k < self->held->reached_count; k++)
        self->visit(self->context, (waypoint){self->held->reached[k].hub, self->distance});
    search_reset(self->held);
}

static void walk_to(path_walker *self, waypoint next)
{
    upward_search *held = self->held;
    if (next.distance != self->distance)
        release_held(self);
    self->distance = next.distance;
    if (!search_reach(held, next.vertex, (int32_t)held->reached_count))
        while (held->reached[held->reached_count - 1].hub != next.vertex)
            held->distance[held->reached[--held->reached_count].hub] = UNREACHED;
}

/* Walks the stretches on the stack. Each lies below the one under it in the hierarchy, so there are
 * never more of them than vertices. */
static void unpack(ch_query *query, uint32_t count, path_walker *walker)
{
    while (count > 0) {
        stretch part = query->pending[--count];
        for (; !is_edge(part); part = first_half(query->ch, part, walker->distance))
            query->pending[count++] = second_half(query->ch, part);
        walk_to(walker, part.end);
    }
}

bool ch_visit_path(ch_query *query, uint32_t from, uint32_t to, path_visitor *visit, void *context)
{
    found_path path;
    if (!find_path(query, from, to, &path))
        return false;
    descent halves[2] = {start_descent(query, &path, FORWARD),
                         start_descent(query, &path, BACKWARD)};
    uint32_t count = 0;
    while (step_down(query->ch, &halves[FORWARD], &query->pending[count]))
        count++;
    if (halves[FORWARD].at != 0)
        return false;
    /* The forward label is spent, so its search is free to hold vertices. */
    path_walker walker = {&query->sides[FORWARD], 0, visit, context};
    walk_to(&walker, (waypoint){from, 0});
    unpack(query, count, &walker);
    while (step_down(query->ch, &halves[BACKWARD], &query->pending[0]))
        unpack(query, 1, &walker);
    release_held(&walker);
    return halves[BACKWARD].at == 0;
}
