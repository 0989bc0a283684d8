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

    def test_the_seats_fit_the_largest_party_unless_they_are_given(self):
        self.write("requests.csv", [*REQUESTS, ["six", 3000, "a", "e", 6]])
        self.assertEqual((self.place(1)[0][2], self.table("trips.csv")[-1]["outcome"]),
                         ("6", "ride"))
        self.write("requests.csv", [*REQUESTS, ["class", 3000, "a", "e", 25]])
        self.assert_refused("'class' is a party of 25.*--capacity", "--fleet", 1, without=NO_FILE)
        self.assertEqual(self.place(1, "--capacity", 3)[0][2], "3")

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


class ShiftTest(SimTest):
    def place(self, *flags):
        self.simulate("--fleet", *flags, without=NO_FILE)
        return [(row["node"], float(row["start"]) / 3600, float(row["end"]) / 3600)
                for row in self.table("vehicles.csv")]

    def test_shifts_are_dealt_out_in_turn_and_may_pass_midnight(self):
        self.assertEqual([row[1:] for row in self.place(3, "--shift", "6:30 - 14, 22:00-4:15")],
                         [(6.5, 14), (22, 28.25), (6.5, 14)])

    def test_a_shift_lies_on_the_day_of_travel(self):
        day = 20_000 * 86400
        self.write("requests.csv", [REQUESTS[0] + ["earliest"],
                                    ["r1", day - 5000, "a", "e", 1, day + 30_000]])
        self.assertEqual(self.place(1, "--shift", "8-9"), [("a", 480_008, 480_009)])
        self.assertEqual(self.summary()["rides"], 1)

    def test_vehicles_start_at_the_depot_and_are_back_in_time(self):
        for depot in "e", "z", "50.0001, 8.056":
            self.assertEqual(self.place(1, "--shift", "0-1", "--depot", depot), [("e", 0, 1)])
            last = self.table("legs.csv")[-1]
            self.assertEqual((last["to"], last["arrival"], last["purpose"]),
                             ("e", "3600.0", "break"))
        self.place("auto", "--shift", "0-1", "--depot", "e")
        self.assertEqual(self.summary()["breaks"], self.summary()["vehicles"])

    def test_bad_shifts_and_depots(self):
        for shifts in "6", "6-", "6:5-7", "6:60-7", "6-7,", "6-7;8-9", "600-700", "-6-7", "6:-7":
            self.assert_refused("is not like", "--fleet", 1, "--shift", shifts, without=NO_FILE,
                                status=2)
        self.assert_refused("needs --shift", "--fleet", 1, "--depot", "a", without=NO_FILE,
                            status=2)
        for depot, cause in [("nowhere", "neither"), ("50,", "neither"), ("nan,8", "neither"),
                             ("50,0 8,0", "neither"), ("8,50", "latitude comes first")]:
            self.assert_refused(cause, "--fleet", 1, "--shift", "0-1", "--depot", depot,
                                without=NO_FILE)
        self.write("requests.csv", [*REQUESTS, ["later", 3 * 86400, "a", "e", 1]])
        self.assert_refused("for one day", "--fleet", 1, "--shift", "0-1", without=NO_FILE)

    def test_each_seed_has_its_own_places_among_the_origins(self):
        self.write_town()
        self.simulate()
        origins = self.column("trips.csv", "origin")
        fleets = [[row[0] for row in self.place(10, "--seed", seed)] for seed in (0, 1, 2, 3, 2)]
        self.assertEqual((len(set(map(tuple, fleets))), fleets[2]), (4, fleets[4]))
        self.assertEqual(fleets[1], origins[7::15])
        for part, node in enumerate(fleets[3]):
            self.assertIn(node, origins[15 * part:15 * part + 15])
