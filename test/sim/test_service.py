"""Bookings, loads and breaks in the village, worked out by hand.

At 0 r1 books c to e for 1000, so v1 holds at a until 740. It is done at e at 1260, holds there for
its break, and is at d from 2000 to 2600. At 3000 r2 asks to go from d to b at once.
"""
from harness import DEMO, EDGES, REQUESTS, VEHICLES, SimTest

BREAKS = [["vehicle", "node", "earliest", "latest", "duration"], ["v1", "d", 2000, 2500, 600]]
WITH_BREAKS = ["--breaks", "breaks.csv"]


class ServiceTest(SimTest):
    def setUp(self):
        super().setUp()
        self.write("breaks.csv", BREAKS)
        self.write_requests(["earliest"], ["r1", 0, "c", "e", 1, 1000],
                            ["r2", 3000, "d", "b", 1, ""])

    def write_requests(self, more_columns, *rows):
        self.write("requests.csv", [REQUESTS[0] + more_columns, *rows])

    def test_a_booked_ride_waits_from_when_it_sets_out(self):
        self.simulate(*WITH_BREAKS)
        columns = ["booked", "sets_out", "pickup_time", "wait_s", "trip_s"]
        self.assertEqual([[trip[name] for name in columns] for trip in self.table("trips.csv")],
                         [["1", "1000.0", "1000.0", "0.0", "200.0"],
                          ["0", "3000.0", "3060.0", "60.0", "260.0"]])

    def test_a_booked_walk_counts_from_then_too(self):
        self.write_requests(["earliest"], ["r1", 0, "h", "b", 1, 1000])
        self.simulate()
        self.assertEqual(self.column("trips.csv", "trip_s"), ["50.0"])
        self.assertEqual(self.summary()["booked_walks"], 1)

    def test_legs_start_when_the_holding_ends(self):
        self.simulate(*WITH_BREAKS)
        self.assertEqual(self.text("legs.csv").splitlines()[1:], [
            "v1,a,c,740.0,940.0,0,riders", "v1,c,e,1000.0,1200.0,1,riders",
            "v1,e,d,1900.0,2000.0,0,break", "v1,d,b,3060.0,3260.0,1,riders"])

    def test_holding_and_breaks_are_no_operation(self):
        printed = self.simulate(*WITH_BREAKS).stdout
        day = self.table("vehicles.csv")[0]
        columns = ["stops", "stopped_s", "operation_s", "holding_s", "breaks", "break_s",
                   "to_break_km", "empty_km"]
        self.assertEqual([float(day[name]) for name in columns], [4, 240, 940, 1380, 1, 600, 1, 3])
        summary = self.summary()
        expected = {"booked_requests": 1, "booked_rides": 1, "booked_wait_mean_s": 0,
                    "immediate_rides": 1, "immediate_wait_mean_s": 60, "wait_mean_s": 30,
                    "holding_hours": 1380 / 3600, "breaks": 1, "break_hours": 1 / 6,
                    "to_break_km": 1, "to_break_hours": 100 / 3600}
        for key, value in expected.items():
            self.assertAlmostEqual(summary[key], value, 3, key)
        for line in ("Booked    1: 1 rode, 0 walked, 0 rejected; wait 0:00",
                     "Immediate 1: 1 rode, 0 walked, 0 rejected; wait 1:00",
                     "Holding   0.4 h", "Breaks    1, 0.2 h in all; 1 km"):
            self.assertIn(line, printed)

    def test_a_break_divides_the_distance_also_where_the_vehicle_stands_already(self):
        for node, longest in ("d", 5), ("e", 4), ("a", 8):
            self.write("breaks.csv", [BREAKS[0], ["v1", node, 2000, 2500, 60]])
            self.simulate()
            self.assertEqual(self.summary()["longest_km_between_breaks"], longest)

    def test_a_return_to_the_depot_follows_the_last_request(self):
        self.write("breaks.csv", [BREAKS[0], ["v1", "a", 8000, 8000, 0],
                                  ["v2", "a", 9900, 9900, 0]])
        self.simulate(*WITH_BREAKS)
        self.assertEqual(self.text("legs.csv").splitlines()[-1], "v1,b,a,7900.0,8000.0,0,break")
        unused = self.table("vehicles.csv")[1]
        self.assertEqual((unused["breaks"], unused["holding_s"], unused["stops"]),
                         ("1", "900.0", "0"))

    def test_a_break_that_does_not_fit_names_its_vehicle_and_the_cause(self):
        self.write("edges.csv", [*EDGES, ["x", "a", 10, "", ""]])
        for row, cause in [
                (["v2", "e", 9000, 9399.9, 60], "'a' at 9000.0 s it arrives at 9400.0 s.*9399.9"),
                (["v1", "e", 2450, 2699, 0], "'d' at 2600.0 s it arrives at 2700.0 s"),
                (["v2", "e", 9000, 9400, 501], "over at 9901.0 s, after the shift ends at 9900.0"),
                (["v1", "x", 5000, 6000, 0], "no road leads there from 'd'")]:
            with self.subTest(cause):
                self.write("breaks.csv", [*BREAKS, row])
                self.assert_refused(f"breaks.csv: vehicle '{row[0]}' cannot take its break at "
                                    f"'{row[1]}' from {row[2]}.0 s: .*{cause}", *WITH_BREAKS)

    def test_a_narrow_break_may_come_before_a_wide_one_that_opens_first(self):
        self.write("breaks.csv", [BREAKS[0], ["v1", "a", 4000, 7000, 600],
                                  ["v1", "b", 4200, 4300, 60], ["v2", "a", 9000, 9100, 60]])
        self.simulate()
        self.assertEqual(self.text("legs.csv").splitlines()[-1], "v1,b,a,4260.0,4360.0,0,break")
        self.assertEqual(self.column("vehicles.csv", "break_s"), ["660.0", "60.0"])

    def test_the_breaks_beside_the_vehicles_hold_unless_turned_off(self):
        (self.folder / "other.csv").write_bytes((self.folder / "vehicles.csv").read_bytes())
        for flags, breaks in ([], 1), (["--breaks", "none"], 0), (["--vehicles", "other.csv"], 0):
            self.simulate(*flags)
            self.assertEqual(self.summary()["breaks"], breaks)

    def test_breaks_need_a_vehicles_file_and_are_never_overwritten(self):
        self.assert_refused("--breaks .* --fleet", *WITH_BREAKS, "--fleet", 1,
                            without=["--vehicles"], status=2)
        self.out.mkdir()
        self.write("out/legs.csv", BREAKS)
        self.assert_refused("would overwrite the input", "--breaks", "out/legs.csv")

    def test_each_new_reason_is_named_and_counted(self):
        self.write("vehicles.csv", [VEHICLES[0] + ["capacity_wheelchair"], VEHICLES[1] + [1]])
        self.write_requests(["load_wheelchair", "arrive_by", "max_ride"],
                            ["r1", 0, "a", "e", 1, 2, "", ""], ["r2", 0, "a", "e", 1, 0, 459, ""],
                            ["r3", 0, "a", "e", 1, 0, "", 399], ["r4", 0, "a", "e", 1, 1, "", 400])
        self.simulate("--no-walk")
        reasons = ["no_room", "arrive_by", "max_ride"]
        self.assertEqual(self.column("trips.csv", "reason"), [*reasons, ""])
        self.assertEqual([self.summary()[f"rejected_{reason}"] for reason in reasons], [1, 1, 1])
        self.assertEqual(self.column("trips.csv", "load_wheelchair"), ["2", "0", "0", "1"])

    def test_max_walk(self):
        self.write_requests([], ["r1", 0, "h", "b", 1])
        for longest, walks in (50, 1), (49.9, 0), (0, 0):
            self.simulate("--max-walk", longest)
            self.assertEqual(self.summary()["walks"], walks)

    def test_the_demo_has_some_of_each(self):
        result = self.simulate("--breaks", DEMO / "breaks.csv", source=DEMO)
        summary = self.summary()
        self.assertEqual((result.stderr, summary["breaks"]), ("", summary["vehicles"]))
        self.assertTrue(0.05 < summary["booked_rides"] / summary["rides"] < 0.3)
        self.assertLess(summary["booked_wait_mean_s"], summary["immediate_wait_mean_s"])
        room = {row["id"]: row["capacity_wheelchair"] for row in self.table("vehicles.csv")}
        taken = [room[trip["vehicle"]] for trip in self.table("trips.csv")
                 if trip["load_wheelchair"] == "1" and trip["outcome"] == "ride"]
        self.assertGreater(len(taken), 50)
        self.assertEqual(set(taken), {"1"})
