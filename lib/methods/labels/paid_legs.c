/* Every insertion with its pickup on a leg whose drive is paid for already: the paper's ordinary,
 * paired, before the next stop and dropoff after the last stop, and the same in gaps. Scans keep
 * the legs that can take a pickup in time, the table then bounds each whole insertion, and labels
 * measure what is left, in order of bound. */
#include "lib/methods/labels/gap_bounds.h"
#include "lib/methods/labels/gaps.h"
#include "lib/methods/labels/leg_bounds.h"
#include "lib/methods/labels/leg_trials.h"

/* What the best cost so far leaves to a scan. Times are since the epoch. */
typedef struct scan_limits {
    labels_finder *finder;
    int32_t earliest, deadline;    /* for leaving the pickup */
    uint8_t nearest[MOST_REGIONS]; /* to a pickup, in each sector */
    detour_test detours;
    gap_test gaps;
} scan_limits;

static karri_cost bound_by_wait(const void *context, int32_t wait)
{
    const search *owner = context;
    return bound_any_ride(&owner->terms, earliest_pickup(&owner->terms) + wait,
                          least_pickup_walk(owner), owner->request.onward);
}

static void find_nearest_in_sectors(scan_limits *self)
{
    const labels_finder *finder = self->finder;
    const labels_index *index = finder->index;
    self->nearest[0] = 0;
    if (index->sectors == 1)
        return;
    const uint8_t *sector_of = index->sector_of_region;
    uint32_t least = UINT8_MAX;
    for (uint32_t region = 0, sector = 0; region < index->regions; region++) {
        least |=
            sector_of[region] != sector ? UINT8_MAX : 0; /* a sector's regions follow each other */
        least = MIN(least, finder->nearest[region]);
        sector = sector_of[region];
        self->nearest[sector] = (uint8_t)least;
    }
}

static void set_limits(scan_limits *self, labels_finder *finder)
{
    const search *owner = finder->owner;
    const cost_terms *terms = &owner->terms;
    const karri_time epoch = finder->index->epoch, earliest = earliest_pickup(terms);
    self->finder = finder;
    self->earliest = since_epoch(epoch, earliest);
    self->deadline =
        scan_time(finder, earliest + longest_within(bound_by_wait, owner, owner->best.cost));
    self->detours =
        (detour_test){.row = finder->cell_rows[NEAR_PICKUPS],
                      .now = since_epoch(epoch, earliest_arrival(terms)),
                      .pause = (int32_t)terms->stop_time,
                      .deadline = self->deadline,
                      .work_deadline = (int32_t)clamp(
                          work_deadline(terms, epoch, owner->request.onward, owner->best.cost),
                          -EPOCH_LENGTH / 2, UNREACHED),
                      .onward = owner->request.onward.vehicle_drive};
    find_nearest_in_sectors(self);
}

/* Scans a list, and returns false if memory runs out. */
typedef bool list_scan(scan_limits *self, const span_list *list);

static found_span passed_span(const labels_finder *self, const span_list *list, uint32_t k)
{
    const uint32_t at = self->passed.items[k];
    return (found_span){&list->spans.items[at], &list->owners.items[at]};
}

/* Keeps those of the spans that have passed whose vehicles suit the trip, and returns their number.
 */
static uint32_t keep_suited(const labels_finder *self, const span_list *list, uint32_t count)
{
    if (self->owner->suited.how_many == SUITED_ALL)
        return count;
    uint32_t *passed = self->passed.items, kept = 0;
    for (uint32_t k = 0; k < count; k++) {
        const uint32_t at = passed[kept] = passed[k];
        kept += search_may_allow(self->owner, list->owners.items[at].slot);
    }
    return kept;
}

