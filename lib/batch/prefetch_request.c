#include "lib/batch/prefetch_request.h"

#include "ch/packed_matrix.h"

void prefetch_request_nodes(const search *self, const karri_request *request)
{
    PREFETCH(&self->ch->network->vertex_of[request->origin]);
    PREFETCH(&self->ch->network->vertex_of[request->destination]);
}

void prefetch_request_ends(const search *self, const karri_request *request)
{
    for (direction way = FORWARD; way <= BACKWARD; way++) {
        const walk_area area = search_area(self, request, way);
        PREFETCH(&self->ch->foot_landmarks[area.center]);
        point_finder_prefetch_center(&self->walker, area);
    }
}

void prefetch_request_paths(const search *self, const karri_request *request)
{
    for (direction way = FORWARD; way <= BACKWARD; way++)
        point_finder_prefetch(&self->walker, search_area(self, request, way));
}

bool prefetch_request_points(search *self, const karri_request *request)
{
    const karri_ch *ch = self->ch;
    bool is_sound = ch->has_labels;
    for (direction way = FORWARD; ch->has_labels && way <= BACKWARD; way++) {
        const point_set *set = way == FORWARD ? &self->request.pickups : &self->request.dropoffs;
        const walk_area area = search_area(self, request, way);
        const waypoint center = {area.center, 0};
        point_list list = point_finder_foresee(&self->walker, area);
        const bool is_known = list.points && list.count <= KARRI_MAX_MEETING_POINTS;
        is_sound &= is_known;
        list = is_known ? list : (point_list){&center, 1};
        for (uint32_t k = 0; k < list.count; k++) {
            const uint32_t vertex = list.points[k].vertex;
            PREFETCH(&set->lane_after[vertex]);
            PREFETCH(&ch->cells.cell[vertex]);
            PREFETCH(&ch->labels.first[vertex]);
        }
    }
    return is_sound;
}

/* Merging the first labels starts loading the later ones, unless there are too few for that. */
void prefetch_request_labels(const search *self, const karri_request *request)
{
    const karri_ch *ch = self->ch;
    if (!ch->has_labels)
        return;
    const walk_area origin = search_area(self, request, FORWARD);
    const uint32_t destination = search_area(self, request, BACKWARD).center;
    waypoint alone;
    const point_list pickups = point_finder_peek(&self->walker, origin, &alone);
    for (uint32_t k = 0; k < MIN(pickups.count, PLACES_AHEAD); k++)
        prefetch_label(label_words_of(&ch->labels, BACKWARD, pickups.points[k].vertex));
    if (pickups.count < PLACES_AHEAD / 2) {
        prefetch_label(label_words_of(&ch->labels, FORWARD, origin.center));
        prefetch_label(label_words_of(&ch->labels, FORWARD, destination));
        prefetch_label(label_words_of(&ch->labels, BACKWARD, destination));
    }
    PREFETCH(&cell_row(&ch->cells, ch->cells.cell[origin.center])[ch->cells.cell[destination]]);
}
