"""A street of 21 nodes, 111 m apart, north from latitude 50, with a zone on each half."""
import json

from harness import ImportTest


def box(south, north, west=7.99, east=8.01):
    return {"type": "Polygon", "coordinates": [
        [[west, south], [east, south], [east, north], [west, north], [west, south]]]}


class StudyTest(ImportTest):
    def setUp(self):
        super().setUp()
        self.write("town/nodes.csv", "id,lat,lon\n" + "".join(
            f"n{k},{50 + k / 1000},8\n" for k in range(21)))
        self.write("town/edges.csv", "from,to,drive,walk\n" + "".join(
            f"n{k},n{k + 1},10,89\nn{k + 1},n{k},10,89\n" for k in range(20)))
        self.network = "--network", self.folder / "town"
        self.zones = "--zones", self.shapes(
            "zones", {1: box(49.99, 50.0105), 2: box(50.0105, 50.03), 3: box(51, 52)})

    def shapes(self, name, polygons):
        return self.write(f"{name}.geojson", json.dumps({"type": "FeatureCollection", "features": [
            {"type": "Feature", "properties": {"LocationID": key}, "geometry": polygon}
            for key, polygon in polygons.items()]}))

    def ends(self):
        """The zones of each request, as in "12"."""
        def zone(lat):
            return "-" if not lat else str(1 + (float(lat) > 50.0105) + (float(lat) > 51))
        return [zone(row["origin_lat"]) + zone(row["destination_lat"])
                for row in self.rows("requests.csv")]
