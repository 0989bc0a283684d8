#include "lib/methods/labels/spans.h"

/* A leg's span is built from these. */
typedef struct leg_view {
    const labels_index *index;
    const uint16_t *cell;
    const route *vehicle;
    const stop *from;
    anchor start; /* where it was last found, if it is on its way */
    bool is_last;
} leg_view;

static int32_t stored(const leg_view *leg, karri_time time)
{
    return since_epoch(leg->index->epoch, time);
}

static karri_time due_at(const stop *later)
{
    return later->arrival + later[-1].slack;
}

static karri_time due_at_end(const leg_view *leg)
{
    return due_at(leg->from + 1);
}

/* From the departure as it is stored. A far one is stored too early, which lengthens this. */
static uint16_t coarse_until(const leg_view *leg, karri_time time)
{
    return coarse_duration(time - leg->index->epoch - stored(leg, leg->start.time));
}

/* A leg without the slack for a new stop can only be joined at its start. The table is too coarse
 * to tell, so its span says so: it ends where it starts, and its leeway is only its slack. */
static indexed_leg describe_tour_leg(const leg_view *leg)
{
    const stop *from = leg->from;
    /* In traffic a later start may make the leg shorter. */
    const karri_time leeway =
        (karri_time)from->slack + from->drive - least_duration(from->top_speed, from->length);
    const bool fits_stop = leeway >= leg->index->owner->least_stop_time;
    if (!fits_stop && from->kind != STOP_RIDERS)
        return (indexed_leg){.family = SPAN_NONE};
    const bool fills_up = from[1].load.of[SEATS] >= leg->vehicle->capacity.of[SEATS];
    const karri_time closes = fits_stop ? due_at_end(leg) : from->departure + leeway;
    return (indexed_leg){
        .family = SPAN_TOUR_LEG,
        .span.leg = {.from = leg->cell[leg->start.vertex],
                     .to = leg->cell[fits_stop ? from[1].vertex : from->vertex],
                     .departure = stored(leg, leg->start.time),
                     .credit = work_credit(&leg->index->owner->rules.weights,
                                           from[1].arrival + from->work_after - leg->index->epoch),
                     .leeway = coarse_until(leg, closes),
                     .full_in = fills_up ? coarse_until(leg, due_at_end(leg)) : UINT16_MAX},
        .closes = stored(leg, closes)};
}

/* The most work that an insertion can replace. A moving vehicle is nearer to the pickup than its
 * span says by the part of its move that is done, and farther from its stop by at most the rest. */
static karri_time gap_credit(const leg_view *leg)
{
    const route *vehicle = leg->vehicle;
    if (leg->from->leg == LEG_OPEN)
        return LONGEST_COARSE; /* the scan would charge the drive to the break */
    if (leg->from == vehicle->stops.items && vehicle->moving && vehicle->traffic)
        return LONGEST_COARSE; /* how long its way to the stop takes depends on when it turns off */
    if (leg->from == vehicle->stops.items && vehicle->moving)
        return vehicle->move.arrival - leg->start.time + vehicle->move.onward +
               leg->from->waits_after;
    return (karri_time)leg->from->drive + leg->from->waits_after;
}

static indexed_leg describe_gap(const leg_view *leg, span_family family)
{
    const int32_t arrival = stored(leg, leg->from[1].arrival);
    return (indexed_leg){
        .family = family,
        .span.gap = {.from = leg->cell[leg->start.vertex],
                     .to = leg->cell[leg->from[1].vertex],
                     .departure = stored(leg, leg->start.time),
                     .arrival = arrival,
                     .slack = coarse_duration(due_at_end(leg) - leg->index->epoch - arrival),
                     .credit = coarse_duration(gap_credit(leg))},
        .closes = stored(leg, due_at_end(leg))};
}

static indexed_leg describe_way_to_break(const leg_view *leg)
{
    const uint16_t leeway = coarse_until(leg, due_at_end(leg));
    return (indexed_leg){.family = SPAN_ROAMING_LEG,
                         .span.leg = {.from = leg->cell[leg->start.vertex],
                                      .to = leg->cell[leg->from[1].vertex],
                                      .departure = stored(leg, leg->start.time),
                                      .leeway = leeway,
                                      .full_in = leeway}};
}

