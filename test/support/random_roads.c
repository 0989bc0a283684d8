/* The random host's calls on a hierarchy: renewing it, and measuring with it. */
#include "test/support/random_host.h"

#include <stdlib.h>

enum { MOST_CHANGED_EDGES = 24, MOST_MEASURED = 10 };

static void check_meters(twin *both, karri_mode mode, karri_node from, karri_node to)
{
    const oracle *model = &both->oracle;
    karri_waypoint *path = must_resize(NULL, model->town->node_count, sizeof *path);
    double meters = -1;
    size_t count = 0;
    path[0].size = sizeof *path;
    const karri_status status = karri_query_meters(model->query, mode, from, to, &meters, NULL);
    twin_expect(both, "the status of the meters", status,
                karri_query_path(model->query, mode, from, to, path, model->town->node_count,
                                 &count, NULL));
    if (status == KARRI_OK && count > 0) {
        const double excess = meters - path[count - 1].meters;
        twin_expect(both, "the meters being the path's", excess > -0.01 && excess < 0.01, true);
    }
    free(path);
}

void random_host_measure(random_host *self)
{
    dice *source = &self->maker.dice;
    const oracle *model = &self->twin.oracle;
    const karri_mode mode = one_in(source, 3) ? KARRI_WALK : KARRI_DRIVE;
    const size_t rows = roll(source, MOST_MEASURED + 1), columns = roll(source, MOST_MEASURED + 1);
    karri_node from[MOST_MEASURED], to[MOST_MEASURED];
    karri_time times[MOST_MEASURED * MOST_MEASURED];
    for (size_t k = 0; k < MOST_MEASURED; k++) {
        from[k] = roll(source, model->town->node_count);
        to[k] = roll(source, model->town->node_count);
    }
    twin_note(&self->twin, "measure %zu by %zu", rows, columns);
    twin_expect(&self->twin, "the status of the matrix",
                karri_query_matrix(model->query, mode, from, rows, to, columns, times, NULL),
                KARRI_OK);
    for (size_t k = 0; k < rows * columns; k++)
        twin_expect(&self->twin, "a time in the matrix", times[k],
                    town_time(model->town, mode, from[k / columns], to[k % columns]));
    check_meters(&self->twin, mode, from[0], to[0]);
}

/* It renews whichever is in use, so changes add up, and a street that was closed may open again. */
void random_host_renew(random_host *self)
{
    dice *source = &self->maker.dice;
    const town *old = self->twin.oracle.town;
    const town *built = old->built ? old->built : old;
    if (self->renewed_count == MOST_RENEWALS)
        return;
    uint32_t edges[MOST_CHANGED_EDGES];
    karri_time drives[MOST_CHANGED_EDGES];
    size_t count = 0;
    for (uint32_t edge = 0; edge < old->edge_count && count < MOST_CHANGED_EDGES; edge++) {
        if (built->edges[edge].drive == KARRI_NEVER || !one_in(source, 5))
            continue;
        edges[count] = edge;
        drives[count++] = one_in(source, 8) ? KARRI_NEVER : awkward_time(&self->maker, 3);
    }
    town *renewed = self->renewed[self->renewed_count++] = town_renew(old, edges, drives, count);
    twin_switch(&self->twin, renewed);
    random_host_measure(self);
}
