"""Turn bans: the splitting of junctions against brute force, and both formats' ways to ban."""
import itertools
import math
import random
import unittest

from karri_import import turns
from matsim_towns import ScenarioTest, attributes
from osm_towns import STREET, TownTest, restriction
from test_roads import network_of


def walks(edges, start, steps):
    """The links of every drive of so many steps."""
    if not steps:
        return [()]
    return [(link, *rest) for source, target, link in edges if source == start
            for rest in walks(edges, target, steps - 1)]


class SplittingTest(unittest.TestCase):
    def test_the_split_network_has_the_legal_drives_and_no_others(self):
        rng = random.Random(4)
        pairs = list(itertools.permutations(range(4), 2))
        streets = [(*pair, link) for link, pair in enumerate(pairs)]
        for _ in range(50):
            # No ban has a link from or to 3, so that every legal drive can go on and come back.
            bans = [rng.choice(walks([edge for edge in streets if 3 not in edge[:2]],
                                     rng.randrange(3), rng.randint(2, 4))) for _ in range(5)]
            network = network_of(pairs)
            turns.obey(network, bans, len(bans), True)
            split = network.edges.dropna(subset="drive")[["source", "target", "link"]]
            legal = [walk for walk in walks(streets, 3, 5)
                     if not any(walk[k:k + len(ban)] == ban for ban in bans for k in range(5))]
            self.assertEqual(sorted(walks(split.to_numpy().tolist(), 3, 5)), sorted(legal), bans)


# A crossing at 5, with arms to the south (way 1), west (2), north (3) and east (4), 12 s each.
# Turning round at the end of an arm makes a drive across it take 48 s in place of 24 s.
CROSSING = {1: (0, -100), 2: (-100, 0), 3: (0, 100), 4: (100, 0), 5: (0, 0)}
ARMS = [([end, 5], STREET) for end in (1, 2, 3, 4)]
LEFT = "from=w1 via=n5 to=w2"


