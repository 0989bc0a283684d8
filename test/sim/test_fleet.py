"""Fleets without a file: placing one, and finding the smallest that meets the targets."""
import math

from harness import REQUESTS, SimTest

NO_FILE = ["--vehicles"]


class PlacingTest(SimTest):
    def place(self, *flags):
        self.simulate("--fleet", *flags, without=NO_FILE)
        return [(row["id"], row["node"], row["capacity"]) for row in self.table("vehicles.csv")]

    def test_vehicles_stand_on_the_road_where_the_demand_is(self):
        origins = ["h", "h", "h", "h", "e", "e"]
        self.write("requests.csv", [REQUESTS[0], *([f"r{i}", i, origin, "c", 1]
                                                   for i, origin in enumerate(origins))])
        expected = [("v1", "b", "7"), ("v2", "b", "7"), ("v3", "e", "7")]
        self.assertEqual(self.place(3, "--capacity", 7), expected)
        self.assertEqual(self.place(3, "--capacity", 7, "--first", 1), expected)

    def test_its_vehicles_csv_repeats_the_day(self):
        self.write("requests.csv", [REQUESTS[0] + ["load_pram"], *(r + [1] for r in REQUESTS[1:])])
        self.place(2, "--room", "bike=3,pram=1")
        decisions = self.text("decisions.csv")
        self.assertEqual(self.summary()["rides"], 3)
        (self.out / "vehicles.csv").rename(self.folder / "vehicles.csv")
        self.simulate()
        self.assertEqual(self.text("decisions.csv"), decisions)

    def test_a_load_needs_room(self):
        self.write("requests.csv", [REQUESTS[0] + ["load_pram"], REQUESTS[1] + [1]])
        self.assert_refused("add --room pram=N", "--fleet", 1, "--room", "prom=1", without=NO_FILE)
        for room, message in ("pram", "'pram' is not KIND=N"), ("pram=x", "not a number"):
            self.assert_refused(message, "--fleet", 1, "--room", room, without=NO_FILE, status=2)

    def test_shifts_cover_a_booking_weeks_ahead(self):
        self.write("requests.csv", [REQUESTS[0] + ["earliest"], REQUESTS[1] + [30 * 86400]])
        self.place(1)
        self.assertEqual(self.summary()["rides"], 1)

    def test_without_demand_or_vehicles(self):
        self.assertEqual(self.place(0), [])
        self.write("requests.csv", REQUESTS[:1])
        self.assertEqual(len(self.place(20)), 20)


class SizingTest(SimTest):
    def size(self, *flags):
        return self.simulate("--fleet", "auto", *flags, without=NO_FILE)

    def test_three_parties_at_once_need_three_vehicles(self):
        """Each fills a vehicle, and leaves after the stop time only if one stands at its origin."""
        self.write("requests.csv", [REQUESTS[0], *(
            [f"r{i}", 0, origin, "c", 4] for i, origin in enumerate("abe"))])
        printed = self.size("--no-walk", "--target-served", 1, "--target-wait", 60).stdout
        self.assertEqual([(row["vehicles"], row["meets_targets"])
                          for row in self.table("fleet.csv")], [("1", "0"), ("2", "0"), ("3", "1")])
        self.assertIn("Fleet     3 is the smallest of 3 tried", printed)
        self.size("--no-walk", "--target-wait", 3000)
        self.assertEqual(self.summary()["vehicles"], 1)

    def test_the_answer_meets_the_targets_and_one_vehicle_fewer_does_not(self):
        self.write_town()
        for model, share, wait in (["--strict", "--no-walk"], 0.9, 600), (["--no-walk"], 1, 200):
            with self.subTest(model):
                self.size(*model, "--target-served", share, "--target-wait", wait)
                found, decisions = self.summary(), self.text("decisions.csv")
                curve = {int(row["vehicles"]): row for row in self.table("fleet.csv")}
                self.assertEqual(list(curve), sorted(curve))
                self.assertLessEqual(len(curve), 1 + math.ceil(math.log2(found["requests"])))
                self.assertEqual(min(size for size in curve if curve[size]["meets_targets"] == "1"),
                                 found["vehicles"])
                for size, meets in (found["vehicles"] - 1, False), (found["vehicles"], True):
                    self.simulate(*model, "--fleet", size, without=NO_FILE)
                    day = self.summary()
                    eligible = day["requests"] - int(curve[size]["left_out"])
                    self.assertEqual(day["rides"] / eligible >= share and day["wait_p95_s"] <= wait,
                                     meets)
                    self.assertEqual(float(curve[size]["wait_p95_s"]), day["wait_p95_s"])
                self.assertEqual(self.text("decisions.csv"), decisions)

    def test_the_curve_is_the_same_on_any_number_of_threads(self):
        self.write_town()
        curves = set()
        for threads in 1, 2, 9:
            self.size("--no-walk", "--threads", threads)
            curves.add(self.text("fleet.csv"))
        self.assertEqual(len(curves), 1)

    def test_the_target_leaves_out_those_who_need_or_get_no_ride(self):
        """r3 is a walk of 50 s, and r4 is on the island."""
        self.assertIn("leaves out 2 whom no fleet carries", self.size().stdout)
        self.assertEqual([self.summary()[key] for key in ("vehicles", "target_left_out")], [1, 2])

    def test_a_long_walk_for_want_of_a_vehicle_counts_against_the_target(self):
        self.write("requests.csv", [REQUESTS[0], ["r1", 0, "a", "b", 4], ["r2", 0, "e", "d", 4]])
        self.size("--trip-penalty", 0, "--target-wait", 3000)
        self.assertEqual(self.column("fleet.csv", "eligible_share"), ["0.5000", "1.0000"])
        self.assertEqual(self.column("fleet.csv", "walk_share"), ["0.5000", "0.0000"])

    def test_it_says_so_if_no_fleet_will_do(self):
        result = self.attempt("--fleet", "auto", "--target-wait", 59, without=NO_FILE)
        self.assertEqual(result.returncode, 3)
        self.assertRegex(result.stderr, "no fleet meets the targets.*60.0% are carried, 20.0% walk")
        self.assertEqual((self.summary()["targets_met"], self.summary()["vehicles"]), (0, 5))
        self.assertEqual(self.column("fleet.csv", "meets_targets"), ["0"])

    def test_it_needs_requests(self):
        self.assert_refused("no requests", "--fleet", "auto", "--first", 0, without=NO_FILE)
