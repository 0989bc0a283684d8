"""The data of report.html, on the village's day as test_figures.py works it out."""
import random

from harness import DEMO, EDGES, NODES, REQUESTS, VEHICLES, SimTest

HOUR, DAY = 3600, 86400


def seconds_of(data, series):
    """The vehicle seconds under a curve of means."""
    return round(sum(series) * (data["end"] - data["start"]) / len(series))


def most_at_once(intervals):
    return max(sum(start <= time < end for start, end in intervals) for time, _ in intervals)


class VillageTest(SimTest):
    def test_report_series(self):
        self.simulate()
        data = self.report_data()
        self.assertEqual(data["periods"], [{"start": 0, "rides": 3, "booked": 0, "walks": 1,
                                            "transit": 0, "rejected": 1, "mean": 180, "p95": 220}])
        fleet = data["occupancy"]
        self.assertEqual([seconds_of(data, series) for series in
                          [*fleet["driving"], fleet["stopped"], fleet["onShift"]]],
                         [200, 300, 0, 100, 0, 300, 3600])
        bins = {i * data["waits"]["bin"]: n for i, n in enumerate(data["waits"]["counts"]) if n}
        self.assertEqual(bins, {150: 2, 210: 1})
        cells = [(cell["requests"], cell["rides"], cell["rejected"], cell["wait"])
                 for cell in data["districts"]]
        self.assertCountEqual(cells, [(2, 1, 0, 160), (2, 2, 0, 190), (1, 0, 1, 0)])

    def test_report_route(self):
        self.simulate()
        data = self.report_data()
        legs = data["tour"]["legs"]
        self.assertEqual([(leg["on"], leg["off"], len(leg["walks"])) for leg in legs],
                         [(1, 0, 1), (0, 0, 0), (2, 0, 0), (0, 3, 1), (1, 0, 0), (0, 1, 0)])
        self.assertEqual([path.count("l") for path in data["tour"]["streets"]], [2, 4, 0])
        (west, _), (east, _) = legs[0]["path"]
        self.assertAlmostEqual((east - west) * data["map"]["metersPerUnit"], 1000, delta=2)

    def test_report_route_tells_apart_two_stops_at_one_place_and_time(self):
        self.write("requests.csv", [REQUESTS[0], ["r1", 0, "c", "e", 1], ["r2", 0, "b", "c", 2]])
        self.simulate("--stop-time", 0)
        self.assertEqual([(leg["on"], leg["off"]) for leg in self.report_data()["tour"]["legs"]],
                         [(2, 0), (0, 2), (1, 0), (0, 1)])

    def test_each_walk_has_its_reason(self):
        trips = [("c", "c"), ("h", "b"), ("a", "e"), ("b", "d")]
        self.write("requests.csv", [REQUESTS[0], *([i, 0, *x, 1] for i, x in enumerate(trips))])
        self.write("vehicles.csv", VEHICLES[:1])
        self.simulate()
        self.assertEqual(self.report_data()["walks"], {
            "thereAlready": 1, "withinLimit": 1, "aboveLimit": 2, "noRoad": 0,
            "mean": (0 + 50 + 3200 + 1600) / 4, "longest": 3200})
        self.simulate("--radius", 0)
        self.assertEqual(self.report_data()["walks"]["noRoad"], 1)

    def test_a_ride_is_late_by_its_own_limit(self):
        for own, late in ("", 1), (160, 0), (159.9, 1):
            self.write("requests.csv", [[*REQUESTS[0], "max_wait"], [*REQUESTS[1], own]])
            self.simulate("--max-wait", 100)
            self.assertEqual(self.report_data()["waits"]["late"], late)

    def test_bookings_holding_and_breaks(self):
        """v1 holds at b from 220 to 2840 for the booking, and at e from 3260 for its break."""
        self.write("requests.csv", [[*REQUESTS[0], "earliest"], ["now", 0, "a", "b", 1, ""],
                                    ["later", 0, "c", "e", 1, 3000]])
        self.write("vehicles.csv", VEHICLES[:2])
        self.write("breaks.csv", [["vehicle", "node", "earliest", "latest", "duration"],
                                  ["v1", "e", 7000, 7000, 600]])
        self.simulate("--breaks", "breaks.csv")
        data = self.report_data()
        self.assertEqual(seconds_of(data, data["occupancy"]["holding"]), 2620 + 3740)
        self.assertEqual(seconds_of(data, data["occupancy"]["onBreak"]), 600)
        self.assertEqual((data["periods"][0]["rides"], data["periods"][0]["booked"]), (2, 1))

    def test_a_booking_counts_when_it_sets_out(self):
        self.write("requests.csv", [[*REQUESTS[0], "earliest"],
                                    ["later", 0, "c", "e", 1, 3 * DAY + 8.5 * HOUR]])
        self.simulate("--fleet", 1, without=["--vehicles"])
        data = self.report_data()
        self.assertEqual((data["start"], data["end"]), (3 * DAY + 8 * HOUR, 3 * DAY + 9 * HOUR))


