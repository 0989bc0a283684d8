/* karri_network_nearest() against brute force, and on networks of awkward shapes. */
#include "lib/network/globe.h"
#include "test/support/sample_graph.h"

#include <karri/karri.h>

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

enum { MOST_NODES = 150, KINDS = 3 };

static karri_network *new_network(void)
{
    karri_network *network = NULL;
    assert_int_equal(karri_network_new(&network, NULL, NULL), KARRI_OK);
    return network;
}

static void add_node(karri_network *network, coordinates where, bool no_stop)
{
    karri_place place = {sizeof place, no_stop ? KARRI_NODE_NO_STOP : 0, where.latitude,
                         where.longitude, NULL};
    assert_int_equal(karri_network_add_node(network, &place, NULL, NULL), KARRI_OK);
}

static void add_road(karri_network *network, karri_node from, karri_node to)
{
    karri_edge edge = {.size = sizeof edge, .from = from, .to = to, .walk = KARRI_NEVER};
    assert_int_equal(karri_network_add_edge(network, &edge, NULL), KARRI_OK);
}

static karri_node nearest(const karri_network *network, coordinates where, karri_nearest kind,
                          double *meters)
{
    karri_node node = KARRI_NO_NODE;
    karri_status status =
        karri_network_nearest(network, where.latitude, where.longitude, kind, &node, meters, NULL);
    assert_int_equal(status, node == KARRI_NO_NODE ? KARRI_ERR_NOT_FOUND : KARRI_OK);
    return node;
}

/* Vincenty's formula for a sphere, which shares nothing with the library's chords. */
static double great_circle(coordinates a, coordinates b)
{
    double p = a.latitude * RADIANS_PER_DEGREE, q = b.latitude * RADIANS_PER_DEGREE;
    double turn = (b.longitude - a.longitude) * RADIANS_PER_DEGREE;
    double sine = hypot(cos(q) * sin(turn), cos(p) * sin(q) - sin(p) * cos(q) * cos(turn));
    return EARTH_RADIUS * atan2(sine, sin(p) * sin(q) + cos(p) * cos(q) * cos(turn));
}

typedef struct region {
    coordinates middle, step; /* of a grid, so that ties are common */
} region;

static coordinates random_position(uint64_t *choices, const region *area)
{
    double north =
        area->middle.latitude + ((int)sample_below(choices, 41) - 20) * area->step.latitude;
    double east =
        area->middle.longitude + ((int)sample_below(choices, 41) - 20) * area->step.longitude;
    return (coordinates){fmax(-90, fmin(90, north)), east > 180 ? east - 360 : east};
}

typedef struct sample {
    uint32_t count;
    coordinates where[MOST_NODES];
    bool is[KINDS][MOST_NODES];
    bool reaches[MOST_NODES][MOST_NODES];
} sample;

static void keep_main_roads(sample *self)
{
    const uint32_t count = self->count;
    for (uint32_t via = 0; via < count; via++)
        for (uint32_t from = 0; from < count; from++)
            for (uint32_t to = 0; self->reaches[from][via] && to < count; to++)
                self->reaches[from][to] |= self->reaches[via][to];
    uint32_t root = 0, largest = 0;
    for (uint32_t node = 0; node < count; node++) {
        uint32_t size = 0;
        for (uint32_t other = 0; other < count; other++)
            size += self->reaches[node][other] && self->reaches[other][node];
        root = size > largest ? node : root;
        largest = size > largest ? size : largest;
    }
    for (uint32_t node = 0; node < count; node++) {
        self->is[KARRI_NEAREST_ROAD][node] = self->reaches[root][node] && self->reaches[node][root];
        self->is[KARRI_NEAREST_MEETING_POINT][node] &= self->is[KARRI_NEAREST_ROAD][node];
    }
}

static karri_network *make_sample(sample *self, uint64_t *choices, const region *area)
{
    karri_network *network = new_network();
    *self = (sample){.count = 1 + sample_below(choices, MOST_NODES)};
    uint32_t stop_rarity = 1U << sample_below(choices, 6);
    for (uint32_t node = 0; node < self->count; node++) {
        self->where[node] = random_position(choices, area);
        self->is[KARRI_NEAREST_NODE][node] = true;
        self->is[KARRI_NEAREST_MEETING_POINT][node] = sample_below(choices, stop_rarity) == 0;
        add_node(network, self->where[node], !self->is[KARRI_NEAREST_MEETING_POINT][node]);
    }
    for (uint32_t roads = sample_below(choices, 3 * self->count); roads > 0; roads--) {
        uint32_t from = sample_below(choices, self->count), to = sample_below(choices, self->count);
        self->reaches[from][to] = self->reaches[from][from] = self->reaches[to][to] = true;
        add_road(network, from, to);
    }
    keep_main_roads(self);
    assert_int_equal(karri_network_finish(network, NULL), KARRI_OK);
    return network;
}

