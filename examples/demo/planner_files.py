"""Writes the demo's city as a planner would have it: a map, two feeds, zones, a matrix and an area.

Usage: planner_files.py CITY FOLDER TRIPS

CITY is the folder that `make demo-city` writes. docs/study.md goes on from FOLDER.
"""
from __future__ import annotations

import csv
import itertools
import json
import math
import sys
import zipfile
from collections import Counter
from pathlib import Path
from typing import Iterable, NamedTuple

ZONES_ACROSS = 6
FAST = 8.5  # metres a second, on a main road


class Frame(NamedTuple):
    """The city's bounds. Within them, x and y go from 0 to 1."""
    west: float
    south: float
    east: float
    north: float

    def at(self, x: float, y: float) -> tuple[float, float]:
        """Longitude and latitude."""
        return (round(self.west + x * (self.east - self.west), 6),
                round(self.south + y * (self.north - self.south), 6))

    def within(self, lon: float, lat: float) -> tuple[float, float]:
        return ((lon - self.west) / (self.east - self.west),
                (lat - self.south) / (self.north - self.south))

    def feature(self, corners: list[tuple[float, float]], **fields: int) -> dict[str, object]:
        ring = [self.at(*corner) for corner in (*corners, corners[0])]
        return {"type": "Feature", "properties": fields,
                "geometry": {"type": "Polygon", "coordinates": [ring]}}


def read(path: Path) -> list[dict[str, str]]:
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def as_csv(header: str, rows: Iterable[Iterable[object]]) -> str:
    return "\n".join([header, *(",".join(map(str, row)) for row in rows), ""])


def street_map(nodes: list[dict[str, str]], edges: list[dict[str, str]]) -> str:
    """In OpenStreetMap's XML. All streets are two-way, so one edge of each pair will do."""
    number = {node["id"]: k for k, node in enumerate(nodes, 1)}
    lines = [f'<node id="{number[node["id"]]}" lat="{node["lat"]}" lon="{node["lon"]}"/>'
             for node in nodes]
    for k, edge in enumerate((edge for edge in edges if edge["from"] < edge["to"]), 1):
        is_fast = edge["drive"] and float(edge["length"]) > FAST * float(edge["drive"])
        kind = "primary" if is_fast else "residential" if edge["drive"] else "footway"
        lines.append(f'<way id="{k}"><nd ref="{number[edge["from"]]}"/>'
                     f'<nd ref="{number[edge["to"]]}"/><tag k="highway" v="{kind}"/></way>')
    return "\n".join(['<osm version="0.6">', *lines, "</osm>\n"])


def write_feed(path: Path, lines: list[list[tuple[float, float]]], route_type: int, minutes: int,
               headway: int) -> None:
    """Each line runs both ways on weekdays, and takes so many minutes from stop to stop."""
    stops = {place: k for k, place in enumerate(dict.fromkeys(itertools.chain(*lines)), 1)}
    trips = dict(enumerate((line[::way] for line in lines for way in (1, -1)), 1))
    files = {
        "agency": "agency_name,agency_timezone\nDemo lines,Atlantic/Azores\n",
        "calendar": "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,"
                    "start_date,end_date\nweek,1,1,1,1,1,0,0,20190101,20191231\n",
        "stops": as_csv("stop_id,stop_lon,stop_lat", ((k, *place) for place, k in stops.items())),
        "routes": as_csv("route_id,route_type", ((trip, route_type) for trip in trips)),
        "trips": as_csv("route_id,trip_id,service_id", ((trip, trip, "week") for trip in trips)),
        "frequencies": as_csv("trip_id,start_time,end_time,headway_secs",
                              ((trip, "5:00:00", "24:00:00", 60 * headway) for trip in trips)),
        "stop_times": as_csv("trip_id,stop_id,stop_sequence,arrival_time,departure_time", (
            (trip, stops[place], k, *[f"5:{k * minutes:02}:00"] * 2)
            for trip, line in trips.items() for k, place in enumerate(line)))}
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in files.items():
            archive.writestr(f"{name}.txt", text)


def write_zones(folder: Path, frame: Frame, places: Iterable[tuple[float, float]],
                trips: int) -> None:
    """Squares, between which more people travel the more of the places they hold."""
    across = ZONES_ACROSS
    counts = Counter(tuple(min(int(share * across), across - 1) for share in frame.within(*place))
                     for place in places)
    squares = [frame.feature([((x + east) / across, (y + north) / across)
                              for east, north in ((0, 0), (1, 0), (1, 1), (0, 1))], zone_id=zone)
               for zone, (x, y) in enumerate(counts, 1)]
    (folder / "zones.geojson").write_text(
        json.dumps({"type": "FeatureCollection", "features": squares}))
    shares = list(enumerate((count / sum(counts.values()) for count in counts.values()), 1))
    (folder / "matrix.csv").write_text(as_csv("origin,destination,trips", (
        (origin, destination, round(trips * leaving * arriving, 2))
        for origin, leaving in shares for destination, arriving in shares)))


def main(city: Path, folder: Path, trips: int) -> None:
    nodes = read(city / "nodes.csv")
    lons, lats = ([float(node[name]) for node in nodes] for name in ("lon", "lat"))
    frame = Frame(min(lons), min(lats), max(lons), max(lats))
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "map.osm").write_text(street_map(nodes, read(city / "edges.csv")))
    write_feed(folder / "rail.zip", [[frame.at(k / 8, 0.5) for k in range(1, 8)],
                                     [frame.at(0.5, k / 6) for k in range(1, 6)]], 2, 2, 10)
    write_feed(folder / "bus.zip", [[frame.at(k / 24, row / 12) for k in range(1, 24)]
                                    for row in range(1, 12)], 3, 2, 30)
    write_zones(folder, frame, zip(lons, lats), trips)
    circle = [(0.5 + 0.48 * math.cos(k * math.pi / 12), 0.5 + 0.48 * math.sin(k * math.pi / 12))
              for k in range(24)]
    (folder / "area.geojson").write_text(json.dumps(frame.feature(circle)))
    (folder / "traffic.csv").write_text((city / "traffic.csv").read_text())


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), Path(sys.argv[2]), int(sys.argv[3]))
