"""The village's day, worked out by hand.

v1 leaves a at 0 and takes r1 from b at 160. At 200 it is bound for c, where it turns off for r2's
party, who board at d at 420. All alight at e at 520. r3 walks, and r4 is on the island. At 2000 v1
returns to d for r5, leaves at 2160 and reaches c at 2260. v2 never moves.
"""
from harness import DEMO, LEDGER, OUTPUTS, REQUESTS, VEHICLES, SimTest, parse_json


class VillageTest(SimTest):
    def test_writes_its_outputs_and_nothing_else(self):
        self.assertEqual(self.simulate().stderr, "")
        self.assertEqual(sorted(path.name for path in self.out.iterdir()), [LEDGER, *OUTPUTS])

    def test_decisions_are_as_planned(self):
        self.simulate()
        self.assertEqual(self.text("decisions.csv").splitlines(), [
            "request,outcome,vehicle,pickup,dropoff,pickup_after,dropoff_after,diverted_at,cost,"
            "pickup_time,dropoff_time",
            "r1,ride,v1,b,e,0,0,,1010.000,160.0,460.0",
            "r2,ride,v1,d,e,0,1,c,740.000,420.0,520.0",
            "r3,walk,,,,,,,50.000,,",
            "r4,rejected,,,,,,,,,",
            "r5,ride,v1,d,c,0,0,,580.000,2160.0,2260.0"])

    def test_trips_are_as_they_turned_out(self):
        self.simulate()
        self.assertEqual([",".join(row.split(",")[:25])
                          for row in self.text("trips.csv").splitlines()], [
            "request,time,origin,destination,riders,outcome,reason,vehicle,pickup,dropoff,"
            "pickup_time,dropoff_time,walk_to_pickup_s,walk_from_dropoff_s,wait_s,ride_s,detour_s,"
            "ride_km,shared,trip_s,direct_s,sets_out,booked,origin_snap_m,destination_snap_m",
            "r1,0.0,h,z,1,ride,,v1,b,e,160.0,520.0,50.0,30.0,160.0,360.0,60.0,3.000,1,550.0,380.0,"
            "0.0,0,0,0",
            "r2,200.0,d,e,2,ride,,v1,d,e,420.0,520.0,0.0,0.0,220.0,100.0,0.0,1.000,1,320.0,100.0,"
            "200.0,0,0,0",
            "r3,1000.0,h,b,1,walk,,,,,,,,,,,,,,50.0,50.0,1000.0,0,0,0",
            "r4,1100.0,x,a,1,rejected,no_pickup,,,,,,,,,,,,,,,1100.0,0,0,0",
            "r5,2000.0,d,c,1,ride,,v1,d,c,2160.0,2260.0,0.0,0.0,160.0,100.0,0.0,1.000,0,260.0,"
            "100.0,2000.0,0,0,0"])

    def test_legs_end_where_the_vehicle_stops_or_turns_off(self):
        self.simulate()
        self.assertEqual(self.text("legs.csv").splitlines(), [
            "vehicle,from,to,departure,arrival,riders,purpose",
            "v1,a,b,0.0,100.0,0,riders", "v1,b,c,160.0,260.0,1,riders",
            "v1,c,d,260.0,360.0,1,riders", "v1,d,e,420.0,520.0,3,riders",
            "v1,e,d,2000.0,2100.0,0,riders", "v1,d,c,2160.0,2260.0,1,riders"])

    def test_two_new_first_stops_before_one_node_end_one_leg(self):
        self.write("requests.csv", [REQUESTS[0], ["r1", 0, "d", "e", 1], ["r2", 10, "c", "e", 1],
                                    ["r3", 20, "b", "e", 1]])
        self.simulate("--no-walk", "--beta", 600)
        self.assertEqual(self.column("decisions.csv", "diverted_at"), ["", "b", ""])
        self.assertEqual([(leg["to"], leg["departure"], leg["arrival"])
                          for leg in self.table("legs.csv")],
                         [("b", "0.0", "100.0"), ("c", "160.0", "260.0"), ("d", "320.0", "420.0"),
                          ("e", "480.0", "580.0")])

    def test_vehicles(self):
        self.simulate()
        self.assertEqual(self.text("vehicles.csv").splitlines(), [
            "id,node,capacity,start,end,rides,stops,peak_load,empty_s,occupied_s,stopped_s,"
            "operation_s,empty_km,occupied_km,moves,move_s,move_km,holding_s,breaks,break_s,"
            "to_break_km,shift_s,longest_km_between_breaks",
            "v1,a,4,0.0,8000.0,3,5,3,200.0,400.0,300.0,900.0,2.000,4.000,"
            "0,0.0,0.000,0.0,0,0.0,0.000,8000.0,6.000",
            "v2,a,4,9000.0,9900.0,0,0,0,0.0,0.0,0.0,0.0,0.000,0.000,0,0.0,0.000,0.0,0,0.0,0.000,"
            "900.0,0.000"])

    def test_summary(self):
        self.simulate("--kernels", "scalar")
        summary = self.summary()
        expected = {
            "requests": 5, "rides": 3, "walks": 1, "rejected": 1, "rejected_no_pickup": 1,
            "rejected_no_vehicle": 0, "wait_mean_s": 180, "wait_p95_s": 220, "ride_mean_s": 560 / 3,
            "trip_mean_s": 1130 / 3, "walk_mean_s": 80 / 3, "detour_mean_s": 20,
            "shared_share": 2 / 3, "rider_km": 6, "vehicles": 2, "vehicles_used": 1,
            "empty_mean_s": 100, "occupied_mean_s": 200, "stopped_mean_s": 150,
            "operation_mean_s": 450, "vehicle_hours": 0.25, "vehicle_km": 6, "empty_km": 2,
            "empty_share": 1 / 3, "served_share": 0.6, "speed_mean_kmh": 36,
            "immediate_rides": 3, "booked_requests": 0}
        for key, value in expected.items():
            self.assertAlmostEqual(summary[key], value, 3, key)
        self.assertEqual((summary["method"], summary["kernels"]), ("labels", "scalar"))
        self.assertLessEqual({"prepare_s", "dispatch_us_mean", "dispatch_us_p99"}, set(summary))

    def test_a_ride_is_late_if_it_passes_either_limit(self):
        """r1 and r5 wait 160 s and r2 220 s. r2's trip is 170 s + 150 s."""
        for max_wait, beta, late in (220, 150, "000"), (219.9, 150, "010"), (220, 149.9, "010"):
            self.simulate("--max-wait", max_wait, "--beta", beta)
            self.assertEqual("".join(self.column("trips.csv", "late")), late)
            self.assertEqual([self.summary()[f"served_{key}"] for key in ("within_limits", "late")],
                             [late.count("0"), late.count("1")])

    def test_the_cost_is_of_the_hours_on_shift_and_not_those_at_work(self):
        self.simulate()
        self.assertNotIn("cost", self.summary())
        prices = ["--price-hour", 36, "--price-km", 0.125, "--price-vehicle", 20]
        self.assertIn("Cost      129.75, or 43.25 a ride", self.simulate(*prices).stdout)
        self.assertEqual([self.summary()[key] for key in ("shift_hours", "cost", "cost_per_ride")],
                         [2.4722, 89 + 0.75 + 40, 43.25])
        self.simulate(*prices, "--first", 0)
        self.assertIsNone(self.summary()["cost_per_ride"])

    def test_an_open_shift_is_paid_while_the_service_runs(self):
        self.write("requests.csv", [REQUESTS[0], ["r1", 30_000, "a", "e", 1]])
        self.write("vehicles.csv", [VEHICLES[0], ["v1", "a", 4, 0, 9999999999]])
        for flags, without in ([], []), (["--fleet", 1], ["--vehicles"]):
            self.simulate(*flags, without=without)
            self.assertEqual(self.column("vehicles.csv", "shift_s"), ["520.0"])

    def test_only_requests_that_were_timed_alone_have_a_percentile(self):
        self.assertNotIn("99%", self.simulate().stdout)
        self.assertIsNone(self.summary()["dispatch_us_p99"])
        self.assertIn("99%", self.simulate("--batch", 1).stdout)
        self.assertGreater(self.summary()["dispatch_us_p99"], 0)

    def test_printed_summary_ends_with_the_report(self):
        lines = self.simulate().stdout.splitlines()
        self.assertEqual(lines[:4], [
            "Requests  5: 3 rode, 1 walked, 1 rejected (no_pickup 1)",
            "Riders    wait 3:00 (95%: 3:40), ride 3:07, walk 0:27, trip 6:17 min; 67% shared",
            "Vehicles  2, each in operation for 0:08 h; 6 km in all at 36 km/h, 33% empty",
            "Served    40.0% within their limits, 20.0% late; 20.0% walked all the way, "
            "20.0% were rejected"])
        self.assertEqual(lines[-1], "Report    out/report.html")

    def test_geojson_has_a_line_for_each_leg(self):
        self.simulate("--geojson")
        features = parse_json(self.text("routes.geojson"))["features"]
        self.assertEqual([list(feature["properties"].values())[:5] for feature in features], [
            ["v1", 0, 100, 0, 1], ["v1", 160, 260, 1, 1], ["v1", 260, 360, 1, 1],
            ["v1", 420, 520, 3, 1], ["v1", 2000, 2100, 0, 1], ["v1", 2160, 2260, 1, 1]])
        self.assertEqual(features[0]["geometry"],
                         {"type": "LineString", "coordinates": [[8, 50], [8.014, 50]]})

    def test_strict_rejects_with_the_reason(self):
        self.simulate("--strict")
        self.assertEqual(self.column("trips.csv", "reason"), ["", "trip", "", "no_pickup", ""])
        self.simulate("--strict", "--max-wait", "159.9", "--first", "1")
        self.assertEqual(self.summary()["rejected_wait"], 1)

    def test_first_counts_in_order_of_dispatch(self):
        self.write("requests.csv", [REQUESTS[0], *reversed(REQUESTS[1:])])
        self.simulate("--first", "2")
        self.assertEqual(self.column("decisions.csv", "request"), ["r1", "r2"])

    def test_max_snap_rejects_and_counts(self):
        self.write("requests.csv", [
            ["id", "time", "origin_lat", "origin_lon", "destination_lat", "destination_lon"],
            ["near", 0, 50.001, 8, 50, 8.028], ["far", 5000, 50.006, 8, 50, 8.028]])
        self.simulate()
        self.assertEqual(self.column("trips.csv", "reason"), ["", "beyond_max_snap"])
        self.assertEqual(self.summary()["rejected_beyond_max_snap"], 1)
        self.simulate("--max-snap", "700")
        self.assertEqual(self.summary()["rides"], 2)

    def test_no_vehicles(self):
        self.write("vehicles.csv", VEHICLES[:1])
        self.simulate("--no-walk", "--geojson")
        summary = self.summary()
        self.assertEqual((summary["rejected"], summary["operation_mean_s"]), (5, 0))
        self.assertEqual(parse_json(self.text("routes.geojson"))["features"], [])

    def test_no_requests(self):
        self.write("requests.csv", REQUESTS[:1])
        self.simulate("--profile")
        self.assertEqual(self.table("decisions.csv"), [])
        self.assertEqual((self.summary()["requests"], self.report_data()["tour"]), (0, None))

    def test_a_clock_in_unix_time(self):
        now = 1_800_000_000
        self.write("vehicles.csv", [VEHICLES[0], ["v1", "a", 4, now, now + 8000]])
        self.write("requests.csv", [REQUESTS[0], *([r, now + t, *x] for r, t, *x in REQUESTS[1:])])
        self.simulate()
        self.assertEqual(self.table("trips.csv")[0]["dropoff_time"], f"{now + 520}.0")
        self.assertEqual((self.summary()["wait_mean_s"], self.report_data()["start"]), (180, now))


class DemoTest(SimTest):
    def test_the_day_is_plausible_and_adds_up(self):
        self.simulate(source=DEMO)
        summary, data = self.summary(), self.report_data()
        self.assertEqual(summary["rejected"], 0)
        self.assertTrue(120 < summary["wait_mean_s"] < 420, summary["wait_mean_s"])
        demand = dict(enumerate((hour["rides"] for hour in data["periods"]), data["start"] // 3600))
        self.assertGreater(min(demand[7], demand[17]), 1.5 * demand[10])

        self.assertEqual(sum(demand.values()), summary["rides"])
        self.assertEqual(sum(map(int, self.column("vehicles.csv", "rides"))), summary["rides"])
