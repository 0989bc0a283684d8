"""--edge-times: streets that get slower, close and open again during the day."""
import heapq
import json
import random

from harness import EDGES, NODES, REQUESTS, STREETS, VEHICLES, SimTest

HEADER = ["time", "from", "to", "drive"]
DOOR_TO_DOOR = "--radius", 0, "--no-walk", "--stop-time", 0
BYPASS = [["b", "x", 150, "", 2000], ["x", "d", 150, "", 2000]]


def every_street(time, drive):
    return [[time, *ends, drive] for start, to, own, *_ in STREETS if own
            for ends in ((start, to), (to, start))]


def shortest(drives, start, end):
    settled, queue = {}, [(0, start)]
    while end not in settled:
        time, node = heapq.heappop(queue)
        if settled.setdefault(node, time) == time:
            for to, drive in drives[node].items():
                if drive != "" and to not in settled:
                    heapq.heappush(queue, (time + drive, to))
    return settled[end]


class EdgeTimes(SimTest):
    def drive(self, changes, requests, *flags, columns=REQUESTS[0][:4]):
        self.write("times.csv", [HEADER, *changes])
        self.write("vehicles.csv", [VEHICLES[0], ["v", "a", 4, 0, 90000]])
        self.write("requests.csv", [columns, *requests])
        return self.simulate("--edge-times", "times.csv", *DOOR_TO_DOOR, *flags)

    def legs(self):
        return [(row["from"], row["to"], float(row["departure"]), float(row["arrival"]))
                for row in self.table("legs.csv") if row["from"] != row["to"]]

    def planned(self, column):
        return [float(time) for time in self.column("decisions.csv", column)]

    def test_a_time_holds_until_a_later_row_replaces_it(self):
        self.drive([[1000, "a", "b", 250], [2000, "b", "c", 10], [9000, "a", "b", 40]],
                   [["r", 3000, "a", "c"], ["back", 4000, "c", "a"], ["again", 9000, "a", "c"]])
        self.assertEqual(self.legs(),
                         [("a", "c", 3000, 3260), ("c", "a", 4000, 4200), ("a", "c", 9000, 9050)])
        self.assertEqual(self.summary()["detour_mean_s"], 0)
        self.assertEqual(self.summary()["rides_late_for_edge_times"], 0)

    def test_a_booking_is_planned_at_the_mean_speed_of_its_period(self):
        self.drive(every_street("1:00", 200), [["r", 0, "c", "e", "2:00"]],
                   columns=[*REQUESTS[0][:4], "earliest"])
        self.assertEqual(self.planned("dropoff_time"), [7600])
        self.assertEqual(self.legs(), [("a", "c", 6800, 7200), ("c", "e", 7200, 7600)])

    def test_traffic_multiplies_with_the_edges_times(self):
        self.write("traffic.csv", [["time", "speed"], [0, 1], ["1:30", 0.5]])
        self.drive(every_street("1:00", 200), [["r", 0, "c", "e", "2:00"]],
                   "--traffic", "traffic.csv", columns=[*REQUESTS[0][:4], "earliest"])
        self.assertEqual(self.planned("dropoff_time"), [8000])
        self.assertEqual(self.legs(), [("a", "c", 6400, 7200), ("c", "e", 7200, 8000)])

    def test_a_ride_that_a_jam_makes_late_is_counted_unless_it_clears_in_time(self):
        jam = [[100, "d", "e", 1900], [100, "e", "d", 1]]
        for changes, late in (jam, 1), ([*jam, [200, "d", "e", 100]], 0):
            printed = self.drive(changes, [["r", 0, "a", "e"]], "--beta", 0, "--alpha", 1.5).stdout
            self.assertEqual(self.summary()["rides_late_for_edge_times"], late)
            self.assertIn(f"{late} rides came later than promised", printed)

    def test_the_outputs_show_the_way_round_a_closed_street(self):
        self.write("edges.csv", [*EDGES, *BYPASS])
        self.drive([[0, "b", "c", ""], [5000, "b", "c", 100]],
                   [["round", 0, "a", "e"], ["back", 1000, "e", "a"], ["through", 6000, "a", "e"]],
                   "--geojson")
        self.assertEqual([end - start for *_, start, end in self.legs()], [500, 400, 400])
        self.assertEqual(self.summary()["vehicle_km"], 6 + 4 + 4)
        lines = json.loads(self.text("routes.geojson"))["features"]
        x = [NODES[-1][2], NODES[-1][1]]
        self.assertEqual([x in line["geometry"]["coordinates"] for line in lines],
                         [True, False, False])

    def test_a_closure_waits_for_a_promised_stop_that_it_would_cut_off(self):
        result = self.drive([[50, "d", "e", ""], [8000, "d", "e", 100]],
                            [["promised", 0, "a", "e"], ["back", 500, "e", "a"],
                             ["cut off", 3000, "a", "e"], ["open", 8000, "a", "e"]])
        self.assertIn("a closure at 50 s would cut a vehicle off", result.stderr)
        self.assertEqual(self.column("decisions.csv", "outcome"),
                         ["ride", "ride", "rejected", "ride"])

    def test_parallel_edges_change_together_and_the_quickest_row_counts(self):
        self.write("edges.csv", [*EDGES, ["a", "b", 120, "", 1000]])
        self.drive([[0, "a", "b", 300], [0, "a", "b", 200], [0, "a", "b", ""]],
                   [["r", 0, "a", "b"]])
        self.assertEqual(self.legs(), [("a", "b", 0, 200)])

    def test_bad_rows_are_refused_by_their_line(self):
        for rows, message in [
            ([[9, "a", "b", 1], [5, "b", "c", 1]], r"times.csv:3: the time is out of order.* 2"),
            ([[0, "a", "q", 1]], r'times.csv:2: to "q" is an unknown node'),
            ([[0, "a", "c", 1]], r'times.csv:2: no edge of the network leads from "a" to "c"'),
            ([[0, "a", "b", -1]], r'times.csv:2: drive "-1" is negative'),
            ([[0, "a", "b", 1e6]], r"times.csv:2: drive .* limit"),
            ([["", "a", "b", 1]], r"times.csv:2: time"),
            ([[0, "a", "b", 1], [0, "a", "b", 2]], r"times.csv:3: an earlier row gives this edge"),
        ]:
            with self.subTest(message):
                self.write("times.csv", [HEADER, *rows])
                self.assert_refused(message, "--edge-times", "times.csv")

    def write_busy_day(self):
        """Gives each period's start, and its drives by tail and head."""
        self.write_town()
        dice, periods, rows = random.Random(2), [], []
        lines = (self.folder / "edges.csv").read_text().split()
        pairs = [line.split(",")[:2] for line in lines[1:]]
        for start in range(0, 3600, 450):
            changes = [[start, *pair, "" if dice.random() < 0.1 else dice.randint(5, 60)]
                       for pair in pairs]
            drives = {}
            for _, tail, head, drive in changes:
                drives.setdefault(tail, {})[head] = drive
            periods.append((start, drives))
            rows += changes
        self.write("times.csv", [HEADER, *rows])
        return periods

    def test_each_leg_takes_the_shortest_time_of_its_period(self):
        periods = self.write_busy_day()
        self.simulate("--edge-times", "times.csv")
        checked = 0
        for start, end, departure, arrival in self.legs():
            since, drives = [period for period in periods if period[0] <= departure][-1]
            if arrival <= since + 450:
                self.assertAlmostEqual(arrival - departure, shortest(drives, start, end))
                checked += 1
        self.assertGreater(checked, 100)

    def test_every_method_and_number_of_threads_gives_one_day(self):
        self.write_busy_day()
        days = []
        for flags in ["--threads", 1], ["--threads", 2], ["--method", "karri", "--batch", 1]:
            self.simulate("--edge-times", "times.csv", "--rebalance", "--improve", 2, *flags)
            days.append([self.text(name) for name in ("decisions.csv", "trips.csv", "legs.csv")])
        self.assertEqual(days, days[:1] * 3)
