"""What a planner adds to a run: a service area, fixed stops, bicycles, and layers for a GIS."""
import json
import math
import random

from harness import EDGES, NODES, REQUESTS, VEHICLES, SimTest, parse_json

POSITIONS = ["id", "time", "origin_lat", "origin_lon", "destination_lat", "destination_lon"]
ENDS = POSITIONS[2:]


def box(west, east, south=49.99, north=50.005):
    return [[west, south], [east, south], [east, north], [west, north], [west, south]]


def is_inside(ring, lon, lat):
    """By the angle that the ring sweeps, where the program counts crossings."""
    angles = [math.atan2(y - lat, x - lon) for x, y in ring]
    turns = (math.remainder(b - a, math.tau) for a, b in zip(angles, angles[1:] + angles[:1]))
    return abs(sum(turns)) > math.pi


class AreaTest(SimTest):
    def write_area(self, shape):
        (self.folder / "area.geojson").write_text(json.dumps(shape, indent=1))

    def outside(self):
        self.simulate()
        return [reason == "outside_area" for reason in self.column("trips.csv", "reason")]

    def test_a_trip_with_either_end_outside_is_rejected_for_that(self):
        self.write_area({"type": "Polygon", "coordinates": [box(7.99, 8.05)]})
        self.assertEqual(self.outside(), [True, True, False, True, False])
        self.assertEqual((self.summary()["rejected_outside_area"], self.summary()["rides"]), (3, 1))
        self.simulate("--fleet", 2, without=["--vehicles"])
        self.assertEqual(self.column("vehicles.csv", "node"), ["b", "d"])

    def test_coordinates_decide_and_not_their_node(self):
        self.write_area({"type": "Polygon", "coordinates": [box(7.99, 8.06, south=49.999)]})
        self.write("requests.csv", [POSITIONS, [1, 0, 49.9989, 8, 50, 8.028], [2, 0, 50, 8, 9, 9],
                                    [3, 0, 49.9991, 8, 50, 8.028], [4, 0, 9, 9, "", ""]])
        self.simulate()
        self.assertEqual(self.column("trips.csv", "reason"),
                         ["outside_area", "outside_area", "", "no_position"])

    def test_holes_overlaps_and_rings_that_run_either_way(self):
        dice = random.Random(1)
        for _ in range(8):
            def star(lon, least, most):
                radii = [dice.uniform(least, most) for _ in range(30)]
                return [[lon + r * math.cos(i * math.tau / 30),
                         50 + r * math.sin(i * math.tau / 30)]
                        for i, r in enumerate(radii)][::dice.choice([1, -1])]

            outer, hole, other = star(8, 0.5, 1), star(8, 0.1, 0.4), star(8.3, 0.3, 0.8)
            shapes = [{"type": "MultiPolygon", "coordinates": [[outer, hole]]},
                      {"coordinates": [other], "type": "Polygon"}]
            self.write_area({"type": "FeatureCollection", "features": [
                {"type": "Feature", "properties": None, "geometry": shape} for shape in shapes]})
            spots = [(dice.uniform(7, 9.5), dice.uniform(49, 51)) for _ in range(200)]
            self.write("requests.csv", [POSITIONS, *([i, 0, *[lat, lon] * 2]
                                                     for i, (lon, lat) in enumerate(spots))])
            self.assertEqual(self.outside(), [
                not (is_inside(other, *at) or is_inside(outer, *at) and not is_inside(hole, *at))
                for at in spots])

    def test_what_is_no_area_is_refused(self):
        for shape in [[], {"type": "FeatureCollection", "features": []},
                      {"type": "LineString", "coordinates": box(8, 9)},
                      {"type": "Polygon", "coordinates": box(8, 9)},
                      {"type": "Polygon", "coordinates": [box(390000, 400000)]}]:
            self.write_area(shape)
            self.assert_refused("area.geojson: must hold polygons in degrees")
        (self.folder / "area.geojson").write_text('{"type": "Polygon", "coordinates": [[[8, ')
        self.assert_refused("area.geojson: is cut short")

    def test_an_area_that_misses_the_network_is_refused(self):
        self.write_area({"type": "Polygon", "coordinates": [box(20, 21)]})
        self.assert_refused("area.geojson: holds no node of the network")


class AccessTest(SimTest):
    def setUp(self):
        super().setUp()
        self.write("requests.csv", [[*REQUESTS[0], "origin_lat", "origin_lon"],
                                    ["r1", 0, "", "z", 1, 49.9991, 8]])  # 100 m from a

    def ways(self, *flags):
        self.simulate("--no-walk", "--radius", 130, *flags)
        trip = self.table("trips.csv")[0]
        return (self.report_data()["model"]["access"], round(float(trip["walk_to_pickup_s"])),
                float(trip["walk_from_dropoff_s"]))

    def test_a_speed_scales_the_paths_and_the_way_to_the_node(self):
        self.assertEqual(self.ways(), ("walk", 80, 30))
        self.assertEqual(self.ways("--access-speed", 1), ("walk", 100, 37.5))
        self.assertEqual(self.ways("--access-speed", 5), ("bicycle", 20, 7.5))
        self.assertEqual(self.ways("--access", "scooter"), ("scooter", 24, 9))

    def test_a_network_for_bicycles_has_their_times_already(self):
        (self.folder / "access.txt").write_bytes(b"\xef\xbb\xbfBicycle 5\r\n")
        self.assertEqual(self.ways(), ("bicycle", 20, 30))
        self.assertEqual(self.ways("--access", "bicycle"), ("bicycle", 20, 30))
        self.assertEqual(self.ways("--access", "walk"), ("walk", 80, 120))

    def test_bad_words_and_speeds(self):
        self.assert_refused("not one of walk", "--access", "car", status=2)
        for text in "", "bicycle", "bicycle 4,17", "car 10", "bicycle nan", "bicycle 15 km/h":
            (self.folder / "access.txt").write_text(text)
            self.assert_refused("access.txt: must be")