class OsmTurnTest(TownTest):
    def crossing(self, text, members=LEFT, arms=ARMS, flags=()):
        """The drives from the south to the west, the north and the east."""
        self.town(CROSSING, *arms, more=[restriction(text, members)], flags=flags)
        return [self.drive(1, end) for end in (2, 3, 4)]

    def test_a_ban_binds_one_turn(self):
        self.assertEqual(self.crossing("restriction=no_left_turn"), [48, 24, 24])
        self.assertEqual((self.drive(2, 1), self.drive(3, 2)), (24, 24))
        self.assert_counted("turn restrictions", 1)
        self.assert_counted("junctions split", 1)

    def test_a_command_bans_all_other_turns(self):
        self.assertEqual(self.crossing("restriction=only_left_turn"), [24, 48, 48])
        self.assertNotIn("5~1>1", self.edges("drive"))

    def test_a_split_junction_is_a_place_for_riders_and_depots_and_opens_no_turn(self):
        self.crossing("restriction=no_left_turn")
        self.assertEqual(self.stops(), {"1", "2", "3", "4", "5", "5~1"})
        self.assertEqual({edge: time for edge, time in self.edges("walk").items() if "~" in edge},
                         {"5>5~1": 0, "5~1>5": 0})
        self.assertEqual([self.drive(5, end) for end in (1, 2, 3, 4)], [12] * 4)
        self.assertEqual(self.drive(1, "5~1"), 12)
        for stop in "5", "5~1":
            self.assertEqual(self.drive(1, stop) + self.drive(stop, 2), 48)

    def test_a_junction_with_one_way_in_is_not_split(self):
        ways = [([1, 5], f"{STREET} oneway=yes"), ([5, 2, 1], f"{STREET} oneway=yes"),
                ([5, 3, 2], f"{STREET} oneway=yes")]
        self.assertEqual(self.crossing("restriction=no_left_turn", arms=ways)[0], 41)
        self.assertEqual(self.nodes(), ["1", "2", "3", "5"])
        self.assert_counted("drivable edges that turn restrictions cut off", 1)

    def test_the_flag_turns_them_off(self):
        flags = ["--no-turn-restrictions"]
        self.assertEqual(self.crossing("restriction=no_left_turn", flags=flags), [24, 24, 24])
        self.assert_counted("turn restrictions, by --no-turn-restrictions", 1)

    def test_whom_a_restriction_binds(self):
        for text, binds in {
            "restriction=no_left_turn except=psv;bicycle": True,
            "restriction:motorcar=no_left_turn": True,
            "restriction:conditional=no_left_turn+@+(Mo-Fr+06:00-20:00)": True,
            "restriction=no_left_turn restriction:conditional=none+@+(06:00-22:00)": False,
            "restriction:motor_vehicle=no_left_turn": True,
            "type=restriction:motorcar restriction=no_left_turn": True,
            "restriction=only_left_turn restriction:motorcar=no_left_turn": True,
            "restriction=no_left_turn except=bus;motorcar": False,
            "restriction=no_left_turn except=motor_vehicle": False,
            "restriction:hgv=no_left_turn": False,
            "type=restriction:hgv restriction=no_left_turn": False,
            "restriction=no_left_turn_on_red": False,
        }.items():
            with self.subTest(text):
                self.assertEqual(self.crossing(text), [48 if binds else 24, 24, 24])
                self.assertEqual("do not bind cars" in self.printed, not binds)

    def test_several_ways_in_or_out(self):
        self.crossing("restriction=no_entry", "from=w1 from=w3 via=n5 to=w2")
        self.assertEqual([self.drive(start, 2) for start in (1, 3, 4)], [48, 48, 24])
        self.assertEqual(self.nodes(), ["1", "2", "3", "4", "5", "5~1"])
        self.assertEqual(self.crossing("restriction=no_exit", f"{LEFT} to=w4"), [48, 24, 48])

    def test_what_cannot_be_applied_is_counted(self):
        through = [([1, 5, 3], STREET), ([2, 5], STREET), ([4, 5], STREET)]
        for text, members, arms, kind in [
            ("restriction:conditional=no_left_turn@Su", LEFT, ARMS, "' conditional"),
            ("restriction=only_left_turn", "from=w1 via=n5 to=w9", ARMS, " on ways that are miss"),
            ("restriction=no_left_turn", "from=w1 to=w2", ARMS, " whose members"),
            ("restriction=only_left_turn", "from=w1 via=n1 to=w2", ARMS, " whose members"),
            ("restriction=no_left_turn", LEFT, through, " whose members"),
        ]:
            with self.subTest(members):
                self.assertEqual(self.crossing(text, members, arms), [24, 24, 24])
                self.assert_counted(f"turn restrictions{kind}", 1)

    def test_a_ban_at_a_mere_joint_of_two_ways(self):
        self.town(CROSSING, ([1, 5], STREET), ([5, 3], STREET), ([1, 4, 3], STREET),
                  more=[restriction("restriction=no_straight_on", LEFT)])
        self.assertEqual((self.drive(1, 3), self.drive(3, 1)), (34, 24))

    def test_a_ban_via_ways_binds_only_those_who_drive_all_of_them(self):
        # 1 -> 2 -> 3 -> 4 -> 5, with side streets from 6 to 2, 7 to 3 and 8 to 4.
        places = {1: (0, -100), 2: (0, 0), 3: (300, 0), 4: (400, 0), 5: (400, -100),
                  6: (0, 100), 7: (300, 100), 8: (400, 100)}
        ways = [(nodes, STREET)
                for nodes in ([1, 2], [2, 3], [4, 3], [4, 5], [2, 6], [3, 7], [4, 8])]
        for via in "via=w2 via=w3", "via=w3 via=w2":
            self.town(places, *ways,
                      more=[restriction("restriction=no_u_turn", f"from=w1 {via} to=w4")])
            self.assertEqual([self.drive(start, 5) for start in (1, 6, 7)], [96, 72, 36])
            self.assertEqual((self.drive(1, 8), self.drive(5, 1)), (72, 72))
        self.town(places, *ways,
                  more=[restriction("restriction=only_u_turn", "from=w1 via=w2 via=w3 to=w4")])
        self.assertEqual([self.drive(1, end) for end in (5, 8, 7, 6)], [72, 96, 108, 144])
        self.assertEqual(self.drive(6, 7), 60)

    def test_turning_round_does_not_dodge_a_ban_for_nothing(self):
        """The east arm is 1 km long, and has footpaths or side streets at these metres."""
        for metres, kind in itertools.product([[10], [10, 20, 30], [70, 90], [150, 160]],
                                              ["highway=footway", STREET]):
            side = {k: (east, 0) for k, east in enumerate(metres, 10)}
            ends = {k + 10: (east, 150) for k, (east, _) in side.items()}
            self.town({**CROSSING, 4: (1000, 0), **side, **ends}, ARMS[0], ARMS[1],
                      ([5, *side, 4], STREET), *(([k, k + 10], kind) for k in side),
                      more=[restriction("restriction=only_right_turn", "from=w1 via=n5 to=w3")])
            there_and_back = 2 * metres[0] * 0.12
            with self.subTest(metres=metres, kind=kind):
                if kind == STREET:  # where turning is fair, once that takes 20 s anyway
                    self.assertGreaterEqual(self.drive(1, 2), 24 + max(there_and_back, 20))
                else:
                    self.assertAlmostEqual(self.drive(1, 2), 24 + there_and_back + 20)
                self.assertEqual(self.drive(1, 4), self.drive(2, 4))
                self.assertAlmostEqual(self.drive(1, "10~1", 10), 12 + there_and_back / 2)

    def test_a_ban_makes_no_short_cut_of_a_street_for_destination_traffic(self):
        corner = [1, 2], f"{STREET} access=destination maxspeed=15"  # 34 s
        self.assertEqual(self.crossing("restriction=no_left_turn", arms=[*ARMS, corner])[0], 48)

    def test_a_dead_end_for_destination_traffic_is_entered_from_every_side(self):
        arms = [*ARMS[:3], ([4, 5], f"{STREET} access=destination")]
        self.assertEqual(self.crossing("restriction=no_left_turn", arms=arms), [48, 24, 24])


