"""Barriers, and streets that are closed to through traffic."""
import math
import random

from osm_towns import STREET, TownTest

# From 1 to 3, the short cut by 2 takes 24 s and the way round 72 s.
PLACES = {1: (0, 0), 2: (100, 0), 3: (200, 0), 4: (200, 200), 5: (0, 200)}
WAY_ROUND = ([1, 5, 4, 3], STREET)
LOCAL = f"{STREET} motor_vehicle=destination"


class BarrierTest(TownTest):
    def barrier(self, text, short_cut=STREET):
        self.town({**PLACES, 2: (100, 0, text)}, WAY_ROUND, ([1, 2, 3], short_cut))

    def test_a_bollard_stops_vehicles_at_its_node_only(self):
        self.barrier("barrier=bollard")
        self.assertEqual((self.drive(1, 3), self.drive(3, 1)), (72, 72))
        self.assertEqual((self.drive(1, "2~1"), self.drive("2~2", 3)), (12, 12))
        self.assertLessEqual({"2~1", "2~2"}, self.stops())
        walks = self.edges("walk")
        self.assertEqual([walks[edge] for edge in ("1>2~1", "2~1>2", "2>2~2", "2~2>3")],
                         [80, 0, 0, 80])

    def test_a_barriers_own_node_can_be_a_depot(self):
        self.barrier("barrier=bollard")
        self.assertEqual((self.drive(1, 2), self.drive(2, 1)), (12, 12))

    def test_a_wall_stops_walkers_too(self):
        self.barrier("barrier=wall")
        walks = self.edges("walk")
        self.assertEqual((walks["1>2~1"], walks["3>2~2"], self.drive(1, 3)), (80, 80, 72))
        self.assertEqual(len([edge for edge in walks if edge.startswith("2>")]), 1)

    def test_a_barrier_at_the_end_of_a_street_changes_nothing(self):
        self.town({**PLACES, 2: (100, 0, "barrier=bollard")},
                  WAY_ROUND, ([1, 2], STREET), ([2, 3], "highway=footway"))
        self.assertEqual((self.nodes(), self.drive(1, 2)), (["1", "2", "3", "4", "5"], 12))

    def test_a_barrier_between_two_ways_closes_their_joint(self):
        self.town({**PLACES, 2: (100, 0, "barrier=block")},
                  WAY_ROUND, ([1, 2], STREET), ([3, 2], "highway=primary"))
        self.assertEqual((self.drive(1, 3), self.drive(3, 1)), (72, 72))

    def test_what_lies_only_behind_a_barrier_is_walked(self):
        self.town({**PLACES, 2: (100, 0, "barrier=bollard")},
                  ([1, 5, 4], STREET), ([1, 2, 3], STREET))
        self.assertEqual((self.drive(1, 2), self.drive(1, 3)), (12, math.inf))
        self.assertIn("3", self.nodes())

    def test_a_gate_for_destination_traffic_is_no_short_cut(self):
        self.barrier("barrier=gate access=destination")
        self.assertEqual((self.drive(1, 3), self.drive(3, 1)), (72, 72))


class ThroughTrafficTest(TownTest):
    def test_a_vehicle_leaves_by_the_way_that_it_came(self):
        self.town({**PLACES, 2: (50, 15), 6: (150, 15)}, WAY_ROUND, ([1, 2], LOCAL),
                  ([2, 6], f"{LOCAL} maxspeed=36"), ([6, 3], LOCAL))
        self.assertEqual((self.drive(1, 3), self.drive(3, 1)), (72, 72))
        self.assertEqual({self.drive(*pair) for pair in ((1, 2), (2, 1), (3, 6), (6, 3))}, {6.3})
        self.assert_counted("destination-only edges closed", 2)

    def test_a_one_way_street_is_slowed_and_still_served(self):
        self.town({**PLACES, 2: (100, -20)}, WAY_ROUND, ([1, 2, 3], f"{LOCAL} oneway=yes"))
        self.assertEqual((self.drive(1, 2), self.drive(1, 3)), (12.2, 72))
        self.assertEqual(self.drive(1, 2) + self.drive(2, 3), 74)
        self.assertIn("2", self.stops())

    def test_a_street_that_is_no_short_cut_stays_as_it_is(self):
        self.town(PLACES, ([1, 5, 4, 3], LOCAL), ([1, 2, 3], STREET))
        self.assertEqual((self.drive(1, 4), self.drive(3, 5)), (48, 48))
        self.assertNotIn("destination-only", self.printed)

    def test_public_roads_that_only_such_a_street_leads_to_are_reached(self):
        self.town(PLACES, ([1, 5, 4], STREET), ([4, 3], LOCAL), ([3, 2], STREET))
        self.assertEqual((self.drive(1, 2), self.drive(2, 1)), (84, 84))

    def test_in_random_towns_no_short_cut_is_left_and_no_node_is_lost(self):
        rng = random.Random(3)
        places = {10 * x + y: (100 * x, 100 * y) for x in range(1, 6) for y in range(1, 6)}
        ring = [11, 12, 13, 14, 15, 25, 35, 45, 55, 54, 53, 52, 51, 41, 31, 21, 11]
        inner = [[a, b] for a in places for b in (a + 1, a + 10)
                 if b in places and not (a in ring and b in ring)]
        for _ in range(15):
            ways = [(nodes, rng.choice(["", "", "oneway=yes", "oneway=-1"]) + " maxspeed=90")
                    for nodes in inner]
            self.town(places, (ring, STREET), *((way, f"{STREET} {more}") for way, more in ways))
            stops = self.stops()
            self.town(places, (ring, STREET), *((way, f"{LOCAL} {more}") for way, more in ways))
            self.assertEqual(self.stops(), stops)
            for stop in stops:
                self.assertLess(self.drive(11, stop) + self.drive(stop, 11), math.inf)
            for start in rng.sample(range(16), 4):
                for steps in range(1, 16):
                    self.assertEqual(self.drive(ring[start], ring[(start + steps) % 16]),
                                     12 * min(steps, 16 - steps))
