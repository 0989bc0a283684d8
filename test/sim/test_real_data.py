"""What real maps and trip records bring: dead ends, gaps, other names, other clocks and credits."""
from harness import EDGES, NODES, REQUESTS, VEHICLES, SimTest, parse_json

POSITIONS = ["id", "time", "origin_lat", "origin_lon", "destination_lat", "destination_lon"]


class DeadEndTest(SimTest):
    """One-way streets lead from d to `sink` and from `source` to b, each beside a short path."""

    def setUp(self):
        super().setUp()
        self.write("nodes.csv", [*NODES, ["sink", 50.001, 8.042], ["source", 49.999, 8.014]])
        self.write("edges.csv", [*EDGES, ["d", "sink", 10, 90, ""], ["sink", "d", "", 90, ""],
                                 ["source", "b", 10, 90, ""], ["b", "source", "", 90, ""]])
        self.write("requests.csv", [REQUESTS[0], ["r1", 0, "a", "sink", 1],
                                    ["r2", 2000, "e", "a", 1]])

    def test_a_stranded_vehicle_is_warned_of(self):
        warning = self.simulate("--no-walk", "--all-roads").stderr
        self.assertRegex(warning, "1 of 2 vehicles .* stranded.* 'v1' at 'sink'; --all-roads")
        self.assertEqual(self.column("trips.csv", "dropoff"), ["sink", ""])

    def test_main_roads_has_the_rider_walk_the_rest(self):
        self.assertEqual(self.simulate("--no-walk").stderr, "")
        self.assertEqual(self.column("trips.csv", "dropoff"), ["d", "a"])
        self.assertEqual(self.column("trips.csv", "vehicle"), ["v1", "v1"])
        self.assertEqual(self.column("trips.csv", "ride_km"), ["3.000", "4.000"])

    def test_main_roads_moves_only_a_depot_with_no_way_out(self):
        self.write("vehicles.csv", [VEHICLES[0], ["v1", "sink", 4, 0, 8000],
                                    ["v2", "source", 4, 9000, 9900]])
        self.assertIn("'v1' at 'sink'", self.simulate("--all-roads").stderr)
        self.assertRegex(self.simulate().stderr, r"\A[^\n]*main roads: 1\n\Z")
        self.assertEqual(self.column("vehicles.csv", "node"), ["d", "source"])

    def test_main_roads_keeps_nodes_closed_to_stops(self):
        self.write("nodes.csv", [NODES[0] + ["stop"], *(row + [row[0] != "d"] for row in NODES[1:]),
                                 ["sink", 50.001, 8.042, 1], ["source", 49.999, 8.014, 1]])
        self.simulate("--no-walk")
        self.assertEqual(self.column("trips.csv", "reason"), ["no_dropoff", ""])

    def test_an_island_has_main_roads_and_dead_ends_of_its_own(self):
        self.write("nodes.csv", [*NODES, *([v, 51, 8 + i / 70] for i, v in enumerate("pqs"))])
        self.write("edges.csv", [*EDGES, ["p", "q", 100, 800, ""], ["q", "p", 100, 800, ""],
                                 ["q", "s", 10, 90, ""], ["s", "q", "", 90, ""]])
        self.write("vehicles.csv", [*VEHICLES, ["v3", "p", 4, 0, 8000]])
        self.write("requests.csv", [REQUESTS[0], ["r1", 0, "p", "s", 1], ["r2", 2000, "q", "p", 1]])
        self.assertEqual(self.simulate().stderr, "")
        self.assertEqual(self.column("trips.csv", "vehicle"), ["v3", "v3"])
        self.assertEqual(self.column("trips.csv", "dropoff"), ["q", "p"])


class ShiftTest(SimTest):
    def warning_for(self, *times):
        self.write("requests.csv", [REQUESTS[0] + ["earliest"], *(
            [f"r{i}", 0, "a", "e", 1, time] for i, time in enumerate(times))])
        return self.simulate().stderr

    def test_it_warns_if_most_requests_set_out_between_or_after_the_shifts(self):
        self.assertIn("no vehicle is on shift for 2 of the 3", self.warning_for(0, 8500, 20000))
        self.assertEqual(self.warning_for(0, 9000, 8500, 20000), "")

    def test_a_long_shift_covers_a_later_short_one(self):
        self.write("vehicles.csv", [VEHICLES[0], ["v1", "a", 4, 10, 20], ["v2", "a", 4, 0, 9000]])
        self.assertEqual(self.warning_for(5000), "")