class MatsimTurnTest(ScenarioTest):
    def banning(self, text):
        """A street a - b - c - d with a side street from b to e, at 10 s a link."""
        nodes = "".join(f'<node id="{name}" x="{k}00" y="0"/>' for k, name in enumerate("abcde"))
        links = "".join(
            f'<link id="{name}" from="{name[0]}" to="{name[1]}" length="95" freespeed="10">'
            f'{attributes({"disallowedNextLinks": text}) if name == "ab" else ""}</link>'
            for name in "ab ba bc cb cd dc be eb".split())
        return self.command(f"<network><nodes>{nodes}</nodes><links>{links}</links></network>")

    def test_disallowed_next_links(self):
        for text, times, kind in [
            ('{"car":[["bc"]]}', [40, 50, 20], "turn restrictions  "),
            ('{"car":[["bc"]],"drt":[["bc"]]}', [40, 50, 20], "turn restrictions  "),
            ('{"drt":[["bc","cd"]]}', [20, 50, 20], "turn restrictions  "),
            ('{"bus":[["bc"]]}', [20, 30, 20], "turn restrictions for modes"),
            ('{"car":[["cd"]]}', [20, 30, 20], "turn restrictions whose links"),
            ('{"car":[["gone"]]}', [20, 30, 20], "turn restrictions whose links"),
        ]:
            with self.subTest(text):
                self.convert(*self.banning(text))
                self.assertEqual([self.drive("a", end, f"{end}~1") for end in "cde"], times)
                self.assert_counted(kind, 1)

    def test_the_flag_turns_them_off(self):
        self.convert(*self.banning('{"car":[["bc"]]}'), "--no-turn-restrictions")
        self.assertEqual((self.drive("a", "c"), self.nodes()), (20, list("abcde")))

    def test_a_road_with_no_legal_way_on_is_closed(self):
        self.convert(*self.banning('{"car":[["bc"],["be"],["ba"]]}'))
        self.assertEqual(self.drive("b", "a"), math.inf)
        self.assertEqual(self.stops(), set("bcde"))

    def test_a_malformed_attribute(self):
        for text in "bc", '["bc"]', '{"car":["bc"]}':
            self.assert_refused("link 'ab': disallowedNextLinks is not", *self.banning(text))