/* Adds the legs that pass to the finder's `found`. */
static bool scan_tour_legs(scan_limits *self, const span_list *list)
{
    labels_finder *finder = self->finder;
    const search *owner = finder->owner;
    const uint32_t count = (uint32_t)list->spans.count;
    if (!ARRAY_RESERVE(owner->memory, finder->passed, count))
        return false;
    self->detours.unit = indexed_unit(finder, list->top_speed);
    const uint32_t kept =
        keep_suited(finder, list,
                    owner->kernels.scans.scan_detours(finder->passed.items, &list->spans.items->leg,
                                                      count, &self->detours));
    profile_work(owner->profile)->entries_scanned += count;
    if (!ARRAY_RESERVE(owner->memory, finder->found, finder->found.count + kept))
        return false;
    for (uint32_t k = 0; k < kept; k++) {
        const found_span found = passed_span(finder, list, k);
        PREFETCH(found.owner);
        finder->found.items[finder->found.count++] = found;
    }
    return true;
}

/* Adds the gaps that pass to the finder's `scanned`. */
static bool scan_gaps(scan_limits *self, const span_list *list)
{
    labels_finder *finder = self->finder;
    const search *owner = finder->owner;
    const uint32_t count = (uint32_t)list->spans.count;
    if (!ARRAY_RESERVE(owner->memory, finder->passed, count) ||
        !ARRAY_RESERVE(owner->memory, finder->excesses, padded_lanes(count)))
        return false;
    self->gaps.unit = indexed_unit(finder, MAX(list->top_speed, owner->terms.top_speed));
    const uint32_t kept =
        keep_suited(finder, list,
                    owner->kernels.scans.scan_gaps(finder->passed.items, finder->excesses.items,
                                                   &list->spans.items->gap, count, &self->gaps));
    profile_work(owner->profile)->entries_scanned += count;
    if (!ARRAY_RESERVE(owner->memory, finder->scanned, finder->scanned.count + kept))
        return false;
    scanned_gap *scanned = finder->scanned.items;
    const size_t first = finder->scanned.count;
    for (uint32_t k = 0; k < kept; k++) {
        const found_span found = passed_span(finder, list, k);
        scanned[first + k] = (scanned_gap){found, finder->excesses.items[finder->passed.items[k]],
                                           found.span->gap.credit == UINT16_MAX};
    }
    finder->scanned.count += kept;
    return true;
}

/* Lists the sectors within a drive of the pickups, and returns their number. */
static uint32_t list_sectors(const scan_limits *self, int32_t drive, uint32_t *out)
{
    const labels_finder *finder = self->finder;
    out[0] = 0;
    if (finder->index->sectors == 1)
        return 1;
    const traffic *speeds = finder->owner->terms.traffic;
    const int32_t unit = table_unit(finder, speeds ? speeds->fastest : FULL_SPEED);
    return finder->owner->kernels.scans.list_within(out, self->nearest, finder->index->sectors, 0,
                                                    table_entry_within(drive, unit));
}

/* Writes the numbers of the lists that may hold a pickup in time. `out` has room for all. */
static size_t choose_lists(const scan_limits *self, const shelves *family, uint32_t *out)
{
    size_t count = 0;
    for (size_t k = family->count; k-- > 0 && family->items[k].opens <= self->deadline;) {
        const shelf *each = &family->items[k];
        if (each->closes < self->earliest)
            continue;
        const int32_t closes = each->closes == FAR_FUTURE ? UNREACHED : each->closes;
        const int32_t drive = MIN(self->deadline, closes) - each->opens;
        const uint32_t near = drive < 0 ? 0 : list_sectors(self, drive, &out[count]);
        for (const size_t end = count + near; count < end; count++)
            out[count] += each->first_list;
    }
    return count;
}

/* Most lists end before the CPU has noticed that they are read in order. */
static void prefetch_spans(const span_list *list)
{
    enum { FIRST_SPANS = 32 };
    if (list->spans.count > 0)
        prefetch_range(list->spans.items, &list->spans.items[MIN(list->spans.count, FIRST_SPANS)]);
}