class LayerTest(SimTest):
    def test_trips_have_their_coordinates_as_asked(self):
        self.write("requests.csv", [[*REQUESTS[0], "origin_lat", "origin_lon"],
                                    [1, 0, "", "c", 1, 50.001, 8.0001], [2, 0, "", "e", 1, -3, -4],
                                    [3, 0, "", "h", 1, "", ""]])
        self.simulate()
        self.assertEqual([[trip[end] and float(trip[end]) for end in ENDS]
                          for trip in self.table("trips.csv")],
                         [[50.001, 8.0001, 50, 8.028], [-3, -4, 50, 8.056],
                          ["", "", 50.0006, 8.014]])

    def test_the_users_columns_are_listed_and_follow_their_requests(self):
        self.write("requests.csv", [["purpose", *REQUESTS[0], "vehicle", "=x"],
                                    ["work, late", *REQUESTS[2], "bus", "=1+1"],
                                    ["", *REQUESTS[1], "tram", -2.5]])
        self.write("edges.csv", [[*EDGES[0], "lanes"], *(row + [1] for row in EDGES[1:])])
        self.write("vehicles.csv", [[*VEHICLES[0], "driver"], [*VEHICLES[1], "A"]])
        self.assertEqual(self.simulate().stderr.splitlines(), [
            "karri-sim: edges.csv: columns not read: lanes",
            "karri-sim: vehicles.csv: columns not read: driver",
            "karri-sim: requests.csv: columns not read: purpose, vehicle, =x"])
        self.assertEqual([[trip[key] for key in ("purpose", "given_vehicle", "'=x", "vehicle")]
                          for trip in self.table("trips.csv")],
                         [["", "tram", "-2.5", "v1"], ["work, late", "bus", "'=1+1", "v1"]])

    def test_boardings_count_riders_and_list_unused_stops_only_if_they_are_fixed(self):
        def boardings():
            self.simulate()
            return [(row["stop"], float(row["lon"]), int(row["boardings"]), int(row["alightings"]))
                    for row in self.table("boardings.csv")]

        self.assertEqual(boardings(), [("b", 8.014, 1, 0), ("c", 8.028, 0, 1), ("d", 8.042, 3, 0),
                                       ("e", 8.056, 0, 3)])
        self.write("nodes.csv", [[*NODES[0], "stop"], *([*v, v[0] in "ac"] for v in NODES[1:])])
        self.assertEqual(boardings(), [("a", 8, 0, 0), ("c", 8.028, 0, 0)])

    def test_each_hexagon_holds_the_origins_that_it_counts(self):
        self.write_town()
        self.simulate()
        trips = self.table("trips.csv")
        features = parse_json(self.text("hexagons.geojson"))["features"]
        self.assertEqual(sum(f["properties"]["requests"] for f in features), len(trips))
        for feature in features:
            (ring,), counts = feature["geometry"]["coordinates"], feature["properties"]
            self.assertEqual((len(ring), ring[0]), (7, ring[-1]))
            self.assertGreater(sum(a[0] * b[1] - a[1] * b[0] for a, b in zip(ring, ring[1:])), 0)
            inside = [trip for trip in trips
                      if is_inside(ring, float(trip["origin_lon"]), float(trip["origin_lat"]))]
            waits = [float(trip["wait_s"]) for trip in inside if trip["wait_s"]]
            self.assertEqual((counts["requests"], counts["rides"]), (len(inside), len(waits)))
            self.assertAlmostEqual(counts["wait_mean_s"], waits and sum(waits) / len(waits) or None,
                                   delta=0.051)


class PlayerTest(SimTest):
    def test_a_large_fleet_is_thinned_with_its_riders(self):
        self.write_town()
        self.simulate("--fleet", 2500, without=["--vehicles"])
        player = self.report_data()["player"]
        shown = set(self.column("vehicles.csv", "id")[::3])
        self.assertEqual((player["every"], len(player["tracks"])), (3, len(shown)))
        self.assertEqual(len(player["waiting"]),
                         sum(vehicle in shown for vehicle in self.column("trips.csv", "vehicle")))

    def test_one_vehicles_endless_day_is_cut_short(self):
        self.write("requests.csv", [REQUESTS[0],
                                    *([i, 2000 * i, "a", "e", 1] for i in range(5100))])
        self.simulate("--fleet", 1, without=["--vehicles"])
        self.assertEqual(self.report_data()["player"]["until"] // 2000, 5000)