class TripRecordTest(SimTest):
    def test_a_blank_position_is_a_rejection_and_the_snap_is_reported(self):
        self.write("requests.csv", [POSITIONS, ["blank", 0, 50, 8, "", ""],
                                    ["near", 0, 49.996, 8, 50.001, 8.028]])
        printed = self.simulate().stdout
        self.assertEqual([(trip["reason"], trip["origin_snap_m"], trip["destination_snap_m"])
                          for trip in self.table("trips.csv")],
                         [("no_position", "0", ""), ("", "445", "111")])
        summary = self.summary()
        self.assertEqual((summary["rejected_no_position"], summary["served_share"]), (1, 0.5))
        self.assertEqual((round(summary["snap_mean_m"]), round(summary["snap_max_m"])), (278, 445))
        self.assertIn("Snapped   278 m", printed)

    def test_a_rider_starts_on_a_footpath_unless_the_radius_is_0(self):
        self.write("requests.csv", [POSITIONS, ["r1", 0, 50.0006, 8.014, 50, 8.056]])
        for radius, origin, snap in (300, "h", "0"), (0, "b", "67"):
            self.simulate("--radius", radius)
            trip = self.table("trips.csv")[0]
            self.assertEqual((trip["origin"], trip["origin_snap_m"], trip["outcome"]),
                             (origin, snap, "ride"))

    def test_columns_maps_other_names(self):
        self.simulate()
        expected = self.text("trips.csv")
        self.write("requests.csv", [["id", "Wann", "Von", "destination", "riders"], *REQUESTS[1:]])
        self.simulate("--columns", "time=Wann,origin=Von")
        self.assertEqual(self.text("trips.csv"), expected)
        self.assert_refused("(?i)woher", "--columns", "time=Wann,origin=Woher")


class CreditTest(SimTest):
    def credit(self, *flags):
        self.simulate(*flags)
        return self.report_data()["scenario"]["credit"]

    def test_the_networks_credit_is_the_default(self):
        self.assertEqual(self.credit(), "")
        for saved in "© A </script> map\n", "\ufeff© A </script>\r\nmap\r\n\r\n":
            (self.folder / "credit.txt").write_bytes(saved.encode())
            self.assertEqual(self.credit(), "© A </script> map")
        self.assertEqual(self.credit("--credit", "Mine"), "Mine")

    def test_a_file_that_is_no_line_of_text_is_refused(self):
        for saved in "A map".encode("utf-16"), b"x" * 5000:
            (self.folder / "credit.txt").write_bytes(saved)
            self.assert_refused("credit.txt: .* UTF-8")


class AntimeridianTest(SimTest):
    def geometry(self, *places):
        """Of a ride along a chain of nodes at these longitudes and latitudes."""
        nodes = range(len(places))
        self.write("nodes.csv", [NODES[0], *([v, *places[v][::-1]] for v in nodes)])
        self.write("edges.csv", [EDGES[0], *([*ends, 100, "", ""] for v in nodes[1:]
                                             for ends in ((v - 1, v), (v, v - 1)))])
        self.write("vehicles.csv", [VEHICLES[0], ["v1", 0, 4, 0, 8000]])
        self.write("requests.csv", [REQUESTS[0], ["r1", 0, 0, nodes[-1], 1]])
        self.simulate("--geojson")
        (feature,) = parse_json(self.text("routes.geojson"))["features"]
        return feature["geometry"]

    def test_a_line_is_cut_each_time_that_it_crosses(self):
        self.assertEqual(self.geometry([179.99, -16], [-179.97, -16.04], [179.97, -16.06]), {
            "type": "MultiLineString",
            "coordinates": [[[179.99, -16], [180, -16.01]],
                            [[-180, -16.01], [-179.97, -16.04], [-180, -16.05]],
                            [[180, -16.05], [179.97, -16.06]]]})

    def test_nodes_on_the_line_itself(self):
        parts = self.geometry([180, -16], [-180, -16.01])["coordinates"]
        self.assertEqual([{longitude for longitude, _ in part} for part in parts], [{180}, {-180}])

    def test_the_prime_meridian_cuts_nothing(self):
        self.assertEqual(self.geometry([0.01, 51], [-0.01, 51])["type"], "LineString")