static bool scan_shelves(scan_limits *self, const shelves *family, list_scan *scan)
{
    labels_finder *finder = self->finder;
    const span_list *lists = finder->index->lists.items;
    if (!ARRAY_RESERVE(finder->owner->memory, finder->chosen,
                       family->count * finder->index->sectors))
        return false;
    uint32_t *chosen = finder->chosen.items;
    const size_t in_time = choose_lists(self, family, chosen);
    size_t count = 0;
    for (size_t k = 0; k < in_time; k++) {
        const uint32_t number = chosen[count] = chosen[k];
        count += lists[number].spans.count > 0;
    }
    for (size_t k = 0; k < count; k++) {
        if (k + 1 < count)
            prefetch_spans(&lists[chosen[k + 1]]);
        if (!scan(self, &lists[chosen[k]]))
            return false;
    }
    return true;
}

/* These vehicles have not stood still since their departure, so only their routes bound them. */
static bool find_in_roaming_gaps(labels_finder *self, scan_limits *limits)
{
    const span_list *list = &self->index->lists.items[ROAMING_GAPS];
    if (list->spans.count == 0)
        return true;
    limits->gaps.free_from = -UNREACHED;
    self->scanned.count = 0;
    if (!scan_gaps(limits, list) ||
        !ARRAY_RESERVE(self->owner->memory, self->found, self->scanned.count))
        return false;
    for (size_t k = 0; k < self->scanned.count; k++)
        self->found.items[self->found.count++] = self->scanned.items[k].found;
    return try_found_legs(self);
}

/* A gap's drive is paid for, so the best of them is mostly far below any open leg. */
static bool find_in_gaps(labels_finder *self)
{
    scan_limits limits;
    set_limits(&limits, self);
    limits.gaps = gap_test_for(self, limits.deadline);
    self->scanned.count = 0;
    return scan_shelves(&limits, &self->index->gaps, scan_gaps) &&
           try_scanned_gaps(self, &limits.gaps) && find_in_roaming_gaps(self, &limits);
}

static bool find_below_best(labels_finder *self)
{
    const labels_index *index = self->index;
    const bool has_gaps = index->gaps.count > 0 || index->lists.items[ROAMING_GAPS].spans.count > 0;
    profile_enter(self->owner->profile, PHASE_LEG_DISTANCES);
    merge_pickup_row(self);
    self->found.count = 0;
    if (has_gaps && !find_in_gaps(self))
        return false;
    scan_limits limits;
    set_limits(&limits, self);
    if (!scan_shelves(&limits, &index->tour_legs, scan_tour_legs))
        return false;
    sift_by_tour(self, false);
    return try_found_legs(self);
}

/* In a fleet that is booked for days, the first vehicle to be free for good is of no use, and its
 * cost prunes nothing. The gaps are then searched below a guess first: the cost of a taxi nearby.
 * If anything comes in below that, it is the best. */
bool find_on_paid_legs(labels_finder *self)
{
    enum { FIRST_APPROACH = 240 * KARRI_SECOND, LAST_APPROACH = 4 * FIRST_APPROACH, WIDENING = 4 };
    search *owner = self->owner;
    const bool may_guess = self->index->gaps.count > 0 && !owner->collect;
    for (int32_t drive = FIRST_APPROACH; may_guess && drive <= LAST_APPROACH; drive *= WIDENING) {
        const int32_t walk = least_pickup_walk(owner);
        if (bound_by_approach(&owner->terms, WIDENING * drive, walk, owner->request.onward) >=
            owner->best.cost)
            break;
        const candidate known = owner->best;
        owner->best = (candidate){
            .cost = bound_by_approach(&owner->terms, drive, walk, owner->request.onward),
            .walk = INT32_MAX,
            .slot = NO_SLOT};
        const bool searched = find_below_best(self);
        if (!searched || search_has_ride(owner))
            return searched;
        owner->best = known;
    }
    return find_below_best(self);
}
