"""karri-import service."""
import json
import shutil

from harness import needs
from study_town import StudyTest, box


def nodes(*numbers):
    return {f"n{number}" for number in numbers}


class StopsTest(StudyTest):
    def test_stops_from_a_table_and_a_feed(self):
        listed = self.write("stops.csv", "Name;Latitude;Longitude\nMill;50,0021;8\nFar;51;8\n")
        self.write("feed/stops.txt",
                   "stop_id,stop_lat,stop_lon,location_type\nA,50.009,8,\nS,50.015,8,1")
        self.write("town/credit.txt", "Made up")
        self.convert("service", *self.network, "--stops", listed, "--stops", self.folder / "feed")
        self.assertEqual(self.stops(), nodes(2, 9))
        self.assert_counted("stops over 500 m from the network", 1)
        self.assertEqual((len(self.edges("walk")), (self.out / "credit.txt").read_text()),
                         (40, "Made up"))

    def test_the_streets_stay_exactly_as_they_are(self):
        edges = "from,to,drive,name\nn0,n1,1.04,Mill Lane\nn1,n0,1.04,Mill Lane\n"
        self.write("town/edges.csv", edges)
        self.convert("service", *self.network, "--stop-spacing", 400)
        self.assertEqual(((self.out / "edges.csv").read_text(), len(self.nodes())), (edges, 21))

    def test_a_stop_every_so_many_metres_beside_those_listed(self):
        self.convert("service", *self.network, "--stop-spacing", 400,
                     "--stops", self.write("stops.csv", "lat,lon\n50.002,8\n50.003,8\n"))
        self.assertEqual(self.stops(), nodes(2, 3, 7, 11, 15, 19))

    def test_faults_are_named(self):
        self.assert_refused("give --area, --stops or", "service", *self.network)
        self.assert_refused("has no stop within 500 m", "service", *self.network,
                            "--stops", self.write("stops.csv", "lat,lon\n8,50\n"))
        self.out = self.folder / "town"
        self.assert_refused("is an input", "service", *self.network, "--stop-spacing", 400)


@needs("fiona")
class AreaTest(StudyTest):
    def test_no_one_stops_outside_or_in_a_hole(self):
        ring = box(49.99, 50.0055)
        ring["coordinates"] += box(50.0015, 50.0035, 7.999, 8.001)["coordinates"]
        self.convert("service", *self.network, "--area",
                     self.shapes("a", {1: ring, 2: box(50.0195, 51)}))
        self.assertEqual(self.stops(), nodes(0, 1, 4, 5, 20))
        area = json.loads((self.out / "area.geojson").read_text())["geometry"]
        self.assertEqual((area["type"], sorted(map(len, area["coordinates"]))),
                         ("MultiPolygon", [1, 2]))

    def test_a_shapefile_in_metres_also_zipped(self):
        import fiona
        from fiona.transform import transform_geom
        path = self.write("shape/area.shp", "")
        path.unlink()
        with fiona.open(path, "w", "ESRI Shapefile", {"geometry": "Polygon", "properties": {}},
                        "EPSG:25832") as layer:
            layer.write({"properties": {}, "geometry": transform_geom(
                "EPSG:4326", "EPSG:25832", box(50.0005, 50.0025))})
        for area in (path, shutil.make_archive(self.folder / "area", "zip", path.parent),
                     shutil.make_archive(self.folder / "nested", "zip", self.folder, "shape")):
            self.convert("service", *self.network, "--area", area)
            self.assertEqual(self.stops(), nodes(1, 2))
        path.with_suffix(".prj").unlink()
        self.assert_refused("coordinates are not degrees", "service", *self.network, "--area", path)

    def test_faults_are_named(self):
        for cause, text in [
                ("misses the network", json.dumps(box(7.9, 8.1, 49, 51))),
                ("has no polygon", '{"type": "Point", "coordinates": [8, 50]}'),
                ("is not whole GeoJSON", json.dumps(box(49, 51))[:-9]),
                ("area.geojson: ", json.dumps(box(float("nan"), 51)))]:
            with self.subTest(cause):
                self.assert_refused(cause, "service", *self.network,
                                    "--area", self.write("area.geojson", text))
