"""Turns an OpenStreetMap extract into a network of roads and footpaths."""
from __future__ import annotations

from pathlib import Path
from typing import Iterator

from . import osm_file, osm_restrictions, osm_ways, roads, through_traffic, turns
from .osm_barriers import Barriers
from .osm_tags import Use
from .osm_ways import Stretch
from .scenario import Edge, Scenario

CREDIT = "Map data © OpenStreetMap contributors, openstreetmap.org/copyright"


def convert(path: Path, speed_factor: float, obey_turns: bool) -> Scenario:
    scenario = Scenario(credit=CREDIT)
    extract = osm_file.read(path, scenario)
    parts = {name: osm_ways.parts_inside(way, scenario) for name, way in extract.ways.items()}
    ways = [part for way in parts.values() for part in way]
    fillers = osm_ways.fill_gaps(ways, scenario)
    barriers = Barriers(extract.barriers, ways, scenario)
    relations = osm_restrictions.trace(extract.restrictions, parts, scenario)
    restrictions = [restriction for relation in relations for restriction in relation]

    via_ends = {node for rule in restrictions for node in (rule.via[0], rule.via[-1])}
    stretches = list(osm_ways.stretches(ways, barriers.nodes() | via_ends, fillers, scenario))
    for stretch in stretches:
        scenario.edges += _edges(stretch, barriers.use(stretch), speed_factor)
    bans = list(osm_restrictions.bans(restrictions, stretches, scenario)) if obey_turns else []
    turns.count(scenario, len(relations), obey_turns)

    scenario.stops = {edge.tail for edge in scenario.edges if edge.walk is not None}
    scenario.stops -= {node for way in ways if way.use.no_stopping for node in way.nodes}
    roads.close_endless_edges(scenario)
    roads.keep_main_roads(scenario, path)
    turns.obey(scenario, bans, path)
    through_traffic.keep_out(scenario)
    barriers.join_to_one_side()
    roads.connect_riders(scenario, path)
    scenario.notes += ["Map data (c) OpenStreetMap contributors, under the Open Database License."]
    return scenario


def _edges(stretch: Stretch, use: Use, speed_factor: float) -> Iterator[Edge]:
    walk = roads.walking_time(stretch.length) if use.walkable else None
    for nodes, drive in (stretch.nodes, use.forward), (stretch.nodes[::-1], use.backward):
        if drive:
            time = stretch.length / (drive.speed * speed_factor / 3.6)
            yield Edge(nodes[0], nodes[-1], time, walk, stretch.length,
                       osm_restrictions.link(nodes), drive.destination_only)
        else:
            yield Edge(nodes[0], nodes[-1], None, walk, stretch.length)
