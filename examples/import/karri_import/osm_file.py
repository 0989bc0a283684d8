"""Reads the highways, barriers and turn restrictions of an OpenStreetMap extract, with pyosmium.

The file is read twice, for its ways and then for their nodes, so its order does not matter and
only the nodes of highways are held in memory.
"""
from __future__ import annotations

from pathlib import Path
from typing import Callable, Iterable, NamedTuple

import osmium

from . import osm_speeds, osm_tags
from .geometry import Point
from .osm_restrictions import Member, Relation
from .osm_ways import Way
from .scenario import Scenario
from .values import Refusal

FERRY_ROUTES = ("ferry", "shuttle_train")


class Extract(NamedTuple):
    """All in order of id, so that the file's order has no effect."""
    ways: dict[int, Way]
    barriers: dict[str, osm_tags.Passage]
    restrictions: list[Relation]


def read(path: Path, scenario: Scenario) -> Extract:
    """Also fills in the scenario's places."""
    reader = Reader(path, scenario)
    _apply(path, way=reader.way, relation=reader.relation)
    ways = dict(sorted(reader.ways.items()))
    reader.wanted = {node for way in ways.values() for node in way.nodes}
    _apply(path, node=reader.node)
    if ways and not reader.places:
        raise Refusal(f"{path}: has ways, but not the coordinates of their nodes")
    scenario.places = dict(sorted(reader.places.items(), key=lambda item: int(item[0])))
    return Extract(ways, reader.barriers, [rule for _, rule in sorted(reader.restrictions.items())])


def _apply(path: Path, **callbacks: Callable[..., None]) -> None:
    try:
        # Absolute, since libosmium downloads a name that starts like a web address.
        osmium.make_simple_handler(**callbacks).apply_file(str(path.absolute()))
    except (RuntimeError, ValueError, IndexError, osmium.InvalidLocationError) as error:
        raise Refusal(f"{path}: is cut off, or is not an .osm, .osm.gz, .osm.bz2 or .osm.pbf "
                      f"file ({error})") from error


def _tags(item: osmium.osm.OSMObject) -> dict[str, str]:
    return {tag.k: tag.v for tag in item.tags}


class Reader:
    def __init__(self, path: Path, scenario: Scenario) -> None:
        self._path = path
        self._scenario = scenario
        self._seen: set[tuple[str, int]] = set()
        self.wanted: set[str] = set()
        self.ways: dict[int, Way] = {}
        self.places: dict[str, Point] = {}
        self.barriers: dict[str, osm_tags.Passage] = {}
        self.restrictions: dict[int, Relation] = {}

    def way(self, way: osmium.osm.Way) -> None:
        if "highway" not in way.tags:
            self._count_ferry("way", way)
        elif self._is_new("way", way):
            use = self._use(_tags(way))
            if use:
                self.ways[way.id] = Way([self._member(node) for node in way.nodes], use)

    def relation(self, relation: osmium.osm.Relation) -> None:
        kind = relation.tags.get("type", "").partition(":")[0]
        if kind == "restriction" and self._is_new("relation", relation):
            members = [Member(member.role, member.type, member.ref) for member in relation.members]
            self.restrictions[relation.id] = Relation(_tags(relation), members)
        elif (kind == "multipolygon" and "highway" in relation.tags
              and self._is_new("relation", relation)):
            self._scenario.dropped["squares and other highways drawn as multipolygons"] += 1
        elif kind == "route":
            self._count_ferry("relation", relation)

    def node(self, node: osmium.osm.Node) -> None:
        name = str(node.id)
        if name not in self.wanted or not node.location.valid():
            return
        self.places[name] = Point(node.location.lat, node.location.lon)
        if "barrier" in node.tags and self._is_new("node", node):
            tags = _tags(node)
            self._count_ignored("barriers", osm_tags.ignored_rules(tags))
            passage = osm_tags.barrier_passage(tags)
            if passage != osm_tags.FREE_PASSAGE:
                self.barriers[name] = passage

    def _is_new(self, kind: str, item: osmium.osm.OSMObject) -> bool:
        """Extracts that were joined repeat some objects."""
        new = not item.deleted and (kind, item.id) not in self._seen
        self._seen.add((kind, item.id))
        return new

    def _member(self, node: osmium.osm.NodeRef) -> str:
        """Overpass's `out geom` and PBF's LocationsOnWays put the coordinates on the way."""
        name, location = str(node.ref), node.location
        if location.valid():
            if name == "0":
                raise Refusal(f"{self._path}: its ways have coordinates but no node ids, so "
                              "nothing says where they meet; from Overpass, use 'out geom'")
            self.places[name] = Point(location.lat, location.lon)
        return name

    def _use(self, tags: osm_tags.Tags) -> osm_tags.Use | None:
        """None for a way that is left out."""
        dropped, changed = self._scenario.dropped, self._scenario.changed
        if tags["highway"] not in osm_tags.CLASSES:
            dropped["ways of other classes (proposed, raceway and so on)"] += 1
            return None
        self._count_ignored("ways", osm_tags.ignored_rules(tags))
        use = osm_tags.way_use(tags)
        if not (use.drivable or use.walkable):
            dropped["ways closed to both cars and walkers"] += 1
            return None
        if not use.drivable and tags["highway"] in osm_tags.ROAD_SPEEDS:
            changed["roads that are only walked (driveways, closed to cars and so on)"] += 1
        if use.drivable and "maxspeed" in tags and not osm_speeds.tagged_limit(tags, "forward"):
            changed["ways at their class's speed, as maxspeed gives no figure"] += 1
        return use

    def _count_ferry(self, kind: str, item: osmium.osm.OSMObject) -> None:
        if item.tags.get("route") in FERRY_ROUTES and self._is_new(kind, item):
            self._scenario.dropped[f"{kind}s of ferries and car trains"] += 1

    def _count_ignored(self, owners: str, rules: Iterable[str]) -> None:
        self._scenario.dropped.update(f"{owners}' {rule}" for rule in rules)
