"""Journeys and traffic in the figures, on days that can be worked out by hand."""
import collections
import random

from harness import DEMO, EDGES, REQUESTS, VEHICLES, SimTest
from test_compare import ONLY_OUT

RAILWAY = ["--timetable", ".", "--max-wait", 150]
FIGURES = ["journey_kind", "changes", "wait_s", "ride_s", "walk_s", "transit_s", "hub_wait_s",
           "trip_s", "ride_km", "late"]


def write_railway(test):
    """Only trains join b to d. They take 100 s, and leave at 400 s, 1,400 s and so on."""
    test.write("edges.csv", [edge for edge in EDGES if "c" not in edge[:2]])
    test.write("vehicles.csv", [VEHICLES[0], ["v1", "a", 4, 0, 8000], ["v2", "d", 4, 0, 8000]])
    test.write("stations.csv", [["id", "node", "hub"], ["West", "b", 1], ["East", "d", 1]])
    test.write("stop_times.csv", [["trip", "station", "arrival", "departure"], *(
        [start, station, start + after, start + after] for start in range(400, 5000, 1000)
        for station, after in (("West", 0), ("East", 100)))])
    test.write("requests.csv", [REQUESTS[0], ["both", 0, "a", "e", 2], ["none", 1000, "h", "d", 1],
                                ["first", 2000, "a", "d", 1], ["last", 3000, "b", "z", 1],
                                ["plain", 4000, "b", "a", 1]])