class PeakTest(SimTest):
    def test_peaks_do_not_depend_on_the_length_of_the_run(self):
        self.write("vehicles.csv", [VEHICLES[0], *([v, "a", 1, 0, 400 * DAY] for v in range(9))])
        for seed, days in enumerate([0, 2, 30, 365]):
            dice = random.Random(seed)
            times = [dice.randrange(3 * HOUR) + DAY * dice.choice([0, days]) for _ in range(60)]
            self.write("requests.csv", [REQUESTS[0], *([i, time, *dice.sample("abcde", 2), 1]
                                                       for i, time in enumerate(times))])
            self.simulate("--stop-time", 0, "--radius", 0, "--no-walk")
            data = self.report_data()
            drives = [(float(leg["departure"]), float(leg["arrival"]))
                      for leg in self.table("legs.csv")]
            peak = data["peak"]
            self.assertEqual(peak["atWork"], most_at_once(drives))
            self.assertEqual(max(peak["slices"]), peak["atWork"])
            self.assertEqual(sum(a <= peak["time"] < b for a, b in drives), peak["atWork"])

            waits = {}
            for trip in self.table("trips.csv"):
                waits.setdefault(float(trip["time"]) // HOUR, []).append(float(trip["wait_s"]))
            self.assertEqual(data["busiestHour"]["rides"], max(map(len, waits.values())))
            self.assertAlmostEqual(data["slowestHour"]["mean"], delta=0.051,
                                   second=max(sum(hour) / len(hour) for hour in waits.values()))

    def test_a_vehicle_that_ends_as_another_starts_is_not_counted_with_it(self):
        self.write("vehicles.csv", [VEHICLES[0], ["v1", "a", 1, 0, 220], ["v2", "e", 1, 0, 900]])
        for second, at_work in (220, 1), (219.9, 2):
            self.write("requests.csv", [REQUESTS[0], [1, 0, "a", "b", 1], [2, second, "e", "d", 1]])
            self.simulate()
            self.assertEqual(self.report_data()["peak"]["atWork"], at_work)


class LargeNetworkTest(SimTest):
    def test_the_report_thins_out_the_streets(self):
        dice = random.Random(1)
        nodes = range(1000)
        self.write("nodes.csv", [NODES[0], *([v, dice.random(), dice.random()] for v in nodes)])
        self.write("edges.csv", [EDGES[0], *([v, w, "", "", ""]
                                             for v in nodes for w in range(v % 3, v, 2))])
        self.write("requests.csv", REQUESTS[:1])
        self.simulate("--fleet", 0, without=["--vehicles"])
        self.assertTrue(200_000 < len("".join(self.report_data()["streets"])) <= 2_000_000)


class DemoTest(SimTest):
    def test_the_charts_add_up_to_the_summary(self):
        self.simulate("--breaks", DEMO / "breaks.csv", "--strict", "--rebalance", source=DEMO)
        summary, data = self.summary(), self.report_data()
        for key in "rides", "walks", "rejected":
            self.assertEqual(sum(period[key] for period in data["periods"]), summary[key])
        self.assertEqual(sum(hour["booked"] for hour in data["periods"]), summary["booked_rides"])
        self.assertEqual(sum(data["waits"]["counts"]), summary["rides"])
        self.assertEqual(sum(cell["rejected"] for cell in data["districts"]), summary["rejected"])
        fleet = data["occupancy"]
        at_work = [*fleet["driving"], fleet["stopped"], fleet["moving"]]
        for key, curves in [("vehicle_hours", at_work), ("move_hours", [fleet["moving"]]),
                            ("break_hours", [fleet["onBreak"]])]:
            self.assertGreater(summary[key], 0, key)
            self.assertAlmostEqual(sum(seconds_of(data, curve) for curve in curves) / HOUR,
                                   summary[key], delta=0.01)
        for mean, most in zip(map(sum, zip(*at_work)), data["peak"]["slices"]):
            self.assertLessEqual(mean, most + 0.001)
