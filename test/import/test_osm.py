"""From an OpenStreetMap file to nodes and edges."""
import gzip
import math

from osm_towns import BLOCK, RING, STREET, TownTest, document, elements, tags


class OsmTest(TownTest):
    def pbf(self):
        import osmium
        path = self.folder / "town.osm.pbf"
        writer = osmium.WriteHandler(str(path))
        osmium.apply(osmium.io.Reader(str(self.folder / "town.osm")), writer)
        writer.close()
        return path

    def test_a_street_with_large_and_negative_ids(self):
        self.town({-1: (0, 0), 2**53 + 1: (100, 0)}, ([-1, 2**53 + 1], STREET))
        self.assertEqual(self.files(), {
            self.folder / "town.osm": (self.folder / "town.osm").read_bytes(),
            self.out / "credit.txt": "Map data © OpenStreetMap contributors, "
                                     "openstreetmap.org/copyright\n".encode(),
            self.out / "nodes.csv": b"id,lat,lon,stop\n-1,0.0000000,0.0000000,1\n"
                                    b"9007199254740993,0.0000000,0.0008993,1\n",
            self.out / "edges.csv": b"from,to,drive,walk,length\n"
                                    b"-1,9007199254740993,12.0,80.0,100.0\n"
                                    b"9007199254740993,-1,12.0,80.0,100.0\n"})

    def test_a_roundabout_is_driven_one_way_and_walked_both(self):
        self.town(BLOCK, ([1, 2, 3, 4, 1], f"{STREET} junction=roundabout maxspeed=36"))
        self.assertEqual(self.edges("drive"), {"1>2": 10, "2>3": 10, "3>4": 10, "4>1": 10})
        self.assertEqual(list(self.edges("walk").values()), [80] * 8)

    def test_the_speed_factor_slows_only_vehicles(self):
        self.town(BLOCK, RING, flags=["--speed-factor", "0.5"])
        self.assertEqual((self.edges("drive")["1>2"], self.edges("walk")["1>2"]), (24, 80))
        self.assert_refused("from 0.1 to 2", "osm", "--speed-factor=0", self.folder / "town.osm")

    def test_by_default_signals_and_signs_hold_up_a_van_that_drives_below_the_limit(self):
        self.limit_flags = []
        self.town({1: (0, 0), 2: (20, 0, "highway=traffic_signals"),
                   3: (50, 0, "highway=traffic_signals traffic_signals:direction=forward"),
                   4: (100, 0, "highway=give_way direction=forward")}, ([1, 2, 3, 4], STREET))
        self.assertEqual(self.edges("drive"), {"1>4": 20, "4>1": 17})
        self.assertIn("at a mean of 19.5 km/h", self.printed)

    def test_a_car_ferry_takes_its_duration_and_no_one_boards_midway(self):
        places = {**BLOCK, 5: (600, 300), 6: (1100, 0), 7: (1200, 0)}
        for text, seconds in {"motor_vehicle=yes duration=00:05": 300, "ferry=primary": 839.7,
                              "motorcar=no ferry=primary": math.inf, "": math.inf}.items():
            self.town(places, RING, ([2, 5, 6], f"route=ferry {text}"), ([6, 7], STREET))
            self.assertAlmostEqual(self.drive(6, 2), seconds, delta=0.2)
            self.assertEqual(self.stops() - set("1234"), set() if seconds > 999 else {"6", "7"})

    def test_a_rule_that_holds_for_most_of_the_day_is_obeyed(self):
        for rule, there, back in [("access:conditional=no+@+(Mo-Su+06:00-22:00)", 24, 24),
                                  ("oneway:conditional=-1+@+(05:00-23:00)", 24, 17),
                                  ("maxspeed:conditional=25+@+(06:00-22:00)", 20.4, 20.4),
                                  ("access:conditional=no+@+(22:00-06:00)", 17, 17)]:
            self.town(BLOCK, RING, ([1, 3], f"{STREET} name=a,+b%20% {rule}"))
            self.assertEqual((self.drive(1, 3), self.drive(3, 1)), (there, back), rule)

    def test_riders_may_come_by_bicycle(self):
        self.town(BLOCK, RING, ([1, 3], "highway=cycleway oneway=yes"), flags=["--access=bicycle"])
        paths = self.edges("walk")
        self.assertEqual([paths[edge] for edge in ("1>2", "1>3", "3>1")], [24, 33.9, 113.1])
        self.assertEqual((self.out / "access.txt").read_text(), "bicycle 4.17\n")
        self.town(BLOCK, RING)
        self.assertFalse((self.out / "access.txt").exists())

    def test_shape_points_go_and_their_length_stays(self):
        self.town({1: (0, 0), 2: (12, 5), 3: (24, 0), 4: (50, 0)}, ([1, 2, 3, 4], STREET))
        self.assertEqual(self.edges("length"), {"1>4": 52, "4>1": 52})
        self.assert_counted("shape points merged", 2)

    def test_a_long_street_keeps_nodes_to_meet_at(self):
        self.town({k: (40 * k, 0) for k in range(1, 18)}, (range(1, 18), STREET))
        self.assertEqual(self.nodes(), ["1", "5", "9", "13", "17"])

    def test_ways_are_joined_only_where_nothing_changes(self):
        self.town({k: (20 * k, 0) for k in range(1, 5)},
                  ([2, 3], f"{STREET} bridge=yes"), ([1, 2], STREET), ([3, 4], "highway=primary"))
        self.assertEqual(self.edges("drive"), {"1>3": 4.8, "3>1": 4.8, "3>4": 1.4, "4>3": 1.4})

    def test_a_ring_of_several_ways_is_kept_once(self):
        self.town(BLOCK, ([1, 2, 3], STREET), ([3, 4], STREET), ([4, 1], STREET))
        self.assertEqual((len(self.lines("edges.csv")), len(self.edges("drive"))), (8, 8))

    def test_a_footpath_meets_a_street_between_its_ends(self):
        self.town({1: (0, 0), 2: (50, 0), 3: (100, 0), 4: (50, 25)},
                  ([1, 2, 3], STREET), ([2, 4], "highway=footway"))
        self.assertEqual(self.edges("walk")["4>2"], 20)
        self.assertEqual(set(self.edges("drive")), {"1>2", "2>1", "2>3", "3>2"})
        self.assertEqual(self.stops(), {"1", "2", "3"})

    def test_no_edge_bridges_the_part_of_a_way_outside_the_extract(self):
        self.town(BLOCK, ([1, 2, 99, 3, 4], "highway=primary"), ([4, 1], STREET))
        self.assertEqual(set(self.edges("drive")), {"1>2", "2>1", "3>4", "4>3", "4>1", "1>4"})
        self.assert_counted("ways cut at the extract's edge", 1)

    def test_traps_are_only_walked_and_islands_go(self):
        self.town({**BLOCK, 5: (200, 0), 6: (-100, 0), 7: (900, 0), 8: (950, 0)}, RING,
                  ([2, 5], f"{STREET} oneway=yes"), ([6, 1], f"{STREET} oneway=yes"),
                  ([7, 8], STREET))
        self.assertEqual(self.nodes(), ["1", "2", "3", "4", "5", "6"])
        self.assertEqual(self.stops(), {"1", "2", "3", "4"})
        self.assertEqual((len(self.edges("drive")), len(self.edges("walk"))), (8, 12))
        self.assert_counted("drivable edges off the main network", 4)

    def test_riders_walk_out_of_a_tunnel_to_a_stop(self):
        self.town({**BLOCK, 5: (200, 0), 6: (300, 0)},
                  RING, ([2, 5], STREET), ([5, 6], f"{STREET} tunnel=yes"))
        self.assertEqual(self.stops(), {"1", "2", "3", "4"})
        self.assertEqual(self.edges("walk")["6>5"], 80)

    def test_a_place_on_a_motorway_is_joined_to_one_stop_if_that_is_near(self):
        self.town({**BLOCK, 5: (220, -60), 6: (900, 900)}, RING, ([2, 5, 6, 4], "highway=motorway"))
        self.assertEqual(self.stops(), {"1", "3"})
        self.assertLessEqual({"2>5", "5>6", "6>4"}, set(self.edges("drive")))
        self.assertEqual({edge: time for edge, time in self.edges("walk").items()
                          if "5" in edge or "6" in edge}, {"5>3": 160, "3>5": 160})

    def test_a_straight_street_with_no_points_gets_nodes_to_meet_at(self):
        self.town({1: (0, 0), 2: (40, 0), 3: (610, 0)}, ([3, 2, 1], STREET))
        self.assertEqual(self.stops(), {"1", "2", "2~1", "2~2", "3"})
        self.assertEqual([self.drive(2, end) for end in ("2~1", "2~2", 3)], [22.8, 45.6, 68.4])
        self.assertEqual(self.lines("nodes.csv")[3], "2~1,0.0000000,0.0020684,1")

    def test_coordinates_may_be_on_the_ways(self):
        self.town(BLOCK, RING)
        expected = self.lines("nodes.csv"), self.lines("edges.csv")
        *nodes, way = elements(BLOCK, [RING])
        for name, node in zip(BLOCK, nodes):
            position = node[node.index("lat="):node.index(">")]
            way = way.replace(f'ref="{name}"', f'ref="{name}" {position}')
        # Such files keep the nodes that have tags.
        for parts in [way], [nodes[0], way]:
            self.convert("osm", self.write("geom.osm", document(parts)))
            self.assertEqual((self.lines("nodes.csv"), self.lines("edges.csv")), expected)
        for name in BLOCK:
            way = way.replace(f'ref="{name}"', "")
        self.assert_refused("no node ids", "osm", self.write("no-ids.osm", document([way])))
        bare = self.write("bare.osm", document(elements({}, [RING])))
        self.assert_refused("not the coordinates of their nodes", "osm", bare)

    def test_what_is_left_out_is_counted_once(self):
        self.town(BLOCK, RING)
        self.assertIn("Dropped nothing", self.printed)
        parts = [*elements({**BLOCK, 2: (100, 0, "barrier=gate access:conditional=no@night")}, [
            ([1, 2, 3, 4, 1], f"{STREET} oneway:conditional=yes@Su"),
            ([1, 3], "route=ferry"), ([2, 4], "highway=path oneway:foot=yes"),
            ([1, 3], "highway=service service=driveway"), ([1, 99], STREET)]),
            f'<relation id="1">{tags("type=multipolygon highway=pedestrian")}</relation>']
        self.convert("osm", self.write("twice.osm", document(parts * 2)))
        for kind in ("ways of ferries", "ways' conditional", "barriers' conditional", "squares",
                     "ways' one-way rules", "roads that are only walked",
                     "ways with no two nodes"):
            self.assert_counted(kind, 1)

    def test_a_road_that_takes_days_is_closed(self):
        self.town(BLOCK, RING, ([1, 3], f"{STREET} maxspeed=0.0001"))
        self.assertNotIn("1>3", self.edges("drive"))
        self.assert_counted("drivable edges that take over a day", 2)

    def test_order_repeats_and_packing_change_nothing(self):
        ways = [RING, ([1, 3], "highway=path")]
        self.town(BLOCK, *ways)
        expected = self.lines("nodes.csv"), self.lines("edges.csv")
        parts = list(elements(BLOCK, ways))
        for path in (self.write("backward.osm", document(reversed(parts))),
                     self.write("twice.osm", document(parts * 2)),
                     self.write("town.osm.gz", gzip.compress(document(parts).encode())),
                     self.pbf()):
            self.convert("osm", path)
            self.assertEqual((self.lines("nodes.csv"), self.lines("edges.csv")), expected, path)

    def test_bad_files_leave_the_last_import_whole(self):
        self.town(BLOCK, RING)
        text = (self.folder / "town.osm").read_bytes()
        for name, content in {
            "cut.osm": text[:-6], "cut.osm.gz": gzip.compress(text)[:-20],
            "cut.osm.pbf": self.pbf().read_bytes()[:-10], "empty.osm.pbf": b"",
            "matsim.osm": b"<network/>", "trips.csv": b"id,time\n",
            "place.osm": text.replace(b'lat="0.0000000"', b'lat="north"'),
        }.items():
            self.assert_refused(f"{name}: is cut off, or is not", "osm", self.write(name, content))
        paths = self.write("paths.osm", document(elements(BLOCK, [([1, 2], "highway=path")])))
        self.assert_refused("paths.osm: has no roads", "osm", paths)
        self.assert_refused("absent.osm: No such file", "osm", self.folder / "absent.osm")