class JourneyTest(SimTest):
    def figures(self):
        return {row["request"]: [row[name] for name in FIGURES] for row in self.table("trips.csv")}

    def test_each_kind_of_journey_has_its_times(self):
        write_railway(self)
        self.simulate(*RAILWAY)
        self.assertEqual(self.figures(), {
            "both": ["ride_transit_ride", "2", "60.0", "200.0", "0.0", "100.0", "360.0", "720.0",
                     "2.000", "0"],
            "none": ["transit", "0", "", "", "50.0", "100.0", "0.0", "500.0", "", ""],
            "first": ["ride_transit", "1", "160.0", "100.0", "0.0", "100.0", "140.0", "500.0",
                      "1.000", "1"],
            "last": ["transit_ride", "1", "0.0", "100.0", "30.0", "100.0", "120.0", "750.0",
                     "1.000", "0"],
            "plain": ["", "", "60.0", "100.0", "", "", "", "160.0", "1.000", "0"]})

    def test_only_those_whom_the_fleet_carries_are_served_and_bear_its_cost(self):
        write_railway(self)
        printed = self.simulate(*RAILWAY, "--price-vehicle", 50).stdout
        expected = {"rides": 1, "journeys": 4, "served": 4, "served_late": 1, "served_share": 0.8,
                    "wait_mean_s": 70, "trip_mean_s": 532.5, "rider_km": 7, "cost_per_ride": 25,
                    "transit_requests": 1, "ride_transit_hub_wait_mean_s": 140,
                    "ride_transit_ride_changes_mean": 2, "ride_ride_requests": 0}
        self.assertEqual({key: self.summary()[key] for key in expected}, expected)
        self.assertIn("60.0% within their limits, 20.0% late; 20.0% took transit alone", printed)
        self.assertIn("1 transit_ride: trip 12:30, wait at hubs 2:00 min; 1.0 changes", printed)
        self.assertEqual([[row["stop"], row["boardings"], row["alightings"]]
                          for row in self.table("boardings.csv")],
                         [["a", "3", "1"], ["b", "1", "3"], ["d", "3", "0"], ["e", "0", "3"]])

    def test_the_map_has_the_riders_of_each_line_and_hub(self):
        write_railway(self)
        self.simulate(*RAILWAY)
        transit = self.report_data()["transit"]
        self.assertEqual([link[4] for link in transit["links"]], [5])
        self.assertEqual([[hub[key] for key in ("name", "brought", "fetched")]
                          for hub in transit["hubs"]], [["West", 3, 0], ["East", 0, 3]])

    def test_a_transfer_counts_the_longer_wait(self):
        self.write("stations.csv", [["id", "node", "hub"], ["Middle", "c", 1]])
        self.write("vehicles.csv", [VEHICLES[0], ["v1", "a", 4, 0, 400], ["v2", "c", 4, 400, 900]])
        self.write("requests.csv", [REQUESTS[0], ["r", 0, "a", "e", 1]])
        self.simulate("--timetable", ".", "--transfers")
        self.assertEqual(self.figures()["r"], ["ride_ride", "1", "80.0", "400.0", "0.0", "0.0",
                                               "200.0", "660.0", "4.000", "0"])

    def jam_the_way_to_the_station(self, time):
        """Ten seconds after the request, the street from a to b comes to take 500 s."""
        self.write("requests.csv", [REQUESTS[0], ["r", time, "a", "d", 1]])
        self.write("jam.csv", [["time", "from", "to", "drive"], [time + 10, "a", "b", 500]])
        self.simulate(*RAILWAY, "--edge-times", "jam.csv")
        self.assertEqual(self.column("decisions.csv", "outcome"), ["journey"])
        self.assertEqual(self.summary()["lost_connections"], 1)

    def test_a_missed_train_counts_as_the_day_turned_out(self):
        write_railway(self)
        self.jam_the_way_to_the_station(2000)
        self.assertEqual(self.figures()["r"][:8],
                         ["ride_transit", "1", "60.0", "500.0", "0.0", "100.0", "840.0", "1500.0"])
        self.assertEqual(self.column("journeys.csv", "by"), ["v1", "3400"])

    def test_whoever_misses_the_last_train_is_not_served(self):
        write_railway(self)
        self.jam_the_way_to_the_station(4000)
        [trip] = self.table("trips.csv")
        self.assertEqual((trip["outcome"], trip["reason"]), ("rejected", "missed_connection"))
        self.assertEqual((self.summary()["served"], self.summary()["rejected_missed_connection"]),
                         (0, 1))
        self.simulate("--compare", "out", "out", "--out", "both", **ONLY_OUT)

    def test_a_fleet_is_not_sized_for_those_who_go_by_train(self):
        write_railway(self)
        self.write("requests.csv", [REQUESTS[0], ["train", 1000, "h", "d", 1],
                                    ["feeder", 2000, "a", "d", 1]])
        self.simulate("--timetable", ".", "--fleet", "auto", "--target-served", 1,
                      without=["--vehicles"])
        self.assertEqual((self.summary()["vehicles"], self.summary()["target_left_out"]), (1, 1))

    def test_a_comparison_needs_the_rides_of_journeys(self):
        write_railway(self)
        self.simulate(*RAILWAY, "--out", "feeder")
        (self.folder / "feeder/journeys.csv").unlink()
        self.assert_refused("has no journeys.csv", "--compare", "feeder", "feeder", **ONLY_OUT)

    def test_placed_hubs_stay_while_they_are_an_input(self):
        self.simulate("--hubs", 2)
        hubs = self.text("stations.csv")
        self.simulate("--timetable", "out", "--transfers")
        self.assertEqual(self.text("stations.csv"), hubs)
        self.simulate()
        self.assertFalse((self.out / "stations.csv").exists())

    def test_runs_with_other_timetables_are_not_grouped_by_seed(self):
        write_railway(self)
        for seed in 1, 2, 3:
            self.simulate(*RAILWAY, "--seed", seed, "--out", seed)
            if seed == 2:
                (self.folder / "stop_times.csv").unlink()
        self.simulate("--compare", 1, 2, 3, **ONLY_OUT)
        self.assertEqual(self.column("runs.csv", "group"), ["1", "1", "2"])

    def test_the_demos_journeys_add_up(self):
        dice = random.Random(1)
        self.write("jam.csv", [["time", "from", "to", "drive"], *(
            [time, edge["from"], edge["to"], round(float(edge["drive"]) * dice.choice([1, 1, 4]))]
            for time in (24000, 25000, 26000) for edge in self.table(DEMO / "edges.csv")
            if edge["drive"])])
        self.simulate("--timetable", DEMO, "--traffic", DEMO / "traffic.csv", "--first", 900,
                      "--edge-times", "jam.csv", source=DEMO, model=[])
        self.assertGreater(self.summary()["lost_connections"], 0)
        parts = collections.defaultdict(list)
        for part in self.table("journeys.csv"):
            parts[part["request"]].append(part)
        self.assertGreater(len(parts), 50)
        for row in self.table("trips.csv"):
            rides = [part for part in parts[row["request"]] if part["kind"] == "ride"]
            if rides and row["outcome"] == "journey":
                self.assertEqual(int(row["changes"]), len(parts[row["request"]]) - 1)
                self.assertAlmostEqual(float(row["ride_s"]), sum(
                    float(ride["dropoff_time"]) - float(ride["pickup_time"]) for ride in rides))
                self.assertGreaterEqual(min(float(row["wait_s"]), float(row["hub_wait_s"])), 0)
        self.assertEqual(*(sum(map(int, self.column("boardings.csv", name)))
                           for name in ("boardings", "alightings")))


class TrafficTest(SimTest):
    def test_a_slow_drive_is_no_detour(self):
        self.write("traffic.csv", [["time", "speed"], [110, 0.5], [3600, 2]])
        self.write("requests.csv", [REQUESTS[0], ["r", 0, "a", "c", 1]])
        self.simulate("--traffic", "traffic.csv")
        [trip] = self.table("trips.csv")  # 50 s at double speed, and 200 s at half
        self.assertEqual((trip["ride_s"], trip["detour_s"]), ("250.0", "0.0"))
        data = self.report_data()
        self.assertEqual((data["traffic"][:6], data["speeds"]), ([200] * 5 + [50], [28.8]))