static indexed_leg describe_open_leg(const leg_view *leg, uint32_t k)
{
    const fleet_index *owner = leg->index->owner;
    const karri_time closes = open_leg_closes(leg->vehicle, k);
    if (closes - leg->from->departure < owner->least_stop_time)
        return (indexed_leg){.family = SPAN_NONE};
    const bool is_move = k == 0 && leg->vehicle->moving;
    const bool is_free = k == 0 && !is_move && leg->vehicle->phase == PARKED &&
                         leg->from->departure <= owner->fleet->now;
    const span_family standing = is_free ? SPAN_QUEUED : SPAN_OPEN;
    return (indexed_leg){
        .family = is_move ? SPAN_MOVE : standing,
        .span.open = {.from = leg->cell[leg->from->vertex],
                      .seats = leg->vehicle->capacity.of[SEATS],
                      .departure = is_free ? 0 : stored(leg, leg->from->departure),
                      .closes = (int32_t)clamp(closes - leg->index->epoch, -1, INT32_MAX),
                      .joinable = leg->from->kind == STOP_RIDERS}};
}

static bool is_roaming(const route *vehicle)
{
    const stop *here = vehicle->stops.items;
    return vehicle->moving ||
           (vehicle->phase == UNDER_WAY && here->leg == LEG_OPEN && hold_after(here) == 0);
}

/* An open leg with waits after its break is dealt with as a gap: an insertion may use those up. */
static indexed_leg describe_span(const leg_view *leg, uint32_t k)
{
    const stop *from = leg->from;
    const bool is_open = from->leg == LEG_OPEN && from->waits_after == 0;
    if (from->load.of[SEATS] >= leg->vehicle->capacity.of[SEATS])
        return (indexed_leg){.family = SPAN_NONE};
    if (k == 0 && is_roaming(leg->vehicle) && !is_open)
        return describe_gap(leg, SPAN_ROAMING_GAP);
    if (k == 0 && is_roaming(leg->vehicle) && !leg->vehicle->moving)
        return describe_way_to_break(leg);
    if (is_open)
        return describe_open_leg(leg, k);
    return from->leg == LEG_IN_TOUR ? describe_tour_leg(leg) : describe_gap(leg, SPAN_GAP);
}

uint32_t tour_end_after(const route *vehicle, uint32_t k, uint32_t of_next_leg)
{
    uint32_t end = MIN(k + 1, last_stop(vehicle));
    while (vehicle->stops.items[end].leg == LEG_IN_TOUR)
        end = of_next_leg > 0 ? of_next_leg : end + 1;
    return end;
}

/* The bound that reads these fields needs a tour that ends with a dropoff, and after which no delay
 * is made up for. Nearly all are like that. */
static void describe_tour(const leg_view *leg, const stop *last, span_owner *owner)
{
    const stop *from = leg->from;
    const karri_time last_stay = last->departure - last->arrival;
    const bool is_barrier = last[-1].barriers_after != last->barriers_after;
    owner->tour_end = stored(leg, last->departure);
    if (last[-1].dropoffs_after == last->dropoffs_after || last->wait > 0 ||
        (last->waits_after > 0 && !is_barrier) || from->waits_after > UINT16_MAX ||
        last_stay > UINT16_MAX || owner->tour_end == FAR_FUTURE)
        return;
    owner->flags = OWNER_KNOWS_TOUR | (last->leg == LEG_OPEN ? OWNER_TOUR_IS_OPEN : 0);
    owner->arrival = stored(leg, from[1].arrival);
    owner->waits = (uint16_t)from->waits_after;
    owner->dropoffs = (uint8_t)MIN(from->dropoffs_after - last->dropoffs_after, UINT8_MAX);
    owner->top_speed =
        (uint16_t)top_speed_between(leg->vehicle->traffic, from->departure, due_at(last));
    owner->last_cell = leg->cell[last->vertex];
    owner->last_stay = (uint16_t)last_stay;
}

indexed_leg describe_leg(const labels_index *index, uint32_t slot, uint32_t k, uint32_t tour_end)
{
    const fleet_index *owner = index->owner;
    const route *vehicle = fleet_route(owner->fleet, slot);
    const stop *from = &vehicle->stops.items[k];
    leg_view leg = {index, owner->ch->cells.cell,           vehicle,
                    from,  {from->departure, from->vertex}, k == last_stop(vehicle)};
    if (k == 0 && vehicle->phase == UNDER_WAY)
        leg.start = fleet_index_leg_start(owner, slot, 0, owner->fleet->now);
    indexed_leg described = describe_span(&leg, k);
    described.owner = (span_owner){.slot = slot,
                                   .from = leg.start.vertex,
                                   .to = from[leg.is_last ? 0 : 1].vertex,
                                   .stops_after = (uint16_t)(last_stop(vehicle) - k),
                                   .top_speed = from->top_speed};
    if (from->leg != LEG_OPEN &&
        (described.family == SPAN_TOUR_LEG || described.family == SPAN_GAP))
        describe_tour(&leg, &vehicle->stops.items[tour_end], &described.owner);
    return described;
}