static void compare(const karri_network *network, const sample *self, coordinates where, int kind)
{
    karri_node expected = KARRI_NO_NODE;
    double least = INFINITY, meters = 0;
    for (uint32_t node = 0; node < self->count; node++) {
        double distance = self->is[kind][node] ? great_circle(where, self->where[node]) : INFINITY;
        if (distance < least - 1e-6) {
            least = distance;
            expected = node;
        }
    }
    assert_int_equal(nearest(network, where, kind, &meters), expected);
    /* An arcsine loses digits at the antipode. */
    assert_true(expected == KARRI_NO_NODE || fabs(meters - least) < (least < 2e7 ? 1e-4 : 1));
}

static void agrees_with_brute_force_all_over_the_globe(void **state)
{
    (void)state;
    static const region areas[] = {{{52.5, 13.4}, {0.001, 0.001}}, {{0, 0}, {0.25, 0.25}},
                                   {{-16.8, 180}, {0.01, 0.01}},   {{89.5, 0}, {0.03, 9}},
                                   {{-89.9, 0}, {0.01, 9}},        {{0, 0}, {4.5, 9}}};
    static sample self;
    const size_t count = sizeof areas / sizeof *areas;
    for (uint64_t seed = 0; seed < 240; seed++) {
        uint64_t choices = seed;
        karri_network *network = make_sample(&self, &choices, &areas[seed % count]);
        for (int query = 0; query < 30 * KINDS; query++)
            compare(network, &self, random_position(&choices, &areas[seed % count]), query % KINDS);
        karri_network_free(network);
    }
}

static void an_empty_network_has_nothing_near(void **state)
{
    (void)state;
    karri_network *network = new_network();
    assert_int_equal(karri_network_finish(network, NULL), KARRI_OK);
    assert_int_equal(nearest(network, (coordinates){0, 0}, KARRI_NEAREST_NODE, NULL),
                     KARRI_NO_NODE);
    karri_node node = 0;
    assert_int_equal(karri_network_nearest(network, 91, 0, KARRI_NEAREST_NODE, &node, NULL, NULL),
                     KARRI_ERR_INVALID);
    assert_int_equal(karri_network_nearest(network, 0, 0, (karri_nearest)KINDS, &node, NULL, NULL),
                     KARRI_ERR_INVALID);
    karri_network_free(network);
}

/* A recursive search would overflow the stack here. */
static void one_long_road_is_one_component(void **state)
{
    (void)state;
    enum { COUNT = 400000 };
    karri_network *network = new_network();
    for (karri_node node = 0; node < COUNT; node++)
        add_node(network, (coordinates){0, node * 1e-4}, node > 0);
    for (karri_node node = 0; node < COUNT; node++)
        add_road(network, node, (node + 1) % COUNT);
    assert_int_equal(karri_network_finish(network, NULL), KARRI_OK);
    assert_int_equal(nearest(network, (coordinates){0, 50}, KARRI_NEAREST_ROAD, NULL), COUNT - 1);
    assert_int_equal(nearest(network, (coordinates){0, 50}, KARRI_NEAREST_MEETING_POINT, NULL), 0);
    karri_network_free(network);
}

/* Anything quadratic in the edges of a node, or in the nodes at a position, would take minutes. */
static void a_star_at_one_position_gives_its_first_node(void **state)
{
    (void)state;
    enum { COUNT = 100000 };
    karri_network *network = new_network();
    for (karri_node node = 0; node < COUNT; node++) {
        add_node(network, (coordinates){1, 1}, node < COUNT / 2);
        add_road(network, 0, node);
        add_road(network, node, 0);
    }
    assert_int_equal(karri_network_finish(network, NULL), KARRI_OK);
    for (int query = 0; query < COUNT; query++)
        assert_int_equal(
            nearest(network, (coordinates){1, 1 + query * 1e-6}, KARRI_NEAREST_MEETING_POINT, NULL),
            COUNT / 2);
    karri_network_free(network);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(agrees_with_brute_force_all_over_the_globe),
        cmocka_unit_test(an_empty_network_has_nothing_near),
        cmocka_unit_test(one_long_road_is_one_component),
        cmocka_unit_test(a_star_at_one_position_gives_its_first_node),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
